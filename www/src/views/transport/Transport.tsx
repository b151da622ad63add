// The controls of any stepping: buttons, keys, play and the scrubber. It knows no language.

import { signal } from "@preact/signals";
import type { ComponentChildren, JSX } from "preact";
import { useEffect, useLayoutEffect, useRef } from "preact/hooks";
import { playing, type Move } from "../../state/playing";
import { useLinkedPosition } from "../../state/position";
import { Icon, type IconName } from "../Icon";
import { byHand, obey, type Command } from "./commands";
import { Scrubber, type Mark } from "./Scrubber";

const MILLISECONDS_A_STEP = { Slow: 2500, Steady: 1000, Brisk: 300, Fast: 40 };

const pace = signal(MILLISECONDS_A_STEP.Steady);

function MoveButton({ command }: { command: Command }): JSX.Element {
  return (
    <button
      class={command.key === "P" ? "primary" : undefined}
      aria-label={command.label}
      aria-keyshortcuts={command.key}
      title={command.label}
      onClick={command.run}
    >
      <Icon name={command.icon} />
      <kbd aria-hidden="true">{command.cap}</kbd>
    </button>
  );
}

/** For one of a transport's further `commands`. */
export function CommandButton({ command }: { command: Command }): JSX.Element {
  return (
    <button aria-keyshortcuts={command.key} onClick={byHand(command).run}>
      {command.label} <kbd aria-hidden="true">{command.cap}</kbd>
    </button>
  );
}

function Pace(): JSX.Element {
  return (
    <select
      aria-label="Pace of play"
      title="Pace of play"
      value={pace.value}
      onChange={({ currentTarget }) => (pace.value = Number(currentTarget.value))}
    >
      {Object.entries(MILLISECONDS_A_STEP).map(([name, milliseconds]) => (
        <option value={milliseconds}>{name}</option>
      ))}
    </select>
  );
}

interface Props {
  /** What a position is called, if not a step. */
  noun?: string;
  /** The first position, if not 0. */
  first?: number;
  position: number;
  length: number;
  /** The run may go on beyond `length`. */
  unfinished?: boolean;
  /** Said after the position. */
  remark?: string;
  marks?: readonly Mark[];
  onMove: (move: Move) => void;
  /** Longer moves, whose buttons stand beside those of a step. */
  strides?: { back: Command; forward: Command };
  /** Further commands whose keys are to work. Their buttons are among the children. */
  commands?: readonly Command[];
  children?: ComponentChildren;
}

export function Transport(props: Props): JSX.Element {
  const {
    first = 0,
    position,
    length,
    unfinished = false,
    remark,
    marks = [],
    onMove,
    strides,
  } = props;
  const atEnd = !unfinished && position === length;
  const moving = (label: string, icon: IconName, key: string, cap: string, move: Move): Command =>
    byHand({ label, icon, key, cap, run: () => onMove(move) });
  const play: Command = {
    ...(playing.value ? { label: "Pause", icon: "pause" } : { label: "Play", icon: "play" }),
    key: "P",
    cap: "P",
    run: () => {
      if (!playing.value && atEnd) onMove({ kind: "to", position: 0 });
      playing.value = !playing.value && (unfinished || length > first);
    },
  };
  const moves = [
    moving("To the start", "first", "Home", "Home", { kind: "to", position: 0 }),
    ...(strides ? [byHand(strides.back)] : []),
    moving("A step back", "back", "ArrowLeft", "←", { kind: "by", steps: -1 }),
    play,
    moving("A step forward", "forward", "ArrowRight", "→", { kind: "by", steps: 1 }),
    ...(strides ? [byHand(strides.forward)] : []),
    moving("To the end", "last", "End", "End", { kind: "to", position: Infinity }),
  ];

  // The listener and the timer outlast a step, and must not act on an earlier one.
  const present = { onMove, commands: [...moves, ...(props.commands ?? []).map(byHand)] };
  const latest = useRef(present);
  latest.current = present;
  useLayoutEffect(() => {
    const onKey = (event: KeyboardEvent): void => obey(event, latest.current.commands);
    addEventListener("keydown", onKey);
    return () => {
      removeEventListener("keydown", onKey);
      playing.value = false;
    };
  }, []);
  useLayoutEffect(() => {
    if (atEnd) playing.value = false;
  }, [atEnd]);
  useEffect(() => {
    if (!playing.value) return undefined;
    const timer = setInterval(() => latest.current.onMove({ kind: "by", steps: 1 }), pace.value);
    return () => clearInterval(timer);
  }, [playing.value, pace.value]);

  function onSeek(sought: number): void {
    playing.value = false;
    onMove({ kind: "to", position: sought });
  }
  useLinkedPosition(position, onSeek);

  return (
    <div class="transport" role="group" aria-label="Stepper">
      <div class="moves">
        {moves.map((command) => (
          <MoveButton key={command.key} command={command} />
        ))}
      </div>
      <Scrubber
        noun={props.noun ?? "Step"}
        {...{ first, position, length, marks, onSeek }}
        remark={`${unfinished ? " so far" : ""}${remark === undefined ? "" : ` · ${remark}`}`}
      />
      <div class="choices">
        <Pace />
        {props.children}
      </div>
    </div>
  );
}
