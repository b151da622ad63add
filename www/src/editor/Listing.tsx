import { EditorState, type Extension } from "@codemirror/state";
import { EditorView } from "@codemirror/view";
import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { readingExtensions } from "./extensions";

interface Props {
  label: string;
  caption: string;
  text: string;
  syntax: Extension;
  /** An offset to scroll to. */
  inSight?: number;
}

/** A text to read, search and copy. Only the lines in sight are drawn, so it may be long. */
export function Listing({ label, caption, text, syntax, inSight }: Props): JSX.Element {
  const parent = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const view = new EditorView({
      parent: parent.current ?? undefined,
      doc: text,
      extensions: [
        readingExtensions,
        syntax,
        EditorState.readOnly.of(true),
        EditorView.contentAttributes.of({ "aria-label": label, tabindex: "0", inputmode: "none" }),
      ],
    });
    if (inSight !== undefined) {
      view.requestMeasure({
        read: () => view.lineBlockAt(inSight).top - view.scrollDOM.clientHeight / 2,
        write: (top) => (view.scrollDOM.scrollTop = top),
      });
    }
    return () => view.destroy();
  }, [label, text, syntax, inSight]);
  return (
    <section class="pane listing">
      <header>
        <h3>{label}</h3>
        <p class="quiet">{caption}</p>
      </header>
      <div class="editor" ref={parent} />
    </section>
  );
}
