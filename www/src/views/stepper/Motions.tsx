// The transport, with the motions that only the traversal engine has.

import { signal } from "@preact/signals";
import type { JSX } from "preact";
import { useLayoutEffect, useMemo } from "preact/hooks";
import type { Moment } from "../../core/generated/Moment";
import type { Motion } from "../../core/generated/Motion";
import type { Procedure } from "../../core/generated/Procedure";
import { count } from "../../format";
import { go, nonterminals, progress, stopMoving } from "../../state/stepper";
import type { Command } from "../transport/commands";
import { CommandButton, Transport } from "../transport/Transport";
import { PROCEDURES } from "./procedures";
import { Switches } from "./Switches";

type Goal = Extract<Motion, { kind: "untilProcedure" | "untilRule" }>;

const FIRST_GOAL: Goal = { kind: "untilProcedure", procedure: "CloseVar" };
const goal = signal<Goal>(FIRST_GOAL);

const ROUNDS: Record<"back" | "forward", Command> = {
  back: {
    label: "A round back",
    icon: "roundBack",
    key: "Shift+ArrowLeft",
    cap: "⇧ ←",
    run: () => go({ kind: "previousRound" }),
  },
  forward: {
    label: "A round forward",
    icon: "roundForward",
    key: "Shift+ArrowRight",
    cap: "⇧ →",
    run: () => go({ kind: "nextRound" }),
  },
};

const RUN_UNTIL: Command = {
  label: "Run until",
  icon: "roundForward",
  key: "U",
  cap: "U",
  run: () => go(goal.value),
};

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
      <CommandButton command={RUN_UNTIL} />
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

export function Motions({ moment }: { moment: Moment }): JSX.Element {
  return (
    <Transport
      position={moment.position}
      length={moment.known}
      unfinished={!moment.outcome}
      remark={`round ${moment.round.toLocaleString("en")}`}
      onMove={go}
      strides={ROUNDS}
      commands={[RUN_UNTIL]}
    >
      <Until />
      <Switches />
      <Underway />
    </Transport>
  );
}
