// The stages between a generator, which the editor shows, and its model-checking problem.

import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { Pipeline } from "../../core/generated/Pipeline";
import type { Property } from "../../core/generated/Property";
import { Listing } from "../../editor/Listing";
import { LANGUAGES } from "../../languages";
import { diagnostics } from "../../state/analysis";
import { question, text } from "../../state/draft";
import { openSchemeOfGenerator } from "../../state/opening";
import { useLinkedPosition } from "../../state/position";
import { explanationOf } from "../../state/run";
import { PROPERTIES, timeLimit } from "../../state/settings";
import { settledText } from "../../state/views";
import { useAnswer } from "../asking";
import { Failed, Placeholder, Refused, Waiting } from "../Placeholder";
import { Prose } from "../Prose";

/** A link names one by its place here. */
const LINKED: readonly Property[] = ["closed", "typed", "automaton"];

/** The user's, or else those that the check ended with, so that its own scheme is shown. */
function candidatesFor(source: string): string | null {
  const given = question.value.candidates.trim();
  if (given !== "") return given;
  const explanation = explanationOf(source);
  const checks = explanation?.kind === "generator" ? explanation.checks : [];
  return checks.find(({ property }) => property === "typed")?.candidates.join(", ") ?? null;
}

function Stages({ pipeline }: { pipeline: Pipeline }): JSX.Element {
  const { generator, scheme } = LANGUAGES;
  return (
    <div class="stages">
      <Listing
        label="Gensym program"
        caption="rules that forget numbers"
        text={pipeline.gensym_program}
        syntax={generator.syntax}
      />
      <Listing
        label="Scheme"
        caption="grows the code as trees"
        text={pipeline.scheme}
        syntax={scheme.syntax}
      />
      <Listing
        label="Automaton"
        caption="says which code is acceptable"
        text={pipeline.automaton}
        syntax={scheme.syntax}
      />
    </div>
  );
}

function Refusal({ cause }: { cause: string }): JSX.Element {
  const [title, known] = ["There is no scheme", diagnostics.value ?? []];
  if (known.some(({ severity }) => severity === "error"))
    return <Refused title={title} diagnostics={known} source={text.value} />;
  return (
    <Placeholder title={title}>
      <p>
        <Prose text={cause} />
      </p>
    </Placeholder>
  );
}

export function PipelineView(): JSX.Element {
  const [chosen, choose] = useState<Property>(question.value.property ?? "closed");
  useLinkedPosition(LINKED.indexOf(chosen), (position) => choose(LINKED[position] ?? chosen));
  const source = settledText.value;
  const { answered, retry, stop } = useAnswer({
    kind: "pipeline",
    text: source,
    property: chosen,
    candidates: chosen === "typed" ? candidatesFor(source) : null,
    seconds: timeLimit.value,
  });
  if (!answered) return <Waiting stop={stop} />;
  const { answer, request } = answered;
  if (answer.kind === "failure") return <Failed failure={answer} retry={retry} />;

  const { stages } = answer;
  const pipeline = "Ok" in stages ? stages.Ok : null;
  const properties = pipeline?.properties ?? (Object.keys(PROPERTIES) as Property[]);
  return (
    <section class="pipeline" aria-label="Pipeline">
      <header>
        <div class="segments" role="group" aria-label="Stages for">
          {properties.map((property) => (
            <button
              key={property}
              aria-pressed={property === chosen}
              onClick={() => choose(property)}
            >
              {PROPERTIES[property]}
            </button>
          ))}
        </div>
        {pipeline && (
          <button onClick={() => openSchemeOfGenerator(pipeline, request.property)}>
            Open in the scheme editor
          </button>
        )}
      </header>
      {"Ok" in stages ? <Stages pipeline={stages.Ok} /> : <Refusal cause={stages.Err} />}
    </section>
  );
}
