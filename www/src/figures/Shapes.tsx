// The shapes of a drawing that lie in a region; as a silhouette, if they are too many to read.

import { useMemo } from "preact/hooks";
import { isSelected } from "../state/selection";
import type { Drawing, Shape } from "./drawing";
import { grown, overlap, type Box } from "./geometry";

/** How many shapes are worth drawing one by one, at a scale. */
function mostShapes(scale: number): number {
  if (scale < 0.15) return 0;
  return scale < 0.4 ? 160 : 1500;
}

export interface Region {
  box: Box;
  scale: number;
}

/** One path for all, without the boxes that fall on the same few pixels as another. */
function silhouette(shapes: readonly Shape[], scale: number): string {
  const grain = 2 / scale;
  const snap = (length: number) => Math.round(Math.round(length / grain) * grain);
  const size = (length: number) => Math.round(Math.max(length, grain));
  const boxes = new Map<number, string>();
  for (const { target } of shapes) {
    if (!target) continue;
    const { x, y, width, height } = target.box;
    const cell = snap(y) * 2 ** 26 + snap(x);
    if (!boxes.has(cell))
      boxes.set(cell, `M${snap(x)} ${snap(y)}h${size(width)}v${size(height / 2)}h-${size(width)}z`);
  }
  return [...boxes.values()].join("");
}

interface Picking {
  pickedKey: string | undefined;
  /** The id of the picked shape's element. */
  pickedId: string;
  onPick: (shape: Shape) => void;
}

interface DrawnProps extends Picking {
  shape: Shape;
  isLit: boolean;
}

function Drawn({ shape, isLit, pickedKey, pickedId, onPick }: DrawnProps) {
  const marks = useMemo(shape.draw, [shape]);
  const { target } = shape;
  if (!target) return <>{marks}</>;
  return (
    <g
      role="option"
      id={shape.key === pickedKey ? pickedId : undefined}
      class={isLit ? "target alight" : "target"}
      aria-label={target.label}
      aria-selected={shape.key === pickedKey}
      onClick={({ detail: clicks }) => {
        onPick(shape);
        if (clicks === 1 && target.eager) target.actions?.[0]?.run();
      }}
    >
      <rect class="halo" {...grown(target.box, 3)} rx={9} />
      {marks}
    </g>
  );
}

interface Props extends Picking {
  drawing: Drawing;
  region: Region;
}

export function Shapes({ drawing, region: { box, scale }, ...picking }: Props) {
  const shapes = drawing.shapes.filter((shape) => overlap(shape.box, box));
  if (shapes.length > mostShapes(scale))
    return <path class="silhouette" d={silhouette(shapes, scale)} />;
  return (
    <>
      {shapes.map((shape) => (
        <Drawn
          key={shape.key}
          shape={shape}
          isLit={isSelected(shape.target?.location ?? null)}
          {...picking}
        />
      ))}
    </>
  );
}
