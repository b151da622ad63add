//! Counterexample-guided inference of refinement types (Figure 10).
//!
//! Each round fills in the extra parameters (Step 1) and looks for types (Step 2). If there can be none,
//! it runs the counterexample (Step 3). A spurious one gives new instantiations, and new candidate
//! predicates (Step 4). Where no instantiation refutes all past counterexamples, there is one more extra
//! parameter before each function.

mod candidates;
pub mod counterexample;
mod farkas;
mod horn;
mod inlined;
pub mod inputs;
mod path;
mod prune;
mod symbolic;

use std::rc::Rc;

use super::checker::Proof;
use super::formula::Term;
use super::rules::obligations::{Instantiation, Obligations, PredicateId, Solution};
use super::rules::{self, Layout};
use super::smt;
use crate::budget::{Budget, SolverError};
use crate::ml::data::Data;
use crate::programs::Program;
use crate::programs::simple::Simple;
use crate::source::Source;
use counterexample::Counterexample;
use horn::{Horn, Outcome, Tactic};
use inputs::Run;
use path::Path;

/// How many extra integers stand before a function that is passed, and before one that is returned.
const EXTRAS: [(usize, usize); 5] = [(0, 0), (1, 0), (2, 0), (1, 1), (3, 0)];
const MOST_COPIED: usize = 1_500;
/// The solver's first allowance, in its own units; about a fifth of a second.
const FIRST_EFFORT: u64 = 1_000_000;
/// In each pass the solver is allowed so many times that, and each layout so many rounds.
const PASSES: [(u64, usize); 3] = [(1, 8), (5, 16), (25, 40)];

/// How many queries symbolic execution may take in the first round, and after the first pass.
const SYMBOLIC_QUERIES: [usize; 2] = [48, 1_000];

pub enum Found {
    Proof(Rc<Obligations>, Proof),
    Run(Run),
    Nothing(Obstacle),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Obstacle {
    TooLarge,
    /// The obligations have no solution, but no run fails.
    Untypable,
    Undecided,
}

/// One turn of the loop, for the playground.
pub struct Round {
    pub obligations: Rc<Obligations>,
    pub layout: Layout,
    pub instantiation: Instantiation,
    pub counterexample: Option<Counterexample>,
    /// The arguments on which the counterexample was run.
    pub arguments: Vec<Data>,
    pub predicates: Vec<(PredicateId, Term)>,
    pub ending: Ending,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Ending {
    Typed,
    Real,
    /// The counterexample is spurious, and new instantiations refute it.
    Refined,
    Unrefuted,
    Undecided,
}

pub struct Search<'a> {
    pub source: &'a Source,
    pub program: &'a Program,
    pub encoded: &'a Simple,
    pub has_extra_parameters: bool,
    pub rounds: Vec<Round>,
}

/// The search with one layout, which a later pass takes up again.
struct Attempt {
    obligations: Rc<Obligations>,
    layout: Layout,
    /// Absent once none is left to try.
    instantiation: Option<Instantiation>,
    paths: Vec<Path>,
    learned: Vec<(PredicateId, Term)>,
    /// What the candidates give under the present instantiation, once that is known.
    invariants: Option<Option<Solution>>,
}

/// The values of terms in the model at hand. `None` if one is too large.
fn values(terms: &[Term], budget: &mut Budget) -> Result<Option<Vec<i64>>, SolverError> {
    if terms.is_empty() {
        return Ok(Some(Vec::new()));
    }
    let listed: String = terms.iter().map(|term| format!(" {term}")).collect();
    Ok(smt::ask(budget, &format!("(get-value ({listed}))"))?
        .values()
        .filter(|values| values.len() == terms.len()))
}

impl Search<'_> {
    pub fn run(&mut self, budget: &mut Budget) -> Result<Found, SolverError> {
        if let Some(run) = inputs::small(self.source, self.program, budget)? {
            return Ok(Found::Run(run));
        }
        let Some(mut attempts) = self.attempts() else {
            return Ok(Found::Nothing(Obstacle::TooLarge));
        };
        for (pass, (factor, rounds)) in PASSES.into_iter().enumerate() {
            for index in 0..attempts.len() {
                let mut repeated = 0;
                if (pass, index) == (0, 1) && attempts[0].instantiation.is_none() {
                    // As in the paper, they start as 0. That round is the last one over again.
                    attempts[1].instantiation = Some(farkas::zeros(&attempts[1].obligations));
                    repeated = self.rounds.len();
                }
                for _ in 0..rounds {
                    let found = self.round(&mut attempts[index], factor * FIRST_EFFORT, budget)?;
                    self.rounds.drain(..std::mem::take(&mut repeated));
                    if let Some(found) = found {
                        return Ok(found);
                    }
                    if self.rounds.last().is_none_or(|round| round.ending != Ending::Refined) {
                        break;
                    }
                }
            }
            if pass == 0
                && let Some(run) = self.run_further(budget)?
            {
                return Ok(Found::Run(run));
            }
        }
        let is_untypable = attempts.iter().all(|attempt| attempt.instantiation.is_none());
        Ok(Found::Nothing(if is_untypable { Obstacle::Untypable } else { Obstacle::Undecided }))
    }

    fn run_near(
        &self,
        start: Vec<i64>,
        queries: usize,
        budget: &mut Budget,
    ) -> Result<Option<Run>, SolverError> {
        budget.enter("solving for a failing run");
        let Some(choices) = symbolic::failing_choices(self.encoded, start, queries, budget)? else {
            return Ok(None);
        };
        Ok(inputs::replay(self.source, self.program, &choices, budget)?.ok())
    }

    /// Further ways to a failing run, once the first pass has found no types.
    fn run_further(&self, budget: &mut Budget) -> Result<Option<Run>, SolverError> {
        match self.run_near(Vec::new(), SYMBOLIC_QUERIES[1], budget)? {
            None => Ok(inputs::large(self.source, self.program, budget)?),
            found => Ok(found),
        }
    }

    fn attempts(&self) -> Option<Vec<Attempt>> {
        let counts = if self.has_extra_parameters { &EXTRAS[..] } else { &EXTRAS[..1] };
        let attempt = |&(extra_parameters, extra_results): &(usize, usize)| {
            let layouts = [MOST_COPIED, 0].map(|most_copied| Layout {
                extra_parameters,
                extra_results,
                most_copied,
            });
            let (obligations, layout) = layouts.into_iter().find_map(|layout| {
                Some((rules::obligations(self.encoded, layout).ok()?, layout))
            })?;
            let instantiation = Some(farkas::natural(&obligations));
            let is_of_use = match extra_results {
                0 => extra_parameters == 0 || obligations.sites.len() > 0,
                _ => obligations.arrows.values().any(|arrow| !arrow.hidden.is_empty()),
            };
            is_of_use.then(|| Attempt {
                obligations: obligations.into(),
                layout,
                instantiation,
                paths: Vec::new(),
                learned: Vec::new(),
                invariants: None,
            })
        };
        Some(counts.iter().filter_map(attempt).collect::<Vec<_>>())
            .filter(|attempts| !attempts.is_empty())
    }

    fn round(
        &mut self,
        attempt: &mut Attempt,
        effort: u64,
        budget: &mut Budget,
    ) -> Result<Option<Found>, SolverError> {
        let (obligations, layout) = (Rc::clone(&attempt.obligations), attempt.layout);
        let Some(instantiation) = attempt.instantiation.clone() else { return Ok(None) };
        let horn = Horn::new(&obligations, &instantiation);
        let mut round = Round {
            obligations: Rc::clone(&obligations),
            layout,
            instantiation: instantiation.clone(),
            counterexample: None,
            arguments: Vec::new(),
            predicates: Vec::new(),
            ending: Ending::Undecided,
        };
        budget.enter("inferring refinement types");
        if attempt.invariants.is_none()
            && let Some(facts) = inlined::refutation(&horn, effort / 4, budget)?
        {
            round.counterexample = Counterexample::rebuild(&horn, facts, budget)?;
        }
        if round.counterexample.is_some() {
            let found = self.analyse(attempt, &mut round, effort, budget)?;
            self.rounds.push(round);
            return Ok(found);
        }
        let mut outcome = Outcome::Unknown;
        if attempt.invariants.is_none() {
            outcome = confirmed(
                &horn,
                horn.solve(Tactic { effort: effort / 4, is_guided: false }, budget)?,
                budget,
            )?;
        }
        if let Outcome::Unknown = outcome {
            if self.rounds.is_empty()
                && layout.extra_parameters == 0
                && let Some(run) = self.run_near(Vec::new(), SYMBOLIC_QUERIES[0], budget)?
            {
                return Ok(Some(Found::Run(run)));
            }
            outcome = attempt.solve(&horn, effort, budget)?;
        }
        let found = match outcome {
            Outcome::Solved(solution) => {
                round.predicates = solution
                    .iter()
                    .flat_map(|(id, term)| term.conjuncts().into_iter().map(move |part| (id, part)))
                    .collect();
                round.ending = Ending::Typed;
                Some(Found::Proof(
                    Rc::clone(&obligations),
                    Proof { layout, instantiation, solution },
                ))
            }
            Outcome::Refuted(facts) => {
                budget.enter("analysing a counterexample");
                round.counterexample = Counterexample::rebuild(&horn, facts, budget)?;
                self.analyse(attempt, &mut round, effort, budget)?
            }
            Outcome::Unknown => None,
        };
        self.rounds.push(round);
        Ok(found)
    }

    fn analyse(
        &self,
        attempt: &mut Attempt,
        round: &mut Round,
        effort: u64,
        budget: &mut Budget,
    ) -> Result<Option<Found>, SolverError> {
        let (obligations, Some(counterexample)) = (&*round.obligations, &round.counterexample)
        else {
            return Ok(None);
        };
        let choices = counterexample.choices(obligations);
        let mut replayed = inputs::replay(self.source, self.program, &choices, budget)?;
        if replayed.is_err() && attempt.layout.extra_parameters == 0 {
            replayed = self.run_near(choices, SYMBOLIC_QUERIES[0], budget)?.map_or(replayed, Ok);
        }
        match replayed {
            Ok(run) => {
                (round.ending, round.arguments) = (Ending::Real, run.arguments.clone());
                return Ok(Some(Found::Run(run)));
            }
            Err(arguments) => (round.ending, round.arguments) = (Ending::Unrefuted, arguments),
        }
        budget.enter("instantiating extra parameters");
        let path = Path::of(counterexample, obligations).filter(|path| !path.templates.is_empty());
        let is_refinable = path.is_some();
        attempt.paths.extend(path);
        attempt.take(if is_refinable {
            farkas::instantiation(obligations, &attempt.paths, effort / 2, budget)?
        } else {
            None
        });
        let Some(instantiation) = &attempt.instantiation else { return Ok(None) };
        round.ending = Ending::Refined;
        if let Some(straightline) = counterexample.straightline(obligations, instantiation)
            && let Outcome::Solved(solution) =
                straightline.solve(Tactic { effort: FIRST_EFFORT, is_guided: false }, budget)?
        {
            for (copy, term) in solution.iter() {
                for candidate in
                    term.conjuncts().into_iter().map(|part| (straightline.predicates[copy], part))
                {
                    if candidate.1 != Term::Bool(false) && !attempt.learned.contains(&candidate) {
                        attempt.learned.push(candidate.clone());
                        round.predicates.push(candidate);
                    }
                }
            }
        }
        Ok(None)
    }
}

impl Attempt {
    fn take(&mut self, instantiation: Option<Instantiation>) {
        (self.instantiation, self.invariants) = (instantiation, None);
    }

    /// Step 2, where a short try of the Horn solver has not settled it: the candidates, the solver on
    /// top of what they give, and the solver alone.
    fn solve(
        &mut self,
        horn: &Horn,
        effort: u64,
        budget: &mut Budget,
    ) -> Result<Outcome, SolverError> {
        let plain = Tactic { effort, is_guided: false };
        if self.invariants.is_none() {
            self.invariants = Some(candidates::strongest(horn, &self.learned, budget)?);
        }
        if let Some(Some(invariants)) = &self.invariants {
            if let Some(solution) = prune::pruned(horn, invariants, budget)? {
                return Ok(Outcome::Solved(solution));
            }
            let mut outcome = horn.strengthened(invariants).solve(plain, budget)?;
            if let Outcome::Solved(rest) = &mut outcome {
                rest.ids().for_each(|id| {
                    rest[id] = Term::all([invariants[id].clone(), rest[id].clone()])
                });
            }
            match confirmed(horn, outcome, budget)? {
                Outcome::Unknown => {}
                settled => return Ok(settled),
            }
        }
        let outcome = horn.solve(Tactic { is_guided: effort > FIRST_EFFORT, ..plain }, budget)?;
        confirmed(horn, outcome, budget)
    }
}

/// A solution is cut down to what is needed. If it turns out to be none, the search goes on.
fn confirmed(horn: &Horn, outcome: Outcome, budget: &mut Budget) -> Result<Outcome, SolverError> {
    let Outcome::Solved(solution) = outcome else { return Ok(outcome) };
    Ok(prune::pruned(horn, &solution, budget)?.map_or(Outcome::Unknown, Outcome::Solved))
}
