// The frame of every drawing: its title and tools above, and what is selected below.

import type { ComponentChildren } from "preact";
import { useMemo, useRef, useState } from "preact/hooks";
import { download } from "../download";
import { fileStem } from "../state/draft";
import { pointAt } from "../state/selection";
import { IconButton } from "../views/IconButton";
import { FRAMINGS } from "./camera";
import { Canvas } from "./Canvas";
import type { Drawing, Shape } from "./drawing";
import { standaloneSvg } from "./svg";

interface Props {
  title: string;
  /** Ends the name of an exported file, and is the figure's class. */
  name: string;
  drawing: Drawing;
  /** The text that the drawing's locations are in. */
  source: string;
  /** A selection is dropped when this changes. */
  scene?: unknown;
  framing?: keyof typeof FRAMINGS;
  tools?: ComponentChildren;
  /** How to read it; shown while nothing is selected. */
  caption?: ComponentChildren;
}

export function Figure(props: Props) {
  const { title, name, drawing, source, scene, framing = "centred", tools, caption } = props;
  const [pick, setPick] = useState<{ key: string; scene: unknown } | null>(null);
  const [enlarged, setEnlarged] = useState(false);
  const beganOnShape = useRef(false);
  if (pick && pick.scene !== scene) setPick(null);
  const key = pick?.scene === scene ? pick?.key : undefined;
  const picked = useMemo(() => drawing.shapes.find((shape) => shape.key === key), [drawing, key]);

  function onPick({ key, target }: Shape): void {
    setPick({ key, scene });
    pointAt(target?.location ?? null, source);
  }

  /** The first of two clicks may move its shape from under the pointer, so it alone says which. */
  function onClick(event: MouseEvent): void {
    if (event.detail < 2) {
      beganOnShape.current = event.target instanceof Element && !!event.target.closest(".target");
    } else if (beganOnShape.current) {
      event.stopPropagation();
      if (event.detail === 2 && !picked?.target?.eager) picked?.target?.actions?.[0]?.run();
    }
  }

  function onKeyDown({ key }: KeyboardEvent): void {
    if (key !== "Escape") return;
    if (picked) setPick(null);
    else setEnlarged(false);
  }

  return (
    <section
      class={`figure ${name}-figure ${enlarged ? "enlarged" : ""}`}
      aria-label={title}
      onClickCapture={onClick}
      onKeyDown={onKeyDown}
    >
      <header>
        <h3>{title}</h3>
        {tools}
        <button
          aria-label="Export as SVG"
          onClick={() => download(`${fileStem()}-${name}.svg`, standaloneSvg(drawing, title))}
        >
          SVG
        </button>
        <IconButton
          icon={enlarged ? "shrink" : "enlarge"}
          label={enlarged ? "Shrink" : "Enlarge"}
          onClick={() => setEnlarged(!enlarged)}
        />
      </header>
      <Canvas label={title} framing={FRAMINGS[framing]} {...{ drawing, picked, onPick }} />
      <footer>
        {picked?.target ? (
          <>
            <p class="picked" tabIndex={0}>
              {picked.target.label}
            </p>
            {!picked.target.eager &&
              picked.target.actions?.map(({ label, run }) => (
                <button onClick={run}>{label}</button>
              ))}
          </>
        ) : (
          caption
        )}
      </footer>
    </section>
  );
}
