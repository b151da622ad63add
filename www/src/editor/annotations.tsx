// What is drawn over the text: underlines, sorts, and the place picked in a view.

import { diagnosticCount, setDiagnostics } from "@codemirror/lint";
import { StateEffect, StateField } from "@codemirror/state";
import { Decoration, EditorView, hoverTooltip, type DecorationSet } from "@codemirror/view";
import { effect, untracked } from "@preact/signals";
import { render, type ComponentChild } from "preact";
import type { Diagnostic } from "../core/generated/Diagnostic";
import { hoverAt } from "../state/analysis";
import { selection, type Selection } from "../state/selection";
import { Prose } from "../views/Prose";
import { positionOf, rangeOf } from "./places";

export function element(content: ComponentChild): HTMLElement {
  const parent = document.createElement("div");
  render(content, parent);
  return parent;
}

export function underline(view: EditorView, diagnostics: readonly Diagnostic[]): void {
  if (diagnostics.length === 0 && diagnosticCount(view.state) === 0) return;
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
  const related = diagnostics
    .flatMap((diagnostic) => diagnostic.related)
    .flatMap(({ location, message }) => {
      const range = rangeOf(view.state, location);
      const renderMessage = () => element(<Prose text={message} />);
      return range ? [{ ...range, severity: "info" as const, message, renderMessage }] : [];
    });
  view.dispatch(setDiagnostics(view.state, [...here, ...related]));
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
const MILLISECONDS_OF_REST = 250;

/** CodeMirror would scroll the page too, away from the view that is in use. */
export const scrollingAlone = EditorView.scrollHandler.of((view, { head }) => {
  if (view.hasFocus || selection.peek()?.reveal !== "editor") return false;
  const { top, bottom } = view.lineBlockAt(head);
  const { scrollTop, clientHeight } = view.scrollDOM;
  if (top < scrollTop || bottom + SCROLL_MARGIN / 2 > scrollTop + clientHeight)
    view.scrollDOM.scrollTop = top - clientHeight / 3;
  return true;
});

function lightUp(view: EditorView, picked: Selection | null): void {
  const range = picked && rangeOf(view.state, picked.location);
  if (!range) {
    if (view.state.field(litPlace).size > 0) view.dispatch({ effects: setLit.of(Decoration.none) });
    return;
  }
  const marks = range.from < range.to ? [LIT.range(range.from, range.to)] : [];
  view.dispatch({
    selection: picked.reveal === "editor" ? undefined : { anchor: range.from },
    effects: [
      setLit.of(Decoration.set(marks)),
      EditorView.scrollIntoView(range.from, { yMargin: SCROLL_MARGIN }),
    ],
  });
  if (picked.reveal === "cursor") view.focus();
}

function isDrawn(view: EditorView, offset: number): boolean {
  return offset >= view.viewport.from && offset <= view.viewport.to;
}

/** A far jump draws screenfuls of text anew, so it waits until the selection has come to rest. */
export function followSelection(view: EditorView): () => void {
  return effect(() => {
    const picked = selection.value;
    const range = picked?.reveal === "editor" ? rangeOf(view.state, picked.location) : null;
    const isFar = range !== null && !isDrawn(view, range.from);
    untracked(() => lightUp(view, isFar ? null : picked));
    if (!isFar) return undefined;
    const timer = setTimeout(() => lightUp(view, picked), MILLISECONDS_OF_REST);
    return () => clearTimeout(timer);
  });
}
