// What comes into the classroom as a file, and what leaves it.

import { Core, type Failure } from "../core/client";
import type { Answer } from "../core/generated/Answer";
import type { Sheet } from "../core/generated/Sheet";
import { download } from "../download";
import { count } from "../format";
import { LANGUAGES } from "../languages";
import { encode, MAX_LINKED_BYTES } from "../links/codec";
import { encodeSnapshot } from "../links/snapshot";
import { contentsOf } from "../state/contents";
import { dismiss, notify } from "../state/notices";
import { addressOf, navigate } from "../state/route";
import { extraParameters, ALL_OPTIMISATIONS, timeLimit } from "../state/settings";
import { studentName, workInCourse } from "./work";

const clerk = new Core();

function warn(text: string): void {
  notify({ topic: "file", tone: "warning", text });
}

function warnOfFailure({ detail }: Failure): void {
  warn(`The checker could not be run (${detail}). Check your connection and try again.`);
}

/** Decoded by the core, as the command decodes it. */
export async function textOf(file: File): Promise<string | undefined> {
  dismiss("file");
  const buffer = file.size > MAX_LINKED_BYTES ? null : await file.arrayBuffer().catch(() => null);
  if (!buffer) {
    warn(`${file.name} was not opened: it cannot be read, or is larger than 1 MiB.`);
    return undefined;
  }
  // A program is not cut into parts.
  const read = await contentsOf("ml", new Uint8Array(buffer));
  if ("parts" in read) return read.parts.join("");
  warnOfFailure(read);
  return undefined;
}

export async function fragmentOf(exercise: string): Promise<string | null> {
  const encoded = await encode(exercise);
  return encoded && `#exercise=${encoded}`;
}

export async function openExercise(file: File): Promise<void> {
  const text = await textOf(file);
  const fragment = text === undefined ? null : await fragmentOf(text);
  if (fragment) navigate(fragment);
}

export async function downloadAnswers(subject: string, answers: Answer[]): Promise<void> {
  const name = studentName.value;
  const packed = await clerk.ask({ kind: "pack", answers: { name, answers } });
  const words = `${subject} ${name}`.match(/[\p{L}\p{N}]+/gu) ?? [];
  if (packed.kind === "pack") download(`${words.join("-").slice(0, 80)}.answers`, packed.text);
  else warnOfFailure(packed);
}

/** For going on at another computer. An answer that is here already is kept. */
export async function loadAnswers(file: File, sheets: readonly Sheet[]): Promise<void> {
  const text = await textOf(file);
  if (text === undefined) return;
  const unpacked = await clerk.ask({ kind: "unpack", text });
  if (unpacked.kind === "failure") {
    warnOfFailure(unpacked);
    return;
  }
  if ("Err" in unpacked.answers) {
    warn(`${file.name} was not opened. ${unpacked.answers.Err}`);
    return;
  }
  const { name, answers } = unpacked.answers.Ok;
  const vacancies = sheets.flatMap((sheet) => {
    const [work, found] = [workInCourse(sheet), answers.find((it) => it.exercise === sheet.id)];
    return found && (work.value.answer ?? sheet.starter) === sheet.starter ? [{ work, found }] : [];
  });
  for (const { work, found } of vacancies) work.update((it) => ({ ...it, answer: found.text }));
  studentName.update((present) => present || name);
  const left = answers.length - vacancies.length;
  const rest = ` Left out: ${left}, for exercises that are answered here or are not in the course.`;
  const loaded = `Loaded ${count(vacancies.length, "answer")}, not yet marked.`;
  notify({ topic: "file", tone: "info", text: left > 0 ? loaded + rest : loaded });
}

/** It goes as a shared link does, so it is a copy beside the visitor's own documents. */
export async function openInPlayground(sheet: Sheet, answer: string): Promise<void> {
  const { id, kind, language, frame, given, history } = sheet;
  const { extension } = LANGUAGES[language];
  const bytes = new TextEncoder().encode(frame ? frame[0] + answer + frame[1] : given);
  const read = await contentsOf(extension.slice(1), bytes);
  if ("cause" in read) {
    warnOfFailure(read);
    return;
  }
  const encoded = await encodeSnapshot({
    ...{ language, name: id + extension, example: null, parts: read.parts },
    ...{ question: { property: null, candidates: "" }, arguments: [], run: null },
    ...{ engine: "auto", seconds: timeLimit.value, extraParameters: extraParameters.value },
    optimisations: ALL_OPTIMISATIONS,
    view: kind === "steps" ? "stepper" : kind === "scheme" ? "tree" : "result",
    position: history.length,
  });
  if (encoded === null) warn("The answer is too large to open in the playground.");
  else if (self === top) navigate(`#share=${encoded}`);
  else open(addressOf(`#share=${encoded}`), "_blank", "noopener");
}
