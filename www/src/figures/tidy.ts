// Places the nodes of a tree in rows, from the top down.

import { hierarchy, tree } from "d3-hierarchy";
import { boxAt, type Box } from "./geometry";

export interface Placed<T> {
  node: T;
  box: Box;
  parent: Placed<T> | undefined;
}

interface Measures<T> {
  childrenOf: (node: T) => readonly T[];
  sizeOf: (node: T) => { width: number; height: number };
  /** Between neighbours. */
  gap: number;
  /** From one row to the next. */
  pitch: number;
}

/** Each node comes after its parent, and the root is at the origin. */
export function tidy<T>(root: T, { childrenOf, sizeOf, gap, pitch }: Measures<T>): Placed<T>[] {
  const sized = (node: T) => ({ node, ...sizeOf(node) });
  const layout = tree<ReturnType<typeof sized>>()
    .nodeSize([1, pitch])
    .separation((a, b) => (a.data.width + b.data.width) / 2 + gap);
  const placed = new Map<unknown, Placed<T>>();
  layout(hierarchy(sized(root), ({ node }) => childrenOf(node).map(sized))).eachBefore((point) => {
    const { node, width, height } = point.data;
    placed.set(point, { node, box: boxAt(point, width, height), parent: placed.get(point.parent) });
  });
  return [...placed.values()];
}
