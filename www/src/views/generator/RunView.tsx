// Runs a generator or a staged program on the user's arguments, and shows the code that it makes.

import type { JSX } from "preact";
import type { Signature } from "../../core/generated/Signature";
import { count } from "../../format";
import { diagnostics } from "../../state/analysis";
import { draft, text } from "../../state/draft";
import { generate, generated, generating, type Generated } from "../../state/generating";
import { settledText } from "../../state/views";
import { useAnswer } from "../asking";
import { Icon } from "../Icon";
import { Failed, Refused, Waiting } from "../Placeholder";
import { Prose } from "../Prose";
import { Diagnostics } from "../result/Diagnostics";
import { failureHeadline } from "../result/Status";
import { LinkedSource } from "../SourceLink";
import { ArgumentFields, argumentValues } from "./ArgumentFields";
import { Code } from "./Code";

function Arguments({ signature: { own, later } }: { signature: Signature }): JSX.Element {
  function run(event: Event): void {
    event.preventDefault();
    const values = argumentValues([...own, ...later]);
    // The code's arguments may be left blank, to see the code alone.
    const given = values.findLastIndex((value) => value.trim() !== "") + 1;
    void generate(values.slice(0, Math.max(own.length, given)));
  }
  return (
    <form class="arguments" onSubmit={run}>
      <ArgumentFields noun="Argument" types={own} />
      <ArgumentFields noun="Code's argument" types={later} first={own.length} />
      <button class="primary">
        <Icon name="play" /> Run
      </button>
      {own.length + later.length === 0 && <p class="quiet">This {subject()} takes no arguments.</p>}
    </form>
  );
}

function subject(): string {
  return draft.value.language === "generator" ? "generator" : "program";
}

function Output({ outcome, text: source }: Generated): JSX.Element {
  if (outcome.kind === "failure") {
    return (
      <p>
        <Prose text={failureHeadline(outcome, "run").sentence} />
      </p>
    );
  }
  const { code, value, failure, summary, diagnostics } = outcome.generation;
  return (
    <LinkedSource.Provider value={source}>
      {source !== text.value && (
        <p class="outdated">Out of date: the text has changed since this run.</p>
      )}
      <p class="sentence">
        <Prose text={summary} />
      </p>
      {code && <Code code={code} />}
      {value !== undefined && (
        <p class="value">
          {code ? "Running the code gives" : "The value is"} <code>{value}</code>
        </p>
      )}
      {failure !== undefined && (
        <p class="value failed">
          <Prose text={failure} />
        </p>
      )}
      {code && code.choices.length > 0 && (
        <p class="quiet">
          This run made {count(code.choices.length, "random choice")}. Run again for other code.
        </p>
      )}
      <Diagnostics diagnostics={diagnostics} />
    </LinkedSource.Provider>
  );
}

function Latest(): JSX.Element {
  if (generating.value) return <Waiting />;
  if (generated.value) return <Output {...generated.value} />;
  return (
    <p class="quiet">
      A check speaks of every run. Here you can see the code of one. Write arguments as in OCaml.
    </p>
  );
}

export function RunView(): JSX.Element {
  const { answered, retry } = useAnswer({
    kind: "parameters",
    text: settledText.value,
    language: draft.value.language,
  });
  if (!answered) return <Waiting />;
  const { answer } = answered;
  if (answer.kind === "failure") return <Failed failure={answer} retry={retry} />;
  if (!answer.signature) {
    const title = `The ${subject()} cannot be run`;
    return <Refused title={title} diagnostics={diagnostics.value ?? []} source={text.value} />;
  }
  return (
    <section class="running" aria-label="Run">
      <Arguments signature={answer.signature} />
      <div class="output" role="status">
        <Latest />
      </div>
    </section>
  );
}
