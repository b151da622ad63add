// The text being worked on, and the user's earlier texts that it has displaced.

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
  language: LanguageName;
  /** The name to download it under. */
  name: string;
  /** The example that it began as. */
  example: string | null;
  /** One text for each of the language's editors. */
  parts: readonly string[];
  /** When the user last changed it; null while it is just a copy of an example or a file. */
  editedAt: number | null;
  question?: Question;
  /** For a scheme that was made from a generator: that generator, to go back to. */
  madeFrom?: Draft;
}

export const EARLIER_TEXTS_KEPT = 20;

export const BLANK: Draft = {
  language: "scheme",
  name: "untitled.hrs",
  example: null,
  parts: ["", ""],
  editedAt: null,
};

const EVERYTHING: Question = { property: null, candidates: "" };

export const draft = signal(BLANK);
/** Newest first. */
export const earlier = signal<readonly Draft[]>([]);
/** Counts replacements of the whole draft, which the editors must tell from typing. */
export const generation = signal(0);

export const language = computed<Language>(() => LANGUAGES[draft.value.language]);
export const question = computed<Question>(() => draft.value.question ?? EVERYTHING);
/** The file that the core sees. */
export const text = computed(() => textOf(draft.value));

/** The draft's name without its extension, to name the files that are made from it. */
export function fileStem(): string {
  return draft.value.name.replace(/\.\w+$/, "");
}

export function textOf({ parts }: Draft): string {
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

export function edit(pane: number, part: string): void {
  draft.value = { ...draft.value, parts: draft.value.parts.with(pane, part), editedAt: Date.now() };
}

export function amendQuestion(change: Partial<Question>): void {
  draft.value = { ...draft.value, question: { ...question.value, ...change } };
}

/** Puts a draft among the earlier texts, if it holds work that exists nowhere else. */
export function keep(displaced: Draft): void {
  if (displaced.editedAt === null || textOf(displaced).trim() === "") return;
  forget(displaced);
  earlier.value = [displaced, ...earlier.value].slice(0, EARLIER_TEXTS_KEPT);
}

export function forget(unwanted: Draft): void {
  const unwantedText = textOf(unwanted);
  earlier.value = earlier.value.filter((other) => textOf(other) !== unwantedText);
}

export function replace(next: Draft): void {
  batch(() => {
    // An unedited copy is not stored as work, so it must not stand in for an earlier text.
    if (next.editedAt !== null) forget(next);
    keep(draft.value);
    draft.value = next;
    generation.value++;
  });
}
