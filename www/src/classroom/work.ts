// A student's work on each exercise.

import type { Sheet } from "../core/generated/Sheet";
import { fieldsOf } from "../state/shapes";
import { isText, Saved } from "./saved";

export interface Work {
  /** Null while it is the starter. */
  answer: string | null;
  /** How many hints have been shown. */
  hints: number;
  /** The last answer that was marked correct. */
  passed: string | null;
}

const UNTOUCHED: Work = { answer: null, hints: 0, passed: null };

function isWork(value: unknown): value is Work {
  const { answer, hints, passed } = fieldsOf(value);
  return Number.isInteger(hints) && [answer, passed].every((text) => text === null || isText(text));
}

const opened = new Map<string, Saved<Work>>();

function workNamed(name: string): Saved<Work> {
  const work = opened.get(name) ?? new Saved(name, UNTOUCHED, isWork);
  opened.set(name, work);
  return work;
}

/** FNV-1a. It only has to keep honest exercises apart. */
function fingerprint(text: string): string {
  let hash = 0x811c9dc5;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x1000193);
  return (hash >>> 0).toString(36);
}

export const workInCourse = ({ id }: Sheet) => workNamed(`course.${id}`);

/** Two teachers may pick one id, and one may hand an exercise out again with better words. */
export function workOnHandout({ id, kind, given, starter, after }: Sheet): Saved<Work> {
  return workNamed(`handout.${id}.${fingerprint([kind, given, starter, after].join("\0"))}`);
}

export const scratchWork = () => new Saved(null, UNTOUCHED, isWork);

export const studentName = new Saved("name", "", isText);

export type Standing = "new" | "begun" | "solved" | "changed";

export function standingOf({ answer, passed }: Work): Standing {
  if (passed !== null) return passed === answer ? "solved" : "changed";
  return answer === null ? "new" : "begun";
}
