// Where the extra parameters stand in a round's program, and how they differ from the round before.

import type { ProgramPiece } from "../../core/generated/ProgramPiece";

export interface Insertion {
  /** Its range in the filled-in program, which is empty if it has been taken out. */
  from: number;
  to: number;
  /** What stood here in the round before: blank if nothing did, and null if it is the same. */
  replaced: string | null;
}

/** By offset in the user's own text, which is the same in every round. */
function byOffset(program: readonly ProgramPiece[]): Map<number, string> {
  const found = new Map<number, string>();
  let offset = 0;
  for (const { text, inserted } of program) {
    if (inserted) found.set(offset, text);
    else offset += text.length;
  }
  return found;
}

export function insertions(
  program: readonly ProgramPiece[],
  before: readonly ProgramPiece[],
): Insertion[] {
  const [present, past] = [byOffset(program), byOffset(before)];
  const offsets = [...new Set([...present.keys(), ...past.keys()])].sort((a, b) => a - b);
  let shift = 0;
  return offsets.map((offset) => {
    const [text, old] = [present.get(offset) ?? "", past.get(offset) ?? ""];
    const from = offset + shift;
    shift += text.length;
    return { from, to: from + text.trimEnd().length, replaced: text === old ? null : old.trim() };
  });
}
