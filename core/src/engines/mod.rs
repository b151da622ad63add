//! The engines that search for a verdict on a scheme. They only propose: `hors::checker` decides.

mod evaluation;
mod lists;
mod opening;
mod saturation;
pub mod traversal;
mod witness;

use std::cell::OnceCell;

use evaluation::Evaluation;
pub use opening::{Move, path_opening};
use saturation::{Program, Saturation};
use traversal::{Input, Optimisations, Traversal};
use witness::Unfolded;

use crate::budget::{Budget, Stop};
use crate::hors::automaton::Automaton;
use crate::hors::evidence::{Claim, Evidence, Witness};
use crate::hors::scheme::Scheme;
use crate::report::Engine;

pub struct Proposal {
    pub claim: Claim,
    pub engine: Engine,
    pub evidence: Option<Evidence>,
    /// How the counterexample begins, when it is too large to be the evidence.
    pub beginning: Witness,
}

/// Saturation has the first turn, so that a small problem is explained by types.
const FIRST_TURN: u64 = 4_000;
/// Steps for evaluation to find a shallower counterexample than the one that saturation has.
const SHORTENING: u64 = 100_000;

/// The automaton must be conjunctive.
pub fn traverse(
    input: Input,
    optimisations: Optimisations,
    with_evidence: bool,
    budget: &mut Budget,
) -> Result<Proposal, Stop> {
    let mut traversal = Traversal::new(input, optimisations);
    let claim = traversal.run(input, budget)?;
    if with_evidence {
        from_traversal(&traversal, input, budget)
    } else {
        Ok(Proposal::bare(claim, Engine::Traversal))
    }
}

/// Replays can hide a trace that is a tower long, or blur it. The other engines then find the evidence.
pub fn from_traversal(
    traversal: &Traversal,
    input: Input,
    budget: &mut Budget,
) -> Result<Proposal, Stop> {
    let proposal = match traversal.evidence(input.scheme, budget)? {
        Some(evidence) => {
            Proposal::bare(evidence.claim(), Engine::Traversal).supported(None, || Ok(evidence))?
        }
        None => Proposal {
            claim: Claim::Rejected,
            ..propose(input.scheme, input.automaton, Engine::Auto, true, budget)?
        },
    };
    Ok(Proposal { engine: Engine::Traversal, ..proposal })
}

/// Runs saturation, evaluation, or both in turns.
pub fn propose(
    scheme: &Scheme,
    automaton: &Automaton,
    engine: Engine,
    with_evidence: bool,
    budget: &mut Budget,
) -> Result<Proposal, Stop> {
    let program = OnceCell::new();
    let new_saturation =
        || Saturation::new(scheme, automaton, program.get_or_init(|| Program::compile(scheme)));
    let new_evaluation = || Evaluation::new(scheme, automaton);
    let (mut saturation, mut evaluation) = (None, None);
    let (mut turn, chooses) = (FIRST_TURN, !automaton.is_conjunctive());
    loop {
        if engine != Engine::Evaluation {
            let mut running = saturation.take().unwrap_or_else(new_saturation);
            match running.run(budget.steps() + turn, budget)? {
                None => saturation = Some(running),
                Some(claim) if !with_evidence => {
                    return Ok(Proposal::bare(claim, Engine::Saturation));
                }
                Some(claim) => {
                    let shortens = engine == Engine::Auto && claim == Claim::Rejected;
                    let rival = shortens.then(|| evaluation.unwrap_or_else(new_evaluation));
                    return from_saturation(running, claim, rival, budget);
                }
            }
        }
        if engine != Engine::Saturation {
            let mut running = evaluation.take().unwrap_or_else(new_evaluation);
            let share = evaluation_share(scheme, chooses, &running, budget.steps());
            match running.run(budget.steps() + turn / share, budget)? {
                None => evaluation = Some(running),
                Some(claim) if !with_evidence => {
                    return Ok(Proposal::bare(claim, Engine::Evaluation));
                }
                Some(claim) => return from_evaluation(running, claim, budget),
            }
        }
        turn += turn / 8;
    }
}

/// How many steps saturation takes for each of evaluation's. Evaluation that ends mostly ends
/// early, and its steps slow down as its tables grow. It stays strong where the automaton chooses.
fn evaluation_share(
    scheme: &Scheme,
    automaton_chooses: bool,
    engine: &Evaluation,
    steps: u64,
) -> u64 {
    const LONG: u64 = 1_000_000;
    let is_early = steps < 20_000 + 40 * scheme.nodes.len() as u64;
    match (engine.seems_endless(), is_early) {
        _ if automaton_chooses => 2,
        (true, _) if steps < LONG => 32,
        (true, _) => 256,
        (false, true) => 1,
        (false, false) => 6,
    }
}

fn from_evaluation(
    mut engine: Evaluation,
    claim: Claim,
    budget: &mut Budget,
) -> Result<Proposal, Stop> {
    budget.enter("building the evidence");
    let unfolded = (claim == Claim::Rejected).then(|| engine.counterexample(budget)).transpose()?;
    Proposal::bare(claim, Engine::Evaluation)
        .supported(unfolded, || Ok(engine.into_evidence(claim)))
}

fn from_saturation(
    mut engine: Saturation,
    claim: Claim,
    rival: Option<Evaluation>,
    budget: &mut Budget,
) -> Result<Proposal, Stop> {
    let mut unfolded = None;
    if let Some(mut rival) = rival
        && rival.run(budget.steps() + SHORTENING, budget)? == Some(Claim::Rejected)
    {
        unfolded = Some(rival.counterexample(budget)?).filter(|unfolded| unfolded.complete);
    }
    budget.enter("building the evidence");
    if claim == Claim::Rejected && unfolded.is_none() {
        unfolded = Some(engine.counterexample(budget)?);
    }
    Proposal::bare(claim, Engine::Saturation).supported(unfolded, || engine.into_evidence(budget))
}

impl Proposal {
    fn bare(claim: Claim, engine: Engine) -> Self {
        Proposal { claim, engine, evidence: None, beginning: Witness::default() }
    }

    /// A whole counterexample is the best evidence; failing that, the engine's own proof is.
    fn supported(
        mut self,
        unfolded: Option<Unfolded>,
        proof: impl FnOnce() -> Result<Evidence, Stop>,
    ) -> Result<Self, Stop> {
        self.evidence = Some(match unfolded {
            Some(Unfolded { witness, complete: true }) => Evidence::Counterexample(witness),
            unfolded => {
                self.beginning = unfolded.map(|unfolded| unfolded.witness).unwrap_or_default();
                proof()?
            }
        });
        Ok(self)
    }
}
