// A curved arrow from a side of one box to a side of another, by the clearest of a few routes.
// In a tree that grows downwards, the sides are where there is room.

import type { Shape } from "./drawing";
import { around, centreOf, grown, overlap, type Box, type Point } from "./geometry";
import { Arrowhead } from "./marks";

const LEAST_REACH = 18;
/** How much further it may reach out sideways, as shares of its length. */
const REACHES = [0.2, 0.4, 0.65];
const MOST_REACH = 160;
const SAMPLES = 24;
const CLEARANCE = 5;
/** A route may be so much longer to miss one more box. */
const DETOUR = 150;

/** How much each control point of a curve pulls at each sample. */
const WEIGHTS = Array.from({ length: SAMPLES + 1 }, (_, index) => {
  const [t, u] = [index / SAMPLES, 1 - index / SAMPLES];
  return { a: u * u * u, b: 3 * u * u * t, c: 3 * u * t * t, d: t * t * t };
});

type Curve = readonly [Point, Point, Point, Point];

function routes(from: Box, to: Box): Curve[] {
  const beside = (box: Box, side: number, distance: number) => {
    const { x, y } = centreOf(box);
    return { x: x + side * (box.width / 2 + distance), y };
  };
  const [a, b] = [centreOf(from), centreOf(to)];
  const length = Math.hypot(b.x - a.x, b.y - a.y);
  const ahead = b.x < a.x ? -1 : 1;
  const facing = Math.abs(b.x - a.x) > (from.width + to.width) / 2 + LEAST_REACH;
  const sides: [number, number][] = [
    [ahead, ahead],
    [-ahead, -ahead],
  ];
  if (facing) sides.unshift([ahead, -ahead]);
  return REACHES.flatMap((share) => {
    const reach = Math.min(LEAST_REACH + share * length, MOST_REACH);
    return sides.map(([out, into]): Curve => [
      beside(from, out, 0),
      beside(from, out, reach),
      beside(to, into, reach),
      beside(to, into, 2),
    ]);
  });
}

function pointsOn([a, b, c, d]: Curve): Point[] {
  return WEIGHTS.map((weight) => ({
    x: weight.a * a.x + weight.b * b.x + weight.c * c.x + weight.d * d.x,
    y: weight.a * a.y + weight.b * b.y + weight.c * c.y + weight.d * d.y,
  }));
}

function costOf(curve: Curve, obstacles: readonly Box[]): number {
  const points = pointsOn(curve);
  const covers = ({ x, y, width, height }: Box) =>
    points.some((at) => at.x > x && at.x < x + width && at.y > y && at.y < y + height);
  const length = points.reduce((sum, { x, y }, index) => {
    const before = points[index - 1] ?? { x, y };
    return sum + Math.hypot(x - before.x, y - before.y);
  }, 0);
  const bounds = around(points);
  return length + DETOUR * obstacles.filter((box) => overlap(box, bounds) && covers(box)).length;
}

export function arc(key: string, from: Box, to: Box, others: readonly Box[], look: string): Shape {
  const reach = grown(around([from, to]), MOST_REACH, 0);
  const obstacles = others
    .filter((box) => overlap(box, reach))
    .map((box) => grown(box, box === from || box === to ? -1 : CLEARANCE));
  const { curve } = routes(from, to)
    .map((curve) => ({ curve, cost: costOf(curve, obstacles) }))
    .reduce((best, next) => (next.cost < best.cost ? next : best));
  const [start, a, b, tip] = curve;
  return {
    key,
    box: grown(around(pointsOn(curve)), CLEARANCE),
    draw: () => (
      <g class={`arrow ${look}`}>
        <path d={`M${start.x} ${start.y}C${a.x} ${a.y} ${b.x} ${b.y} ${tip.x} ${tip.y}`} />
        <Arrowhead from={pointsOn(curve).at(-2) ?? b} tip={tip} />
      </g>
    ),
  };
}
