// How every editor behaves. Tab is left unbound, so that the keyboard can always leave.

import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching, syntaxHighlighting } from "@codemirror/language";
import { lintKeymap } from "@codemirror/lint";
import { searchKeymap } from "@codemirror/search";
import {
  activateHover,
  closeHoverTooltips,
  EditorView,
  highlightActiveLine,
  highlightActiveLineGutter,
  highlightSpecialChars,
  keymap,
  tooltips,
} from "@codemirror/view";
import { classHighlighter } from "@lezer/highlight";
import { undoOpening } from "../state/opening";
import { litPlace, scrollingAlone, sortsOnHover } from "./annotations";
import { tintedScopes } from "./scopes";
import { signatures } from "./signatures";

function describeCursor(view: EditorView): boolean {
  const { head } = view.state.selection.main;
  activateHover(view, head, view.state.wordAt(head)?.to === head ? -1 : 1, {
    until: ({ selection, docChanged }) => docChanged || selection !== undefined,
  });
  return true;
}

function closeTooltips(view: EditorView): boolean {
  view.dispatch({ effects: closeHoverTooltips });
  return false;
}

const LONGEST_WRAPPED_LINE = 5000;

/** Of a wrapped line the editor draws five times as much, which for a huge one holds up the page. */
const wrapping = EditorView.contentAttributes.compute([], ({ doc }): Record<string, string> => {
  for (const line of doc.iterLines()) if (line.length > LONGEST_WRAPPED_LINE) return {};
  return { class: "cm-lineWrapping" };
});

const appearance = [
  highlightSpecialChars(),
  bracketMatching(),
  syntaxHighlighting(classHighlighter),
  wrapping,
];

export const readingExtensions = [appearance, keymap.of([...defaultKeymap, ...searchKeymap])];

export const commonExtensions = [
  appearance,
  history(),
  highlightActiveLine(),
  highlightActiveLineGutter(),
  tooltips({ position: "fixed" }),
  sortsOnHover,
  litPlace,
  tintedScopes,
  signatures,
  scrollingAlone,
  keymap.of([
    { key: "Mod-i", run: describeCursor },
    { key: "Escape", run: closeTooltips },
    ...defaultKeymap,
    ...historyKeymap,
    // Reached when the editor has nothing of its own left to undo.
    { key: "Mod-z", run: undoOpening },
    ...searchKeymap,
    ...lintKeymap,
  ]),
];
