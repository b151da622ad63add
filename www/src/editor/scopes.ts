// The scopes of classifiers in the text: a tint for each, with its name at its start and a tick at its end.

import { Prec, StateEffect, StateField, type EditorState, type Range } from "@codemirror/state";
import { Decoration, EditorView, WidgetType, type DecorationSet } from "@codemirror/view";
import { text } from "../state/draft";
import { outline, tinted, type Tinted } from "../state/outline";
import { painted } from "../yielding";
import { rangeOf } from "./places";

const MARKS_A_FRAME = 60;

interface Scope extends Tinted {
  from: number;
  to: number;
}

/** Its name is drawn by the style sheet, so that it is never read or copied as part of the text. */
class Edge extends WidgetType {
  readonly #look: string;
  readonly #name: string;

  constructor(side: "start" | "end", { tint, name }: Scope) {
    super();
    this.#look = `scope-${side} ${tint}`;
    this.#name = name;
  }

  override eq(other: Edge): boolean {
    return other.#look === this.#look && other.#name === this.#name;
  }

  override ignoreEvent(): boolean {
    return false;
  }

  toDOM(): HTMLElement {
    const edge = document.createElement("span");
    edge.className = this.#look;
    edge.dataset.name = this.#name;
    edge.ariaHidden = "true";
    return edge;
  }
}

/** Each stretch has the tint of its innermost scope alone, since scopes can nest thousands deep. */
function tints(scopes: readonly Scope[]): Range<Decoration>[] {
  const stretches: Range<Decoration>[] = [];
  const open: Scope[] = [];
  let at = 0;
  function advance(until: number): void {
    for (let inner = open.at(-1); inner; inner = open.at(-1)) {
      const end = Math.min(until, inner.to);
      if (at < end)
        stretches.push(Decoration.mark({ class: `scope ${inner.tint}` }).range(at, end));
      at = Math.max(at, end);
      if (inner.to > until) break;
      open.pop();
    }
    at = until;
  }
  for (const scope of scopes) {
    advance(scope.from);
    open.push(scope);
  }
  advance(Infinity);
  return stretches;
}

function decorations(state: EditorState, classifiers: readonly Tinted[]): Range<Decoration>[] {
  const scopes = classifiers
    .flatMap((classifier): Scope[] => {
      const range = classifier.scope && rangeOf(state, classifier.scope);
      return range ? [{ ...classifier, ...range }] : [];
    })
    .sort((a, b) => a.from - b.from || b.to - a.to);
  // An edge lies outside its scope, or the first character inside would have no hover.
  const starts = scopes.map((scope) =>
    Decoration.widget({ widget: new Edge("start", scope), side: -1 }).range(scope.from),
  );
  // Scopes that end together share one tick.
  const ends = Array.from(new Map(scopes.map((scope) => [scope.to, scope])).values(), (scope) =>
    Decoration.widget({ widget: new Edge("end", scope), side: 1 }).range(scope.to),
  );
  return [...tints(scopes), ...starts, ...ends].sort((a, b) => a.from - b.from);
}

const setScopes = StateEffect.define<DecorationSet>();

/** Of the lowest precedence, so that every other mark is drawn over the tint. */
export const tintedScopes = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update: (scopes, { effects, changes }) =>
    effects.find((effect) => effect.is(setScopes))?.value ?? scopes.map(changes),
  provide: (field) => Prec.lowest(EditorView.decorations.from(field)),
});

/** To tint screenfuls of plain text at once would hold up the page, so that goes down in steps. */
async function show(view: EditorView, marks: Range<Decoration>[], isWanted: () => boolean) {
  const set = (shown: Range<Decoration>[]): void =>
    view.dispatch({ effects: setScopes.of(Decoration.set(shown, true)) });
  const { viewport, state } = view;
  const isPlain = state.field(tintedScopes).size === 0;
  const drawn = marks.filter(({ from, to }) => to >= viewport.from && from <= viewport.to);
  for (let count = MARKS_A_FRAME; isPlain && count < drawn.length; count += MARKS_A_FRAME) {
    set(drawn.slice(0, count));
    await painted();
    if (view.state.doc !== state.doc || !isWanted()) return;
  }
  set(marks);
}

/** While a new outline is awaited the old tints stay, moving with the text. */
export function followOutline(view: EditorView): () => void {
  return outline.subscribe((known) => {
    if (known?.source !== text.peek()) return;
    const { answer } = known;
    const found = answer.kind === "outline" && "Ok" in answer.outline ? answer.outline.Ok : null;
    const marks = decorations(view.state, tinted(found?.classifiers ?? []));
    void show(view, marks, () => outline.peek() === known);
  });
}
