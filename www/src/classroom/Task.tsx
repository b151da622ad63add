// What an exercise asks: its statement, what is known besides, and its hints.

import type { Sheet } from "../core/generated/Sheet";
import { Prose } from "../views/Prose";
import { Paragraphs } from "./Paragraphs";
import type { Saved } from "./saved";
import { Sketch } from "./Sketch";
import type { Work } from "./work";

const CHILDREN = ["no child", "one child", "two children"];

export function Task({ sheet }: { sheet: Sheet }) {
  const { statement, labels, tree, runs, history, kind } = sheet;
  const listed = labels.map(
    ([name, arity]) => `\`${name}\` with ${CHILDREN[arity] ?? `${arity} children`}`,
  );
  return (
    <>
      <Paragraphs text={statement} />
      {listed.length > 0 && <Paragraphs text={`The labels are ${listed.join(", ")}.`} />}
      <Sketch title="The top of the intended tree" nodes={tree} />
      {runs.length > 0 && (
        <div class="paragraphs">
          <p>The checker must prove the whole program, and it must have these runs:</p>
          <pre>{runs.join("\n")}</pre>
        </div>
      )}
      {kind === "steps" && history.length > 0 && (
        <ol class="past-steps" aria-label="The steps so far">
          {history.map(({ procedure, judgement, sentence }) => (
            <li>
              <p class="past-step">
                <strong>{procedure}</strong> {judgement}
              </p>
              <p class="quiet">
                <Prose text={sentence} />
              </p>
            </li>
          ))}
        </ol>
      )}
    </>
  );
}

interface Props {
  hints: readonly string[];
  /** It comes after the last hint. */
  solution: string | null;
  work: Saved<Work>;
}

export function Hints({ hints, solution, work }: Props) {
  const shown = Math.max(0, work.value.hints);
  const total = hints.length + (solution === null ? 0 : 1);
  if (total === 0) return null;
  const reveal = (hints: number) => work.update((it) => ({ ...it, hints }));
  const next =
    shown < hints.length ? `Show hint ${shown + 1} of ${hints.length}` : "Show a solution";
  return (
    <div class="hints">
      <div class="shown-hints" role="log" aria-label="Hints">
        {hints.slice(0, shown).map((hint, index) => (
          <div class="given-hint">
            <h3>Hint {index + 1}</h3>
            <Paragraphs text={hint} />
          </div>
        ))}
        {solution !== null && shown > hints.length && (
          <div class="given-hint paragraphs">
            <h3>A solution</h3>
            <pre>{solution}</pre>
          </div>
        )}
      </div>
      <button onClick={() => reveal(shown < total ? shown + 1 : 0)}>
        {shown < total ? next : "Hide the hints"}
      </button>
    </div>
  );
}
