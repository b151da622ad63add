// From a row to its input in the playground, and to its certificate.

import { signal } from "@preact/signals";
import { Core } from "../core/client";
import { download } from "../download";
import { exampleNamed } from "../examples";
import { extensionOf } from "../format";
import { contentsOf } from "../state/contents";
import { BLANK } from "../state/draft";
import { open } from "../state/opening";
import { navigate } from "../state/route";
import { ALL_OPTIMISATIONS, chosenEngine, extraParameters, optimisations } from "../state/settings";
import { rowLimit, trialOf } from "./running";
import { explained, trouble, type Line } from "./sheets";

/** The row whose certificate is being made. */
export const certifying = signal<Line | null>(null);

const certifier = new Core();

export function fileNameOf({ row }: Line): string {
  return (row.task?.input.file ?? row.name).replace(/^.*\//, "");
}

export async function openInput(line: Line): Promise<void> {
  const [trial, name, method] = [await trialOf(line), fileNameOf(line), line.row.task?.method];
  if (trial.kind === "unreadable") trouble.value = `Cannot read ${name}: ${trial.cause}.`;
  if (trial.kind !== "task" && trial.kind !== "file") return;
  const example = trial.kind === "task" ? exampleNamed(name) : undefined;
  const bytes =
    trial.kind === "file"
      ? trial.bytes
      : new TextEncoder().encode(example?.text ?? trial.task.input.text);
  const contents = await contentsOf(extensionOf(name), bytes);
  if ("cause" in contents) {
    trouble.value = explained(contents);
    return;
  }
  chosenEngine.value = method?.engine ?? "auto";
  extraParameters.value = !method?.no_extra_parameters;
  optimisations.value = { ...ALL_OPTIMISATIONS, revisit_avoidance: !method?.no_revisit_avoidance };
  open({
    ...BLANK,
    name,
    example: example?.name ?? null,
    ...contents,
    question: { property: null, candidates: method?.candidates ?? "" },
  });
  navigate("#");
}

/** A certificate can be large and is seldom wanted, so it is made by checking again. */
export async function downloadCertificate(line: Line): Promise<void> {
  const trial = await trialOf(line);
  certifier.cancel();
  certifying.value = line;
  const seconds = rowLimit.value;
  const answer = await certifier.ask({ kind: "recompute", trial, certificate: true, seconds });
  if (answer.kind === "failure" && answer.cause === "cancelled") return;
  certifying.value = null;
  if (answer.kind === "failure") trouble.value = explained(answer);
  else if (answer.certificate !== null) download(`${fileNameOf(line)}.cert`, answer.certificate);
  else trouble.value = `There is no certificate for ${fileNameOf(line)}. ${answer.finding.remark}`;
}
