//! Arranges checked evidence for a reader: a sentence, and then the types or the counterexample.

mod counterexample;
mod facts;
pub mod notation;
pub mod terms;
mod types;

pub use counterexample::{beginning, counterexample, failing_states, failure, opening};
pub use facts::facts;
pub use types::{types, types_up_to};

use crate::hors::Problem;
use crate::hors::automaton::Automaton;
use crate::hors::evidence::{Claim, Evidence};
use crate::hors::scheme::Scheme;
use crate::source::{Source, plural};

/// How many typings are shown. The certificate has them all.
const MOST_TYPINGS: usize = 400;

/// A problem with the text that it came from.
#[derive(Clone, Copy)]
pub struct Subject<'a> {
    pub source: &'a Source,
    pub scheme: &'a Scheme,
    pub automaton: &'a Automaton,
}

impl<'a> Subject<'a> {
    pub fn of(source: &'a Source, problem: &'a Problem) -> Self {
        Subject { source, scheme: &problem.scheme, automaton: &problem.automaton }
    }
}

/// The verdict alone, as a sentence.
pub fn verdict(scheme: &Scheme, claim: Claim) -> &'static str {
    match (claim, scheme.has_choice()) {
        (Claim::Accepted, false) => "The automaton accepts the tree that the scheme generates.",
        (Claim::Accepted, true) => "The automaton accepts every tree that the scheme can generate.",
        (Claim::Rejected, false) => "The automaton rejects the tree that the scheme generates.",
        (Claim::Rejected, true) => "The automaton rejects a tree that the scheme can generate.",
    }
}

/// What the checker has confirmed once it accepts the evidence.
pub fn confirmation(scheme: &Scheme, evidence: &Evidence) -> String {
    match evidence {
        Evidence::Types(Claim::Accepted, environment) => {
            let counts =
                environment.bindings.iter().map(|&b| types::count(scheme, &environment.types, b));
            format!("{}, closed under the rules", plural(counts.sum(), "typing"))
        }
        Evidence::Facts(Claim::Accepted, facts) => {
            format!(
                "{} about closed terms, closed under reduction",
                plural(facts.facts.len(), "fact")
            )
        }
        Evidence::Types(Claim::Rejected, environment) => {
            format!(
                "a well-founded derivation of rejection, in {}",
                plural(environment.bindings.len(), "typing")
            )
        }
        Evidence::Facts(Claim::Rejected, facts) => {
            format!(
                "a well-founded derivation of rejection, in {}",
                plural(facts.facts.len(), "fact")
            )
        }
        Evidence::Counterexample(witness) => {
            format!("a counterexample of {}, replayed by reduction", plural(witness.len(), "node"))
        }
    }
}
