// A drawing that pans and zooms, by pointer or by keyboard.

import { useId, useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { IconButton } from "../views/IconButton";
import { Camera, type Framing, type Shot } from "./camera";
import { neighbour, type Drawing, type Shape } from "./drawing";
import { contains, grown, type Point } from "./geometry";
import { Shapes, type Region } from "./Shapes";

const ZOOM_STEP = 1.4;
/** Once the user steers, so much more is drawn on each side, so that most moves draw nothing anew. */
const SPARE = 0.25;

const DIRECTIONS: Partial<Record<string, Point>> = {
  ArrowLeft: { x: -1, y: 0 },
  ArrowRight: { x: 1, y: 0 },
  ArrowUp: { x: 0, y: -1 },
  ArrowDown: { x: 0, y: 1 },
};

const MOVES = [
  { key: "-", icon: "minus", label: "Zoom out", run: (it: Camera) => it.zoomBy(1 / ZOOM_STEP) },
  { key: "+", icon: "plus", label: "Zoom in", run: (it: Camera) => it.zoomBy(ZOOM_STEP) },
  { key: "A", icon: "fit", label: "Show it all", run: (it: Camera) => it.showAll() },
  { key: "0", icon: "target", label: "Reset the view", run: (it: Camera) => it.reframe() },
] as const;

function regionFor({ view, scale, steered }: Shot, drawn: Region | undefined): Region {
  if (!steered) return { box: view, scale };
  const similar = drawn && Math.max(scale / drawn.scale, drawn.scale / scale) < 1 + SPARE;
  if (similar && contains(drawn.box, view)) return drawn;
  return { box: grown(view, view.width * SPARE, view.height * SPARE), scale };
}

interface Props {
  label: string;
  drawing: Drawing;
  framing: Framing;
  picked: Shape | undefined;
  onPick: (shape: Shape) => void;
}

export function Canvas({ label, drawing, framing, picked, onPick }: Props) {
  const surface = useRef<HTMLDivElement>(null);
  const layer = useRef<SVGGElement>(null);
  const camera = useRef<Camera>(null);
  const lastPicked = useRef(picked);
  const [region, setRegion] = useState<Region | undefined>(undefined);
  // A new drawing is held back until the camera has turned to it, or it would be drawn twice.
  const [framed, setFramed] = useState(drawing);
  const pickedId = useId();

  useLayoutEffect(() => {
    if (!surface.current) return undefined;
    const made = new Camera(surface.current, framing, (shot) => {
      layer.current?.setAttribute("transform", shot.transform);
      setRegion((drawn) => regionFor(shot, drawn));
    });
    camera.current = made;
    return () => made.dispose();
  }, [framing]);

  useLayoutEffect(() => {
    const before = lastPicked.current?.key === picked?.key ? lastPicked.current?.target : undefined;
    const now = picked?.target;
    const moved = before && now && { x: now.box.x - before.box.x, y: now.box.y - before.box.y };
    camera.current?.show(drawing.bounds, now?.box ?? drawing.focus, moved);
    setFramed(drawing);
  }, [drawing]);

  useLayoutEffect(() => {
    lastPicked.current = picked;
    camera.current?.hold(picked?.target?.box);
  }, [picked]);

  const pickedKey = picked?.key;
  const shapes = useMemo(
    () => region && <Shapes drawing={framed} {...{ region, pickedKey, pickedId, onPick }} />,
    [framed, region, pickedKey],
  );

  function walk(direction: Point): void {
    const next = picked?.target
      ? neighbour(drawing, picked.target.box, direction)
      : (drawing.shapes.find(({ target }) => target?.box === drawing.focus) ??
        drawing.shapes.find(({ target }) => target));
    if (next) onPick(next);
  }

  function onKeyDown(event: KeyboardEvent): void {
    if (!camera.current || event.ctrlKey || event.metaKey || event.altKey) return;
    const direction = DIRECTIONS[event.key];
    const move = MOVES.find(({ key }) => key === event.key.toUpperCase().replace("=", "+"));
    if (direction && event.shiftKey) camera.current.pan(direction);
    else if (direction) walk(direction);
    else if (move) move.run(camera.current);
    else if (event.key === "Enter") picked?.target?.actions?.[0]?.run();
    else return;
    event.preventDefault();
  }

  return (
    <div class="canvas">
      <div
        class="surface"
        ref={surface}
        role="listbox"
        tabIndex={0}
        aria-label={label}
        aria-activedescendant={picked && pickedId}
        onKeyDown={onKeyDown}
      >
        <svg class="drawing" role="none">
          <g ref={layer}>{shapes}</g>
        </svg>
      </div>
      <div class="zooming">
        {MOVES.map(({ key, icon, label, run }) => (
          <IconButton
            icon={icon}
            label={label}
            shortcut={key}
            // The canvas has their keys, so four more stops in each figure would only slow Tab down.
            tabIndex={-1}
            onClick={() => camera.current && run(camera.current)}
          />
        ))}
      </div>
    </div>
  );
}
