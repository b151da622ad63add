//! Checks a counterexample: the scheme really makes it, and the automaton has no run on it.

use fixedbitset::FixedBitSet;

use super::{Refusal, refuse};
use crate::budget::Budget;
use crate::hors::automaton::{Automaton, State};
use crate::hors::evidence::{Witness, WitnessId};
use crate::hors::reduce::{Event, Machine};
use crate::hors::scheme::{NodeId, Scheme};
use crate::ids::{Id, Table};
use crate::source::quoted;

/// For each node of a witness, the occurrence of the terminal that made it.
pub type Replayed = Table<WitnessId, NodeId>;

pub fn check(
    scheme: &Scheme,
    automaton: &Automaton,
    witness: &Witness,
    budget: &mut Budget,
) -> Result<(), Refusal> {
    replay(scheme, witness, budget)?;
    // A missing child is accepted from every state, so whatever stands there, rejection stays.
    let mut accepting = Table::filled(witness.len(), FixedBitSet::new());
    for (id, node) in witness.iter().rev() {
        budget.spend(automaton.states.len())?;
        let accepted = |child: u32, state: State| {
            node.children[child as usize]
                .is_none_or(|child| accepting[child].contains(state.index()))
        };
        let states =
            automaton.states.ids().filter(|&q| automaton.delta(q, node.terminal).holds(&accepted));
        accepting[id] = states.map(State::index).collect();
    }
    if accepting[WitnessId(0)].contains(Automaton::INITIAL.index()) {
        return refuse("the automaton does not reject the counterexample");
    }
    Ok(())
}

/// Reduces the scheme with the witness's choices, and confirms each of its nodes.
pub fn replay(
    scheme: &Scheme,
    witness: &Witness,
    budget: &mut Budget,
) -> Result<Replayed, Refusal> {
    let mut machine = Machine::new(scheme);
    let mut threads = Table::filled(witness.len(), None);
    let Some(root) = threads.values_mut().next() else {
        return refuse("the counterexample is empty");
    };
    *root = Some(machine.start());
    let mut occurrences = Replayed::default();
    for (id, node) in witness.iter() {
        let wrong =
            |problem: &str| refuse(format!("node {} of the counterexample {problem}", id.0));
        let Some(mut thread) = threads[id].take() else { return wrong("has no parent") };
        let mut choices = node.choices.iter();
        let (terminal, occurrence, children) = loop {
            let (event, work) = machine.step(&mut thread);
            budget.spend(work)?;
            match event {
                Event::Reduced => {}
                Event::Choice(f) => match choices.next() {
                    Some(&rule) if rule < scheme.nonterminals[f].rules.len => {
                        machine.choose(&mut thread, rule)
                    }
                    _ => {
                        return wrong(&format!(
                            "picks no rule of {}",
                            quoted(&scheme.nonterminals[f].name)
                        ));
                    }
                },
                Event::Terminal { terminal, node, children } => break (terminal, node, children),
            }
        };
        if terminal != node.terminal {
            return wrong(&format!(
                "is {} in the scheme's tree",
                quoted(&scheme.terminals[terminal].name)
            ));
        }
        if choices.next().is_some() || children.len() != node.children.len() {
            return wrong("has too many choices, or the wrong number of children");
        }
        for (child, thread) in node.children.iter().zip(children) {
            match *child {
                None => {}
                Some(child) if child > id && matches!(threads.get(child), Some(None)) => {
                    threads[child] = Some(thread);
                }
                Some(_) => return wrong("has a child that is not a later node of its own"),
            }
        }
        occurrences.push(occurrence);
    }
    Ok(occurrences)
}
