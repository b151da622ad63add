// Timers that run in the page, so that the driver's own delays are not counted.

import type { Locator, Page } from "@playwright/test";

/** About as fast as a finger taps. */
const MILLISECONDS_BETWEEN_PRESSES = 100;

/** Milliseconds from each press of `key` until the frame that shows its step has been painted. */
export function timeSteps(page: Page, key: string, presses: number): Promise<number[]> {
  return page.evaluate(
    async ({ key, presses, pause }) => {
      const position = document.querySelector(".position") ?? document;
      const times: number[] = [];
      for (let press = 0; press < presses; press++) {
        await new Promise((resolve) => setTimeout(resolve, pause));
        const start = performance.now();
        await new Promise<void>((resolve) => {
          new MutationObserver((_, observer) => {
            observer.disconnect();
            resolve();
          }).observe(position, { subtree: true, characterData: true, childList: true });
          dispatchEvent(new KeyboardEvent("keydown", { key }));
        });
        await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
        times.push(performance.now() - start);
      }
      return times;
    },
    { key, presses, pause: MILLISECONDS_BETWEEN_PRESSES },
  );
}

/** Milliseconds from each press of `key` until the frame in which an editor shows the step's source. */
export function timeFollowing(page: Page, key: string, presses: number): Promise<number[]> {
  return page.evaluate(
    async ({ key, presses, pause }) => {
      const position = () => document.querySelector(".position")?.textContent;
      const hasSource = () => document.querySelector(".narration .source-link") !== null;
      const isLit = () => document.querySelector(".cm-editor .lit") !== null;
      const times: number[] = [];
      for (let press = 0; press < presses; press++) {
        await new Promise((resolve) => setTimeout(resolve, pause));
        const [start, before] = [performance.now(), position()];
        dispatchEvent(new KeyboardEvent("keydown", { key }));
        while (position() === before || (hasSource() && !isLit()))
          await new Promise(requestAnimationFrame);
        await new Promise((resolve) => setTimeout(resolve));
        times.push(performance.now() - start);
      }
      return times;
    },
    { key, presses, pause: MILLISECONDS_BETWEEN_PRESSES },
  );
}

/** Milliseconds from each press of Check until its result is in the document. */
export function timeChecks(button: Locator, presses: number): Promise<number[]> {
  return button.evaluate(async (check: HTMLElement, presses) => {
    const result = document.querySelector(".result") ?? document.body;
    const times: number[] = [];
    for (let press = 0; press < presses; press++) {
      const start = performance.now();
      await new Promise<void>((resolve) => {
        new MutationObserver((_, observer) => {
          if (result.getAttribute("data-busy") === "true") return;
          observer.disconnect();
          resolve();
        }).observe(result, { attributeFilter: ["data-busy"] });
        check.click();
      });
      times.push(performance.now() - start);
      await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
    }
    return times;
  }, presses);
}

export interface Gesture {
  frames: number;
  /** Pixels to drag at each frame, or else the turn of the wheel. */
  drag?: number;
  wheel?: number;
}

/** Milliseconds between frames, while the pointer drags or the wheel turns at every frame. */
export function timeFrames(surface: Locator, gesture: Gesture): Promise<number[]> {
  return surface.evaluate(async (element, { frames, drag, wheel }) => {
    const { left, top, width, height } = element.getBoundingClientRect();
    const at = {
      clientX: left + width / 2,
      clientY: top + height / 2,
      view: window,
      bubbles: true,
    };
    const nextFrame = () => new Promise<number>(requestAnimationFrame);
    const times: number[] = [];
    if (drag) element.dispatchEvent(new MouseEvent("mousedown", at));
    let last = await nextFrame();
    for (let frame = 0; frame < frames; frame++) {
      at.clientX += drag ?? 0;
      element.dispatchEvent(
        drag ? new MouseEvent("mousemove", at) : new WheelEvent("wheel", { ...at, deltaY: wheel }),
      );
      const now = await nextFrame();
      times.push(now - last);
      last = now;
    }
    if (drag) element.dispatchEvent(new MouseEvent("mouseup", at));
    return times;
  }, gesture);
}

/** The cells of a table: the median, the 95th percentile and the worst. */
export function spread(times: readonly number[]): string[] {
  const sorted = times.toSorted((a, b) => a - b);
  const at = (share: number) => sorted[Math.ceil(share * sorted.length) - 1] ?? NaN;
  return [0.5, 0.95, 1].map((share) => `${at(share).toFixed(0)} ms`);
}

export function printRow(...cells: string[]): void {
  console.log(`| ${cells.join(" | ")} |`);
}
