// The refinement types of the last check, by function.

import { computed } from "@preact/signals";
import type { Location } from "../core/generated/Location";
import type { Typing } from "../core/generated/Typing";
import { result } from "./run";

/** A function with more than one type has their intersection. */
export interface TypedFunction {
  name: string;
  location: Location | null;
  types: string[];
}

function byFunction(typings: readonly Typing[]): TypedFunction[] {
  const functions = new Map<string, TypedFunction>();
  for (const { subject: name, location, type } of typings) {
    const key = JSON.stringify([name, location?.start]);
    const known = functions.get(key) ?? { name, location, types: [] };
    known.types.push(type);
    functions.set(key, known);
  }
  return [...functions.values()];
}

/** Null unless the last check gave refinement types. Their places are in `source`. */
export const refined = computed<{ functions: TypedFunction[]; source: string } | null>(() => {
  if (result.value?.outcome.kind !== "check") return null;
  const { engine, explanation } = result.value.outcome.report;
  if (engine !== "refinement" || explanation?.kind !== "types") return null;
  return { functions: byFunction(explanation.typings), source: result.value.text };
});

/** The parts of an intersection, each to stand on a line of its own. */
export function conjuncts({ types }: TypedFunction): { sign: string; type: string }[] {
  return types.map((type, index) => ({
    sign: index === 0 ? ":" : "∧",
    type: types.length > 1 ? `(${type})` : type,
  }));
}
