import { Annotation, Compartment, EditorState } from "@codemirror/state";
import { EditorView, lineNumbers, placeholder } from "@codemirror/view";
import { computed, effect, untracked } from "@preact/signals";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { Pane } from "../languages";
import { diagnostics } from "../state/analysis";
import { draft, edit, firstLineOf, generation, language, languageName } from "../state/draft";
import { Syntax } from "../views/Syntax";
import { followSelection, underline } from "./annotations";
import { completion } from "./completion";
import { commonExtensions } from "./extensions";
import { firstLine } from "./places";
import { followOutline } from "./scopes";
import { followSignatures } from "./signatures";

const numbering = new Compartment();
/** On a change that the draft has already: a reset, or the typing of another tab. */
const followed = Annotation.define<true>();

/** Lines are numbered through all the editors, as they are in the file. */
function numberedFrom(line: number) {
  return [firstLine.of(line), lineNumbers({ formatNumber: (number) => String(number + line - 1) })];
}

function freshState(index: number, pane: Pane, onEdit: (part: string) => void): EditorState {
  return EditorState.create({
    doc: draft.value.parts[index],
    extensions: [
      numbering.of(numberedFrom(firstLineOf(index))),
      commonExtensions,
      language.value.syntax,
      completion(language.value.vocabulary, () => {
        const { parts } = draft.value;
        return { above: parts.slice(0, index), below: parts.slice(index + 1) };
      }),
      placeholder(pane.placeholder),
      EditorView.contentAttributes.of({ "aria-label": pane.label, tabindex: "0" }),
      EditorView.updateListener.of(({ docChanged, state, transactions }) => {
        if (docChanged && !transactions.some((it) => it.annotation(followed)))
          onEdit(state.doc.toString());
      }),
    ],
  });
}

/** Only what lies between the common beginning and end, so the cursor and the scroll stay. */
function difference(before: string, after: string) {
  const shorter = Math.min(before.length, after.length);
  let [from, tail] = [0, 0];
  while (from < shorter && before[from] === after[from]) from++;
  while (from + tail < shorter && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  return { from, to: before.length - tail, insert: after.slice(from, after.length - tail) };
}

/** After a change of language, an editor lingers for a moment, and need not draw the new text. */
function isShown(index: number, pane: Pane): boolean {
  return language.peek().panes[index] === pane;
}

function followDraft(view: EditorView, index: number, pane: Pane): () => void {
  let shown = { generation: NaN, part: "" };
  return effect(() => {
    const before = shown;
    shown = { generation: generation.value, part: draft.value.parts[index] ?? "" };
    untracked(() => {
      if (!isShown(index, pane)) return;
      if (shown.generation !== before.generation) {
        // Afterwards, this would have the new text laid out at once.
        if (!Number.isNaN(before.generation)) view.scrollDOM.scrollTo(0, 0);
        view.setState(freshState(index, pane, (part) => edit(index, (shown.part = part))));
      } else if (shown.part !== before.part) {
        const changes = difference(view.state.doc.toString(), shown.part);
        view.dispatch({ changes, annotations: followed.of(true) });
      }
    });
  });
}

/** A paste in another language replaces the editors, and the new ones inherit the focus. */
let focusIsOrphaned = false;

/** Shows one part of the draft in `parent`, until the returned function is called. */
function mount(parent: HTMLElement, index: number, pane: Pane): () => void {
  const view = new EditorView({ parent });
  const subscriptions = [
    followDraft(view, index, pane),
    computed(() => firstLineOf(index)).subscribe((line) => {
      if (line === view.state.facet(firstLine) || !isShown(index, pane)) return;
      view.dispatch({ effects: numbering.reconfigure(numberedFrom(line)) });
    }),
    // While new ones are awaited the old underlines stay, moving with the text.
    diagnostics.subscribe((known) => {
      if (known) underline(view, known);
    }),
    followSelection(view),
    followOutline(view),
    followSignatures(view),
  ];
  if (focusIsOrphaned) view.focus();
  focusIsOrphaned = false;
  return () => {
    focusIsOrphaned ||= view.hasFocus;
    queueMicrotask(() => (focusIsOrphaned = false));
    for (const unsubscribe of subscriptions) unsubscribe();
    view.destroy();
  };
}

export function Editor({ index, pane }: { index: number; pane: Pane }) {
  const parent = useRef<HTMLDivElement>(null);
  useLayoutEffect(
    () => (parent.current ? mount(parent.current, index, pane) : undefined),
    [index, pane],
  );
  return (
    <section class="pane">
      <header>
        <h2>{pane.label}</h2>
        <p class="quiet">{pane.caption}</p>
        <Syntax language={languageName.value} pane={index} />
      </header>
      <div class="editor" ref={parent} />
    </section>
  );
}
