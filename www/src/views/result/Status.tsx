// The head of the result: how far the check has come, or the answer in a sentence.

import type { Failure } from "../../core/client";
import type { Report } from "../../core/generated/Report";
import type { Verdict } from "../../core/generated/Verdict";
import { count, duration } from "../../format";
import { reading } from "../../state/opening";
import { restsOnTypeError, result, retry, running, stale, type Outcome } from "../../state/run";
import { Icon, type IconName } from "../Icon";
import { Progress } from "../Progress";
import { Prose } from "../Prose";

interface Headline {
  tone: Verdict;
  title: string;
  sentence: string;
}

export const ICONS: Record<Verdict, IconName> = {
  holds: "check",
  violated: "cross",
  error: "alert",
  unknown: "question",
};
export const TITLES: Record<Verdict, string> = {
  holds: "Holds",
  violated: "Violated",
  error: "Error",
  unknown: "Unknown",
};

export function failureHeadline({ cause, detail }: Failure, work: "check" | "run"): Headline {
  const recovered = `Your text is unchanged, and the next ${work} starts in a new worker.`;
  const [title, sentence] = (
    {
      cancelled: ["Stopped", `You stopped the ${work} before it had an answer.`],
      memory: ["Out of memory", `The browser had no more memory for this ${work}. ${recovered}`],
      time: [TITLES.unknown, "The time limit passed before there was an answer."],
      solver: [
        "The solver could not be loaded",
        `There is no verdict. This program needs the solver Z3, but ${detail}.`,
      ],
      crash: ["The checker crashed", `This is a fault in Horseplay: \`${detail}\`. ${recovered}`],
      unavailable: [
        "The checker could not be loaded",
        `Check your connection and try again: \`${detail}\``,
      ],
    } as const
  )[cause];
  return { tone: "unknown", title, sentence };
}

function headlineOf(outcome: Outcome): Headline {
  switch (outcome.kind) {
    case "check": {
      const { verdict, summary } = outcome.report;
      return { tone: verdict, title: TITLES[verdict], sentence: summary };
    }
    case "certify": {
      const { valid, verdict, summary } = outcome.certification;
      if (valid)
        return { tone: verdict, title: `Valid certificate: ${verdict}`, sentence: summary };
      if (valid === null)
        return { tone: verdict, title: "Certificate not checked", sentence: summary };
      return { tone: "error", title: "Certificate not accepted", sentence: summary };
    }
    case "failure":
      return failureHeadline(outcome, "check");
  }
}

function isWorthRetrying(outcome: Outcome): boolean {
  switch (outcome.kind) {
    case "check":
      return outcome.report.reason === "solver";
    case "certify":
      return outcome.certification.valid === null && outcome.certification.verdict === "unknown";
    case "failure":
      return outcome.cause === "solver";
  }
}

function Figures({ report, seconds }: { report: Report; seconds: number }) {
  const { size, engine, explanation } = report;
  if (!size && !explanation) return null;
  const figures = size
    ? [count(size.rules, "rule"), `order ${size.order}`, count(size.states, "state")]
    : [];
  const effort = engine ? `${duration(seconds)} by ${engine}` : duration(seconds);
  return <p class="figures quiet">{[...figures, effort].join(" · ")}</p>;
}

function Answer({ outcome }: { outcome: Outcome }) {
  const { tone, title, sentence } = headlineOf(outcome);
  return (
    <div class={`status ${stale.value ? "stale" : tone}`}>
      <h2>
        <span class="badge">
          <Icon name={ICONS[tone]} />
        </span>
        {title}
      </h2>
      {stale.value && <p class="outdated">Out of date: the text has changed since this check.</p>}
      <p class="sentence">
        <Prose text={sentence} />
      </p>
      {outcome.kind === "check" && outcome.report.evidence !== null && (
        <p class="confirmed">
          <Icon name="shield" />
          <span>
            Independently checked: <Prose text={outcome.report.evidence} />
          </span>
        </p>
      )}
      {outcome.kind === "check" && restsOnTypeError(outcome.report) && (
        <p class="confirmed">The type error is the evidence.</p>
      )}
      {outcome.kind === "check" && <Figures report={outcome.report} seconds={outcome.seconds} />}
      {isWorthRetrying(outcome) && <button onClick={retry}>Try again</button>}
    </div>
  );
}

function Underway() {
  return (
    <div class="status">
      <h2>
        <span class="badge spinner" /> Checking
      </h2>
      <Progress activity={running.value?.latest ?? null} />
    </div>
  );
}

function Unchecked() {
  if (reading.value > 0)
    return (
      <div class="status">
        <h2>
          <span class="badge spinner" /> Loading
        </h2>
      </div>
    );
  return (
    <div class="status">
      <h2>Not checked yet</h2>
      <p class="sentence">Press Check when you are ready.</p>
    </div>
  );
}

export function Status() {
  const outcome = result.value?.outcome;
  return (
    <div role="status" aria-atomic="false">
      {running.value ? <Underway /> : outcome ? <Answer outcome={outcome} /> : <Unchecked />}
    </div>
  );
}
