// Runs of a generator or a staged program on the user's arguments, in a worker of their own.

import { batch, signal } from "@preact/signals";
import { Core, type Failure } from "../core/client";
import type { Reply } from "../core/generated/Reply";
import { draft, generation, text } from "./draft";
import { timeLimit } from "./settings";

export interface Generated {
  outcome: Extract<Reply, { kind: "generate" }> | Failure;
  text: string;
  /** All that it takes to make the same code again. */
  run: { arguments: string[]; seed: number };
}

/** What has been typed for each argument, by its position. */
export const typedArguments = signal<Readonly<Record<number, string>>>({});
export const generated = signal<Generated | null>(null);
export const generating = signal(false);

const runner = new Core();
let latestRun = 0;

/** Without a seed, each run makes other choices. */
export async function generate(values: string[], seed = latestRun + 1): Promise<void> {
  runner.cancel();
  const [turn, source] = [++latestRun, text.value];
  batch(() => {
    typedArguments.value = { ...typedArguments.value, ...Object.fromEntries(values.entries()) };
    generating.value = true;
  });
  const outcome = await runner.ask({
    kind: "generate",
    text: source,
    language: draft.value.language,
    arguments: values,
    seed,
    seconds: timeLimit.value,
  });
  if (turn !== latestRun) return;
  batch(() => {
    generating.value = false;
    generated.value = { outcome, text: source, run: { arguments: values, seed } };
  });
}

export function stopGenerating(): void {
  runner.cancel();
}

generation.subscribe(() => {
  latestRun++;
  runner.cancel();
  typedArguments.value = {};
  generated.value = null;
  generating.value = false;
});
