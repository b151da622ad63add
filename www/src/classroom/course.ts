// The course: the files of examples/exercises, which the Rust tests and `horseplay grade` read too.

import type { ExerciseKind } from "../core/generated/ExerciseKind";

const files = import.meta.glob<string>("../../../examples/exercises/*.exercise", {
  query: "?raw",
  import: "default",
  eager: true,
});

export const COURSE: string[] = Object.entries(files)
  .sort(([a], [b]) => a.localeCompare(b))
  .map(([, text]) => text);

export const KINDS: Record<ExerciseKind, string> = {
  automaton: "Write the automaton",
  scheme: "Write the scheme",
  repair: "Repair the program",
  types: "Give the types",
  steps: "Predict the steps",
};

/** The time for reading or marking one exercise. */
export const SECONDS = 20;
