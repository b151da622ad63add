// Errors and scopes are looked for without being asked. A text that is too much for that work is
// noted, so that after a reload the work waits for the user.

import { computed, signal } from "@preact/signals";
import type { Failure } from "../core/client";

export const MILLISECONDS_UNTIL_SUSPECT = 500;

type Work = "analysis" | "outline";

/** The latest attempt at each kind of work that is slow to end, or has failed. */
const suspects = signal<Partial<Record<Work, boolean>>>({});
const attempts: Partial<Record<Work, unknown>> = {};

export const onHold = signal(false);
export const troubled = computed(
  () => onHold.value || Object.values(suspects.value).includes(true),
);

function suspect(work: Work, isSuspect: boolean): void {
  if (suspects.peek()[work] !== isSuspect)
    suspects.value = { ...suspects.peek(), [work]: isSuspect };
}

export async function watched<A extends { kind: string }>(
  work: Work,
  attempt: Promise<A | Failure>,
): Promise<A | Failure> {
  attempts[work] = attempt;
  const timer = setTimeout(() => suspect(work, true), MILLISECONDS_UNTIL_SUSPECT);
  const answer = await attempt;
  clearTimeout(timer);
  const hasFailed = "cause" in answer && (answer.cause === "crash" || answer.cause === "memory");
  if (attempts[work] === attempt) suspect(work, hasFailed);
  return answer;
}

/** For a text that needs no such work. */
export function acquit(work: Work): void {
  attempts[work] = undefined;
  suspect(work, false);
}
