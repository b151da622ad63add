// What comes from storage or from a link is not trusted to have the shape that it was given.

import { LANGUAGES, type LanguageName } from "../languages";
import type { Draft, Question } from "./draft";
import { PROPERTIES } from "./settings";

export function fieldsOf(value: unknown): Record<string, unknown> {
  return typeof value === "object" && value !== null ? (value as Record<string, unknown>) : {};
}

export function isOneOf<T>(value: unknown, choices: readonly T[]): value is T {
  return choices.includes(value as T);
}

export function isStrings(value: unknown): value is string[] {
  return Array.isArray(value) && value.every((item) => typeof item === "string");
}

export function isLanguage(value: unknown): value is LanguageName {
  return isOneOf(value, Object.keys(LANGUAGES));
}

export function isParts(value: unknown, language: LanguageName): value is string[] {
  return isStrings(value) && value.length === LANGUAGES[language].panes.length;
}

export function isQuestion(value: unknown): value is Question {
  const { property, candidates } = fieldsOf(value);
  return isOneOf(property, [null, ...Object.keys(PROPERTIES)]) && typeof candidates === "string";
}

/** The fields that a draft has in every format, but for the draft that it was made from. */
export function hasBasics(value: unknown): boolean {
  const { language, name, example, parts, editedAt, question } = fieldsOf(value);
  return (
    isLanguage(language) &&
    isParts(parts, language) &&
    typeof name === "string" &&
    (example === null || typeof example === "string") &&
    (editedAt === null || typeof editedAt === "number") &&
    (question === undefined || isQuestion(question))
  );
}

export function isDraft(value: unknown): value is Draft {
  const { id, language, original, beforeReset, madeFrom } = fieldsOf(value);
  return (
    hasBasics(value) &&
    typeof id === "string" &&
    isLanguage(language) &&
    [original, beforeReset].every((parts) => parts === undefined || isParts(parts, language)) &&
    (madeFrom === undefined || isDraft(madeFrom))
  );
}
