// A round's program, with its extra parameters marked.

import type { Range } from "@codemirror/state";
import { Decoration, EditorView, lineNumbers, WidgetType } from "@codemirror/view";
import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import type { RefinementRound } from "../../core/generated/RefinementRound";
import { Listing } from "../../editor/Listing";
import { count } from "../../format";
import { LANGUAGES } from "../../languages";
import { insertions, type Insertion } from "./insertions";

class Replaced extends WidgetType {
  readonly #text: string;

  constructor(text: string) {
    super();
    this.#text = text;
  }

  toDOM(): HTMLElement {
    return Object.assign(document.createElement("del"), { textContent: this.#text });
  }
}

const KEPT = Decoration.mark({ class: "extra" });
const CHANGED = Decoration.mark({ class: "extra", tagName: "ins" });

function marks({ from, to, replaced }: Insertion): Range<Decoration>[] {
  const old = replaced ? [Decoration.widget({ widget: new Replaced(replaced) }).range(from)] : [];
  return from === to ? old : [...old, (replaced === null ? KEPT : CHANGED).range(from, to)];
}

function caption(round: RefinementRound, changes: number, isFirst: boolean): string {
  const amount =
    round.extra_parameters === 0
      ? "No extra parameters."
      : `${count(round.extra_parameters, "extra parameter")} before each function parameter, and its value before each argument.`;
  if (isFirst) return amount;
  return `${amount} ${changes === 0 ? "No change" : count(changes, "change")} since the round before.`;
}

interface Props {
  round: RefinementRound;
  before: RefinementRound | undefined;
}

export function FilledProgram({ round, before }: Props): JSX.Element {
  const { text, changed, extensions } = useMemo(() => {
    const all = insertions(round.program, (before ?? round).program);
    const decorations = Decoration.set(all.flatMap(marks), true);
    return {
      text: round.program.map((piece) => piece.text).join(""),
      changed: all.filter(({ replaced }) => replaced !== null),
      extensions: [LANGUAGES.program.syntax, lineNumbers(), EditorView.decorations.of(decorations)],
    };
  }, [round, before]);
  return (
    <Listing
      label="Program of this round"
      caption={caption(round, changed.length, !before)}
      text={text}
      syntax={extensions}
      inSight={changed[0]?.from}
    />
  );
}
