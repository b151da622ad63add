// The part of the generated tree that has been unfolded, and the counterexample's way through it.

import type { Explanation } from "../../core/generated/Explanation";
import type { TreeNode } from "../../core/generated/TreeNode";
import type { UnfoldedNode } from "../../core/generated/UnfoldedNode";

export interface Place {
  id: number;
  node: UnfoldedNode;
  parent: Place | undefined;
  /** Which child of its parent it is, from 0. */
  index: number;
  children: Place[];
  folded: boolean;
}

let placesMade = 0;

export function newPlace(node: UnfoldedNode, parent?: Place, index = 0): Place {
  return { id: placesMade++, node, parent, index, children: [], folded: false };
}

export function pathTo(place: Place): number[] {
  const path: number[] = [];
  for (let at = place; at.parent; at = at.parent) path.push(at.index);
  return path.reverse();
}

/** Puts an unfolding, whose first node is at `top`, in the place of what was there. */
export function graft(top: Place, nodes: readonly UnfoldedNode[]): void {
  top.node = nodes[0] ?? top.node;
  const pending = [top];
  for (const place of pending) {
    place.children = place.node.children.flatMap((child, index) =>
      nodes[child] ? [newPlace(nodes[child], place, index)] : [],
    );
    for (const child of place.children) pending.push(child);
  }
}

type WitnessNode = Pick<TreeNode, "children" | "choices">;

function witnessOf(explanation: Explanation | null): readonly WitnessNode[] {
  if (explanation?.kind === "tree") return explanation.nodes;
  if (explanation?.kind !== "path") return [];
  return explanation.steps.map(({ child, choices }, index) => ({
    choices,
    children: Array.from({ length: child }, (_, at) => (at === child - 1 ? index + 1 : null)),
  }));
}

/** The places that the counterexample passes, from the top down. */
export function counterexampleIn(root: Place, explanation: Explanation | null): Place[] {
  const witness = witnessOf(explanation);
  const passed = witness[0] ? [{ place: root, node: witness[0], chosen: 0 }] : [];
  for (const { place, node, chosen } of passed) {
    if (place.node.growth === "choice") {
      const taken = place.children[node.choices[chosen] ?? -1];
      if (taken) passed.push({ place: taken, node, chosen: chosen + 1 });
      continue;
    }
    place.children.forEach((child, index) => {
      const next = witness[node.children[index] ?? -1];
      if (next) passed.push({ place: child, node: next, chosen: 0 });
    });
  }
  return passed.map(({ place }) => place);
}
