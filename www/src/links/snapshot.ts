// What a shared link holds. Anyone can make one, so every field is checked. It needs no DOM.

import type { Engine } from "../core/generated/Engine";
import type { Optimisations } from "../core/generated/Optimisations";
import { LANGUAGES, type LanguageName } from "../languages";
import type { Question } from "../state/draft";
import { tidyName } from "../state/names";
import { ALL_OPTIMISATIONS, TIME_LIMITS } from "../state/settings";
import { fieldsOf, isLanguage, isOneOf, isParts, isQuestion, isStrings } from "../state/shapes";
import type { ViewName } from "../state/views";
import { decode, encode, type LinkFault } from "./codec";

const FORMAT_VERSION = 1;
const MOST_ARGUMENTS = 1000;

export interface Snapshot {
  language: LanguageName;
  name: string;
  example: string | null;
  parts: readonly string[];
  question: Question;
  engine: Engine;
  seconds: number | null;
  extraParameters: boolean;
  optimisations: Optimisations;
  /** What is typed for each argument of a run; null for one that is left at its suggestion. */
  arguments: readonly (string | null)[];
  /** The run that the Run tab shows. */
  run: { arguments: string[]; seed: number } | null;
  view: ViewName;
  position: number;
}

/** The core counts in 32 bits. */
function isCount(value: unknown): value is number {
  return typeof value === "number" && Number.isInteger(value) && value >= 0 && value < 2 ** 32;
}

function isTyped(value: unknown): value is (string | null)[] {
  return (
    Array.isArray(value) &&
    value.length <= MOST_ARGUMENTS &&
    value.every((item) => item === null || typeof item === "string")
  );
}

/** As an editor would hold it: with whole characters, and one kind of line end. */
function clean(text: string): string {
  return text.replace(/\r\n?/g, "\n").replace(/\p{Cs}/gu, "\uFFFD");
}

function runOf(value: unknown): Snapshot["run"] | undefined {
  if (value === null) return null;
  const { arguments: values, seed } = fieldsOf(value);
  if (!isStrings(values) || values.length > MOST_ARGUMENTS || !isCount(seed)) return undefined;
  return { arguments: values.map(clean), seed };
}

function optimisationsOf(value: unknown): Optimisations | undefined {
  const switches = Object.keys(ALL_OPTIMISATIONS).map((name) => [name, fieldsOf(value)[name]]);
  if (switches.some(([, isOn]) => typeof isOn !== "boolean")) return undefined;
  return Object.fromEntries(switches) as Optimisations;
}

/** It is built anew, so that no field of the sender's own comes along. */
function snapshotOf(fields: Record<string, unknown>): Snapshot | undefined {
  const { language, name, example, parts, question, engine, seconds, view, position } = fields;
  const { extraParameters, arguments: typed } = fields;
  const [run, optimisations] = [runOf(fields.run), optimisationsOf(fields.optimisations)];
  const isValid =
    isLanguage(language) &&
    typeof name === "string" &&
    (example === null || typeof example === "string") &&
    isParts(parts, language) &&
    isQuestion(question) &&
    isOneOf(engine, LANGUAGES[language].engines) &&
    isOneOf(seconds, TIME_LIMITS) &&
    typeof extraParameters === "boolean" &&
    optimisations !== undefined &&
    isTyped(typed) &&
    run !== undefined &&
    isOneOf(view, LANGUAGES[language].views) &&
    isCount(position);
  if (!isValid) return undefined;
  // Only a generator has the controls that show a question and change it.
  const { property = null, candidates = "" } = language === "generator" ? question : {};
  return {
    language,
    name: tidyName(name, language),
    example,
    parts: parts.map(clean),
    question: { property, candidates: clean(candidates) },
    engine,
    seconds,
    extraParameters,
    optimisations,
    arguments: typed.map((value) => value && clean(value)),
    run: view === "run" ? run : null,
    view,
    position,
  };
}

/** Null if it is too large for a link. */
export function encodeSnapshot(snapshot: Snapshot): Promise<string | null> {
  return encode(JSON.stringify({ version: FORMAT_VERSION, ...snapshot }));
}

/** Never rejects. */
export async function decodeSnapshot(
  encoded: string,
): Promise<{ snapshot: Snapshot } | { fault: LinkFault }> {
  const decoded = await decode(encoded);
  if ("fault" in decoded) return decoded;
  let fields: Record<string, unknown>;
  try {
    fields = fieldsOf(JSON.parse(decoded.text));
  } catch {
    return { fault: "damaged" };
  }
  if (isCount(fields.version) && fields.version > FORMAT_VERSION) return { fault: "newer" };
  const snapshot = fields.version === FORMAT_VERSION ? snapshotOf(fields) : undefined;
  return snapshot ? { snapshot } : { fault: "damaged" };
}
