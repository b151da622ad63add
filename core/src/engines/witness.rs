//! Unfolds an engine's proof of rejection into a piece of the tree.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use crate::budget::{Budget, Stop};
use crate::hors::automaton::{Automaton, State};
use crate::hors::evidence::{Witness, WitnessId, WitnessNode};
use crate::hors::scheme::{Scheme, TerminalId};

/// The way from one node of a counterexample to the next can be a tower of exponentials long.
pub const STEPS_PER_NODE: usize = 20;

/// A proof of rejection, which can be followed from one terminal to the next.
pub trait Refutation {
    /// A closed term.
    type Subtree;

    fn root(&mut self) -> Self::Subtree;

    /// Follows the proof that the subtree is rejected from the state, while fuel lasts.
    fn follow(
        &mut self,
        subtree: Self::Subtree,
        state: State,
        fuel: &mut usize,
    ) -> Option<Found<Self::Subtree>>;
}

pub struct Found<Subtree> {
    pub terminal: TerminalId,
    pub choices: Vec<u32>,
    /// Enough rejected children to reject this node.
    pub rejected: Vec<(u32, State, Subtree)>,
}

pub struct Unfolded {
    pub witness: Witness,
    /// False if it was too large, or if the proof reads two different trees at one place.
    pub complete: bool,
}

pub fn unfold(
    scheme: &Scheme,
    proof: &mut impl Refutation,
    budget: &mut Budget,
) -> Result<Unfolded, Stop> {
    let mut witness = Witness::default();
    let mut pending =
        VecDeque::from([(None::<(WitnessId, usize)>, Automaton::INITIAL, proof.root())]);
    let mut seen = FxHashSet::default();
    let most_nodes = budget.counterexample_nodes;
    let mut fuel = STEPS_PER_NODE * most_nodes;
    while let Some((place, state, subtree)) = pending.pop_front() {
        let before = fuel;
        let found = proof.follow(subtree, state, &mut fuel).filter(|_| witness.len() < most_nodes);
        budget.spend(before - fuel)?;
        let Some(Found { terminal, choices, rejected }) = found else {
            return Ok(Unfolded { witness, complete: false });
        };
        let id = match place.and_then(|(parent, child)| witness[parent].children[child]) {
            Some(id) if witness[id].choices == choices => id,
            Some(_) => return Ok(Unfolded { witness, complete: false }),
            None => {
                let children = vec![None; scheme.terminals[terminal].arity as usize];
                witness.push(WitnessNode { terminal, choices, children })
            }
        };
        if let Some((parent, child)) = place {
            witness[parent].children[child] = Some(id);
        }
        for (child, state, subtree) in rejected {
            if seen.insert((id, child, state)) {
                pending.push_back((Some((id, child as usize)), state, subtree));
            }
        }
    }
    Ok(Unfolded { witness, complete: true })
}
