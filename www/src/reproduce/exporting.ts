// Exports and plots. The core writes them, as it does for the command.

import type { ExportFormat } from "../core/generated/ExportFormat";
import { download } from "../download";
import { count } from "../format";
import { clerk, explained, filledIn, trouble, type Section, type Sheet } from "./sheets";

export const MACHINE = `${navigator.userAgent}, ${count(navigator.hardwareConcurrency, "core")}`;

export async function drawPlot(section: Section): Promise<void> {
  const what = { kind: "plot", table: filledIn(section) } as const;
  const answer = await clerk.ask({ kind: "export", what, machine: MACHINE });
  if (answer.kind === "failure") trouble.value = explained(answer);
  else section.plot.value = answer.text;
}

export async function downloadResults(sheets: readonly Sheet[], format: ExportFormat) {
  const papers = sheets.map(({ paper, sections }) => ({
    ...paper,
    tables: sections.map(filledIn),
  }));
  const what = { kind: "results", papers, format } as const;
  const answer = await clerk.ask({ kind: "export", what, machine: MACHINE });
  if (answer.kind === "failure") trouble.value = explained(answer);
  else if (answer.text !== null) download(`results.${format}`, answer.text);
}
