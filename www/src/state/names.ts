// The names of documents, which are also the names of their downloads.

import { LANGUAGES, type LanguageName } from "../languages";

export const LONGEST_NAME = 120;

/** Control characters, halves of characters, and the marks that turn the text after them around. */
const UNPRINTABLE = /[\p{Cc}\p{Cs}\p{Bidi_Control}]/gu;

/** It ends in the language's extension, so that its download opens as that language again. */
export function tidyName(typed: string, language: LanguageName): string {
  const { extension } = LANGUAGES[language];
  const stem = typed.trim().endsWith(extension) ? typed.trim().slice(0, -extension.length) : typed;
  return (stem.slice(0, LONGEST_NAME).replace(UNPRINTABLE, "").trim() || "untitled") + extension;
}

/** `name`, or else the first of `name-2`, `name-3`, … that is not taken. */
export function freeName(name: string, taken: readonly { name: string }[]): string {
  const names = new Set(taken.map((other) => other.name));
  let free = name;
  for (let number = 2; names.has(free); number++) free = name.replace(/(\.\w+)?$/, `-${number}$1`);
  return free;
}
