// A staged program's run, one reduction at a time.

import type { JSX } from "preact";
import { useLayoutEffect } from "preact/hooks";
import type { StagedMoment } from "../../core/generated/StagedMoment";
import { diagnostics } from "../../state/analysis";
import { text } from "../../state/draft";
import { reduce, reduction, stopReducing, watchReduction } from "../../state/reducing";
import { settledText, view } from "../../state/views";
import { useAnswer } from "../asking";
import { ArgumentFields, argumentValues } from "../generator/ArgumentFields";
import { Failed, Placeholder, Refused, Waiting } from "../Placeholder";
import { Prose } from "../Prose";
import { LinkedSource } from "../SourceLink";
import type { Command } from "../transport/commands";
import type { Mark } from "../transport/Scrubber";
import { CommandButton, Transport } from "../transport/Transport";
import { Account } from "./Account";
import { Configuration } from "./Configuration";

function Moves({ position, length, escapes }: StagedMoment): JSX.Element {
  const marks = escapes.map(({ position, harmless }): Mark =>
    harmless
      ? { position, label: "a harmless escape", look: "notable" }
      : { position, label: "a variable escapes", look: "fault" },
  );
  const next = escapes.find((escape) => escape.position > position) ?? escapes[0];
  const toEscape: Command | undefined = next && {
    label: escapes.length > 1 ? "Next escape" : "To the escape",
    icon: "alert",
    key: "E",
    cap: "E",
    run: () => reduce({ kind: "to", position: next.position }),
  };
  return (
    <Transport {...{ position, length, marks }} onMove={reduce} commands={toEscape && [toEscape]}>
      {toEscape && <CommandButton command={toEscape} />}
    </Transport>
  );
}

function Standing({ source, values }: { source: string; values: string[] }): JSX.Element {
  const watch = (): void => watchReduction(source, values);
  useLayoutEffect(watch, [source, JSON.stringify(values)]);
  const now = reduction.value;
  if (!now) return <Waiting stop={stopReducing} />;
  if (now.kind === "failure") return <Failed failure={now} retry={watch} />;
  if (now.kind === "refusal")
    return (
      <Placeholder title="The run cannot start">
        <p>
          <Prose text={now.cause} />
        </p>
      </Placeholder>
    );
  return (
    <LinkedSource.Provider value={now.source}>
      {!now.moment.is_well_typed && (
        <p class="unchecked">
          The program is ill typed, and is run anyway.{" "}
          <button class="link" onClick={() => (view.value = "result")}>
            See why
          </button>
        </p>
      )}
      <Moves {...now.moment} />
      <Account moment={now.moment} />
      <Configuration moment={now.moment} />
    </LinkedSource.Provider>
  );
}

/** The run follows the fields as they are typed, so Enter has only to hand the keys back. */
function leaveFields(event: KeyboardEvent): void {
  if (event.key === "Enter") document.getElementById("stage")?.focus({ preventScroll: true });
}

export function ReductionView(): JSX.Element {
  const request = { kind: "parameters", text: settledText.value, language: "staged" } as const;
  const { answered, retry } = useAnswer(request);
  if (!answered) return <Waiting />;
  const { answer } = answered;
  if (answer.kind === "failure") return <Failed failure={answer} retry={retry} />;
  if (!answer.signature) {
    const title = "The program cannot be run";
    return <Refused title={title} diagnostics={diagnostics.value ?? []} source={text.value} />;
  }
  const types = answer.signature.own;
  const values = argumentValues(types);
  return (
    <div class="stepping reducing">
      {types.length > 0 && (
        <div class="arguments" role="group" aria-label="Arguments" onKeyDown={leaveFields}>
          <ArgumentFields noun="Argument" types={types} />
        </div>
      )}
      {values.some((value) => value.trim() === "") ? (
        <Placeholder title="The run needs its arguments">
          <p>Write each as in OCaml.</p>
        </Placeholder>
      ) : (
        <Standing source={answered.request.text} values={values} />
      )}
    </div>
  );
}
