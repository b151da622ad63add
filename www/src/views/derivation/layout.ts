// Places a proof tree: premises side by side, a bar below them, the conclusion below its middle.
// Two passes over the judgements, without recursion, since a proof can be deeper than the stack.

import { boxAt, type Box } from "../../figures/geometry";

const ROW = 32;
const TEXT_HEIGHT = 18;
const BETWEEN_PREMISES = 22;
const OVERHANG = 3;

export interface Inference<T> {
  content: T;
  width: number;
  /** The room that the rule's name takes beside the bar. */
  labelWidth: number;
  premises: Inference<T>[];
}

export interface PlacedInference<T> {
  content: T;
  conclusion: Box;
  bar: Box;
}

/** Horizontal measures of a subtree, from the middle of its conclusion. */
interface Extent {
  left: number;
  right: number;
  halfBar: number;
  /** The middles of its premises. */
  offsets: number[];
}

function extentOf<T>(inference: Inference<T>, known: Map<Inference<T>, Extent>): Extent {
  const middles: number[] = [];
  let end = -BETWEEN_PREMISES;
  let [from, to] = [0, 0];
  for (const premise of inference.premises) {
    const { left = 0, right = 0 } = known.get(premise) ?? {};
    const middle = end + BETWEEN_PREMISES - left;
    if (middles.length === 0) from = middle - premise.width / 2;
    to = middle + premise.width / 2;
    end = middle + right;
    middles.push(middle);
  }
  const centre = (from + to) / 2;
  const halfBar = Math.max(to - from, inference.width) / 2 + OVERHANG;
  return {
    left: Math.min(-centre, -halfBar),
    right: Math.max(end - centre, halfBar + inference.labelWidth),
    halfBar,
    offsets: middles.map((middle) => middle - centre),
  };
}

/** The conclusion is at the origin, and comes first. */
export function layOut<T>(root: Inference<T>): PlacedInference<T>[] {
  const order = [root];
  for (const { premises } of order) for (const premise of premises) order.push(premise);
  const extents = new Map<Inference<T>, Extent>();
  for (const inference of order.toReversed()) extents.set(inference, extentOf(inference, extents));

  const places = [{ inference: root, x: 0, y: 0 }];
  const placed: PlacedInference<T>[] = [];
  for (const { inference, x, y } of places) {
    const { halfBar = 0, offsets = [] } = extents.get(inference) ?? {};
    inference.premises.forEach((premise, index) => {
      places.push({ inference: premise, x: x + (offsets[index] ?? 0), y: y - ROW });
    });
    placed.push({
      content: inference.content,
      conclusion: boxAt({ x, y }, inference.width, TEXT_HEIGHT),
      bar: boxAt({ x, y: y - ROW / 2 }, 2 * halfBar, 0),
    });
  }
  return placed;
}
