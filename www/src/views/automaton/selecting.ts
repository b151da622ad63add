// Which transitions the diagram shows. A large automaton is opened state by state.

import type { AutomatonView } from "../../core/generated/AutomatonView";
import type { TransitionView } from "../../core/generated/TransitionView";

const TRANSITIONS_AT_FIRST = 60;
export const TRANSITIONS_AT_ONCE = 24;

/** For each state, how many of its transitions are shown. */
export type Openness = ReadonlyMap<number, number>;

/** Transitions that lead to the same states in the same ways share their arrows. */
type Bundle = [TransitionView, ...TransitionView[]];

export interface ShownState {
  state: number;
  bundles: Bundle[];
  hidden: number;
}

function byState({ states, transitions }: AutomatonView): TransitionView[][] {
  const lists = states.map((): TransitionView[] => []);
  for (const transition of transitions) lists[transition.state]?.push(transition);
  return lists;
}

const targetsOf = ({ ways }: TransitionView) => ways.flat().map(([, state]) => state);

/** Opens the states nearest to the initial one, and then the unreachable, while there is room. */
export function firstOpenness(automaton: AutomatonView): Openness {
  const lists = byState(automaton);
  const reached = new Set([0]);
  for (const state of reached)
    for (const target of lists[state]?.flatMap(targetsOf) ?? []) reached.add(target);
  const openness = new Map<number, number>();
  let room = TRANSITIONS_AT_FIRST;
  for (const state of new Set([...reached, ...lists.keys()])) {
    const amount = Math.min(lists[state]?.length ?? 0, TRANSITIONS_AT_ONCE);
    room -= Math.max(1, amount);
    if (room < 0) break;
    openness.set(state, amount);
  }
  return openness;
}

export function shownStates(automaton: AutomatonView, openness: Openness): ShownState[] {
  const lists = byState(automaton);
  const states = new Set(openness.keys());
  const shown: ShownState[] = [];
  for (const state of states) {
    const all = lists[state] ?? [];
    const transitions = all.slice(0, openness.get(state) ?? 0);
    const bundles = new Map<string, Bundle>();
    for (const transition of transitions) {
      const ways = transition.more_ways ? transition.text : JSON.stringify(transition.ways);
      const others = bundles.get(ways);
      bundles.set(ways, others ? [...others, transition] : [transition]);
      for (const target of targetsOf(transition)) states.add(target);
    }
    shown.push({ state, bundles: [...bundles.values()], hidden: all.length - transitions.length });
  }
  return shown;
}
