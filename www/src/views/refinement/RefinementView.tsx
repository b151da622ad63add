// The rounds of an ML program: those of refinement, unless the direct engine decides it.

import type { ReadonlySignal } from "@preact/signals";
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { Activity } from "../../core/client";
import type { Report } from "../../core/generated/Report";
import { engine, extraParameters, timeLimit } from "../../state/settings";
import { settledText } from "../../state/views";
import { useAnswer } from "../asking";
import { Failed, Placeholder, Refused, Waiting } from "../Placeholder";
import { RoundsView } from "../program/RoundsView";
import { Progress } from "../Progress";
import { Prose } from "../Prose";
import { LinkedSource } from "../SourceLink";
import { Rounds } from "./Rounds";

const EVENTS_AT_FIRST = 1000;

function Underway({ activity }: { activity: ReadonlySignal<Activity | null> }): JSX.Element {
  return <Progress activity={activity.value} />;
}

function NoRounds({ report, retry }: { report: Report; retry: () => void }): JSX.Element {
  return (
    <Placeholder title="No rounds">
      <p>
        {report.verdict === "violated" && "Small inputs are tried before the first round. "}
        <Prose text={report.summary} />
      </p>
      {report.reason === "solver" && <button onClick={retry}>Try again</button>}
    </Placeholder>
  );
}

export function RefinementView(): JSX.Element {
  const [limit, setLimit] = useState(EVENTS_AT_FIRST);
  const asked = {
    text: settledText.value,
    engine: engine.value,
    extra_parameters: extraParameters.value,
  };
  const { answered, activity, retry, stop } = useAnswer({
    kind: "refine",
    ...asked,
    limit,
    seconds: timeLimit.value,
  });
  // A search can take seconds, during which the rounds of another must not pass for its own.
  const names = Object.keys(asked) as (keyof typeof asked)[];
  if (!answered || names.some((name) => answered.request[name] !== asked[name]))
    return (
      <Waiting stop={stop}>
        <Underway activity={activity} />
      </Waiting>
    );
  const { answer } = answered;
  if (answer.kind === "failure") return <Failed failure={answer} retry={retry} />;
  if (!answer.refinement) return <RoundsView />;
  const { report, rounds } = answer.refinement;
  if (report.verdict === "error")
    return <Refused title="No rounds" diagnostics={report.diagnostics} source={asked.text} />;
  if (rounds.length === 0 || report.reason === "solver")
    return <NoRounds report={report} retry={retry} />;
  const hidden = Math.max(...rounds.map((round) => round.hidden_events));
  return (
    <LinkedSource.Provider value={asked.text}>
      <Rounds refinement={answer.refinement} onMoreEvents={() => setLimit(limit + hidden)} />
    </LinkedSource.Provider>
  );
}
