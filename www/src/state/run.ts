// Checks and their outcomes. One runs at a time, in a worker of its own.

import { batch, computed, signal } from "@preact/signals";
import { Core, type Activity, type Failure } from "../core/client";
import type { Explanation } from "../core/generated/Explanation";
import type { Reply } from "../core/generated/Reply";
import type { Report } from "../core/generated/Report";
import type { Request } from "../core/generated/Request";
import { download } from "../download";
import { nextTask, painted } from "../yielding";
import { draft, fileStem, question, text } from "./draft";
import { engine, extraParameters, timeLimit } from "./settings";

type Asked = Extract<Request, { kind: "check" | "certify" }>;
export type Outcome = Extract<Reply, { kind: "check" | "certify" }> | Failure;

/** The last outcome, with the text that it speaks of. */
export const result = signal<{ outcome: Outcome; text: string } | null>(null);
export const running = signal<{ latest: Activity | null } | null>(null);
/** Counts the outcomes that the user has asked for and got. */
export const verdictsAwaited = signal(0);
export const stale = computed(() => result.value !== null && result.value.text !== text.value);

/** The report on the present text, if there is one. */
export const report = computed(() => {
  const outcome = result.value?.outcome;
  return outcome?.kind === "check" && !stale.value ? outcome.report : null;
});

/** Such a report has no evidence besides its diagnostics, and yet has a certificate. */
export function restsOnTypeError({ verdict }: Report): boolean {
  return verdict === "violated" && draft.value.language === "staged";
}

/** The evidence of the last check, if that was a check of `source`. */
export function explanationOf(source: string): Explanation | null {
  const checked = result.value;
  if (checked?.text !== source || checked.outcome.kind !== "check") return null;
  return checked.outcome.report.explanation;
}

const checker = new Core();
let currentRequest: Asked | undefined;

async function run(request: Asked, ready?: Promise<void>) {
  checker.cancel();
  currentRequest = request;
  running.value = { latest: null };
  if (ready) await ready;
  if (currentRequest !== request) return undefined;
  const outcome = await checker.ask(request, (latest) => (running.value = { latest }));
  // A large answer takes about as long to receive as to draw.
  await nextTask();
  if (currentRequest !== request) return undefined;
  batch(() => {
    running.value = null;
    result.value = { outcome, text: request.text };
  });
  return outcome;
}

function runCheck(certificate: boolean, ready?: Promise<void>) {
  const { property, candidates } = question.value;
  const request: Asked = {
    kind: "check",
    text: text.value,
    language: draft.value.language,
    property,
    candidates: candidates.trim() === "" ? null : candidates,
    engine: engine.value,
    extra_parameters: extraParameters.value,
    seconds: timeLimit.value,
    certificate,
  };
  return run(request, ready);
}

export function check(): void {
  void runCheck(false);
}

/** The new text is drawn first, so that the check does not take the processor from that. */
export function checkOpened(): void {
  void runCheck(false, painted());
}

/** For a check that the user asks for: on a phone, its verdict is below the editors. */
export async function checkAndShow(): Promise<void> {
  if (await runCheck(false)) verdictsAwaited.value++;
}

/** Makes the last check again, or the last check of a certificate. */
export function retry(): void {
  if (currentRequest?.kind === "certify") certify(currentRequest.certificate);
  else check();
}

export function stop(): void {
  checker.cancel();
}

/** Drops the result, and any check that is on its way to one. */
export function clearResult(): void {
  currentRequest = undefined;
  checker.cancel();
  running.value = result.value = null;
}

/** A certificate can be large and is seldom wanted, so it is made by checking again. */
export async function downloadCertificate(): Promise<void> {
  const name = `${fileStem()}.cert`;
  const outcome = await runCheck(true);
  if (outcome?.kind === "check" && outcome.report.certificate !== undefined) {
    download(name, outcome.report.certificate);
  }
}

export function certify(certificate: Uint8Array): void {
  void run({
    kind: "certify",
    text: text.value,
    language: draft.value.language,
    certificate,
    seconds: timeLimit.value,
  });
}
