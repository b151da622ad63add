// Runs the generator on the user's arguments, and shows the code that it makes.

import type { JSX } from "preact";
import { count } from "../../format";
import { diagnostics } from "../../state/analysis";
import { text } from "../../state/draft";
import {
  generate,
  generated,
  generating,
  typedArguments,
  type Generated,
} from "../../state/generating";
import { settledText } from "../../state/views";
import { useAnswer } from "../asking";
import { Icon } from "../Icon";
import { Failed, Refused, Waiting } from "../Placeholder";
import { Prose } from "../Prose";
import { Diagnostics } from "../result/Diagnostics";
import { failureHeadline } from "../result/Status";
import { LinkedSource } from "../SourceLink";
import { Code } from "./Code";

const SUGGESTIONS = new Map([
  ["int", "3"],
  ["bool", "true"],
  ["float", "1.5"],
  ["unit", "()"],
  ["int list", "[1; 2; 3]"],
  ["bool list", "[true; false]"],
  ["float list", "[0.5; 1.5]"],
]);

function Arguments({ types }: { types: readonly string[] }): JSX.Element {
  const typed = typedArguments.value;
  const values = types.map((type, index) => typed[index] ?? SUGGESTIONS.get(type) ?? "");
  return (
    <form
      class="arguments"
      onSubmit={(event) => {
        event.preventDefault();
        void generate(values);
      }}
    >
      {types.map((type, index) => (
        <label key={index}>
          <span>
            Argument {index + 1}: <code class="type">{type}</code>
          </span>
          <input
            type="text"
            value={values[index]}
            spellcheck={false}
            autocapitalize="off"
            autocomplete="off"
            onInput={({ currentTarget }) =>
              (typedArguments.value = { ...typed, [index]: currentTarget.value })
            }
          />
        </label>
      ))}
      <button class="primary">
        <Icon name="play" /> Run
      </button>
      {types.length === 0 && <p class="quiet">This generator takes no arguments.</p>}
    </form>
  );
}

function Output({ outcome, text: source }: Generated): JSX.Element {
  if (outcome.kind === "failure") {
    return (
      <p>
        <Prose text={failureHeadline(outcome, "run").sentence} />
      </p>
    );
  }
  const { code, summary, diagnostics } = outcome.generation;
  return (
    <LinkedSource.Provider value={source}>
      {source !== text.value && (
        <p class="outdated">Out of date: the text has changed since this run.</p>
      )}
      <p class="sentence">
        <Prose text={summary} />
      </p>
      {code && <Code code={code} />}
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
  const { answered, retry } = useAnswer({ kind: "parameters", text: settledText.value });
  if (!answered) return <Waiting />;
  const { answer } = answered;
  if (answer.kind === "failure") return <Failed failure={answer} retry={retry} />;
  if (!answer.types) {
    const title = "The generator cannot be run";
    return <Refused title={title} diagnostics={diagnostics.value ?? []} source={text.value} />;
  }
  return (
    <section class="running" aria-label="Run">
      <Arguments types={answer.types} />
      <div class="output" role="status">
        <Latest />
      </div>
    </section>
  );
}
