// Which view is open, and what the views have in common.

import { signal } from "@preact/signals";
import { generation, language, text } from "./draft";

const TYPING_PAUSE_MILLISECONDS = 400;

export const VIEWS = {
  result: "Result",
  stepper: "Stepper",
  traversal: "Traversal",
  proof: "Proof",
  tree: "Tree",
  automaton: "Automaton",
  pipeline: "Pipeline",
  run: "Run",
  derivation: "Derivation",
  reduction: "Stepper",
  classifiers: "Classifiers",
  compare: "Compare",
  failure: "Stepper",
  rounds: "Rounds",
  refinement: "Rounds",
  typing: "Derivation",
  engines: "Engines",
};

export type ViewName = keyof typeof VIEWS;

/** Not saved, so that a reload leaves a view that the text is too much for. */
export const view = signal<ViewName>("result");

language.subscribe(({ views }) => {
  if (!views.includes(view.peek())) view.value = "result";
});

/** Whether types are shown with their variables replaced by what they stand for. */
export const reified = signal(false);

/** The text as it was when typing last paused. */
export const settledText = signal("");

let timer: ReturnType<typeof setTimeout> | undefined;
generation.subscribe(() => (settledText.value = text.peek()));
text.subscribe((typed) => {
  clearTimeout(timer);
  timer = setTimeout(() => (settledText.value = typed), TYPING_PAUSE_MILLISECONDS);
});
