// Offers the names of the file and the words of its language. Enter takes a word only once an
// arrow has chosen it, so a line can always be ended, and Tab still leaves the editor.

import {
  autocompletion,
  closeCompletion,
  type CompletionContext,
  type CompletionResult,
} from "@codemirror/autocomplete";
import type { Extension } from "@codemirror/state";
import { keymap, type EditorView } from "@codemirror/view";
import { CHARACTERS_READ, wordsAt, type Vocabulary } from "../languages/vocabulary";

/** A name, perhaps of a module, or the mark of a section. */
const WORD =
  /(?:%[A-Z]*|(?:\b(?:List|Random)\.)?[\p{L}_][\p{L}\p{M}\p{N}_']*|\b(?:List|Random)\.)$/u;
const MOST_OFFERED = 300;

/** The texts of the file's other editors: those above this one, and those below. */
export type Neighbours = () => { above: readonly string[]; below: readonly string[] };

async function complete(
  context: CompletionContext,
  vocabulary: Vocabulary,
  neighbours: Neighbours,
): Promise<CompletionResult | null> {
  const { state, pos, explicit } = context;
  const line = state.doc.lineAt(pos);
  const typed = WORD.exec(state.sliceDoc(Math.max(line.from, pos - 100), pos))?.[0] ?? "";
  if (typed === "" && !explicit) return null;
  const from = pos - typed.length;
  const { above, below } = neighbours();
  const offset = above.reduce((sum, part) => sum + part.length + 1, from);
  const end = state.wordAt(pos)?.to ?? pos;
  const before = [...above, state.sliceDoc(0, Math.min(from, CHARACTERS_READ))].join("\n");
  const after = [state.sliceDoc(end, end + CHARACTERS_READ), ...below].join("\n");
  const found = await wordsAt(vocabulary, {
    before: offset > CHARACTERS_READ ? "" : before,
    after: (offset > CHARACTERS_READ ? before : after).slice(0, CHARACTERS_READ),
    isWanted: () => !context.aborted,
  });
  const sought = typed.toLowerCase();
  const fitting = found.filter(({ label }) => {
    const lower = label.toLowerCase();
    return lower.startsWith(sought) || (sought.length > 1 && lower.includes(sought));
  });
  // The shortest come first, so that a name is not crowded out by the longer ones that it begins.
  const options = fitting.sort((a, b) => a.label.length - b.label.length).slice(0, MOST_OFFERED);
  const isWhole = sought.length > 1 && options.length === fitting.length;
  const validFor = (longer: string): boolean =>
    isWhole && longer.startsWith(typed) && WORD.exec(longer)?.index === 0;
  return { from, options, validFor };
}

/** Or the browser would stop at a list that is short of room and scrolls. */
function makeWayForTab(view: EditorView): boolean {
  closeCompletion(view);
  return false;
}

export function completion(vocabulary: Vocabulary, neighbours: Neighbours): Extension {
  return [
    autocompletion({
      override: [(context) => complete(context, vocabulary, neighbours)],
      selectOnOpen: false,
      icons: false,
      maxRenderedOptions: 8,
    }),
    keymap.of([{ key: "Tab", run: makeWayForTab, shift: makeWayForTab }]),
  ];
}
