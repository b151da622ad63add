// Run, Stop, the exports, and how far the run has come. It stays in sight above the tables.

import type { ExportFormat } from "../core/generated/ExportFormat";
import { TimeLimit } from "../views/TimeLimit";
import { Icon } from "../views/Icon";
import { Progress } from "../views/Progress";
import { Prose } from "../views/Prose";
import { downloadResults } from "./exporting";
import { activity, ending, rowLimit, run, stop, underway } from "./running";
import { linesOf, papers, trouble, type Sheet } from "./sheets";
import { Tally } from "./Tally";

const FORMATS: [ExportFormat, string][] = [
  ["csv", "CSV"],
  ["json", "JSON"],
  ["tex", "LaTeX"],
];

/** The papers that have been run, or else all. */
function worthExporting(): readonly Sheet[] {
  const begun = papers.value.filter((sheet) =>
    linesOf(sheet).some(({ row, finding }) => finding.value !== row.finding),
  );
  return begun.length > 0 ? begun : papers.value;
}

function Advance() {
  if (!underway.value) return null;
  const { done, total, line } = underway.value;
  return (
    <div class="advance">
      <progress aria-label="Rows done" value={done} max={total} />
      <p>
        Row {done + 1} of {total}: {line.row.name}
      </p>
      <Progress activity={activity.value} />
    </div>
  );
}

/** It speaks twice for a run, and not for each row. */
function Announcement() {
  const ended = ending.value;
  return (
    <p role="status" class={ended ? undefined : "unseen"}>
      {ended ? (ended.wasStopped ? "Stopped: " : "Finished: ") : underway.value && "Running"}
      {ended && <Tally sheets={ended.sheets} />}
    </p>
  );
}

/** While a `folder` is shown, the exports are of that. */
export function Toolbar({ folder }: { folder: Sheet | null }) {
  return (
    <div class="reproduce-toolbar">
      <div class="controls">
        <button class="primary" onClick={() => void run(papers.value)}>
          <Icon name="play" /> Run all papers
        </button>
        <button aria-disabled={!underway.value} onClick={stop}>
          <Icon name="stop" /> Stop
        </button>
        <div class="settings">
          <TimeLimit label="Time for a row" limit={rowLimit} />
          <div role="group" aria-label="Export">
            Export
            {FORMATS.map(([format, name]) => (
              <button
                key={format}
                aria-label={`Export as ${name}`}
                onClick={() => void downloadResults(folder ? [folder] : worthExporting(), format)}
              >
                {name}
              </button>
            ))}
          </div>
        </div>
      </div>
      <Advance />
      <Announcement />
      <Trouble />
    </div>
  );
}

function Trouble() {
  if (trouble.value === null) return null;
  return (
    <div role="alert" class="notice warning">
      <p>
        <Prose text={trouble.value} />
      </p>
      <button class="plain" aria-label="Dismiss" onClick={() => (trouble.value = null)}>
        <Icon name="cross" />
      </button>
    </div>
  );
}
