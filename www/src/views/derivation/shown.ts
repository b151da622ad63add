// A derivation as the user has arranged it, for the drawing and for LaTeX alike.

import type { Derivation } from "../../core/generated/Derivation";
import type { Judgement } from "../../core/generated/Judgement";

export interface Shown {
  judgement: Judgement;
  text: string;
  /** None while it is folded. */
  premises: Shown[];
  /** How many judgements above it are folded away. */
  folded: number;
  /** How many of its premises are cut for size. */
  cut: number;
  /** How many judgements it has, itself included. */
  size: number;
  /** What is said beside it, if it is stuck and its language has words for that. */
  refusal: string | undefined;
}

export interface ShownDerivation {
  root: Shown | undefined;
  legend: { name: string; text: string }[];
}

export function arrange(
  { judgements, legend }: Derivation,
  reified: boolean,
  folded: ReadonlySet<number>,
  stuck?: string,
): ShownDerivation {
  const textOf = (it: Pick<Judgement, "text" | "reified">) =>
    (reified ? it.reified : null) ?? it.text;
  const shown = new Map<number, Shown>();
  for (const [index, judgement] of [...judgements.entries()].reverse()) {
    const premises = judgement.premises.flatMap((premise) => shown.get(premise) ?? []);
    const size = premises.reduce((sum, premise) => sum + premise.size, 1);
    const above =
      folded.has(judgement.key) && size > 1
        ? { premises: [], folded: size - 1, cut: 0 }
        : { premises, folded: 0, cut: judgement.hidden };
    const refusal = judgement.mark === "stuck" ? stuck : undefined;
    shown.set(index, { judgement, text: textOf(judgement), size, refusal, ...above });
  }
  return {
    root: shown.get(0),
    legend: legend.map((definition) => ({ name: definition.name, text: textOf(definition) })),
  };
}
