// Checks and their outcomes. One runs at a time, in a worker of its own.

import { batch, computed, signal } from "@preact/signals";
import { Core, type Failure, type Working } from "../core/client";
import type { Reply } from "../core/generated/Reply";
import type { Request } from "../core/generated/Request";
import { download } from "../download";
import { draft, text } from "./draft";
import { engine, timeLimit } from "./settings";

export type Outcome = Extract<Reply, { kind: "check" | "certify" }> | Failure;

/** The last outcome, with the text that it speaks of. */
export const result = signal<{ outcome: Outcome; text: string } | null>(null);
export const running = signal<{ latest: Working | null } | null>(null);
export const stale = computed(() => result.value !== null && result.value.text !== text.value);

const checker = new Core();
let currentRequest: Request | undefined;

async function run(request: Extract<Request, { kind: "check" | "certify" }>) {
  checker.cancel();
  currentRequest = request;
  running.value = { latest: null };
  const outcome = await checker.ask(request, (latest) => (running.value = { latest }));
  if (currentRequest !== request) return undefined;
  batch(() => {
    running.value = null;
    result.value = { outcome, text: request.text };
  });
  return outcome;
}

function runCheck(certificate: boolean) {
  return run({
    kind: "check",
    text: text.value,
    engine: engine.value,
    seconds: timeLimit.value,
    certificate,
  });
}

export function check(): void {
  void runCheck(false);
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
  const name = `${draft.value.name.replace(/\.\w+$/, "")}.cert`;
  const outcome = await runCheck(true);
  if (outcome?.kind === "check" && outcome.report.certificate !== undefined) {
    download(name, outcome.report.certificate);
  }
}

export function certify(certificate: Uint8Array): void {
  void run({ kind: "certify", text: text.value, certificate, seconds: timeLimit.value });
}
