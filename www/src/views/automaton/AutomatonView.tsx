import { useMemo, useState } from "preact/hooks";
import type { AutomatonView as Automaton } from "../../core/generated/AutomatonView";
import type { Explanation } from "../../core/generated/Explanation";
import { Figure } from "../../figures/Figure";
import { Key } from "../../figures/Key";
import { diagnostics } from "../../state/analysis";
import { text as presentText } from "../../state/draft";
import { explanationOf } from "../../state/run";
import { settledText } from "../../state/views";
import { useAnswer } from "../asking";
import { Failed, Placeholder, Refused, Waiting } from "../Placeholder";
import { drawAutomaton } from "./drawing";
import { firstOpenness, shownStates, TRANSITIONS_AT_ONCE } from "./selecting";

const LINES = [
  ["arrow reads", "reads a terminal"],
  ["arrow child", "the state of child 1, 2, …"],
] as const;
const EITHER = ["arrow child either", "one dashed arrow is enough"] as const;
const FALSE = ["plate stuck", "rejects"] as const;
const USED = ["plate refuted", "on the counterexample"] as const;

/** Each state with a terminal that it reads in the counterexample. */
function readingsIn(explanation: Explanation | null): Set<string> {
  if (explanation?.kind === "path")
    return new Set(
      explanation.steps.flatMap(({ state, terminal }) =>
        state.split(", ").map((one) => `${one} ${terminal}`),
      ),
    );
  if (explanation?.kind !== "tree") return new Set();
  return new Set(
    explanation.nodes.flatMap(({ states, terminal }) => states.map((one) => `${one} ${terminal}`)),
  );
}

function Diagram({ automaton, text }: { automaton: Automaton; text: string }) {
  const { states, transitions } = automaton;
  const [openness, setOpenness] = useState(() => firstOpenness(automaton));
  const explanation = explanationOf(text);

  function open(...opened: number[]): void {
    const wider = new Map(openness);
    for (const state of opened) wider.set(state, (openness.get(state) ?? 0) + TRANSITIONS_AT_ONCE);
    setOpenness(wider);
  }

  const { absent, readings, drawing } = useMemo(() => {
    const shown = shownStates(automaton, openness);
    const present = new Set(shown.map(({ state }) => state));
    const readings = readingsIn(explanation);
    const drawing = drawAutomaton(
      states,
      shown,
      ({ state, terminal }) => readings.has(`${states[state] ?? ""} ${terminal}`),
      open,
    );
    return { absent: [...states.keys()].filter((state) => !present.has(state)), readings, drawing };
  }, [openness, explanation]);

  const entries = [
    ...LINES,
    ...(transitions.some(({ ways }) => ways.length > 1) ? [EITHER] : []),
    ...(transitions.some(({ ways }) => ways.length === 0) ? [FALSE] : []),
    ...(readings.size > 0 ? [USED] : []),
  ];
  return (
    <Figure
      title="The automaton"
      name="automaton"
      drawing={drawing}
      source={text}
      tools={
        absent.length > 0 && (
          <button class="link" onClick={() => open(...absent.slice(0, 1))}>
            {states.length - absent.length} of {states.length} states: show more
          </button>
        )
      }
      caption={<Key entries={entries} />}
    />
  );
}

export function AutomatonView() {
  const { answered, retry, stop } = useAnswer({ kind: "automaton", text: settledText.value });
  if (!answered) return <Waiting stop={stop} />;
  const { request, answer } = answered;
  if (answer.kind === "failure") return <Failed failure={answer} retry={retry} />;
  if (answer.automaton)
    return <Diagram key={request.text} automaton={answer.automaton} text={request.text} />;
  if (diagnostics.value?.length)
    return (
      <Refused title="No automaton" diagnostics={diagnostics.value} source={presentText.value} />
    );
  return (
    <Placeholder title="No automaton">
      <p>The diagram needs a scheme and an automaton, both without errors.</p>
    </Placeholder>
  );
}
