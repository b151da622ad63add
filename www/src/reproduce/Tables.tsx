// One paper's tables. A row redraws by itself when its finding comes.

import { useComputed } from "@preact/signals";
import { download } from "../download";
import { Prose } from "../views/Prose";
import { certifying, downloadCertificate, fileNameOf, openInput } from "./following";
import { underway } from "./running";
import { isRunnable, type Line, type Section } from "./sheets";
import { AgreementMark } from "./Tally";

/** Most checks take less than the millisecond that the playground rounds to. */
function time(seconds: number): string {
  return seconds < 1 ? `${(seconds * 1000).toFixed(1)} ms` : `${seconds.toFixed(2)} s`;
}

function Row({ line, columns }: { line: Line; columns: readonly string[] }) {
  const { name, figures, note, task } = line.row;
  const { agreement, ours, remark, evidence, seconds } = line.finding.value;
  const isUnderway = useComputed(() => underway.value?.line === line).value;
  const isClaim = columns.length === 1;
  return (
    <tr class={agreement}>
      <th scope="row">{name}</th>
      {figures.map((figure, index) => (
        <td key={index} class={isClaim ? "claim" : "figure-of-paper"} data-label={columns[index]}>
          {isClaim ? <Prose text={figure} /> : figure}
        </td>
      ))}
      <td class="outcome">{isUnderway ? "running…" : <AgreementMark agreement={agreement} />}</td>
      <td class="ours" data-label="Ours">
        {[ours, remark, note].map(
          (text, index) =>
            text !== "" && (
              <p key={index} class={index > 0 ? "quiet" : undefined}>
                <Prose text={text} />
              </p>
            ),
        )}
      </td>
      <td class="time" data-label="Time">
        {seconds !== null && time(seconds)}
      </td>
      <td class="checked" data-label="Checked">
        {evidence !== null && (
          <>
            <Prose text={evidence} />{" "}
            <button
              class="link"
              aria-label={`Certificate for ${name}`}
              onClick={() => void downloadCertificate(line)}
            >
              {certifying.value === line ? "Certificate…" : "Certificate"}
            </button>
          </>
        )}
      </td>
      <td class="input" data-label="Input">
        {isRunnable(line) && (
          <button
            class="link"
            aria-label={`Open ${fileNameOf(line)} in the playground`}
            onClick={() => void openInput(line)}
          >
            {task ? fileNameOf(line) : "Open"}
            {task?.is_stand_in && "†"}
          </button>
        )}
      </td>
    </tr>
  );
}

function Plot({ section: { table, plot } }: { section: Section }) {
  const [svg, labels] = [plot.value, table.plot];
  if (svg === null || !labels) return null;
  return (
    <figure class="plot">
      <img
        src={`data:image/svg+xml,${encodeURIComponent(svg)}`}
        alt={`${labels.title}: a plot of the table's times against ${labels.axis}`}
      />
      <button onClick={() => download(`${labels.name}.svg`, svg)}>Export as SVG</button>
    </figure>
  );
}

export function Table({ section, isPaper }: { section: Section; isPaper: boolean }) {
  const { title, note, columns } = section.table;
  return (
    <section class="paper-table" aria-label={title}>
      <h3>{title}</h3>
      {note !== "" && (
        <p class="quiet">
          <Prose text={note} />
        </p>
      )}
      <table>
        <thead>
          {isPaper && columns.length > 1 && (
            <tr class="sides">
              <td />
              <th scope="colgroup" colSpan={columns.length} class="figure-of-paper">
                The paper
              </th>
              <td colSpan={5} />
            </tr>
          )}
          <tr>
            <th scope="col">{isPaper ? "Row" : "File"}</th>
            {columns.map((column) => (
              <th key={column} scope="col" class={columns.length > 1 ? "figure-of-paper" : "claim"}>
                {column}
              </th>
            ))}
            <th scope="col">Agreement</th>
            <th scope="col">Ours</th>
            <th scope="col" class="time">
              Time
            </th>
            <th scope="col">Checked evidence</th>
            <th scope="col">Input</th>
          </tr>
        </thead>
        <tbody>
          {section.lines.map((line) => (
            <Row key={line} line={line} columns={columns} />
          ))}
        </tbody>
      </table>
      {section.lines.some(({ row }) => row.task?.is_stand_in) && (
        <p class="quiet">
          † The input is ours, written from the paper's description. It is not the original.
        </p>
      )}
      <Plot section={section} />
    </section>
  );
}
