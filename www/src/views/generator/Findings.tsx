// What a check found of a generator: the code at fault, and the verdict on each property.

import type { JSX } from "preact";
import type { GeneratedCode } from "../../core/generated/GeneratedCode";
import type { PropertyCheck } from "../../core/generated/PropertyCheck";
import { generate } from "../../state/generating";
import { PROPERTIES } from "../../state/settings";
import { view } from "../../state/views";
import { Icon } from "../Icon";
import { Prose } from "../Prose";
import { ICONS } from "../result/Status";
import { Code } from "./Code";

function Occasion({ code }: { code: GeneratedCode }): JSX.Element {
  if (!code.is_real) {
    return (
      <p class="quiet">
        The scheme can make this code, but it forgets numbers, so perhaps no real run does.
      </p>
    );
  }
  const given = code.arguments.map((argument) => `\`${argument}\``).join(", ");
  const run = given ? `From a real run on ${given}` : "From a real run";
  const choices = code.choices.length > 0 ? ". It chose at random, so another may differ." : ".";
  return (
    <div class="occasion">
      <p>
        <Prose text={run + choices} />
      </p>
      <button
        onClick={() => {
          view.value = "run";
          void generate(code.arguments);
        }}
      >
        {given ? "Run with these arguments" : "Run it"}
      </button>
    </div>
  );
}

function Finding({ check }: { check: PropertyCheck }): JSX.Element {
  const { property, verdict, summary, candidates } = check;
  return (
    <li>
      <span class={`badge ${verdict}`}>
        <Icon name={ICONS[verdict]} />
      </span>
      <p>
        <strong>{PROPERTIES[property]}</strong>: {verdict}
      </p>
      <p class="quiet">
        <Prose text={summary} />
      </p>
      {candidates.length > 0 && (
        <ul class="candidates" aria-label="Candidates used">
          {candidates.map((candidate) => (
            <li class="type">{candidate}</li>
          ))}
        </ul>
      )}
    </li>
  );
}

interface Props {
  checks: readonly PropertyCheck[];
  code: GeneratedCode | null;
}

export function Findings({ checks, code }: Props): JSX.Element {
  const refuted = checks.some(({ verdict }) => verdict === "violated");
  return (
    <>
      {code && (
        <section aria-label={refuted ? "Counterexample" : "Suspect code"}>
          <h3>{refuted ? "The faulty code" : "The suspect code"}</h3>
          <Occasion code={code} />
          <Code code={code} suspect={!refuted} />
        </section>
      )}
      <section>
        <h3>Each property</h3>
        <ul class="findings" aria-label="Properties">
          {checks.map((check) => (
            <Finding key={check.property} check={check} />
          ))}
        </ul>
      </section>
    </>
  );
}
