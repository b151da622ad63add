import { text } from "../state/draft";
import { selection } from "../state/selection";

const CHARACTERS_BEFORE = 16;
const CHARACTERS_AFTER = 80;

/** The selected place in its line, for a screen on which the editors are out of sight. */
export function SourceLine() {
  if (!selection.value) return null;
  const { start, end } = selection.value.location;
  const line = text.value.split("\n", start.line).at(-1) ?? "";
  const from = start.column - 1;
  // A character is at most two code units, so this much of a long line is enough.
  const characters = Array.from(line.slice(0, 2 * (from + CHARACTERS_AFTER)));
  const to = end.line === start.line ? end.column - 1 : characters.length;
  const first = Math.max(0, from - CHARACTERS_BEFORE);
  return (
    <p class="source-line">
      <span class="quiet">{start.line}</span>
      {first > 0 && "…"}
      {characters.slice(first, from).join("")}
      <mark>{characters.slice(from, to).join("")}</mark>
      {characters.slice(to).join("")}
    </p>
  );
}
