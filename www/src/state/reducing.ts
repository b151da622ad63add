// Where the stepper of a staged program stands. The run lives in a worker.

import { batch, signal } from "@preact/signals";
import { Core, type Failure } from "../core/client";
import type { Request } from "../core/generated/Request";
import type { StagedMoment } from "../core/generated/StagedMoment";
import { generation } from "./draft";
import { destination, playing, type Move } from "./playing";
import { pointAt } from "./selection";
import { timeLimit } from "./settings";

const FIRST_LIMIT = 200;
const GREATEST_LIMIT = 2 ** 30;

type Wish = Omit<Extract<Request, { kind: "reduce" }>, "kind" | "seconds">;

export type Reduction =
  | { kind: "moment"; moment: StagedMoment; source: string }
  | { kind: "refusal"; cause: string }
  | Failure;

export const reduction = signal<Reduction | null>(null);

const worker = new Core();
let wanted: Wish | undefined;
let isWorking = false;

function isSameRun(a: Wish, b: Pick<Wish, "text" | "arguments"> | undefined): boolean {
  return a.text === b?.text && JSON.stringify(a.arguments) === JSON.stringify(b.arguments);
}

function show(next: Reduction): void {
  batch(() => {
    reduction.value = next;
    if (next.kind === "moment") pointAt(next.moment.location, next.source);
    else playing.value = false;
  });
}

/** Of the wishes that arrive during one answer, from a held key or the scrubber, only the last is sent. */
async function work(): Promise<void> {
  isWorking = true;
  for (let asked: Wish | undefined; wanted && asked !== wanted;) {
    asked = wanted;
    const answer = await worker.ask({ kind: "reduce", ...asked, seconds: timeLimit.value });
    if (!isSameRun(asked, wanted)) continue;
    if (answer.kind === "failure") show(answer);
    else if ("Err" in answer.moment) show({ kind: "refusal", cause: answer.moment.Err });
    else show({ kind: "moment", moment: answer.moment.Ok, source: asked.text });
  }
  isWorking = false;
}

function wish(change: Partial<Wish>): void {
  wanted &&= { ...wanted, ...change };
  if (!isWorking) void work();
}

/** Another text or other arguments start another run. */
export function watchReduction(text: string, values: string[]): void {
  const run = { text, arguments: values, position: 0, limit: FIRST_LIMIT };
  if (!isSameRun(run, wanted)) {
    wanted = run;
    playing.value = false;
    worker.cancel();
  }
  wish({});
}

export function reduce(move: Move): void {
  const now = reduction.value;
  if (wanted && now?.kind === "moment")
    wish({ position: destination(move, wanted.position, now.moment.length) });
}

export function showMoreOfReduction(): void {
  if (wanted) wish({ limit: Math.min(wanted.limit * 4, GREATEST_LIMIT) });
}

export function stopReducing(): void {
  worker.cancel();
}

generation.subscribe(() => {
  wanted = undefined;
  worker.close();
  reduction.value = null;
});
