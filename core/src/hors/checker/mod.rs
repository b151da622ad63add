//! The independent checker. Every verdict passes through [`check`], which searches for nothing.
//!
//! This folder, the front end and `subsets.rs` are all that a verdict asks anyone to trust. It
//! must not import from `engines`; a test sees to that.

mod facts;
mod types;
mod witness;

pub use facts::substitute;
pub use witness::{Replayed, replay};

use super::automaton::{Automaton, State};
use super::evidence::{Atom, Claim, Evidence};
use super::scheme::{Scheme, TerminalId};
use crate::budget::{Budget, Stop};

#[derive(Debug)]
pub enum Refusal {
    Invalid(String),
    Stopped(Stop),
}

impl From<Stop> for Refusal {
    fn from(stop: Stop) -> Self {
        Refusal::Stopped(stop)
    }
}

fn refuse<T>(reason: impl Into<String>) -> Result<T, Refusal> {
    Err(Refusal::Invalid(reason.into()))
}

pub fn check(
    scheme: &Scheme,
    automaton: &Automaton,
    evidence: &Evidence,
    budget: &mut Budget,
) -> Result<(), Refusal> {
    let rules = Rules { scheme, automaton, claim: evidence.claim() };
    match evidence {
        Evidence::Counterexample(witness) => witness::check(scheme, automaton, witness, budget),
        _ if rules.claim == Claim::Rejected && scheme.has_choice() && !automaton.is_separated() => {
            refuse(
                "both the scheme and the automaton choose, so a derivation may mix several trees",
            )
        }
        Evidence::Types(_, environment) => types::check(rules, environment, budget),
        Evidence::Facts(_, facts) => facts::check(rules, facts, budget),
    }
}

/// The rules that types and facts share. Those for rejection are the duals of those for acceptance.
#[derive(Clone, Copy)]
pub struct Rules<'a> {
    pub scheme: &'a Scheme,
    pub automaton: &'a Automaton,
    pub claim: Claim,
}

impl Rules<'_> {
    /// TERM: whether a node has a state, given which states its children have.
    pub fn terminal(
        self,
        terminal: TerminalId,
        state: Atom,
        has: impl Fn(usize, Atom) -> bool,
    ) -> bool {
        let formula = self.automaton.delta(State(state), terminal);
        match self.claim {
            Claim::Accepted => formula.holds(&|child, state| has(child as usize, state.0)),
            Claim::Rejected => !formula.holds(&|child, state| !has(child as usize, state.0)),
        }
    }

    /// BASE: whether a constant has an atom.
    pub fn constant(self, constant: u32, atom: Atom) -> bool {
        (constant == atom) == (self.claim == Claim::Rejected)
    }

    /// CASE: whether a case has an atom, given the scrutinee's atoms and the branches that have it.
    pub fn case(
        self,
        branches: usize,
        scrutinee: impl Fn(Atom) -> bool,
        branch: impl Fn(usize) -> bool,
    ) -> bool {
        match self.claim {
            Claim::Accepted => (0..branches).all(|i| scrutinee(i as Atom) || branch(i)),
            Claim::Rejected => (0..branches).any(|i| scrutinee(i as Atom) && branch(i)),
        }
    }

    /// Whether a non-terminal has an atom, given which of its rules have it.
    fn choice(self, mut rules: impl Iterator<Item = bool>) -> bool {
        match self.claim {
            Claim::Accepted => rules.all(|has| has),
            Claim::Rejected => rules.any(|has| has),
        }
    }
}
