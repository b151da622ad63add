// What every stepping has in common.

import { signal } from "@preact/signals";

/** Whether the stepping that is in view moves on by itself. */
export const playing = signal(false);

/** The end is `to` Infinity. A move `by` so many steps is from wherever the moves before it lead. */
export type Move = { kind: "to"; position: number } | { kind: "by"; steps: number };

/** Where a move leads, in a run of `length` steps. */
export function destination(move: Move, from: number, length: number): number {
  return Math.min(Math.max(0, move.kind === "to" ? move.position : from + move.steps), length);
}
