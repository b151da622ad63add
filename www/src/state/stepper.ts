// Where the stepper stands. The run lives in a worker, which is sent one motion at a time.

import { batch, signal } from "@preact/signals";
import { Core, type Failure, type Working } from "../core/client";
import type { Frame } from "../core/generated/Frame";
import type { Motion } from "../core/generated/Motion";
import type { Optimisations } from "../core/generated/Optimisations";
import type { Report } from "../core/generated/Report";
import type { Sizes } from "../core/generated/Sizes";
import { generation } from "./draft";
import { destination, playing, type Move as PlainMove } from "./playing";
import { pointAt } from "./selection";
import { optimisations, timeLimit } from "./settings";

const SECONDS_BEFORE_PROGRESS = 0.2;
const LAST_POSITION = 2 ** 32 - 1;

const FIRST_SIZES = {
  derivation: 100,
  nodes: 24,
  instantiation: 20,
  environment: 100,
  traversal: 40,
} satisfies Required<Sizes>;

export type Part = keyof Sizes;

type Move = Motion | PlainMove;

const STAY: Move = { kind: "by", steps: 0 };

export type Standing =
  { kind: "frame"; frame: Frame; source: string } | { kind: "refusal"; report: Report } | Failure;

export const standing = signal<Standing | null>(null);
/** Of a motion that is slow enough to be worth stopping. */
export const progress = signal<Working | null>(null);
export const nonterminals = signal<readonly string[]>([]);

const worker = new Core();

/** One text under one choice of optimisations. */
interface Run {
  text: string;
  optimisations: Optimisations;
  /** The present worker has it. */
  started: boolean;
  position: number;
  sizes: Required<Sizes>;
  /** The node that the user has asked to see, until the next motion. */
  node: number | null;
  /** The first is under way. */
  moves: Move[];
}

let run: Run | undefined;
let parts: readonly Part[] = [];

function motionOf(move: Move, from: number): Motion {
  if (move.kind !== "by" && move.kind !== "to") return move;
  return { kind: "to", position: destination(move, from, LAST_POSITION) };
}

function show(frame: Frame, current: Run): void {
  const { position, notice, location } = frame.moment;
  if (position !== current.position || !standing.value) pointAt(location, current.text);
  if (notice !== null) playing.value = false;
  if (frame.nonterminals) nonterminals.value = frame.nonterminals;
  current.started = true;
  current.position = position;
  standing.value = { kind: "frame", frame, source: current.text };
}

function halt(why: Exclude<Standing, { kind: "frame" }>, current: Run): void {
  current.started = false;
  current.moves.length = 0;
  playing.value = false;
  const stopped = why.kind === "failure" && why.cause === "cancelled";
  if (!stopped || standing.value?.kind !== "frame") standing.value = why;
}

async function work(current: Run): Promise<void> {
  for (let move = current.moves[0]; move; move = current.moves[0]) {
    const { text, optimisations, position: from, node } = current;
    const sizes = Object.fromEntries(parts.map((part) => [part, current.sizes[part]]));
    const motion = motionOf(move, from);
    const seconds = timeLimit.value;
    const start = current.started ? null : { text, optimisations };
    const step = { start, from, motion, seconds, node, sizes };
    const answer = await worker.ask({ kind: "step", step }, (working) => {
      if (working.kind === "working" && working.seconds >= SECONDS_BEFORE_PROGRESS)
        progress.value = working;
    });
    if (run !== current) return;
    current.moves.shift();
    batch(() => {
      progress.value = null;
      if (answer.kind === "failure") halt(answer, current);
      else if ("Ok" in answer.frame) show(answer.frame.Ok, current);
      else halt({ kind: "refusal", report: answer.frame.Err }, current);
    });
  }
}

/** Moves that arrive faster than they are drawn, from a held key or the scrubber, become one. */
function enqueue(move: Move): void {
  if (!run) return;
  const { moves } = run;
  const waiting = moves.length > 1 ? moves.at(-1) : undefined;
  if (move.kind === "to") moves.splice(1, Infinity, move);
  else if (move.kind === "by" && waiting?.kind === "by" && move.steps * waiting.steps >= 0)
    moves.splice(-1, 1, { kind: "by", steps: waiting.steps + move.steps });
  else moves.push(move);
  if (moves.length === 1) void work(run);
}

export function go(move: Move): void {
  if (run) run.node = null;
  enqueue(move);
}

export function refresh(): void {
  enqueue(STAY);
}

export function showNode(node: number): void {
  if (run) run.node = node;
  refresh();
}

export function showMore(part: Part): void {
  if (run) run.sizes[part] = Math.min(run.sizes[part] * 4, LAST_POSITION);
  refresh();
}

/** The position stays; the next motion runs up to it again in a new worker. */
export function stopMoving(): void {
  worker.cancel();
}

/** Has these parts of the run on `text` described from now on. Another text starts another run. */
export function watch(text: string, wanted: readonly Part[]): void {
  parts = wanted;
  if (run?.text !== text || run.optimisations !== optimisations.value) {
    const sizes = { ...FIRST_SIZES };
    const sameText = run?.text === text;
    run = {
      started: false,
      text,
      optimisations: optimisations.value,
      position: 0,
      sizes,
      node: null,
      moves: [],
    };
    worker.close();
    batch(() => {
      // The switches must stay in place under the hand that has just flipped one.
      if (sameText) pointAt(null, text);
      else standing.value = null;
      progress.value = null;
      playing.value = false;
    });
  }
  refresh();
}

generation.subscribe(() => {
  run = undefined;
  worker.close();
  standing.value = null;
});
