// Which judgements are folded. A large derivation starts folded, or a conclusion's premises would
// lie many screens apart.

import type { Judgement } from "../../core/generated/Judgement";

const MOST_SHOWN_WHOLE = 40;
/** Judgements are unfolded from the conclusion up until they have so many characters. */
const CHARACTERS_AT_FIRST = 400;

export interface Folds {
  /** What the user has folded or unfolded, by key. */
  chosen: ReadonlyMap<number, boolean>;
  /** All the others are unfolded. */
  spread: boolean;
}

export const FIRST_FOLDS: Folds = { chosen: new Map(), spread: false };

/** Those near the conclusion, and those on the way to what the last step has marked. */
function unfoldedAtFirst(judgements: readonly Judgement[]): Set<number> {
  const unfolded = new Set<number>();
  const leadsToMark = (index: number) => unfolded.has(index) || Boolean(judgements[index]?.mark);
  for (let index = judgements.length - 1; index >= 0; index--)
    if (judgements[index]?.premises.some(leadsToMark)) unfolded.add(index);

  let room = CHARACTERS_AT_FIRST;
  const pending = [0];
  for (const index of pending) {
    if (room <= 0) break;
    unfolded.add(index);
    for (const premise of judgements[index]?.premises ?? []) {
      room -= judgements[premise]?.text.length ?? 0;
      pending.push(premise);
    }
  }
  return unfolded;
}

export function foldedKeys(
  judgements: readonly Judgement[],
  { chosen, spread }: Folds,
): Set<number> {
  const whole = spread || judgements.length <= MOST_SHOWN_WHOLE;
  const unfolded = whole ? undefined : unfoldedAtFirst(judgements);
  const isFolded = ({ key, premises }: Judgement, index: number) =>
    premises.length > 0 && (chosen.get(key) ?? unfolded?.has(index) === false);
  return new Set(judgements.filter(isFolded).map(({ key }) => key));
}
