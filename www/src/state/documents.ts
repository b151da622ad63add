// What the user does to documents. Nothing here loses a text without a way back.

import { batch, computed, signal } from "@preact/signals";
import { exampleNamed, EXAMPLES } from "../examples";
import { LANGUAGES, type LanguageName } from "../languages";
import { BLANK, draft, text, textOf, type Draft } from "./draft";
import { discard, documents, documentWith, keep, saveDocuments } from "./library";
import { freeName, tidyName } from "./names";
import { announce } from "./notices";
import { open, openExample, partsOfExample } from "./opening";
import { check } from "./run";

/** They can be brought back for as long as this tab is open. */
export const deleted = signal<readonly Draft[]>([]);

/** An example goes by its title, until it is given a name. */
export function titleOf({ name, example }: Draft): string {
  return (name === example ? exampleNamed(example)?.title : undefined) ?? name;
}

export function createDocument(language: LanguageName): void {
  const name = freeName(tidyName("", language), documents.value);
  const parts = LANGUAGES[language].starter;
  open({ ...BLANK, language, name, parts, editedAt: Date.now() }, { quietly: true });
}

/** A text that was only a copy becomes a document by being named. */
export function rename(renamed: Draft, typed: string): void {
  const others = documents.value.filter(({ id }) => id !== renamed.id);
  const name = freeName(tidyName(typed, renamed.language), others);
  const next = { ...renamed, name, editedAt: renamed.editedAt ?? Date.now() };
  if (draft.value.id === next.id) draft.value = next;
  else keep(next);
}

export function deleteDocument(unwanted: Draft): void {
  batch(() => {
    discard(unwanted.id);
    deleted.value = [...deleted.value.filter(({ id }) => id !== unwanted.id), unwanted];
    if (draft.value.id !== unwanted.id) return;
    draft.value = { ...draft.value, editedAt: null };
    const [next] = documents.value;
    if (next) open(next, { quietly: true });
    else if (EXAMPLES[0]) void openExample(EXAMPLES[0]);
  });
  saveDocuments({ again: true });
}

export function restoreDocument(wanted: Draft): void {
  batch(() => {
    deleted.value = deleted.value.filter((other) => other !== wanted);
    if (documentWith(wanted.id)) return;
    keep(wanted);
    if (draft.value.id === wanted.id) draft.value = wanted;
  });
}

/** Whether the text differs from the example, file or link that it began as. */
export const canReset = computed(() => {
  const { original, example } = draft.value;
  const beginning = original ? textOf({ parts: original }) : exampleNamed(example)?.text;
  return beginning !== undefined && beginning !== text.value;
});

function rewrite(change: Pick<Draft, "parts" | "beforeReset">): void {
  const { editedAt } = draft.value;
  draft.value = { ...draft.value, ...change, editedAt: editedAt && Date.now() };
  check();
}

export async function reset(): Promise<void> {
  const before = draft.value;
  const example = exampleNamed(before.example);
  const parts = before.original ?? (example && (await partsOfExample(example)));
  if (!parts || draft.value !== before) return;
  rewrite({ parts, beforeReset: before.parts });
  announce("The text is as it began.");
}

export function undoReset(): void {
  const { beforeReset } = draft.value;
  if (!beforeReset) return;
  rewrite({ parts: beforeReset, beforeReset: undefined });
  announce("Your changes are back.");
}
