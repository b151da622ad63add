import type { SketchNode } from "../core/generated/SketchNode";
import { around, grown } from "../figures/geometry";
import { branch } from "../figures/marks";
import { tidy } from "../figures/tidy";
import { LabelledNode, labelledSize } from "../views/tree/labelled";

function spoken(node: SketchNode, childrenOf: (node: SketchNode) => SketchNode[]): string {
  const children = childrenOf(node).map((child) => spoken(child, childrenOf));
  return children.length > 0 ? `${node.label} (${children.join(", ")})` : node.label;
}

/** A small tree, drawn whole. */
export function Sketch({ title, nodes }: { title: string; nodes: readonly SketchNode[] }) {
  const [root] = nodes;
  if (!root) return null;
  const childrenOf = ({ children }: SketchNode) => children.flatMap((index) => nodes[index] ?? []);
  const sizeOf = ({ label }: SketchNode) => labelledSize({ label, states: "" });
  const placed = tidy([root], { childrenOf, sizeOf, gap: 12, pitch: 42 });
  const { x, y, width, height } = grown(around(placed.map(({ box }) => box)), 4);
  return (
    <svg
      class="drawing sketch"
      role="img"
      aria-label={`${title}: ${spoken(root, childrenOf)}`}
      viewBox={`${x} ${y} ${width} ${height}`}
      {...{ width, height }}
    >
      {placed.map(({ box, parent }) => parent && branch("", parent.box, box).draw())}
      {placed.map(({ node: { label, marked }, box }) => (
        <LabelledNode
          {...{ label, box, states: "" }}
          plate={marked ? "stuck" : label === "…" ? "barren" : ""}
          ink={label === "…" ? "faint" : "of-terminal"}
        />
      ))}
    </svg>
  );
}
