// Bringing in another text: an example, a file, a paste. Each can be taken back.

import { batch, signal } from "@preact/signals";
import { Core } from "../core/client";
import { MAX_SOURCE_BYTES } from "../core/generated/limits";
import type { Pipeline } from "../core/generated/Pipeline";
import type { Property } from "../core/generated/Property";
import type { Example } from "../examples";
import { LANGUAGES, type Language } from "../languages";
import { BLANK, draft, earlier, fileStem, partsOf, replace, text, type Draft } from "./draft";
import { dismiss, notify } from "./notices";
import { certify, check, clearResult } from "./run";

/** How many texts are on their way in. */
export const reading = signal(0);

const reader = new Core();
/** What the last opening replaced. */
let displaced: Draft | undefined;

function show(next: Draft): void {
  batch(() => {
    replace(next);
    clearResult();
    dismiss("file");
    if (text.value.trim() !== "") check();
  });
}

export function open(next: Draft): void {
  const previous = draft.value;
  displaced = previous === BLANK ? undefined : previous;
  show(next);
  if (earlier.value[0] !== previous) return;
  notify({
    topic: "file",
    tone: "info",
    text: "The text that you had is kept under Examples.",
    action: { label: "Undo", run: undoOpening },
  });
}

/** False if there is no opening to take back. */
export function undoOpening(): boolean {
  if (!displaced) return false;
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

async function openBlob(
  blob: Blob,
  what: string,
  origin: Partial<Draft> & Pick<Draft, "name">,
): Promise<void> {
  const bytes = await bytesOf(blob, what);
  if (!bytes) return;
  reading.value++;
  const extension = /\.(\w+)$/.exec(origin.name)?.[1] ?? "";
  const answer = await reader.ask({ kind: "read", extension, bytes });
  reading.value--;
  if (answer.kind === "read")
    open({ ...BLANK, ...origin, language: answer.language, parts: partsOf(answer.parts) });
  else
    refuse(
      what,
      `the checker could not be run (${answer.detail}). Check your connection and try again.`,
    );
}

export function openExample({ name, title, text }: Example): Promise<void> {
  return openBlob(new Blob([text]), `“${title}”`, { name, example: name });
}

export function openFile(file: File): Promise<void> {
  return openBlob(file, file.name, { name: file.name });
}

export function openPasted(pasted: string, { extension }: Language): Promise<void> {
  const origin = { name: `untitled${extension}`, editedAt: Date.now() };
  return openBlob(new Blob([pasted]), "The pasted text", origin);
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
