// One text, judged by the type system of staged programs and by the model checker of generators.

import type { JSX } from "preact";
import type { Language } from "../../core/generated/Language";
import type { Report } from "../../core/generated/Report";
import type { Verdict } from "../../core/generated/Verdict";
import { duration } from "../../format";
import { question } from "../../state/draft";
import { timeLimit } from "../../state/settings";
import { settledText } from "../../state/views";
import { useAnswer } from "../asking";
import { Code } from "../generator/Code";
import { Icon } from "../Icon";
import { Failed, Waiting } from "../Placeholder";
import { Prose } from "../Prose";
import { Diagnostics } from "../result/Diagnostics";
import { ICONS } from "../result/Status";
import { LinkedSource } from "../SourceLink";

const JUDGEMENTS: Record<Verdict, string> = {
  holds: "Accepts it",
  violated: "Rejects it",
  unknown: "Cannot tell",
  error: "Cannot read it",
};

const UNREAD = "This is no rejection: the text is outside its language, so it has no verdict.";

function Answer({ report, seconds }: { report: Report; seconds: number }): JSX.Element {
  const { verdict, summary, diagnostics, explanation } = report;
  const isUnread = verdict === "error";
  const tone = isUnread ? "unknown" : verdict;
  const code = explanation?.kind === "generator" ? explanation.code : null;
  return (
    <div>
      <div class={`status ${tone}`}>
        <h3>
          <span class="badge">
            <Icon name={isUnread ? "minus" : ICONS[verdict]} />
          </span>
          {JUDGEMENTS[verdict]}
        </h3>
        {isUnread && <p>{UNREAD}</p>}
        {(!isUnread || diagnostics.length === 0) && (
          <p>
            <Prose text={summary} />
          </p>
        )}
        <p class="figures quiet">
          {verdict} · {duration(seconds)}
        </p>
      </div>
      <div class="details">
        <Diagnostics diagnostics={diagnostics} />
        {code && (
          <section>
            <Code code={code} suspect={verdict !== "violated"} />
          </section>
        )}
      </div>
    </div>
  );
}

interface Props {
  language: Language;
  title: string;
  method: string;
}

function Judge({ language, title, method }: Props): JSX.Element {
  const { property, candidates } = question.value;
  const isAsked = language === "generator";
  const { answered, retry, stop } = useAnswer({
    kind: "check",
    text: settledText.value,
    language,
    engine: "auto",
    property: isAsked ? property : null,
    candidates: isAsked && candidates.trim() !== "" ? candidates : null,
    extra_parameters: true,
    seconds: timeLimit.value,
    certificate: false,
  });
  // A verdict on an earlier text must not stand beside one on the present text.
  const answer = answered?.request.text === settledText.value ? answered.answer : undefined;
  return (
    <section class="judge" aria-label={title} aria-live="polite">
      <header>
        <h2>{title}</h2>
        <p class="quiet">{method}</p>
      </header>
      {!answer && <Waiting stop={stop} />}
      {answer?.kind === "failure" && <Failed failure={answer} retry={retry} />}
      {answer?.kind === "check" && <Answer {...answer} />}
    </section>
  );
}

export function CompareView(): JSX.Element {
  return (
    <div class="comparison">
      <LinkedSource.Provider value={settledText.value}>
        <Judge
          language="staged"
          title="The type system"
          method="Reads it as a staged program. It knows cells, and wants one type for all runs."
        />
        <Judge
          language="generator"
          title="The model checker"
          method="Reads it as a generator. It judges each piece of code that can come out, and knows no cells."
        />
      </LinkedSource.Provider>
    </div>
  );
}
