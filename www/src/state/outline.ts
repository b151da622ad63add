// A staged program's classifiers, for the editor's tints and for their figure alike.

import { computed, effect, signal } from "@preact/signals";
import { Core, type Failure } from "../core/client";
import type { ClassifierView } from "../core/generated/ClassifierView";
import type { Reply } from "../core/generated/Reply";
import { acquit, onHold, watched } from "./caution";
import { draft, generation } from "./draft";
import { result, running } from "./run";
import { timeLimit } from "./settings";
import { settledText } from "./views";

const FIRST_LIMIT = 500;
/** As many as `theme.css` has. */
const TINTS = 4;

export interface Outline {
  source: string;
  answer: Extract<Reply, { kind: "outline" }> | Failure;
}

export interface Tinted extends ClassifierView {
  /** The class that gives its colour; empty for γ0. */
  tint: string;
}

export const outline = signal<Outline | null>(null);

const isStaged = computed(() => draft.value.language === "staged");
/** The verdict on a text that has just been opened should not share its processor with the tints. */
const awaitsFirstVerdict = computed(() => running.value !== null && result.value === null);
const limit = signal(FIRST_LIMIT);
const attempts = signal(0);
const outliner = new Core();

/** Colours go round in the order of the text, and no scope has that of the one around it. */
export function tinted(classifiers: readonly ClassifierView[]): Tinted[] {
  const tints: number[] = [];
  let next = 0;
  return classifiers.map((classifier, index) => {
    if (classifier.parent === null) return { ...classifier, tint: "" };
    if (next % TINTS === tints[classifier.parent]) next++;
    const tint = (tints[index] = next++ % TINTS);
    return { ...classifier, tint: `scope-${tint}` };
  });
}

export function outlineMore(): void {
  limit.value *= 4;
}

export function outlineAgain(): void {
  attempts.value++;
}

export function outlineAsTyped(): void {
  generation.subscribe(() => {
    outline.value = null;
    limit.value = FIRST_LIMIT;
    attempts.value = attempts.peek() + 1;
  });
  effect(() => {
    if (!isStaged.value || awaitsFirstVerdict.value || onHold.value) {
      acquit("outline");
      outliner.close();
      return undefined;
    }
    const [text, attempt, seconds] = [settledText.value, attempts.value, timeLimit.value];
    let wanted = true;
    const asked = outliner.ask({ kind: "outline", text, limit: limit.value, seconds });
    void watched("outline", asked).then((answer) => {
      if (wanted && attempt === attempts.value) outline.value = { source: text, answer };
    });
    return () => {
      wanted = false;
      outliner.cancel();
    };
  });
}
