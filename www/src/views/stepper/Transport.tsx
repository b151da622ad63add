// The controls that move the stepper.

import { signal } from "@preact/signals";
import { useEffect, useLayoutEffect, useMemo } from "preact/hooks";
import type { Moment } from "../../core/generated/Moment";
import type { Procedure } from "../../core/generated/Procedure";
import { count } from "../../format";
import { go, nonterminals, playing, progress, stopMoving } from "../../state/stepper";
import { Icon } from "../Icon";
import {
  FIRST_GOAL,
  goal,
  moveByHand,
  onStepperKey,
  PLAY,
  RUN_UNTIL,
  TRANSPORT,
  type Command,
  type Goal,
} from "./commands";
import { PROCEDURES } from "./procedures";
import { Switches } from "./Switches";

const MILLISECONDS_A_STEP = { Slow: 2500, Steady: 1000, Brisk: 300, Fast: 40 };

const pace = signal(MILLISECONDS_A_STEP.Steady);

function CommandButton({ command }: { command: Command }) {
  const pauses = command === PLAY && playing.value;
  const label = pauses ? "Pause" : command.label;
  return (
    <button
      class={command === PLAY ? "primary" : undefined}
      aria-label={label}
      aria-keyshortcuts={command.key}
      title={label}
      onClick={command.run}
    >
      <Icon name={pauses ? "pause" : command.icon} />
      <kbd aria-hidden="true">{command.cap}</kbd>
    </button>
  );
}

function Scrubber({ moment: { position, known, round, outcome } }: { moment: Moment }) {
  const figure = (amount: number) => amount.toLocaleString("en");
  return (
    <div class="scrubber">
      <p class="position">
        <strong>Step {figure(position)}</strong> of {figure(known)}
        {!outcome && " so far"} · round {figure(round)}
      </p>
      <input
        type="range"
        aria-label="Step"
        min={0}
        max={known}
        value={position}
        onInput={({ currentTarget }) =>
          moveByHand({ kind: "to", position: currentTarget.valueAsNumber })
        }
      />
    </div>
  );
}

const nameOf = (it: Goal) => (it.kind === "untilRule" ? `rule ${it.nonterminal}` : it.procedure);

function Until() {
  // A scheme can have thousands of names, which must not be drawn again at each step.
  const { goals, options } = useMemo(() => {
    const procedures = Object.keys(PROCEDURES).map((procedure): Goal => ({
      kind: "untilProcedure",
      procedure: procedure as Procedure,
    }));
    const rules = nonterminals.value.map((nonterminal): Goal => ({
      kind: "untilRule",
      nonterminal,
    }));
    const group = (label: string, members: Goal[]) => (
      <optgroup label={label}>
        {members.map((member) => (
          <option>{nameOf(member)}</option>
        ))}
      </optgroup>
    );
    const options = [group("Procedures", procedures), group("Rules", rules)];
    return { goals: [...procedures, ...rules], options };
  }, [nonterminals.value]);
  useLayoutEffect(() => {
    if (!goals.map(nameOf).includes(nameOf(goal.value))) goal.value = FIRST_GOAL;
  }, [goals]);
  return (
    <div class="until">
      <button aria-keyshortcuts={RUN_UNTIL.key} onClick={RUN_UNTIL.run}>
        {RUN_UNTIL.label} <kbd aria-hidden="true">{RUN_UNTIL.cap}</kbd>
      </button>
      <select
        aria-label="Where to stop"
        value={nameOf(goal.value)}
        onChange={({ currentTarget }) =>
          (goal.value = goals[currentTarget.selectedIndex] ?? FIRST_GOAL)
        }
      >
        {options}
      </select>
    </div>
  );
}

function Pace() {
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

function Underway() {
  if (!progress.value) return null;
  return (
    <p class="underway">
      <span class="badge spinner" /> Running for{" "}
      {count(Math.ceil(progress.value.seconds), "second")}
      <button onClick={stopMoving}>Stop running</button>
    </p>
  );
}

export function Transport({ moment }: { moment: Moment }) {
  useLayoutEffect(() => {
    addEventListener("keydown", onStepperKey);
    return () => removeEventListener("keydown", onStepperKey);
  }, []);
  useEffect(() => {
    if (!playing.value) return undefined;
    const timer = setInterval(() => go({ kind: "by", steps: 1 }), pace.value);
    return () => clearInterval(timer);
  }, [playing.value, pace.value]);

  return (
    <div class="transport" role="group" aria-label="Stepper">
      <div class="moves">
        {TRANSPORT.map((command) => (
          <CommandButton key={command.key} command={command} />
        ))}
      </div>
      <Scrubber moment={moment} />
      <div class="choices">
        <Pace />
        <Until />
        <Switches />
      </div>
      <Underway />
    </div>
  );
}
