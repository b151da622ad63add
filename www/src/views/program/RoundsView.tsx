// The two environments of the direct engine, round by round.

import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { RoundMember } from "../../core/generated/RoundMember";
import type { RoundRow } from "../../core/generated/RoundRow";
import type { Rounds } from "../../core/generated/Rounds";
import { count } from "../../format";
import { draft } from "../../state/draft";
import { destination, playing, type Move } from "../../state/playing";
import { timeLimit } from "../../state/settings";
import { settledText } from "../../state/views";
import { useAnswer } from "../asking";
import { usePaged } from "../paging";
import { Failed, Waiting } from "../Placeholder";
import { Prose } from "../Prose";
import { Typings } from "../result/Typings";
import { LinkedSource, SourceLink } from "../SourceLink";
import { Transport } from "../transport/Transport";
import { Unavailable } from "./Unavailable";

/** Of the members that a round leaves alone, a row shows only the latest. */
const MOST_UNCHANGED = 8;
const MOST_CHANGED = 24;

function Member({ member, round }: { member: RoundMember; round: number }): JSX.Element {
  if (member.superseded === round) return <del title="superseded">{member.text}</del>;
  return member.found === round ? <ins title="new">{member.text}</ins> : <span>{member.text}</span>;
}

function Members({ members, round }: { members: RoundMember[]; round: number }): JSX.Element {
  const isChanged = (it: RoundMember): boolean => it.found === round || it.superseded === round;
  const shown = [
    ...members.filter((it) => !isChanged(it)).slice(-MOST_UNCHANGED),
    ...members.filter(isChanged).slice(0, MOST_CHANGED),
  ];
  const more = members.length - shown.length;
  return (
    <ul class="members">
      {shown.map((member) => (
        <li>
          <Member member={member} round={round} />
        </li>
      ))}
      {more > 0 && <li class="quiet">and {more.toLocaleString("en")} more</li>}
    </ul>
  );
}

interface EnvironmentProps {
  label: string;
  symbol: JSX.Element;
  rows: RoundRow[];
  round: number;
}

function Environment({ label, symbol, rows, round }: EnvironmentProps): JSX.Element {
  const isPresent = (it: RoundMember): boolean =>
    it.found <= round && (it.superseded ?? round) >= round;
  const present = rows.map((row) => ({ ...row, members: row.members.filter(isPresent) }));
  const { shown, more } = usePaged(present.filter(({ members }) => members.length > 0));
  return (
    <section aria-label={label} tabIndex={0}>
      <h2>
        {symbol} <span class="quiet">{label}</span>
      </h2>
      {shown.length === 0 && <p class="quiet">Nothing yet.</p>}
      <table class="typings">
        <tbody>
          {shown.map(({ name, location, members }) => (
            <tr>
              <th scope="row">
                <SourceLink location={location}>{name}</SourceLink>
              </th>
              <td>
                <Members members={members} round={round} />
              </td>
            </tr>
          ))}
        </tbody>
      </table>
      {more}
    </section>
  );
}

function account(rounds: Rounds, round: number): string {
  const found = (rows: RoundRow[]): number =>
    rows.flatMap(({ members }) => members).filter((it) => it.found === round).length;
  const flow =
    round >= (rounds.cut_in ?? Infinity)
      ? "There are too many types to list from here on."
      : `With Γ as it stands, δ gains ${count(found(rounds.arguments), "argument type")}.`;
  if (round === rounds.last)
    return rounds.is_safe
      ? `${flow} Γ does not grow, and the main term does not have the type \`fail\`: the program is safe.`
      : `${flow} The main term now has the type \`fail\`: the program is unsafe.`;
  if (round >= (rounds.cut_in ?? Infinity)) return flow;
  return `${flow} Typing each definition for its arguments adds ${count(found(rounds.functions), "arrow")} to Γ.`;
}

function Saturation({ rounds }: { rounds: Rounds }): JSX.Element {
  const [wanted, setWanted] = useState(0);
  const round = Math.min(wanted, rounds.last);
  const onMove = (move: Move): void => setWanted(destination(move, round, rounds.last));
  const isFinal = round === rounds.last && !rounds.is_safe;
  return (
    <div class="stepping replaying">
      <Transport noun="Round" position={round} length={rounds.last} onMove={onMove} />
      <section
        class="narration"
        aria-label="This round"
        aria-live={playing.value ? "off" : "polite"}
        tabIndex={0}
      >
        <p>
          <Prose text={account(rounds, round)} />
        </p>
      </section>
      <div class="panels">
        <Environment
          label="Arguments"
          symbol={
            <>
              δ<sub>{round}</sub>
            </>
          }
          rows={rounds.arguments}
          round={round}
        />
        <Environment
          label="Definitions"
          symbol={
            <>
              Γ<sub>{isFinal ? round : round + 1}</sub>
            </>
          }
          rows={rounds.functions}
          round={round}
        />
        {rounds.abbreviations.length > 0 && (
          <section class="wide" aria-label="Abbreviations" tabIndex={0}>
            <h2>where</h2>
            <Typings typings={rounds.abbreviations} relation="=" />
          </section>
        )}
      </div>
    </div>
  );
}

export function RoundsView(): JSX.Element {
  const { answered, retry, stop } = useAnswer({
    kind: "rounds",
    text: settledText.value,
    language: draft.value.language,
    seconds: timeLimit.value,
  });
  if (!answered) return <Waiting stop={stop} />;
  const { request, answer } = answered;
  if (answer.kind === "failure") return <Failed failure={answer} retry={retry} />;
  if ("Err" in answer.rounds) return <Unavailable title="No rounds" cause={answer.rounds.Err} />;
  return (
    <LinkedSource.Provider value={request.text}>
      <Saturation key={request.text} rounds={answer.rounds.Ok} />
    </LinkedSource.Provider>
  );
}
