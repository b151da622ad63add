// Which part of a drawing is in view. It frames the drawing by itself until the user moves it.

import { select } from "d3-selection";
import { zoom, zoomIdentity, type D3ZoomEvent } from "d3-zoom";
import type { Drawing } from "./drawing";
import { centreOf, contains, grown, type Box, type Point } from "./geometry";

const MARGIN = 12;
const LARGEST_SCALE = 4;
/** A framing keeps to these steps of scale, so that text does not change size at every step. */
const FRAMING_STEP = 0.1;

/** How a drawing is shown until the user moves it. */
export interface Framing {
  /** A drawing that would have to shrink further is shown in part. */
  smallest: number;
  largest: number;
  /** It hangs from the top, so that it stays still as it grows. */
  hangs: boolean;
}

export const FRAMINGS = {
  centred: { smallest: 0.72, largest: 1.2, hangs: false },
  tree: { smallest: 0.72, largest: 1.1, hangs: true },
  list: { smallest: 1, largest: 1, hangs: true },
} satisfies Record<string, Framing>;

export interface Shot {
  transform: string;
  view: Box;
  scale: number;
  /** The user has moved the camera. */
  steered: boolean;
}

/** The start of a window of `span` that shows all of a stretch, or else most around `middle`. */
function windowStart(start: number, length: number, span: number, middle: number): number {
  if (length <= span) return start + (length - span) / 2;
  return Math.min(Math.max(middle - span / 2, start), start + length - span);
}

/** How far a window must slide to show a stretch, or its middle if it is too long. */
function slide(start: number, length: number, from: number, span: number): number {
  if (length > span) return start + length / 2 - (from + span / 2);
  return Math.min(0, start - from) + Math.max(0, start + length - (from + span));
}

export class Camera {
  readonly #element;
  readonly #zoom = zoom<HTMLElement, unknown>();
  readonly #resizing: ResizeObserver;
  readonly #framing: Framing;
  #transform = zoomIdentity;
  #size: { width: number; height: number };
  #scene: Pick<Drawing, "bounds" | "focus"> | undefined;
  #steered = false;
  #held: Box | undefined;
  #placing = false;

  constructor(element: HTMLElement, framing: Framing, onMove: (shot: Shot) => void) {
    this.#framing = framing;
    this.#size = { width: element.clientWidth, height: element.clientHeight };
    this.#zoom
      .extent(() => [
        [0, 0],
        [this.#size.width, this.#size.height],
      ])
      .clickDistance(4)
      .filter((event: MouseEvent | TouchEvent) => this.#accepts(event))
      .on("zoom", ({ transform, sourceEvent }: D3ZoomEvent<HTMLElement, unknown>) => {
        this.#transform = transform;
        // While a button is down, d3 puts even our own moves down to it.
        if (sourceEvent && !this.#placing) this.#steered = true;
        const [view, scale, steered] = [this.#view, transform.k, this.#steered];
        onMove({ transform: transform.toString(), view, scale, steered });
      });
    this.#element = select(element).call(this.#zoom).on("dblclick.zoom", null);
    this.#resizing = new ResizeObserver(() =>
      this.#resize(element.clientWidth, element.clientHeight),
    );
    this.#resizing.observe(element);
  }

  dispose(): void {
    this.#resizing.disconnect();
    this.#element.on(".zoom", null);
  }

  /** Turns to a new drawing, in which what was at the `focus` may have `moved`. */
  show(bounds: Box, focus: Box, moved: Point = { x: 0, y: 0 }): void {
    this.#scene = { bounds, focus };
    this.#zoom.scaleExtent([Math.min(0.25, this.#scaleToFit(bounds)), LARGEST_SCALE]);
    if (!this.#steered) {
      this.reframe();
      return;
    }
    this.#place({ x: this.#view.x + moved.x, y: this.#view.y + moved.y }, this.#transform.k);
    this.#reveal(focus);
  }

  /** Shows as much as stays legible, and does so for each drawing to come. */
  reframe(): void {
    this.#steered = false;
    this.#frame((fitting) =>
      Math.max(Math.floor(fitting / FRAMING_STEP) * FRAMING_STEP, this.#framing.smallest),
    );
  }

  showAll(): void {
    this.#steered = true;
    this.#frame((fitting) => fitting);
  }

  /** Keeps what is selected in view, and where it is while its description takes room below. */
  hold(box: Box | undefined): void {
    this.#held = box;
    if (box) this.#reveal(box);
  }

  /** Zooms about the focus while that is in view, since the middle of a wide tree is often empty. */
  zoomBy(factor: number): void {
    this.#steered = true;
    const focus = this.#scene?.focus;
    const { x, y } = centreOf(focus && contains(this.#view, focus) ? focus : this.#view);
    this.#zoom.scaleBy(this.#element, factor, this.#transform.apply([x, y]));
  }

  pan(direction: Point): void {
    this.#steered = true;
    const { x, y, width, height } = this.#view;
    const corner = { x: x + (direction.x * width) / 4, y: y + (direction.y * height) / 4 };
    this.#place(corner, this.#transform.k);
  }

  get #view(): Box {
    const { x, y, k } = this.#transform;
    return { x: -x / k, y: -y / k, width: this.#size.width / k, height: this.#size.height / k };
  }

  /** One finger scrolls the page, unless there is more of the drawing to see. */
  #accepts(event: MouseEvent | TouchEvent): boolean {
    if (!("touches" in event)) return event.button === 0;
    return event.touches.length > 1 || !this.#scene || !contains(this.#view, this.#scene.bounds);
  }

  #resize(width: number, height: number): void {
    const held = width === this.#size.width ? this.#held : undefined;
    this.#size = { width, height };
    if (!held && !this.#steered) {
      this.reframe();
      return;
    }
    this.#place(this.#view, this.#transform.k);
    if (held) this.#reveal(held);
  }

  #reveal(box: Box): void {
    const { x, y, width, height } = this.#view;
    const wanted = grown(box, MARGIN / this.#transform.k);
    if (this.#scene) this.#scene.focus = box;
    if (contains(this.#view, box)) return;
    const across = slide(wanted.x, wanted.width, x, width);
    const down = slide(wanted.y, wanted.height, y, height);
    this.#place({ x: x + across, y: y + down }, this.#transform.k);
  }

  #scaleToFit({ width, height }: Box): number {
    const room = (length: number) => Math.max(1, length - 2 * MARGIN);
    return Math.min(room(this.#size.width) / width, room(this.#size.height) / height);
  }

  #frame(choose: (fitting: number) => number): void {
    if (!this.#scene) return;
    const fitting = this.#scaleToFit(this.#scene.bounds);
    const scale = Math.min(choose(fitting), this.#framing.largest);
    const { x, y, width, height } = grown(this.#scene.bounds, MARGIN / scale);
    const middle = centreOf(this.#scene.focus);
    const left = windowStart(x, width, this.#size.width / scale, middle.x);
    const top = windowStart(y, height, this.#size.height / scale, middle.y);
    this.#place({ x: left, y: this.#framing.hangs ? Math.max(top, y) : top }, scale);
  }

  #place(corner: Point, scale: number): void {
    this.#placing = true;
    this.#zoom.transform(this.#element, zoomIdentity.scale(scale).translate(-corner.x, -corner.y));
    this.#placing = false;
  }
}
