// Where the open view stands: its step, its round or its goal. A link holds it.

import { useLayoutEffect } from "preact/hooks";
import { generation } from "./draft";
import { view, type ViewName } from "./views";

let present = 0;
let awaited: { generation: number; view: ViewName; position: number } | undefined;

/** It is meant for this view of this text, and for no other. */
function awaitedHere(): number | undefined {
  const isHere = awaited?.generation === generation.peek() && awaited.view === view.peek();
  return isHere ? awaited?.position : undefined;
}

export function presentPosition(): number {
  return awaitedHere() ?? present;
}

/** The view goes there as soon as it is ready. */
export function awaitPosition(position: number): void {
  awaited = { generation: generation.peek(), view: view.peek(), position };
}

export function useLinkedPosition(position: number, goTo: (position: number) => void): void {
  useLayoutEffect(() => {
    present = position;
    return () => void (present = 0);
  }, [position]);
  useLayoutEffect(() => {
    const linked = awaitedHere();
    if (linked === undefined) return;
    awaited = undefined;
    if (linked !== position) goTo(linked);
  }, []);
}
