// The certificate of the last check, one derivation for each of its goals.

import { useLayoutEffect, useRef, useState } from "preact/hooks";
import type { CertificateView } from "../../core/generated/CertificateView";
import type { Engine } from "../../core/generated/Engine";
import type { Language } from "../../core/generated/Language";
import { Key } from "../../figures/Key";
import { draft } from "../../state/draft";
import { useLinkedPosition } from "../../state/position";
import { check, report, result, running } from "../../state/run";
import { pointAt } from "../../state/selection";
import { timeLimit } from "../../state/settings";
import { useAnswer } from "../asking";
import { DerivationFigure } from "../derivation/DerivationFigure";
import { Failed, Placeholder, Waiting } from "../Placeholder";
import { Prose } from "../Prose";

const FIRST_LIMIT = 1000;

interface GoalsProps {
  proof: CertificateView;
  shown: number;
  source: string;
  onGoal: (goal: number) => void;
}

function Goals({ proof: { goals, first_goal, goal_count }, shown, source, onGoal }: GoalsProps) {
  const list = useRef<HTMLOListElement>(null);
  useLayoutEffect(() => {
    const current = list.current?.querySelector<HTMLElement>('[aria-current="true"]');
    if (!list.current || !current) return;
    const { scrollTop, clientHeight } = list.current;
    const top = current.offsetTop;
    if (top < scrollTop || top + current.offsetHeight > scrollTop + clientHeight)
      list.current.scrollTop = top - clientHeight / 3;
  }, [shown]);
  const end = first_goal + goals.length;
  const beyond = (amount: number, goal: number, where: string) =>
    amount > 0 && (
      <li>
        <button class="link" onClick={() => onGoal(goal)}>
          {amount.toLocaleString("en")} {where}
        </button>
      </li>
    );
  return (
    <ol class="goals" aria-label="Goals" ref={list}>
      {beyond(first_goal, first_goal - 1, "earlier")}
      {goals.map(({ subject, type, location }, index) => (
        <li key={first_goal + index}>
          <button
            aria-current={first_goal + index === shown}
            onClick={() => {
              onGoal(first_goal + index);
              pointAt(location, source);
            }}
          >
            <span class="quiet">{first_goal + index}</span>
            <span>
              <strong>{subject}</strong> : <span class="type">{type}</span>
            </span>
          </button>
        </li>
      ))}
      {beyond(goal_count - end, end, "later")}
    </ol>
  );
}

interface ProofProps {
  text: string;
  language: Language;
  engine: Engine;
  heading: string;
  /** What this language says of a judgement that is marked as stuck. */
  stuck?: string;
}

export function Proof({ text, language, engine, heading, stuck }: ProofProps) {
  const [wanted, setWanted] = useState({ goal: 0, limit: FIRST_LIMIT });
  const onGoal = (goal: number) => setWanted({ goal, limit: FIRST_LIMIT });
  useLinkedPosition(wanted.goal, onGoal);
  const seconds = timeLimit.value;
  const { answered, retry, stop } = useAnswer({
    kind: "derive",
    text,
    language,
    engine,
    seconds,
    ...wanted,
  });
  if (!answered) return <Waiting stop={stop} />;
  const { request, answer } = answered;
  if (answer.kind === "failure") return <Failed failure={answer} retry={retry} />;
  if ("Err" in answer.proof)
    return (
      <Placeholder title="No derivation">
        <p>
          <Prose text={answer.proof.Err} />
        </p>
        {request.goal > 0 && <button onClick={() => onGoal(0)}>Back to the first goal</button>}
      </Placeholder>
    );

  const proof = answer.proof.Ok;
  const isStuck = proof.derivation.judgements.some(({ mark }) => mark === "stuck");
  return (
    <div class="proof">
      <section class="certificate" aria-label="The certificate">
        <div>
          <h2>{heading}</h2>
          <p>
            <Prose text={proof.caption} />
          </p>
        </div>
        <Goals proof={proof} shown={request.goal} source={request.text} onGoal={onGoal} />
      </section>
      <DerivationFigure
        title={`Derivation of goal ${request.goal}`}
        derivation={proof.derivation}
        id={request.goal}
        source={request.text}
        scene={request.goal}
        stuck={stuck}
        caption={
          <>
            {stuck !== undefined && isStuck && (
              <Key entries={[["plate open stuck", `${stuck}.`]]} />
            )}
            Select a judgement to see its source, to fold it, or to follow a blue rule to the goal
            that it uses.
          </>
        }
        showMore={() => setWanted({ goal: request.goal, limit: request.limit * 4 })}
        follow={(goal) => ({ label: `Go to goal ${goal}`, run: () => onGoal(goal) })}
      />
    </div>
  );
}

export function ProofView() {
  const checked = result.value;
  const { engine, evidence, summary } = report.value ?? {};
  if (running.value) return <Waiting />;
  if (checked && engine && evidence)
    return (
      <Proof
        key={checked}
        text={checked.text}
        language={draft.value.language}
        engine={engine}
        heading={`The certificate, by ${engine}`}
      />
    );
  return (
    <Placeholder title="No proof yet">
      <p>
        <Prose text={summary ?? "A proof comes with a verdict, and this text has none."} />
      </p>
      <button onClick={check}>Check it now</button>
    </Placeholder>
  );
}
