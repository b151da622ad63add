// Computes rows one after another. The run goes on while the user looks at another page.

import { batch, signal } from "@preact/signals";
import { Core, type Activity, type Failure } from "../core/client";
import type { Finding } from "../core/generated/Finding";
import type { Reply } from "../core/generated/Reply";
import type { Trial } from "../core/generated/Trial";
import { drawPlot } from "./exporting";
import type { Folder } from "./folders";
import {
  bytesIn,
  causeOf,
  clerk,
  explained,
  isRunnable,
  linesOf,
  readFolder,
  suite,
  trouble,
  type Line,
  type Sheet,
} from "./sheets";

type Computed = Extract<Reply, { kind: "recompute" }>;

interface Underway {
  sheet: Sheet;
  line: Line;
  done: number;
  total: number;
}

export const underway = signal<Underway | null>(null);
export const activity = signal<Activity | null>(null);
/** How the last run ended, and the sheets that it was for. */
export const ending = signal<{ sheets: readonly Sheet[]; wasStopped: boolean } | null>(null);
/** For each row, as in the command. Null is no limit. */
export const rowLimit = signal<number | null>(60);

/** A brief row of a plot is timed several times, since the first pays for compiling its code. */
const TRIALS = 3;
const BRIEF_SECONDS = 0.1;

const checker = new Core();
let present: readonly Sheet[] | undefined;

export async function trialOf({ row, listed }: Line): Promise<Trial> {
  if (!listed) {
    if (!row.task) throw new Error(`${row.name} has no input`);
    return { kind: "task", task: row.task };
  }
  const { folder, expected } = listed;
  try {
    return { kind: "file", expected, bytes: await bytesIn(folder, expected.file) };
  } catch (error) {
    return { kind: "unreadable", expected, cause: causeOf(error) };
  }
}

async function compute(trial: Trial, trials: number): Promise<Computed | Failure> {
  const answer = await checker.ask(
    { kind: "recompute", trial, certificate: false, seconds: rowLimit.value },
    (latest) => (activity.value = latest),
  );
  if (answer.kind === "failure" || trials === 1 || secondsOf(answer) > BRIEF_SECONDS) return answer;
  const again = await compute(trial, trials - 1);
  return again.kind === "failure" || secondsOf(again) < secondsOf(answer) ? again : answer;
}

function secondsOf({ finding }: Computed): number {
  return finding.seconds ?? Infinity;
}

/** A folder's row may expect `unknown`, so a limit is compared like any other answer. */
async function afterFailure({ row, listed }: Line, failure: Failure): Promise<Finding> {
  if (listed && (failure.cause === "time" || failure.cause === "memory")) {
    const by_memory = failure.cause === "memory";
    const trial: Trial = { kind: "stopped", expected: listed.expected, by_memory };
    const answer = await clerk.ask({ kind: "recompute", trial, certificate: false, seconds: null });
    if (answer.kind === "recompute") return answer.finding;
  }
  return { ...row.finding, agreement: "no-answer", remark: explained(failure) };
}

function end(wasStopped: boolean): void {
  if (!present) return;
  const sheets = present;
  present = undefined;
  checker.close();
  batch(() => {
    underway.value = activity.value = null;
    ending.value = { sheets, wasStopped };
  });
}

export function stop(): void {
  end(true);
}

export async function run(chosen: readonly Sheet[]): Promise<void> {
  stop();
  const sheets = (present = [...chosen]);
  const steps = sheets.flatMap((sheet) =>
    sheet.sections.flatMap((section) =>
      section.lines.filter(isRunnable).map((line) => ({ sheet, section, line })),
    ),
  );
  batch(() => {
    ending.value = trouble.value = null;
    for (const line of sheets.flatMap(linesOf)) line.finding.value = line.row.finding;
    for (const { plot } of sheets.flatMap(({ sections }) => sections)) plot.value = null;
  });
  for (const [done, { sheet, section, line }] of steps.entries()) {
    underway.value = { sheet, line, done, total: steps.length };
    activity.value = null;
    const trial = await trialOf(line);
    if (present !== sheets) return;
    const answer = await compute(trial, line.row.point ? TRIALS : 1);
    const finding = answer.kind === "failure" ? await afterFailure(line, answer) : answer.finding;
    if (present !== sheets) return;
    line.finding.value = finding;
    if (line.row.point) void drawPlot(section);
    // Every later row would wait for the same download, and fail alike.
    const cause = answer.kind === "failure" && answer.cause;
    if (cause === "unavailable" || (cause === "solver" && !line.listed)) {
      trouble.value = finding.remark;
      stop();
      return;
    }
  }
  end(false);
}

let latestFolder: Folder | undefined;

/** A folder that cannot be read leaves the results of the last one as they are. */
export async function runFolder(folder: Folder): Promise<void> {
  latestFolder = folder;
  const sheet = await readFolder(folder);
  if (folder !== latestFolder) return;
  if (typeof sheet === "string") trouble.value = sheet;
  else await run([(suite.value = sheet)]);
}
