// The stepper's commands with their keys.

import { signal } from "@preact/signals";
import type { Motion } from "../../core/generated/Motion";
import { go, playing, standing, TO_THE_END, type Move } from "../../state/stepper";
import type { IconName } from "../Icon";

export interface Command {
  label: string;
  icon: IconName;
  /** As `aria-keyshortcuts` spells it. */
  key: string;
  /** As it is shown. */
  cap: string;
  run: () => void;
}

export type Goal = Extract<Motion, { kind: "untilProcedure" | "untilRule" }>;

export const FIRST_GOAL: Goal = { kind: "untilProcedure", procedure: "CloseVar" };
export const goal = signal<Goal>(FIRST_GOAL);

export function moveByHand(move: Move): void {
  playing.value = false;
  go(move);
}

function togglePlaying(): void {
  const moment = standing.value?.kind === "frame" ? standing.value.frame.moment : undefined;
  if (!playing.value && moment?.outcome && moment.position === moment.known)
    go({ kind: "to", position: 0 });
  playing.value = !playing.value;
}

function moving(label: string, icon: IconName, key: string, cap: string, move: Move): Command {
  return { label, icon, key, cap, run: () => moveByHand(move) };
}

export const PLAY: Command = {
  label: "Play",
  icon: "play",
  key: "P",
  cap: "P",
  run: togglePlaying,
};

export const TRANSPORT: readonly Command[] = [
  moving("To the start", "first", "Home", "Home", { kind: "to", position: 0 }),
  moving("A round back", "roundBack", "Shift+ArrowLeft", "⇧ ←", { kind: "previousRound" }),
  moving("A step back", "back", "ArrowLeft", "←", { kind: "by", steps: -1 }),
  PLAY,
  moving("A step forward", "forward", "ArrowRight", "→", { kind: "by", steps: 1 }),
  moving("A round forward", "roundForward", "Shift+ArrowRight", "⇧ →", { kind: "nextRound" }),
  moving("To the end", "last", "End", "End", TO_THE_END),
];

export const RUN_UNTIL: Command = {
  label: "Run until",
  icon: "roundForward",
  key: "U",
  cap: "U",
  run: () => moveByHand(goal.value),
};

function keyOf({ key, shiftKey }: KeyboardEvent): string {
  if (key.length === 1) return key.toUpperCase();
  return shiftKey ? `Shift+${key}` : key;
}

/** Takes a key unless it is meant for an editor, a list of options, a dialog or a figure. */
export function onStepperKey(event: KeyboardEvent): void {
  if (event.defaultPrevented || event.ctrlKey || event.metaKey || event.altKey) return;
  if (event.target instanceof Element && event.target.closest(".cm-editor, select, dialog")) return;
  const command = [...TRANSPORT, RUN_UNTIL].find(({ key }) => key === keyOf(event));
  if (!command) return;
  event.preventDefault();
  command.run();
}
