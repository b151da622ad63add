// Counterexample-guided refinement, one round at a time.

import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { Refinement } from "../../core/generated/Refinement";
import type { RefinementRound } from "../../core/generated/RefinementRound";
import type { RoundOutcome } from "../../core/generated/RoundOutcome";
import { count } from "../../format";
import { destination, playing, type Move } from "../../state/playing";
import { usePaged } from "../paging";
import { Line } from "../program/FailingRun";
import { Prose } from "../Prose";
import { TITLES } from "../result/Status";
import { Transport } from "../transport/Transport";
import { FilledProgram } from "./FilledProgram";

const OUTCOMES: Record<RoundOutcome, string> = {
  typed: "Typed",
  real: "Real counterexample",
  refined: "Refined",
  unrefuted: "Not ruled out",
  undecided: "Undecided",
};

interface EventsProps {
  round: RefinementRound;
  onMoreEvents: () => void;
}

function Counterexample({ round, onMoreEvents }: EventsProps): JSX.Element {
  const { shown, more } = usePaged(round.counterexample);
  return (
    <section aria-label="Counterexample" tabIndex={0}>
      <h2>
        Counterexample
        {shown.length > 0 && <span class="quiet">what the types cannot rule out</span>}
      </h2>
      {shown.length === 0 && <p class="quiet">None in this round.</p>}
      <ol class="course">
        {shown.map(({ sentence, location }) => (
          <li>
            <Prose text={sentence} /> <Line location={location} />
          </li>
        ))}
      </ol>
      {more}
      {!more && round.hidden_events > 0 && (
        <button class="link more" onClick={onMoreEvents}>
          Cut for size: show {count(round.hidden_events, "more event")}
        </button>
      )}
    </section>
  );
}

function Predicates({ round }: { round: RefinementRound }): JSX.Element {
  const { shown, more } = usePaged(round.predicates);
  return (
    <section class="predicates" aria-label="New predicates" tabIndex={0}>
      <h2>New predicates</h2>
      {round.predicates.length === 0 && <p class="quiet">None in this round.</p>}
      <ul class="course">
        {shown.map(({ subject, type, location }) => (
          <li>
            Of {subject}: <code>{type}</code> <Line location={location} />
          </li>
        ))}
      </ul>
      {more}
    </section>
  );
}

interface Props {
  refinement: Refinement;
  onMoreEvents: () => void;
}

export function Rounds({ refinement: { rounds, report }, onMoreEvents }: Props): JSX.Element {
  const [wanted, setWanted] = useState(1);
  const within = (sought: number): number => Math.max(1, Math.min(sought, rounds.length));
  const position = within(wanted);
  const round = rounds[position - 1];
  if (!round) return <></>;
  const onMove = (move: Move): void =>
    setWanted((from) => within(destination(move, within(from), rounds.length)));
  return (
    <div class="stepping refining">
      <Transport noun="Round" first={1} length={rounds.length} {...{ position, onMove }} />
      <section
        class={`narration ${round.outcome}`}
        aria-label="This round"
        aria-live={playing.value ? "off" : "polite"}
        tabIndex={0}
      >
        <p>
          <span class="procedure">{OUTCOMES[round.outcome]}</span>
          <Prose text={round.sentence} />
        </p>
        {position === rounds.length && (
          <p class={`conclusion ${report.verdict}`}>
            <strong>{TITLES[report.verdict]}.</strong> <Prose text={report.summary} />
          </p>
        )}
      </section>
      <div class="panels" key={position}>
        <FilledProgram round={round} before={rounds[position - 2]} />
        <Counterexample {...{ round, onMoreEvents }} />
        <Predicates round={round} />
      </div>
    </div>
  );
}
