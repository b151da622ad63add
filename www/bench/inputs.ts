import { problem } from "../tests/playground";

const AUTOMATON = "q br -> q q.\nq a -> q.\nq c -> .";

/** Rules that call each other as a binary tree, so that no node of the run repeats another. */
export function manyRules(count: number): string {
  const rules = Array.from({ length: count }, (_, index) => {
    const [left, right] = [2 * index + 1, 2 * index + 2];
    const body = right < count ? `br (F${left} f (a x)) (F${right} f (f x))` : "f x";
    return `F${index} f x -> ${body}.`;
  });
  return problem(["S -> F0 a c.", ...rules].join("\n"), AUTOMATON);
}

/** Doubles a function `levels` times, which makes one long traversal of a short text. */
export function doubling(levels: number): string {
  const rules = Array.from(
    { length: levels },
    (_, level) => `F${level} f x -> F${level + 1} (F${level + 1} f) x.`,
  );
  return problem(["S -> F0 a c.", ...rules, `F${levels} f x -> f (f x).`].join("\n"), AUTOMATON);
}
