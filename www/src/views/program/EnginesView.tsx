// One program, decided in direct style and by way of a scheme.

import type { JSX } from "preact";
import type { MethodProblem } from "../../core/generated/MethodProblem";
import type { Report } from "../../core/generated/Report";
import { Listing } from "../../editor/Listing";
import { duration } from "../../format";
import { LANGUAGES } from "../../languages";
import { draft } from "../../state/draft";
import { timeLimit } from "../../state/settings";
import { settledText } from "../../state/views";
import { useAnswer } from "../asking";
import { Icon } from "../Icon";
import { Failed, Waiting } from "../Placeholder";
import { Prose } from "../Prose";
import { ICONS, TITLES } from "../result/Status";
import { Unavailable } from "./Unavailable";

const METHODS = {
  direct: {
    title: "Direct",
    method: "Types the call-by-value program as it is.",
    functions: "Functions",
  },
  indirect: {
    title: "Indirect",
    method: "Passes continuations to make a scheme, and model checks that.",
    functions: "Rules",
  },
};

interface FiguresProps {
  functions: string;
  race: [MethodProblem, [Report, number]];
}

function Figures({ functions, race: [problem, [report, seconds]] }: FiguresProps): JSX.Element {
  const figures = [
    ["Size", `${problem.size.toLocaleString("en")} nodes`],
    [functions, problem.functions.toLocaleString("en")],
    ["Order", problem.order],
    ["Time", seconds < 0.01 ? `${Math.max(0.1, seconds * 1000).toFixed(1)} ms` : duration(seconds)],
  ];
  return (
    <div class={`status ${report.verdict}`}>
      <h3>
        <span class="badge">
          <Icon name={ICONS[report.verdict]} />
        </span>
        {TITLES[report.verdict]}
      </h3>
      <dl class="measures">
        {figures.map(([name, figure]) => (
          <div>
            <dt class="quiet">{name}</dt>
            <dd>{figure}</dd>
          </div>
        ))}
      </dl>
      {report.verdict === "unknown" && (
        <p>
          <Prose text={report.summary} />
        </p>
      )}
    </div>
  );
}

function Method({ engine }: { engine: keyof typeof METHODS }): JSX.Element {
  const { title, method, functions } = METHODS[engine];
  const [text, { language }] = [settledText.value, draft.value];
  const { answered, retry, stop } = useAnswer({
    kind: "race",
    text,
    language,
    engine,
    seconds: timeLimit.value,
  });
  // Figures for an earlier text must not stand beside those for the present one.
  const answer = answered?.request.text === text ? answered.answer : undefined;
  const race = answer?.kind === "race" ? answer.race : undefined;
  const scheme = race && "Ok" in race ? race.Ok[0].text : null;
  return (
    <>
      <section class="judge" aria-label={title} aria-live="polite">
        <header>
          <h2>{title}</h2>
          <p class="quiet">{method}</p>
        </header>
        {!answer && <Waiting stop={stop} />}
        {answer?.kind === "failure" && <Failed failure={answer} retry={retry} />}
        {race && "Err" in race && <Unavailable title="No verdict" cause={race.Err} />}
        {race && "Ok" in race && <Figures functions={functions} race={race.Ok} />}
      </section>
      {scheme !== null && (
        <Listing
          label="Scheme"
          caption="what the indirect method checks"
          text={scheme}
          syntax={LANGUAGES.scheme.syntax}
        />
      )}
    </>
  );
}

export function EnginesView(): JSX.Element {
  return (
    <div class="comparison of-engines">
      <Method engine="direct" />
      <Method engine="indirect" />
    </div>
  );
}
