import type { ComponentChildren } from "preact";
import type { Location } from "../core/generated/Location";
import { stale } from "../state/run";
import { selection } from "../state/selection";

interface Props {
  location: Location | null;
  focus?: boolean;
  class?: string;
  children: ComponentChildren;
}

/** A part of a result that lights up its source, as long as the text is the one that was checked. */
export function SourceLink({ location, focus = false, class: look = "", children }: Props) {
  const picked = selection.value?.location;
  if (!location || stale.value) return <span class={look}>{children}</span>;
  return (
    <button
      class={`source-link ${look}`}
      title={`Show line ${location.start.line}`}
      aria-current={picked === location}
      onClick={() => (selection.value = { location, focus })}
    >
      {children}
    </button>
  );
}
