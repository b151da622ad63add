// A directed graph laid out from left to right by dagre.

import { Graph, layout, type EdgeLabel, type GraphLabel, type NodeLabel } from "@dagrejs/dagre";
import type { Shape } from "../../figures/drawing";
import { boxAt, type Box, type Point } from "../../figures/geometry";

export interface Vertex {
  id: string;
  width: number;
  height: number;
  shapes: (box: Box) => Shape[];
}

export interface Edge {
  from: string;
  to: string;
  /** The room for its label. */
  width: number;
  /** A heavier edge is kept shorter and straighter. */
  weight: number;
  shape: (points: Point[], label: Point) => Shape;
}

/** The edges' shapes come first. No two edges may join the same vertices in the same direction. */
export function layOut(vertices: readonly Vertex[], edges: readonly Edge[]): Shape[] {
  const graph = new Graph<GraphLabel, NodeLabel, EdgeLabel>();
  graph.setGraph({ rankdir: "LR", nodesep: 22, edgesep: 14, ranksep: 44 });
  for (const { id, width, height } of vertices) graph.setNode(id, { width, height });
  for (const { from, to, width, weight } of edges)
    graph.setEdge(from, to, { width, height: width > 0 ? 14 : 0, weight, labelpos: "c" });
  layout(graph);
  return [
    ...edges.map(({ from, to, shape }) => {
      const { points = [], x = 0, y = 0 } = graph.edge(from, to);
      return shape(points, { x, y });
    }),
    ...vertices.flatMap(({ id, width, height, shapes }) => {
      const { x = 0, y = 0 } = graph.node(id);
      return shapes(boxAt({ x, y }, width, height));
    }),
  ];
}

/** A curve from the first point to the last, which rounds the corners at the others. */
export function curveThrough(points: readonly Point[]): string {
  return points
    .map(({ x, y }, index) => {
      const next = points[index + 1];
      if (index === 0) return `M${x} ${y}`;
      if (!next) return `L${x} ${y}`;
      const end = index === points.length - 2 ? next : { x: (x + next.x) / 2, y: (y + next.y) / 2 };
      return `Q${x} ${y} ${end.x} ${end.y}`;
    })
    .join("");
}
