// Between the core's places (lines of the whole file, columns in Unicode scalar values) and an
// editor's (offsets into its own part, in UTF-16 units).

import { Facet, type EditorState } from "@codemirror/state";
import type { Location } from "../core/generated/Location";
import type { Position } from "../core/generated/Position";

/** The line of the file on which this editor's text begins. */
export const firstLine = Facet.define<number, number>({ combine: ([line]) => line ?? 1 });

const unitsAt = (text: string, index: number) => ((text.codePointAt(index) ?? 0) > 0xffff ? 2 : 1);

function offsetOf(state: EditorState, { line, column }: Position): number {
  const number = line - state.facet(firstLine) + 1;
  if (number > state.doc.lines) return state.doc.length;
  const { from, text } = state.doc.line(number);
  let index = 0;
  for (let at = 1; at < column && index < text.length; at++) index += unitsAt(text, index);
  return from + index;
}

/** Null if the location begins in another editor. */
export function rangeOf(state: EditorState, { start, end }: Location) {
  const linesDown = start.line - state.facet(firstLine);
  if (linesDown < 0 || linesDown >= state.doc.lines) return null;
  return { from: offsetOf(state, start), to: offsetOf(state, end) };
}

export function positionOf(state: EditorState, offset: number): Position {
  const { from, number, text } = state.doc.lineAt(offset);
  let column = 1;
  for (let index = 0; index < offset - from; index += unitsAt(text, index)) column++;
  return { line: number + state.facet(firstLine) - 1, column };
}
