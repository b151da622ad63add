// What a view hands to a figure: shapes with their places. Only those in view are ever drawn.

import type { ComponentChild } from "preact";
import type { Location } from "../core/generated/Location";
import { around, centreOf, type Box, type Point } from "./geometry";

export interface Action {
  label: string;
  run: () => void;
}

/** The part of a shape that can be selected. */
export interface Target {
  box: Box;
  /** All that the shape says, in words. */
  label: string;
  location: Location | null;
  /** Enter or a double click runs the first. */
  actions?: readonly Action[];
  /** A single click runs it. */
  eager?: boolean;
}

export interface Shape {
  /** Stays the same when the drawing changes, so that a selection outlasts the change. */
  key: string;
  box: Box;
  draw: () => ComponentChild;
  target?: Target;
}

export interface Drawing {
  /** From the back to the front. */
  shapes: readonly Shape[];
  bounds: Box;
  /** What to keep in view if the whole is too large. */
  focus: Box;
}

export function drawingOf(shapes: readonly Shape[], focus: Box | undefined): Drawing {
  const bounds = around(shapes.map(({ box }) => box));
  return { shapes, bounds, focus: focus ?? bounds };
}

/** The next selectable shape in a direction. */
export function neighbour({ shapes }: Drawing, from: Box, direction: Point): Shape | undefined {
  const origin = centreOf(from);
  let [nearest, least] = [undefined as Shape | undefined, Infinity];
  for (const shape of shapes) {
    if (!shape.target) continue;
    const { x, y } = centreOf(shape.target.box);
    const ahead = (x - origin.x) * direction.x + (y - origin.y) * direction.y;
    const aside = Math.abs((x - origin.x) * direction.y + (y - origin.y) * direction.x);
    // Drawings are in rows. Keeping to them makes every shape reachable, however wide they are.
    const distance = direction.x === 0 ? ahead * 1e7 + aside : aside * 1e7 + ahead;
    if (ahead > 1 && distance < least) [nearest, least] = [shape, distance];
  }
  return nearest;
}
