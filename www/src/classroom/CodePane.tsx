// An editor for a text that is no document of the playground.

import { history, historyKeymap, isolateHistory } from "@codemirror/commands";
import { lintKeymap } from "@codemirror/lint";
import { Annotation, Compartment, EditorState, Prec, type Extension } from "@codemirror/state";
import { EditorView, keymap, lineNumbers, tooltips } from "@codemirror/view";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { Diagnostic } from "../core/generated/Diagnostic";
import { underline } from "../editor/annotations";
import { readingExtensions } from "../editor/extensions";
import { firstLine } from "../editor/places";

interface Props {
  label: string;
  caption: string;
  text: string;
  syntax: Extension;
  line?: number;
  diagnostics?: readonly Diagnostic[];
  /** Without it the text is fixed. */
  onEdit?: (text: string) => void;
  onSubmit?: () => void;
}

const numbering = new Compartment();
/** A change that came in as a property, and so need not be reported back. */
const supplied = Annotation.define<true>();

export function CodePane(props: Props) {
  const { label, caption, text, syntax, line = 1, diagnostics, onEdit } = props;
  const [parent, view] = [useRef<HTMLDivElement>(null), useRef<EditorView>(null)];
  const latest = useRef(props);
  latest.current = props;

  useLayoutEffect(() => {
    const submit = () => (latest.current.onSubmit?.(), true);
    const editor = new EditorView({
      parent: parent.current ?? undefined,
      doc: text,
      extensions: [
        numbering.of([]),
        readingExtensions,
        syntax,
        history(),
        tooltips({ position: "fixed" }),
        Prec.high(keymap.of([{ key: "Mod-Enter", run: submit }, ...historyKeymap, ...lintKeymap])),
        EditorState.readOnly.of(!onEdit),
        EditorView.contentAttributes.of({ "aria-label": label, tabindex: "0" }),
        onEdit ? [] : EditorView.contentAttributes.of({ inputmode: "none" }),
        EditorView.updateListener.of(({ transactions, state }) => {
          if (transactions.some((it) => it.docChanged && !it.annotation(supplied)))
            latest.current.onEdit?.(state.doc.toString());
        }),
      ],
    });
    view.current = editor;
    return () => editor.destroy();
  }, [syntax]);

  // A reset, or a change from another tab, can be undone like any edit.
  useLayoutEffect(() => {
    const doc = view.current?.state.doc;
    if (!doc || doc.toString() === text) return;
    view.current?.dispatch({
      changes: { from: 0, to: doc.length, insert: text },
      annotations: [supplied.of(true), isolateHistory.of("full")],
    });
  }, [text]);

  useLayoutEffect(() => {
    const numbers = lineNumbers({ formatNumber: (number) => String(number + line - 1) });
    view.current?.dispatch({ effects: numbering.reconfigure([firstLine.of(line), numbers]) });
  }, [line, syntax]);

  useLayoutEffect(() => {
    if (view.current) underline(view.current, diagnostics ?? []);
  }, [diagnostics, line, syntax]);

  return (
    <div class={onEdit ? "pane" : "pane fixed"}>
      <header>
        <h3>{label}</h3>
        <p class="quiet">{caption}</p>
      </header>
      <div class="editor" ref={parent} />
    </div>
  );
}
