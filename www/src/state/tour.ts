// The guided tour. Each stop puts the playground in a known state, and the page stays in use.

import { signal } from "@preact/signals";
import { exampleNamed } from "../examples";
import { draft, type Draft } from "./draft";
import { dismiss } from "./notices";
import { open, openExample } from "./opening";
import { view, type ViewName } from "./views";

interface Stop {
  title: string;
  text: string;
  /** A selector for what is pointed at. */
  target: string;
  example: string;
  view: ViewName;
}

const FIRST = { example: "01-first-tree.hrs", view: "result" } as const;
const SECOND = { example: "02-counterexample.hrs", view: "result" } as const;

export const STOPS: readonly Stop[] = [
  {
    ...FIRST,
    target: ".panes > :first-child",
    title: "A program that grows a tree",
    text: "A recursion scheme rewrites its capitalised names for ever, starting from `S`. What is left is a tree, and each of its branches is one thing that a program could do.",
  },
  {
    ...FIRST,
    target: ".panes > :last-child",
    title: "A property of the tree",
    text: "The automaton reads the tree from its root. It has no transition for `a` in the state `seen_b`, so it accepts only if no `a` ever comes after a `b`.",
  },
  {
    ...FIRST,
    target: ".result",
    title: "A verdict, with its evidence",
    text: "The tree is infinite, yet these few types prove the property, and a separate checker has confirmed them. Try swapping `a` and `b` in the rule for `Grow`, and press Check.",
  },
  {
    ...SECOND,
    target: ".result",
    title: "When the property fails",
    text: "This loop forgets to release a lock, so the evidence is a path that the automaton rejects. Select a node of the path to light up the source that made it.",
  },
  {
    ...SECOND,
    view: "stepper",
    target: ".tabs",
    title: "Watch it being decided",
    text: "The stepper runs the algorithm forwards and backwards, and says what each step does. The other tabs draw the proof, the tree and the automaton.",
  },
  {
    ...SECOND,
    target: ".opens-examples",
    title: "Five languages",
    text: "Examples also has code generators, staged programs, Boolean programs and OCaml programs, each with its lesson. Syntax, above an editor, has the forms of its language.",
  },
  {
    ...SECOND,
    target: ".opens-documents, .opens-share",
    title: "Keep it, and pass it on",
    text: "Whatever you edit is saved in this browser, under Documents. Share makes a link to just what you see, down to the step. Help starts this tour again.",
  },
];

/** The index of the present stop; null while there is no tour. */
export const stop = signal<number | null>(null);

/** The document that was open, to go back to. */
let interrupted: Draft | undefined;

export async function goToStop(index: number): Promise<void> {
  const next = STOPS[index];
  if (!next) return;
  const isBeginning = stop.value === null;
  stop.value = index;
  const example = exampleNamed(next.example);
  const isThere = draft.value.example === next.example;
  if (example && (!isThere || (isBeginning && draft.value.editedAt !== null)))
    await openExample(example);
  if (stop.value !== index) return;
  if (isBeginning) dismiss("file");
  view.value = next.view;
}

export function startTour(): void {
  if (stop.value === null) {
    const { editedAt, example, isFromLink } = draft.value;
    interrupted = editedAt !== null || example === null || isFromLink ? draft.value : undefined;
  }
  void goToStop(0);
}

export function endTour(): void {
  const isOnTour = STOPS.some(({ example }) => example === draft.value.example);
  stop.value = null;
  if (interrupted && interrupted.id !== "" && isOnTour) open(interrupted);
  interrupted = undefined;
}
