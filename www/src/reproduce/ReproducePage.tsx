import { useSignalEffect } from "@preact/signals";
import { useEffect, useRef } from "preact/hooks";
import { route } from "../state/route";
import { Icon } from "../views/Icon";
import { Waiting } from "../views/Placeholder";
import { MACHINE } from "./exporting";
import { FOLDER_ADDRESS, offerChosen, offerDropped, offered, TABLE } from "./folders";
import { run, runFolder, underway } from "./running";
import { loadPapers, papers, suite, trouble, type Sheet } from "./sheets";
import { Table } from "./Tables";
import { Tally } from "./Tally";
import { Toolbar } from "./Toolbar";

function onDrag(event: DragEvent): void {
  if (!event.dataTransfer?.types.includes("Files")) return;
  event.preventDefault();
  document.body.classList.toggle("dropping", event.type === "dragover");
  if (event.type === "drop" && !offerDropped(event.dataTransfer))
    trouble.value = `Drop one folder with an ${TABLE}, or that table together with its files.`;
}

function useFolders(): void {
  useEffect(() => {
    const leaving = new AbortController();
    for (const type of ["dragover", "dragleave", "drop"] as const) {
      addEventListener(type, onDrag, { signal: leaving.signal });
    }
    return () => leaving.abort();
  }, []);
  useSignalEffect(() => {
    const folder = offered.value;
    if (!folder) return;
    offered.value = null;
    void runFolder(folder);
  });
}

interface CardProps {
  to: string;
  title: string;
  sheet: Sheet | null;
  isShown: boolean;
}

function Card({ to, title, sheet, isShown }: CardProps) {
  return (
    <a href={to} aria-current={isShown ? "true" : undefined}>
      <strong>{title}</strong>
      {sheet ? <Tally sheets={[sheet]} /> : <span class="quiet">Drop it on this page</span>}
      {sheet && underway.value?.sheet === sheet && <span class="badge spinner" />}
    </a>
  );
}

function titleOf({ paper: { name } }: Sheet): string {
  return name.charAt(0).toUpperCase() + name.slice(1).replace("-", " ");
}

function Tables({ sheet, isPaper }: { sheet: Sheet; isPaper: boolean }) {
  return (
    <>
      {sheet.sections.map((section) => (
        <Table key={section} section={section} isPaper={isPaper} />
      ))}
    </>
  );
}

function PaperView({ sheet }: { sheet: Sheet }) {
  const { title, credit, machine } = sheet.paper;
  return (
    <>
      <header class="sheet-head">
        <div>
          <h2>{title}</h2>
          <p class="quiet">
            {credit}. The paper's machine: {machine}.
          </p>
        </div>
        <button onClick={() => void run([sheet])}>
          <Icon name="play" /> Run this paper
        </button>
      </header>
      <Tables sheet={sheet} isPaper />
    </>
  );
}

function FolderView() {
  const [input, sheet] = [useRef<HTMLInputElement>(null), suite.value];
  return (
    <>
      <header class="sheet-head">
        <div>
          <h2>{sheet?.paper.title ?? "A folder of your own"}</h2>
          <p class="quiet">
            Drop or choose a folder, and each file that its <code>{TABLE}</code> lists is checked as{" "}
            <code>horseplay suite</code> checks it. The table is tab-separated, with the columns{" "}
            <code>file</code> and <code>verdict</code>. The files stay in your browser.
          </p>
        </div>
        <button onClick={() => input.current?.click()}>Choose a folder</button>
        <input
          ref={input}
          type="file"
          hidden
          aria-label="Choose a folder"
          {...{ webkitdirectory: true }}
          onChange={({ currentTarget }) => {
            offerChosen([...(currentTarget.files ?? [])]);
            // Or choosing the same folder again would not count as a change.
            currentTarget.value = "";
          }}
        />
        {sheet && (
          <button onClick={() => void run([sheet])}>
            <Icon name="play" /> Run it again
          </button>
        )}
      </header>
      {sheet && <Tables sheet={sheet} isPaper={false} />}
    </>
  );
}

function Unloaded() {
  if (trouble.value === null) return <Waiting />;
  const retry = (): void => {
    trouble.value = null;
    void loadPapers();
  };
  return (
    <div role="alert" class="notice warning">
      <p>{trouble.value}</p>
      <button onClick={retry}>Try again</button>
    </div>
  );
}

export function ReproducePage() {
  useEffect(() => void loadPapers(), []);
  useFolders();
  const address = `#reproduce/${route.value.rest}`;
  const addressOf = ({ paper }: Sheet): string => `#reproduce/${paper.name}`;
  const named = papers.value.find((sheet) => addressOf(sheet) === address) ?? papers.value[0];
  if (!named) return <Unloaded />;
  const shown = address === FOLDER_ADDRESS ? null : named;
  return (
    <div class="reproduce">
      <header class="lesson">
        <h2>Reproduce the papers</h2>
        <p>
          Each row sets what a paper prints beside what Horseplay computes now, on inputs of our
          own. Verdicts and claimed results are compared, and times are only shown. A row without
          input never counts as agreeing. Only the last paper needs the solver Z3, which is 35 MB.
        </p>
      </header>
      <nav aria-label="Papers" class="paper-cards">
        {papers.value.map((sheet) => (
          <Card
            key={sheet}
            to={addressOf(sheet)}
            title={titleOf(sheet)}
            sheet={sheet}
            isShown={sheet === shown}
          />
        ))}
        <Card to={FOLDER_ADDRESS} title="Your folder" sheet={suite.value} isShown={!shown} />
      </nav>
      <Toolbar folder={shown ? null : suite.value} />
      {shown ? <PaperView sheet={shown} /> : <FolderView />}
      <p class="quiet machine">This machine: {MACHINE}</p>
    </div>
  );
}
