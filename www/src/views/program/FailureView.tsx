// The failing run of the last check, step by step in the source.

import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { RunEvent } from "../../core/generated/RunEvent";
import type { RunStep } from "../../core/generated/RunStep";
import type { RunSteps } from "../../core/generated/RunSteps";
import { count } from "../../format";
import { draft } from "../../state/draft";
import { destination, playing, type Move } from "../../state/playing";
import { check, report, result, running } from "../../state/run";
import { pointAt } from "../../state/selection";
import { timeLimit } from "../../state/settings";
import { useAnswer } from "../asking";
import { Failed, Placeholder, Waiting } from "../Placeholder";
import { Prose } from "../Prose";
import { LinkedSource, SourceLink } from "../SourceLink";
import type { Mark } from "../transport/Scrubber";
import { Transport } from "../transport/Transport";
import type { Run } from "./FailingRun";
import { Unavailable } from "./Unavailable";

/** How many steps are fetched at once. */
const STRETCH = 500;

const EVENTS: Record<RunEvent, string> = {
  call: "Call",
  return: "Return",
  bind: "Let",
  choice: "Choice",
  test: "Test",
  raise: "Raise",
  catch: "Catch",
  fail: "Failure",
};

interface MovesProps {
  position: number;
  steps: RunSteps;
  onMove: (move: Move) => void;
}

function Moves({ position, steps: { length, choices }, onMove }: MovesProps): JSX.Element {
  const marks: Mark[] = [
    { position: length, label: "the failure", look: "fault" },
    ...choices.map((at): Mark => ({ position: at, label: "a choice", look: "notable" })),
  ];
  const to = (at: number) => (): void => onMove({ kind: "to", position: at });
  const [back, forward] = [
    choices.findLast((at) => at < position),
    choices.find((at) => at > position),
  ];
  return (
    <Transport
      {...{ position, length, marks, onMove }}
      strides={{
        back: {
          label: "To the last choice",
          icon: "roundBack",
          key: "Shift+ArrowLeft",
          cap: "⇧ ←",
          run: to(back ?? 0),
        },
        forward: {
          label: "To the next choice",
          icon: "roundForward",
          key: "Shift+ArrowRight",
          cap: "⇧ →",
          run: to(forward ?? length),
        },
      }}
    />
  );
}

function State({ step }: { step: RunStep | undefined }): JSX.Element {
  const { variables = [], calls = [], depth = 0 } = step ?? {};
  return (
    <div class="panels">
      <section aria-label="Variables" tabIndex={0}>
        <h2>Variables</h2>
        {variables.length === 0 && <p class="quiet">None is in scope.</p>}
        <table class="typings">
          <tbody>
            {variables.map(([name, value]) => (
              <tr>
                <th scope="row">
                  <span>{name}</span>
                </th>
                <td class="quiet">=</td>
                <td>{value}</td>
              </tr>
            ))}
          </tbody>
        </table>
      </section>
      <section aria-label="Calls" tabIndex={0}>
        <h2>Calls under way</h2>
        {depth === 0 && <p class="quiet">None.</p>}
        <ol class="calls">
          {calls.map(([call, location]) => (
            <li>
              <SourceLink location={location}>{call}</SourceLink>{" "}
              <span class="quiet">line {location.start.line}</span>
            </li>
          ))}
        </ol>
        {depth > calls.length && (
          <p class="quiet">and {count(depth - calls.length, "more call")}</p>
        )}
      </section>
    </div>
  );
}

function opening({ arguments: given, choices }: Run): string {
  const inputs =
    given.length > 0 ? ` is given ${given.map((it) => `\`${it}\``).join(", ")}, and` : "";
  return `The run${inputs} makes ${count(choices.length, "choice")} before it fails.`;
}

function Replay({ run, text }: { run: Run; text: string }): JSX.Element {
  const [wanted, setWanted] = useState(0);
  const { answered, retry, stop } = useAnswer({
    kind: "replay",
    text,
    language: draft.value.language,
    arguments: run.arguments,
    choices: run.choices,
    skipped: Math.floor(Math.max(0, wanted - 1) / STRETCH) * STRETCH,
    count: STRETCH,
    seconds: timeLimit.value,
  });
  const answer = answered?.answer;
  const steps = answer?.kind === "replay" && "Ok" in answer.run ? answer.run.Ok : undefined;
  const skipped = answered?.request.skipped ?? 0;
  // Until the next stretch is there, the nearest step of this one stands in.
  const position = Math.min(Math.max(wanted, skipped && skipped + 1), skipped + STRETCH);
  const step = steps?.steps[position - skipped - 1];
  useEffect(() => pointAt(step?.location ?? null, text), [step, text]);

  if (!answer) return <Waiting stop={stop} />;
  if (answer.kind === "failure") return <Failed failure={answer} retry={retry} />;
  if ("Err" in answer.run) return <Unavailable title="No run" cause={answer.run.Err} />;
  const { length } = answer.run.Ok;
  const onMove = (move: Move): void => setWanted((from) => destination(move, from, length));
  return (
    <div class="stepping replaying">
      <LinkedSource.Provider value={text}>
        <Moves position={wanted} steps={answer.run.Ok} onMove={onMove} />
        <section
          class={`narration ${step?.event ?? ""}`}
          aria-label="This step"
          aria-live={playing.value ? "off" : "polite"}
          tabIndex={0}
        >
          <p>
            <strong class="procedure">{step ? EVENTS[step.event] : "Start"}</strong>
            <Prose text={step?.sentence ?? opening(run)} />
          </p>
        </section>
        <State step={step} />
      </LinkedSource.Provider>
    </div>
  );
}

export function FailureView(): JSX.Element {
  const checked = result.value;
  const { explanation, summary } = report.value ?? {};
  if (running.value) return <Waiting />;
  if (checked && explanation?.kind === "run")
    return <Replay key={checked} run={explanation} text={checked.text} />;
  return (
    <Placeholder title="No failing run">
      <p>
        <Prose text={summary ?? "A failing run comes with a verdict, and this text has none."} />
      </p>
      {summary === undefined && <button onClick={check}>Check it now</button>}
    </Placeholder>
  );
}
