// The place in the source that the user has picked. Any view may set it, and any view may show it.

import { signal } from "@preact/signals";
import type { Location } from "../core/generated/Location";
import { text } from "./draft";
import { result } from "./run";

export interface Selection {
  location: Location;
  /** Whether to put the cursor there too, as for an error that is to be mended. */
  focus: boolean;
}

export const selection = signal<Selection | null>(null);

// A place means nothing once the text or the result that it came from is gone.
for (const origin of [text, result]) origin.subscribe(() => (selection.value = null));
