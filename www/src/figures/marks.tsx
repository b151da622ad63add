// The marks that several drawings share.

import type { Action, Shape } from "./drawing";
import { around, boxAt, centreOf, type Box, type Point } from "./geometry";
import { SMALL, Text, widthOf } from "./text";

const HEAD_LENGTH = 8.5;

export function Plate({ box, round = 7, class: look = "" }: PlateProps) {
  return <rect class={`plate ${look}`} {...box} rx={Math.min(round, box.height / 2)} />;
}

interface PlateProps {
  box: Box;
  round?: number;
  class?: string;
}

/** A path of its own: an SVG marker cannot take the colour of its line everywhere. */
export function Arrowhead({ from, tip }: { from: Point; tip: Point }) {
  const angle = Math.atan2(tip.y - from.y, tip.x - from.x);
  const barb = (turn: number) =>
    `${tip.x - HEAD_LENGTH * Math.cos(angle + turn)} ${tip.y - HEAD_LENGTH * Math.sin(angle + turn)}`;
  return <path class="head" d={`M${tip.x} ${tip.y}L${barb(0.42)}L${barb(-0.42)}z`} />;
}

/** The edge of a tree, from the bottom of a parent to the top of its child. */
export function branch(key: string, parent: Box, child: Box, look = "", label = ""): Shape {
  const from = { x: centreOf(parent).x, y: parent.y + parent.height };
  const to = { x: centreOf(child).x, y: child.y };
  const middle = (from.y + to.y) / 2;
  const side = to.x < from.x ? -1 : 1;
  return {
    key,
    box: around([from, to]),
    draw: () => (
      <>
        <path
          class={`twig ${look}`}
          d={`M${from.x} ${from.y}C${from.x} ${middle} ${to.x} ${middle} ${to.x} ${to.y}`}
        />
        {label !== "" && (
          <Text
            class="faint"
            at={{ x: to.x + 6 * side, y: to.y - 8 }}
            text={label}
            size={SMALL}
            anchor={side < 0 ? "end" : "start"}
          />
        )}
      </>
    ),
  };
}

export function stubBox(centre: Point, text: string): Box {
  return boxAt(centre, widthOf(text, SMALL) + 16, 20);
}

/** Stands for what is folded or cut for size, and opens it. */
export function stub(
  key: string,
  box: Box,
  text: string,
  label: string,
  ...actions: Action[]
): Shape {
  return {
    key,
    box,
    target: { box, label, location: null, actions, eager: true },
    draw: () => (
      <>
        <Plate box={box} round={10} class="stub" />
        <Text class="stub-text" at={centreOf(box)} text={text} size={SMALL} />
      </>
    ),
  };
}
