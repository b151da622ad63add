import { createContext, type ComponentChildren, type JSX } from "preact";
import { useContext } from "preact/hooks";
import type { Location } from "../core/generated/Location";
import { text } from "../state/draft";
import { stale } from "../state/run";
import { selection } from "../state/selection";

/** The text that the locations of a view are in; null for the text that was checked. */
export const LinkedSource = createContext<string | null>(null);

interface Props {
  location: Location | null;
  focus?: boolean;
  class?: string;
  tabIndex?: number;
  children: ComponentChildren;
}

/** A part of a view that lights up its source, as long as the text is the one that it came from. */
export function SourceLink({
  location,
  focus = false,
  class: look = "",
  tabIndex,
  children,
}: Props) {
  const source = useContext(LinkedSource);
  const picked = selection.value?.location;
  const outdated = source === null ? stale.value : source !== text.value;
  if (!location || outdated) return <span class={look}>{children}</span>;
  const reveal = focus ? "cursor" : source === null ? "page" : "editor";
  return (
    <button
      class={`source-link ${look}`}
      title={`Show line ${location.start.line}`}
      tabIndex={tabIndex}
      aria-current={picked === location}
      onClick={() => (selection.value = { location, reveal })}
    >
      {children}
    </button>
  );
}

/**
 * A piece of printed code. There can be thousands, so Tab passes them by. A button cannot flow from
 * one line to the next, so each line has its own.
 */
export function LinkedPiece({
  text: piece,
  ...link
}: Pick<Props, "location" | "class"> & { text: string }): JSX.Element {
  const parts = link.location ? piece.split(/(\n *)/) : [piece];
  return (
    <>
      {parts.map((part, index) =>
        index % 2 === 1 || part === "" ? (
          part
        ) : (
          <SourceLink {...link} tabIndex={-1}>
            {part}
          </SourceLink>
        ),
      )}
    </>
  );
}
