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

/** Each node comes after its parent. The roots are side by side, about the origin. */
export function tidy<T>(roots: readonly T[], measures: Measures<T>): Placed<T>[] {
  const { childrenOf, sizeOf, gap, pitch } = measures;
  const sized = (node: T) => ({ node, ...sizeOf(node) });
  // The layout wants one root, so the trees hang from one that is not drawn.
  const forest = hierarchy<ReturnType<typeof sized> | null>(null, (entry) =>
    (entry ? childrenOf(entry.node) : roots).map(sized),
  );
  const layout = tree<typeof forest.data>()
    .nodeSize([1, pitch])
    .separation((a, b) => ((a.data?.width ?? 0) + (b.data?.width ?? 0)) / 2 + gap);
  const placed = new Map<unknown, Placed<T>>();
  layout(forest).eachBefore((point) => {
    if (!point.data) return;
    const { node, width, height } = point.data;
    const box = boxAt({ x: point.x, y: point.y - pitch }, width, height);
    placed.set(point, { node, box, parent: placed.get(point.parent) });
  });
  return [...placed.values()];
}
