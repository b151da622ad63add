// The scopes of classifiers in the text: a tint for each, with its name at its start and a tick at its end.

import { Prec, StateEffect, StateField, type EditorState, type Range } from "@codemirror/state";
import { Decoration, EditorView, WidgetType, type DecorationSet } from "@codemirror/view";
import { text } from "../state/draft";
import { outline, tinted, type Tinted } from "../state/outline";
import { rangeOf } from "./places";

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

function decorations(state: EditorState, classifiers: readonly Tinted[]): DecorationSet {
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
  return Decoration.set([...tints(scopes), ...starts, ...ends], true);
}

const setScopes = StateEffect.define<DecorationSet>();

/** Of the lowest precedence, so that every other mark is drawn over the tint. */
export const tintedScopes = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update: (scopes, { effects, changes }) =>
    effects.find((effect) => effect.is(setScopes))?.value ?? scopes.map(changes),
  provide: (field) => Prec.lowest(EditorView.decorations.from(field)),
});

/** While a new outline is awaited the old tints stay, moving with the text. */
export function followOutline(view: EditorView): () => void {
  return outline.subscribe((known) => {
    if (known?.source !== text.peek()) return;
    const { answer } = known;
    const found = answer.kind === "outline" && "Ok" in answer.outline ? answer.outline.Ok : null;
    const scopes = decorations(view.state, tinted(found?.classifiers ?? []));
    view.dispatch({ effects: setScopes.of(scopes) });
  });
}
