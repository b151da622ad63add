// The traversal as a sequence, from the top down, with each move's justification pointer.

import type { Arrival } from "../../core/generated/Arrival";
import type { TraversalMove } from "../../core/generated/TraversalMove";
import type { TraversalView } from "../../core/generated/TraversalView";
import { drawingOf, type Action, type Drawing, type Shape } from "../../figures/drawing";
import { around, centreOf, grown, type Box } from "../../figures/geometry";
import { Arrowhead, stub, stubBox } from "../../figures/marks";
import { clipped, SMALL, Text, widthOf } from "../../figures/text";
import { go, showMore } from "../../state/stepper";
import { Token, tokenSize } from "./token";

const PITCH = 27;
const JUMP_LINE = 80;

const ARRIVALS: Record<Arrival, string> = {
  down: "",
  jump: ", after a jump",
  replay: ", after moves that an earlier visit stands for",
};

export function goToMove({ position }: TraversalMove): Action {
  return { label: `Go to step ${position}`, run: () => go({ kind: "to", position }) };
}

export function earlierStub(x: number, y: number, what: string): Shape {
  const more = { label: "Show more", run: () => showMore("traversal") };
  const box = stubBox({ x, y }, "earlier");
  return stub("earlier", box, "earlier", `Earlier ${what} are cut for size`, more);
}

function pointer(index: number, justifier: number, look: string): Shape {
  const [from, to] = [index * PITCH - 2, justifier * PITCH + 2];
  const reach = -Math.min(52, 6 + 13 * Math.sqrt(index - justifier));
  return {
    key: `pointer ${index}`,
    box: { x: reach * 0.8, y: to, width: -reach * 0.8, height: from - to },
    draw: () => (
      <g class={`arrow pointer ${look}`}>
        <path d={`M-1 ${from}C${reach} ${from} ${reach} ${to} -2 ${to}`} />
        <Arrowhead from={{ x: reach, y: to + 4 }} tip={{ x: -1, y: to }} />
      </g>
    ),
  };
}

export function drawMoves({ tree, moves, earlier_moves }: TraversalView): Drawing {
  const shapes = earlier_moves ? [earlierStub(40, -PITCH - 4, "moves")] : [];
  const numberWidth = widthOf(String(moves.length), SMALL);
  let last: Box | undefined;
  moves.forEach((move, index) => {
    const { arrival, justifier, state } = move;
    const node = tree[move.node];
    if (!node) return;
    const size = tokenSize(node);
    const box = { x: numberWidth + 9, y: index * PITCH - size.height / 2, ...size };
    const { y } = centreOf(box);
    const isLast = index === moves.length - 1;
    const number = { x: numberWidth + 4, y };
    const stateText = clipped(state ?? "", 9);
    const stateAt = { x: box.x + box.width + 7, y };
    const line = around([{ x: 0, y }, box, { ...stateAt, width: widthOf(stateText, SMALL) }]);
    if (justifier !== null) shapes.push(pointer(index, justifier, isLast ? "latest" : "earlier"));
    const inState = state === null ? "" : ` in state ${state}`;
    const pointing = justifier === null ? "" : `, justified by move ${justifier + 1}`;
    shapes.push({
      key: String(index),
      box: grown(line, 0, 3),
      target: {
        box,
        label: `Move ${index + 1}: ${node.label}${inState}${ARRIVALS[arrival]}${pointing}`,
        location: node.location,
        actions: [goToMove(move)],
      },
      draw: () => (
        <>
          {arrival !== "down" && (
            <g class={`arrow ${arrival} earlier`}>
              <path d={`M0 ${y - PITCH / 2}h${JUMP_LINE}`} />
            </g>
          )}
          <Token node={node} box={box} class={isLast ? "current" : "visited"} />
          <Text class="number" at={number} text={String(index + 1)} size={SMALL} anchor="end" />
          <Text class="of-state" at={stateAt} text={stateText} size={SMALL} anchor="start" />
        </>
      ),
    });
    last = box;
  });
  return drawingOf(shapes, last);
}
