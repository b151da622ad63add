// The place in the source that the user has picked. Any view may set it, and any view may show it.

import { signal } from "@preact/signals";
import type { Location } from "../core/generated/Location";
import { text } from "./draft";
import { generated } from "./generating";
import { result } from "./run";

export interface Selection {
  location: Location;
  /** How far to go in showing it: scroll its editor, scroll the page too, or put the cursor there. */
  reveal: "editor" | "page" | "cursor";
}

export const selection = signal<Selection | null>(null);

// A place means nothing once the text or the result that it came from is gone.
for (const origin of [text, result, generated]) origin.subscribe(() => (selection.value = null));

/** Selects a place in `source`, as long as that is the present text. The page stays where it is. */
export function pointAt(location: Location | null, source: string): void {
  selection.value = location && source === text.peek() ? { location, reveal: "editor" } : null;
}

export function isSelected(location: Location | null): boolean {
  const selected = selection.value?.location;
  if (!location || !selected) return false;
  return (["start", "end"] as const).every(
    (side) =>
      location[side].line === selected[side].line &&
      location[side].column === selected[side].column,
  );
}
