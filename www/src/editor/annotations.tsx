// What is drawn over the text: underlines, sorts, and the place picked in a view.

import { setDiagnostics } from "@codemirror/lint";
import { StateEffect, StateField } from "@codemirror/state";
import { Decoration, EditorView, hoverTooltip, type DecorationSet } from "@codemirror/view";
import { render, type ComponentChild } from "preact";
import type { Diagnostic } from "../core/generated/Diagnostic";
import { hoverAt } from "../state/analysis";
import type { Selection } from "../state/selection";
import { Prose } from "../views/Prose";
import { positionOf, rangeOf } from "./places";

function element(content: ComponentChild): HTMLElement {
  const parent = document.createElement("div");
  render(content, parent);
  return parent;
}

export function underline(view: EditorView, diagnostics: readonly Diagnostic[]): void {
  const here = diagnostics.flatMap(({ location, severity, message, hint }) => {
    const range = rangeOf(view.state, location);
    const renderMessage = () =>
      element(
        <>
          <p>
            <Prose text={message} />
          </p>
          <p class="quiet">
            <Prose text={hint} />
          </p>
        </>,
      );
    return range ? [{ ...range, severity, message, renderMessage }] : [];
  });
  view.dispatch(setDiagnostics(view.state, here));
}

export const sortsOnHover = hoverTooltip(
  async (view, offset, side) => {
    const hover = await hoverAt(
      positionOf(view.state, side < 0 ? Math.max(0, offset - 1) : offset),
    );
    const range = hover && rangeOf(view.state, hover.location);
    if (!range) return null;
    const create = () => ({ dom: element(<code class="sort">{hover.text}</code>) });
    return { pos: range.from, end: range.to, above: true, create };
  },
  { hideOnChange: true },
);

const setLit = StateEffect.define<DecorationSet>();
const LIT = Decoration.mark({ class: "lit" });

export const litPlace = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update: (lit, { effects, changes }) =>
    effects.find((effect) => effect.is(setLit))?.value ?? lit.map(changes),
  provide: (field) => EditorView.decorations.from(field),
});

const SCROLL_MARGIN = 48;

/** CodeMirror's own scrolling would move the page too, away from the view that is in use. */
function scrollEditorTo(view: EditorView, offset: number): void {
  view.requestMeasure({
    key: scrollEditorTo,
    read: () => {
      const { top, bottom } = view.lineBlockAt(Math.min(offset, view.state.doc.length));
      const { scrollTop, clientHeight } = view.scrollDOM;
      const inView = top >= scrollTop && bottom + SCROLL_MARGIN / 2 <= scrollTop + clientHeight;
      return inView ? null : top - clientHeight / 3;
    },
    write: (top) => {
      if (top !== null) view.scrollDOM.scrollTop = top;
    },
  });
}

export function lightUp(view: EditorView, selection: Selection | null): void {
  const range = selection && rangeOf(view.state, selection.location);
  const marks = range && range.from < range.to ? [LIT.range(range.from, range.to)] : [];
  view.dispatch({ effects: setLit.of(Decoration.set(marks)) });
  if (!range) return;
  if (selection.reveal === "editor") scrollEditorTo(view, range.from);
  else
    view.dispatch({
      selection: { anchor: range.from },
      effects: EditorView.scrollIntoView(range.from, { yMargin: SCROLL_MARGIN }),
    });
  if (selection.reveal === "cursor") view.focus();
}
