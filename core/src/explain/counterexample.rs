//! A counterexample as a path, or as a tree where the automaton chooses.

use super::Subject;
use crate::engines::Move;
use crate::hors::automaton::{Automaton, State};
use crate::hors::checker::Replayed;
use crate::hors::evidence::{Witness, WitnessId};
use crate::ids::Table;
use crate::report::{Explanation, PathStep, TreeNode};
use crate::source::{plural, quoted};

/// How many nodes are shown of a counterexample that is not whole anyway.
const MOST_OF_A_BEGINNING: usize = 200;

pub fn counterexample(subject: Subject, witness: &Witness, replayed: &Replayed) -> Explanation {
    arrange(subject, witness, replayed, true)
}

/// A sentence on where the counterexample goes wrong.
pub fn failure(shown: Option<&Explanation>) -> String {
    match shown {
        Some(Explanation::Path { steps, complete: true }) => {
            let PathStep { state, terminal, .. } = &steps[steps.len() - 1];
            let place = match steps.len() - 1 {
                0 => "At the root".to_owned(),
                depth => format!("After {}", plural(depth, "node")),
            };
            format!(
                "{place} it is in state {} and cannot read {}.",
                quoted(state),
                quoted(terminal)
            )
        }
        Some(Explanation::Tree { nodes, complete: true }) => {
            format!("It has no run on a top part of {}.", plural(nodes.len(), "node"))
        }
        _ => "The counterexample is too large to unfold.".to_owned(),
    }
}

/// The first nodes of a counterexample that is too large.
pub fn beginning(subject: Subject, witness: &Witness, replayed: &Replayed) -> Explanation {
    let mut shown: Witness = witness.values().take(MOST_OF_A_BEGINNING).cloned().collect();
    for child in shown.values_mut().flat_map(|node| &mut node.children) {
        *child = child.filter(|child| (child.0 as usize) < MOST_OF_A_BEGINNING);
    }
    arrange(subject, &shown, replayed, false)
}

pub fn opening(subject: Subject, moves: &[Move]) -> Explanation {
    let step = |step: &Move| PathStep {
        terminal: subject.scheme.terminals[step.terminal].name.clone(),
        state: subject.automaton.states[step.state].clone(),
        child: step.next.map_or(0, |(child, _)| child + 1),
        choices: Vec::new(),
        location: None,
    };
    let complete = moves.last().is_some_and(|last| last.next.is_none());
    Explanation::Path { steps: moves.iter().map(step).collect(), complete }
}

fn arrange(
    subject: Subject,
    witness: &Witness,
    replayed: &Replayed,
    complete: bool,
) -> Explanation {
    let Subject { source, scheme, automaton } = subject;
    let states = failing_states(automaton, witness, complete);
    let nodes = witness.iter().map(|(id, node)| TreeNode {
        terminal: scheme.terminals[node.terminal].name.clone(),
        states: states[id].iter().map(|&state| automaton.states[state].clone()).collect(),
        children: node.children.iter().map(|child| child.map(|child| child.0)).collect(),
        choices: node.choices.clone(),
        location: Some(source.locate(scheme.nodes[replayed[id]].head_span)),
    });
    if !automaton.is_conjunctive() {
        return Explanation::Tree { nodes: nodes.collect(), complete };
    }
    let steps = nodes.map(|TreeNode { terminal, states, children, choices, location }| {
        let child = children.iter().position(Option::is_some).map_or(0, |index| index as u32 + 1);
        PathStep { terminal, state: states.join(", "), child, choices, location }
    });
    // Where a path is cut, its last node has no child to name.
    Explanation::Path { steps: steps.filter(|step| complete || step.child > 0).collect(), complete }
}

/// For each node, the states that the automaton tries on it; of a whole witness, those that fail.
pub fn failing_states(
    automaton: &Automaton,
    witness: &Witness,
    complete: bool,
) -> Table<WitnessId, Vec<State>> {
    let mut states = Table::filled(witness.len(), Vec::new());
    states.values_mut().take(1).for_each(|root| root.push(Automaton::INITIAL));
    for (id, node) in witness.iter() {
        states[id].sort_unstable();
        states[id].dedup();
        for state in states[id].clone() {
            automaton.delta(state, node.terminal).children(&mut |child, next| {
                node.children[child as usize]
                    .into_iter()
                    .for_each(|child| states[child].push(next));
            });
        }
    }
    for (id, node) in witness.iter().rev().filter(|_| complete) {
        let accepted = |child: u32, q: State| {
            node.children[child as usize].is_none_or(|c| !states[c].contains(&q))
        };
        let failing = states[id]
            .iter()
            .copied()
            .filter(|&q| !automaton.delta(q, node.terminal).holds(&accepted));
        states[id] = failing.collect();
    }
    states
}
