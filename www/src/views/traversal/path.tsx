// The path of the generated tree that the traversal has produced.

import type { TraversalView } from "../../core/generated/TraversalView";
import { drawingOf, type Drawing, type Shape } from "../../figures/drawing";
import { boxAt } from "../../figures/geometry";
import { branch } from "../../figures/marks";
import { Text } from "../../figures/text";
import { LabelledNode, labelledSize } from "../tree/labelled";
import { earlierStub } from "./moves";

const PITCH = 60;

export function drawPath({ path, earlier_path }: TraversalView): Drawing {
  const shapes: Shape[] = earlier_path ? [earlierStub(0, -PITCH * 0.8, "nodes")] : [];
  let above = shapes[0]?.box;
  let taken = "";
  for (const [index, { terminal, state, child, stuck, location }] of path.entries()) {
    const text = { label: terminal, states: state };
    const { width, height } = labelledSize(text);
    const box = boxAt({ x: 0, y: index * PITCH }, width, height);
    if (above) shapes.push(branch(`to ${index}`, above, box, "walked", taken));
    shapes.push({
      key: String(index),
      box,
      target: { box, label: `${terminal} in state ${state}${stuck ? ", stuck" : ""}`, location },
      draw: () => (
        <LabelledNode {...text} box={box} plate={stuck ? "stuck" : ""} ink="of-terminal" />
      ),
    });
    above = box;
    taken = child === null ? "" : String(child);
  }
  if (taken !== "" || path.length === 0) {
    const at = { x: 0, y: path.length * PITCH };
    const box = boxAt(at, 26, 26);
    if (above) shapes.push(branch("to next", above, box, "walked", taken));
    const target = { box, label: "The next node is still to be produced", location: null };
    shapes.push({ key: "next", box, target, draw: () => <Text class="faint" at={at} text="?" /> });
  }
  return drawingOf(shapes, shapes.at(-1)?.box);
}
