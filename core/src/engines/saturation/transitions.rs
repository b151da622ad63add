//! The transition function on whole sets of states, forwards and backwards.

use super::sets::{Set, Sets};
use super::values::Value;
use crate::hors::automaton::{Automaton, Formula, State};
use crate::hors::scheme::{Scheme, TerminalId};
use crate::ids::Table;

/// One terminal's transitions. Most hand a state down unchanged, and those cost one bit operation.
pub struct Transitions<'a> {
    /// The states without a transition.
    stuck: Set,
    /// For each child, the states that read it in the same state.
    unchanged: Vec<Set>,
    /// A state, a child, and the other state that it is read in.
    changed: Vec<(State, usize, State)>,
    /// The transitions that hold a choice.
    choices: Vec<(State, &'a Formula)>,
}

pub fn compile<'a>(
    scheme: &Scheme,
    automaton: &'a Automaton,
    sets: &mut Sets,
) -> Table<TerminalId, Transitions<'a>> {
    let all = sets.collect(0..automaton.states.len() as u32);
    let compile = |(terminal, row): (TerminalId, &'a Vec<(State, Formula)>)| {
        let moving =
            sets.collect(row.iter().filter(|(_, formula)| !formula.is_false()).map(|(q, _)| q.0));
        let mut transitions = Transitions {
            stuck: sets.difference(all, moving),
            unchanged: vec![Set::EMPTY; scheme.terminals[terminal].arity as usize],
            changed: Vec::new(),
            choices: Vec::new(),
        };
        for &(state, ref formula) in row {
            if !formula.is_conjunctive() {
                transitions.choices.push((state, formula));
                continue;
            }
            formula.children(&mut |child, next| {
                if next == state {
                    sets.insert(&mut transitions.unchanged[child as usize], state.0);
                } else {
                    transitions.changed.push((state, child as usize, next));
                }
            });
        }
        transitions
    };
    automaton.transitions.iter().map(compile).collect()
}

impl Transitions<'_> {
    pub fn size(&self) -> usize {
        self.changed.len() / 8 + self.choices.len()
    }

    /// The states that reject a node, given those that reject its children.
    pub fn rejecting(&self, children: &[Value], sets: &mut Sets) -> Set {
        let mut rejecting = self.stuck;
        if children.iter().all(|&child| child == Value::NOTHING) {
            return rejecting;
        }
        for (child, &unchanged) in children.iter().zip(&self.unchanged) {
            let inherited = sets.intersection(child.set(), unchanged);
            sets.grow(&mut rejecting, inherited);
        }
        for &(state, child, next) in &self.changed {
            if sets.contains(children[child].set(), next.0) {
                sets.insert(&mut rejecting, state.0);
            }
        }
        for &(state, formula) in &self.choices {
            if !formula.holds(&|child, next| !sets.contains(children[child as usize].set(), next.0))
            {
                sets.insert(&mut rejecting, state.0);
            }
        }
        rejecting
    }

    /// For each child, states that must accept it so that the `wanted` states accept the node.
    /// Where the automaton chooses, this is its first way that is not known to fail.
    pub fn demands(
        &self,
        wanted: Set,
        children: &[Value],
        sets: &mut Sets,
        demands: &mut Vec<Set>,
    ) {
        demands.clear();
        demands
            .extend(self.unchanged.iter().map(|&unchanged| sets.intersection(wanted, unchanged)));
        for &(state, child, next) in &self.changed {
            if sets.contains(wanted, state.0) {
                sets.insert(&mut demands[child], next.0);
            }
        }
        let mut chosen = Vec::new();
        for &(_, formula) in self.choices.iter().filter(|(state, _)| sets.contains(wanted, state.0))
        {
            let accepted =
                |child: u32, next: State| !sets.contains(children[child as usize].set(), next.0);
            formula.reasons(true, &accepted, &mut |child, next| chosen.push((child, next)));
        }
        for (child, next) in chosen {
            sets.insert(&mut demands[child as usize], next.0);
        }
    }
}
