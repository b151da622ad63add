// A node of the computation tree, as it looks on the tree and among the moves.

import type { ComputationKind } from "../../core/generated/ComputationKind";
import type { ComputationNode } from "../../core/generated/ComputationNode";
import { centreOf, type Box } from "../../figures/geometry";
import { Plate } from "../../figures/marks";
import { clipped, Text, widthOf } from "../../figures/text";

const HEIGHT = 21;
const LONGEST_LABEL = 16;

const INKS: Record<ComputationKind, string> = {
  lambda: "",
  apply: "of-nonterminal",
  variable: "",
  terminal: "of-terminal",
  case: "of-keyword",
  constant: "of-keyword",
  elided: "faint",
};

export function tokenSize({ label }: ComputationNode) {
  return { width: Math.max(HEIGHT, widthOf(clipped(label, LONGEST_LABEL)) + 14), height: HEIGHT };
}

interface Props {
  node: ComputationNode;
  box: Box;
  class: string;
}

export function Token({ node: { kind, label }, box, class: look }: Props) {
  return (
    <>
      <Plate box={box} round={kind === "lambda" ? HEIGHT : 5} class={look} />
      <Text class={INKS[kind]} at={centreOf(box)} text={clipped(label, LONGEST_LABEL)} />
    </>
  );
}
