// The computation tree, with the traversal's steps down, its jumps and its pointers drawn on it.

import type { TraversalView } from "../../core/generated/TraversalView";
import { arc } from "../../figures/arc";
import { drawingOf, type Drawing, type Shape } from "../../figures/drawing";
import { grown, type Box } from "../../figures/geometry";
import { branch } from "../../figures/marks";
import { Text } from "../../figures/text";
import { tidy } from "../../figures/tidy";
import { goToMove } from "./moves";
import { Token, tokenSize } from "./token";

const RECENT_MOVES = 16;
const MOST_NUMBERS = 3;
const NUMBER_SIZE = 9.5;

function arrows({ tree, moves }: TraversalView, boxes: ReadonlyMap<number, Box>): Shape[] {
  // An arrow that several moves take is drawn once, as the latest of them.
  const wanted = new Map<string, { ends: number[]; look: string }>();
  moves.forEach(({ node, arrival, justifier }, index) => {
    const ago = moves.length - index;
    const age = ago <= 2 ? "latest" : ago <= RECENT_MOVES ? "earlier" : "old";
    const want = (kind: string, ...ends: number[]) =>
      wanted.set(`${kind} ${ends.join(" ")}`, { ends, look: `${kind} ${age}` });
    const [previous, justifying] = [moves[index - 1], moves[justifier ?? -1]];
    if (previous && arrival !== "down") want(arrival, previous.node, node);
    // A λ points to its parent, so most of those pointers would only double an edge.
    const isPlain = tree[node]?.kind === "lambda" && (arrival === "down" || age !== "latest");
    if (justifying && !isPlain) want("pointer", node, justifying.node);
  });
  const obstacles = [...boxes.values()];
  return [...wanted].flatMap(([key, { ends, look }]) => {
    const [from, to] = ends.map((end) => boxes.get(end));
    if (!from || !to || from === to) return [];
    return [arc(key, from, to, obstacles, look)];
  });
}

export function drawComputation(view: TraversalView): Drawing {
  const { tree, moves } = view;
  const entries = tree.map((node, index) => ({ node, index, visits: [] as number[] }));
  moves.forEach(({ node }, index) => entries[node]?.visits.push(index));
  const placed = tidy(entries.slice(0, 1), {
    childrenOf: ({ node }) => node.children.flatMap((child) => entries[child] ?? []),
    sizeOf: ({ node }) => tokenSize(node),
    gap: 76,
    pitch: 37,
  });
  const boxes = new Map(placed.map(({ node, box }) => [node.index, box]));

  const edges = placed.flatMap(({ node: { index, visits }, box, parent }) => {
    const walked = visits.some((move) => moves[move]?.arrival === "down");
    return parent ? [branch(`to ${index}`, parent.box, box, walked ? "walked" : "")] : [];
  });
  const nodes = placed.map(({ node: { node, index, visits }, box }): Shape => {
    const numbers = visits.map((move) => move + 1);
    const listed = `${numbers.length > MOST_NUMBERS ? "…" : ""}${numbers.slice(-MOST_NUMBERS).join(",")}`;
    const latest = moves[visits.at(-1) ?? -1];
    const look = !latest ? "unvisited" : latest === moves.at(-1) ? "current" : "visited";
    const name = node.kind === "elided" ? "A part that these moves do not visit" : node.label;
    return {
      key: String(index),
      box: latest ? grown(box, 40, 4) : box,
      target: {
        box,
        label: latest ? `${name}, visited by move ${numbers.join(", ")}` : name,
        location: node.location,
        actions: latest ? [goToMove(latest)] : [],
      },
      draw: () => (
        <>
          <Token node={node} box={box} class={look} />
          {latest && (
            <Text
              class="number"
              at={{ x: box.x - 2, y: box.y + 1 }}
              text={listed}
              size={NUMBER_SIZE}
              anchor="end"
            />
          )}
        </>
      ),
    };
  });
  return drawingOf(
    [...edges, ...arrows(view, boxes), ...nodes],
    boxes.get(moves.at(-1)?.node ?? 0),
  );
}
