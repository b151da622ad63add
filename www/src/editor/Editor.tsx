import { Compartment, EditorState } from "@codemirror/state";
import { EditorView, lineNumbers, placeholder } from "@codemirror/view";
import { computed } from "@preact/signals";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { Pane } from "../languages";
import { diagnostics } from "../state/analysis";
import { draft, edit, firstLineOf, generation, language } from "../state/draft";
import { followSelection, underline } from "./annotations";
import { commonExtensions } from "./extensions";
import { firstLine } from "./places";
import { followOutline } from "./scopes";
import { followSignatures } from "./signatures";

const numbering = new Compartment();

/** Lines are numbered through all the editors, as they are in the file. */
function numberedFrom(line: number) {
  return [firstLine.of(line), lineNumbers({ formatNumber: (number) => String(number + line - 1) })];
}

function freshState(index: number, pane: Pane): EditorState {
  return EditorState.create({
    doc: draft.value.parts[index],
    extensions: [
      numbering.of(numberedFrom(firstLineOf(index))),
      commonExtensions,
      language.value.syntax,
      placeholder(pane.placeholder),
      EditorView.contentAttributes.of({ "aria-label": pane.label, tabindex: "0" }),
      EditorView.updateListener.of(({ docChanged, state }) => {
        if (docChanged) edit(index, state.doc.toString());
      }),
    ],
  });
}

/** Shows one part of the draft in `parent`, until the returned function is called. */
function mount(parent: HTMLElement, index: number, pane: Pane): () => void {
  const view = new EditorView({ parent });
  const subscriptions = [
    generation.subscribe(() => {
      view.setState(freshState(index, pane));
      view.scrollDOM.scrollTop = 0;
    }),
    computed(() => firstLineOf(index)).subscribe((line) => {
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
  return () => {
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
      </header>
      <div class="editor" ref={parent} />
    </section>
  );
}
