// The text being worked on.

import { batch, computed, signal } from "@preact/signals";
import type { Property } from "../core/generated/Property";
import { LANGUAGES, type Language, type LanguageName } from "../languages";

/** What is asked of a generator. */
export interface Question {
  /** Null for all that it has. */
  property: Property | null;
  /** Types with commas between them; blank for those of the text, or inferred ones. */
  candidates: string;
}

export interface Draft {
  /** Empty until it is opened. */
  id: string;
  language: LanguageName;
  /** The name to download it under. */
  name: string;
  /** The example that it began as. */
  example: string | null;
  /** One text for each of the language's editors. */
  parts: readonly string[];
  /** When the user last changed it. Null while it is no document, but just an example or a link. */
  editedAt: number | null;
  /** The parts that it began with, once it has been edited. */
  original?: readonly string[];
  /** The parts that a reset replaced, until the next edit. */
  beforeReset?: readonly string[];
  isFromLink?: true;
  question?: Question;
  /** For a scheme that was made from a generator: that generator, to go back to. */
  madeFrom?: Draft;
}

export const BLANK: Draft = {
  id: "",
  language: "scheme",
  name: "untitled.hrs",
  example: null,
  parts: ["", ""],
  editedAt: null,
};

const EVERYTHING: Question = { property: null, candidates: "" };

export const draft = signal(BLANK);
/** Counts replacements of the whole draft, which the editors must tell from typing. */
export const generation = signal(0);

export const languageName = computed(() => draft.value.language);
export const language = computed<Language>(() => LANGUAGES[draft.value.language]);
export const question = computed<Question>(() => draft.value.question ?? EVERYTHING);
/** The file that the core sees. */
export const text = computed(() => textOf(draft.value));

/** The draft's name without its extension, to name the files that are made from it. */
export function fileStem(): string {
  return draft.value.name.replace(/\.\w+$/, "");
}

export function textOf({ parts }: Pick<Draft, "parts">): string {
  return parts.join("\n");
}

/** The inverse of `textOf`, for the pieces that the core cuts a file into. */
export function partsOf(pieces: readonly string[]): string[] {
  return pieces.map((piece, index) =>
    index < pieces.length - 1 ? piece.replace(/\n$/, "") : piece,
  );
}

/** The line of the file on which a part begins. */
export function firstLineOf(pane: number): number {
  let line = 1;
  for (const part of draft.value.parts.slice(0, pane)) {
    line++;
    for (let at = part.indexOf("\n"); at >= 0; at = part.indexOf("\n", at + 1)) line++;
  }
  return line;
}

export function newId(): string {
  return Array.from(crypto.getRandomValues(new Uint32Array(2)), (it) => it.toString(36)).join("");
}

export function edit(pane: number, part: string): void {
  const before = draft.value;
  // A document that has an example and no original is reset to the example.
  const isBeginning = before.editedAt === null || before.example === null;
  draft.value = {
    ...before,
    id: before.id || newId(),
    parts: before.parts.with(pane, part),
    editedAt: Date.now(),
    original: before.original ?? (isBeginning ? before.parts : undefined),
    beforeReset: undefined,
  };
}

export function amendQuestion(change: Partial<Question>): void {
  draft.value = { ...draft.value, question: { ...question.value, ...change } };
}

export function replace(next: Draft): void {
  batch(() => {
    draft.value = next.id === "" ? { ...next, id: newId() } : next;
    generation.value++;
  });
}
