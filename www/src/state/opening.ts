// Bringing in another text: an example, a file, a paste. Each can be taken back.

import { batch, signal } from "@preact/signals";
import { MAX_SOURCE_BYTES } from "../core/generated/limits";
import type { Pipeline } from "../core/generated/Pipeline";
import type { Property } from "../core/generated/Property";
import type { Example } from "../examples";
import { extensionOf } from "../format";
import { LANGUAGES, type Language } from "../languages";
import { contentsOf, type Contents } from "./contents";
import { BLANK, draft, fileStem, replace, text, textOf, type Draft } from "./draft";
import { documents, documentWith } from "./library";
import { freeName } from "./names";
import { dismiss, notify } from "./notices";
import { certify, checkOpened, clearResult } from "./run";

/** How many texts are on their way in. */
export const reading = signal(0);

/** What the last opening replaced. */
let displaced: Draft | undefined;
let undoAlso: (() => void) | undefined;
/** Counts openings, so that a slow one does not land on top of a later one. */
let openings = 0;

interface Manner {
  /** For a move between documents, which needs no word of where the last one went. */
  quietly?: boolean;
  /** Called when the opening is undone. */
  onUndo?: () => void;
}

/** A document may have been changed or deleted since it was last seen. */
function latestOf(known: Draft): Draft {
  if (known.id === "") return known;
  return documentWith(known.id) ?? { ...known, editedAt: null };
}

function show(next: Draft): void {
  openings++;
  batch(() => {
    replace(latestOf(next));
    clearResult();
    dismiss("file");
    if (text.value.trim() !== "") checkOpened();
  });
}

export function open(next: Draft, { quietly = false, onUndo }: Manner = {}): void {
  const previous = draft.value;
  displaced = previous === BLANK ? undefined : previous;
  undoAlso = onUndo;
  show(next);
  if (quietly || previous.editedAt === null || previous.id === draft.value.id) return;
  notify({
    topic: "file",
    tone: "info",
    text: "The text that you had is kept under Documents.",
    action: { label: "Undo", run: undoOpening },
  });
}

/** False if there is no opening to take back. */
export function undoOpening(): boolean {
  if (!displaced) return false;
  undoAlso?.();
  show(displaced);
  displaced = undefined;
  return true;
}

function refuse(what: string, why: string): void {
  notify({ topic: "file", tone: "warning", text: `${what} was not opened: ${why}` });
}

async function bytesOf(blob: Blob, what: string): Promise<Uint8Array | undefined> {
  if (blob.size > MAX_SOURCE_BYTES) {
    refuse(what, `it is larger than the limit of ${MAX_SOURCE_BYTES / 2 ** 20} MiB.`);
    return undefined;
  }
  try {
    return new Uint8Array(await blob.arrayBuffer());
  } catch {
    refuse(what, "the browser could not read it. Is it a folder?");
    return undefined;
  }
}

async function read(blob: Blob, name: string, what: string): Promise<Contents | undefined> {
  const bytes = await bytesOf(blob, what);
  if (!bytes) return undefined;
  reading.value++;
  const answer = await contentsOf(extensionOf(name), bytes);
  reading.value--;
  if ("parts" in answer) return answer;
  const cause = `the checker could not be run (${answer.detail})`;
  refuse(what, `${cause}. Check your connection and try again.`);
  return undefined;
}

async function whenRead(contents: Promise<Contents | undefined>, use: (read: Contents) => void) {
  const turn = ++openings;
  const found = await contents;
  if (found && turn === openings) use(found);
}

function readExample({ name, title, text }: Example): Promise<Contents | undefined> {
  return read(new Blob([text]), name, `“${title}”`);
}

export async function partsOfExample(example: Example): Promise<readonly string[] | undefined> {
  return (await readExample(example))?.parts;
}

export function openExample(example: Example): Promise<void> {
  const { name } = example;
  return whenRead(readExample(example), (contents) =>
    open({ ...BLANK, ...contents, name, example: name }),
  );
}

/** A file that is opened twice is one document, unless either has changed. */
export function openFile(file: File): Promise<void> {
  const { name } = file;
  return whenRead(read(file, name, name), (contents) => {
    const same = documents.value.find((it) => it.name === name && textOf(it) === textOf(contents));
    open(same ?? { ...BLANK, ...contents, name, editedAt: Date.now() });
  });
}

export function openPasted(pasted: string, { extension, starter }: Language): Promise<void> {
  const name = freeName(`untitled${extension}`, documents.value);
  return whenRead(read(new Blob([pasted]), name, "The pasted text"), (contents) => {
    const editedAt = Date.now();
    // A new document is there to be filled.
    if (text.value === textOf({ parts: starter }) && draft.value.language === contents.language) {
      draft.value = { ...draft.value, ...contents, editedAt };
      checkOpened();
    } else open({ ...BLANK, ...contents, name, editedAt });
  });
}

export function openSchemeOfGenerator({ scheme, automaton }: Pipeline, property: Property): void {
  open({
    ...BLANK,
    name: `${fileStem()}-${property}${LANGUAGES.scheme.extension}`,
    parts: [scheme.trimEnd(), automaton.trim()],
    madeFrom: draft.value,
  });
}

export async function openCertificate(file: File): Promise<void> {
  const bytes = await bytesOf(file, file.name);
  if (bytes) certify(bytes);
}
