// The five papers and the user's folder, with a signal for what has come of each row.

import { signal, type Signal } from "@preact/signals";
import { Core, type Failure } from "../core/client";
import type { Expectation } from "../core/generated/Expectation";
import type { Finding } from "../core/generated/Finding";
import { MAX_SOURCE_BYTES } from "../core/generated/limits";
import type { Paper } from "../core/generated/Paper";
import type { PaperRow } from "../core/generated/PaperRow";
import type { PaperTable } from "../core/generated/PaperTable";
import { failureHeadline } from "../views/result/Status";
import { TABLE, type Folder } from "./folders";

export interface Line {
  row: PaperRow;
  /** For a row of a folder's table. */
  listed?: { folder: Folder; expected: Expectation };
  finding: Signal<Finding>;
}

export interface Section {
  table: PaperTable;
  lines: readonly Line[];
  /** As SVG. */
  plot: Signal<string | null>;
}

export interface Sheet {
  paper: Paper;
  sections: readonly Section[];
}

const EXAMPLES = import.meta.glob<string>(
  "../../../examples/{papers,schemes,generators,staged,boolean,integers}/**/*",
  { query: "?raw", import: "default", eager: true },
);

export const papers = signal<readonly Sheet[]>([]);
export const suite = signal<Sheet | null>(null);
/** What last went wrong outside any row. */
export const trouble = signal<string | null>(null);

/** For all but the checks, so that it answers while they run. */
export const clerk = new Core();

export function explained(failure: Failure): string {
  const { title, sentence } = failureHeadline(failure, "check");
  return failure.cause === "crash" ? `${title}: \`${failure.detail}\`` : `${title}. ${sentence}`;
}

export function causeOf(error: unknown): string {
  return error instanceof Error ? error.message.replace(/\.$/, "") : String(error);
}

function sheetOf(paper: Paper, listed: readonly Line["listed"][] = []): Sheet {
  const sections = paper.tables.map((table) => ({
    table,
    lines: table.rows.map((row, at) => ({ row, listed: listed[at], finding: signal(row.finding) })),
    plot: signal<string | null>(null),
  }));
  return { paper, sections };
}

export function linesOf({ sections }: Sheet): Line[] {
  return sections.flatMap(({ lines }) => lines);
}

export function isRunnable({ row, listed }: Line): boolean {
  return row.task !== null || listed !== undefined;
}

export function filledIn({ table, lines }: Section): PaperTable {
  return { ...table, rows: lines.map(({ row, finding }) => ({ ...row, finding: finding.value })) };
}

export async function loadPapers(): Promise<void> {
  if (papers.value.length > 0) return;
  const files = Object.fromEntries(
    Object.entries(EXAMPLES).map(([path, text]) => [path.replace(/^.*?examples\//, ""), text]),
  );
  const answer = await clerk.ask({ kind: "papers", files });
  if (answer.kind === "failure") trouble.value = explained(answer);
  else if ("Err" in answer.papers) trouble.value = answer.papers.Err;
  else if (papers.value.length === 0) papers.value = answer.papers.Ok.map((it) => sheetOf(it));
}

export async function bytesIn(folder: Folder, path: string): Promise<Uint8Array> {
  const file = await folder.file(path);
  if (file.size > MAX_SOURCE_BYTES)
    throw new Error(`it is larger than the limit of ${MAX_SOURCE_BYTES / 2 ** 20} MB`);
  return new Uint8Array(await file.arrayBuffer());
}

/** The folder's rows, or else what is wrong with its table. */
export async function readFolder(folder: Folder): Promise<Sheet | string> {
  let table: Uint8Array;
  try {
    table = await bytesIn(folder, TABLE);
  } catch (error) {
    return `Cannot read ${folder.name}/${TABLE}: ${causeOf(error)}.`;
  }
  const answer = await clerk.ask({ kind: "suite", name: folder.name, table });
  if (answer.kind === "failure") return explained(answer);
  if ("Err" in answer.suite) return answer.suite.Err;
  const { paper, expectations } = answer.suite.Ok;
  return sheetOf(
    paper,
    expectations.map((expected) => ({ folder, expected })),
  );
}
