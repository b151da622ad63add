// Refinement types in the text, each above the line that defines its function.

import { StateEffect, StateField, type EditorState, type Range } from "@codemirror/state";
import { Decoration, EditorView, WidgetType, type DecorationSet } from "@codemirror/view";
import { effect, untracked } from "@preact/signals";
import { text } from "../state/draft";
import { conjuncts, refined, type TypedFunction } from "../state/refined";
import { element } from "./annotations";
import { rangeOf } from "./places";

/** Hidden from screen readers, for whom it would be part of the text. The result has the same types. */
class Signature extends WidgetType {
  readonly #typed: TypedFunction;
  readonly #indent: number;

  constructor(typed: TypedFunction, indent: number) {
    super();
    this.#typed = typed;
    this.#indent = indent;
  }

  override eq(other: Signature): boolean {
    return other.#typed === this.#typed;
  }

  toDOM(): HTMLElement {
    return element(
      <div class="signature" style={{ "--indent": this.#indent }} aria-hidden="true">
        <strong>{this.#typed.name}</strong>
        {conjuncts(this.#typed).map(({ sign, type }) => (
          <p>
            {sign} {type}
          </p>
        ))}
      </div>,
    );
  }
}

function decorations(state: EditorState, functions: readonly TypedFunction[]): DecorationSet {
  const widgets = functions.flatMap((typed): Range<Decoration>[] => {
    const name = typed.location && rangeOf(state, typed.location);
    if (!name) return [];
    const line = state.doc.lineAt(name.from);
    const widget = new Signature(typed, line.text.search(/\S/));
    return [Decoration.widget({ widget, block: true, side: -1 }).range(line.from)];
  });
  return Decoration.set(widgets, true);
}

/** A block in the middle of a line would cut it in two, and an empty line defines nothing. */
function atLineStarts(widgets: DecorationSet, { doc }: EditorState): DecorationSet {
  const filter = (offset: number): boolean => {
    const { from, to } = doc.lineAt(offset);
    return from === offset && from < to;
  };
  return widgets.update({ filter });
}

interface Shown {
  widgets: DecorationSet;
  isStale: boolean;
}

const setSignatures = StateEffect.define<DecorationSet>();

export const signatures = StateField.define<Shown>({
  create: () => ({ widgets: Decoration.none, isStale: false }),
  update(shown, transaction) {
    const widgets = transaction.effects.find((effect) => effect.is(setSignatures))?.value;
    if (widgets) return { widgets, isStale: false };
    if (!transaction.docChanged || shown.widgets.size === 0) return shown;
    const moved = shown.widgets.map(transaction.changes);
    return { widgets: atLineStarts(moved, transaction.state), isStale: true };
  },
  provide: (field) => [
    EditorView.decorations.from(field, ({ widgets }) => widgets),
    EditorView.editorAttributes.from(field, ({ isStale }) => ({ class: isStale ? "edited" : "" })),
  ],
});

/** After an edit the old types stay, marked as out of date, until the next result. */
export function followSignatures(view: EditorView): () => void {
  return effect(() => {
    const known = refined.value;
    if (known ? known.source !== text.value : view.state.field(signatures).widgets.size === 0)
      return;
    const widgets = decorations(view.state, known?.functions ?? []);
    untracked(() => view.dispatch({ effects: setSignatures.of(widgets) }));
  });
}
