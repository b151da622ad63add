//! The traversal engine: Algorithm 1 of Neatherway, Ong and Ramsay, *A Traversal-based Algorithm for
//! Higher-Order Model Checking* (ICFP 2012), as a machine that takes one step and says what it did.
//!
//! It builds typing derivations from the goal `S : q0` upwards. Argument types start as empty type
//! variables, and grow as the derivations use them; the order in which judgements are closed is that
//! of the traversals of game semantics. The automaton must not choose.

mod agenda;
mod close;
pub mod cut;
mod pairing;
pub mod reify;
mod revisit;
pub mod state;
pub mod trace;

use serde::{Deserialize, Serialize};

use agenda::{Agenda, Task};
use cut::Cut;
use reify::Reifier;
use revisit::Revisits;
use state::{EntryId, Extent, Ground, JudgementId, OpenType, Tree};

use crate::budget::{Budget, Stop};
use crate::hors::automaton::Automaton;
use crate::hors::evidence::{Claim, Environment, Evidence};
use crate::hors::scheme::{Head, Scheme};

/// The optimisations of the traversal engine. Each is on by default, and none changes a verdict.
#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(default)]
#[non_exhaustive]
pub struct Optimisations {
    /// Replay an earlier visit to a parameter instead of traversing it again.
    pub revisit_avoidance: bool,
    /// Drop from an intersection the types that others imply, so that more nodes look alike.
    pub canonical_types: bool,
    /// Remember reified types until a variable in them changes.
    pub reification_caching: bool,
    /// Leave alone the judgements below a node whose binding was already seen.
    pub cut_guided_search: bool,
}

impl Default for Optimisations {
    fn default() -> Self {
        Optimisations {
            revisit_avoidance: true,
            canonical_types: true,
            reification_caching: true,
            cut_guided_search: true,
        }
    }
}

/// What a step does: one of the paper's six procedures, or the work around them.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[allow(missing_docs, reason = "the paper's procedures go by its names")]
pub enum Procedure {
    CloseApp,
    CloseNonTerm,
    CloseVar,
    CloseTerm,
    CloseCase,
    CloseUnion,
    /// Revisit avoidance repeats what an earlier visit found.
    Replay,
    /// No earlier visit fits after all, so the parameter is traversed again.
    Revisit,
    /// The search for a complete cut, at the end of a round.
    FindCut,
}

/// What one step did. All that it added to the state lies before `extent`.
#[derive(Clone, Copy)]
pub struct Step {
    pub procedure: Procedure,
    pub judgement: Option<JudgementId>,
    pub round: u32,
    pub extent: Extent,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Ending {
    /// YES: the latest cut is complete.
    CompleteCut,
    /// NO: the automaton has no transition for this judgement.
    Stuck(JudgementId),
}

/// The machine borrows nothing, so that a stepper can keep it; each step is given the problem.
#[derive(Clone, Copy)]
pub struct Input<'a> {
    pub scheme: &'a Scheme,
    pub automaton: &'a Automaton,
}

pub struct Traversal {
    pub tree: Tree,
    pub cut: Cut,
    pub ending: Option<Ending>,
    pub optimisations: Optimisations,
    agenda: Agenda,
    revisits: Revisits,
    reifier: Reifier,
    steps: u32,
    round: u32,
    steps_at_cut: u32,
    /// Work done since it was last charged to the budget.
    work: usize,
}

/// A cut is looked for after every round, except that it may reach at most so many calls for each
/// step since the last. Otherwise a long traversal would spend all its time on that.
const CALLS_PER_STEP: usize = 8;

impl Traversal {
    pub fn new(input: Input, optimisations: Optimisations) -> Self {
        let mut traversal = Traversal {
            tree: Tree::default(),
            cut: Cut::default(),
            ending: None,
            optimisations,
            agenda: Agenda::default(),
            revisits: Revisits::default(),
            reifier: Reifier::new(optimisations, input.scheme.most_constants, EntryId(u32::MAX)),
            steps: 0,
            round: 1,
            steps_at_cut: 0,
            work: 0,
        };
        let goal = OpenType { first: None, result: Ground::State(Automaton::INITIAL) };
        traversal.spawn(input, Scheme::START, goal, None);
        traversal
            .tree
            .judgements
            .ids()
            .rev()
            .for_each(|root| traversal.agenda.push(Task::Close(root)));
        traversal
    }

    /// Takes one step, unless the run has ended. After a [`Stop`] it can be asked again.
    pub fn step(&mut self, input: Input, budget: &mut Budget) -> Result<Option<Step>, Stop> {
        while self.ending.is_none() {
            budget.spend(4 + std::mem::take(&mut self.work))?;
            let first_new = self.tree.judgements.next_id();
            let done = match self.agenda.pop(&self.tree) {
                Some(Task::Close(id)) => Some((self.close(input, id), Some(id))),
                Some(Task::Follow(id)) => {
                    self.examine(input, id).then_some((Procedure::Replay, Some(id)))
                }
                None => self.between_rounds(input, budget)?,
            };
            if let Some((procedure, judgement)) = done {
                self.schedule(input, first_new);
                self.steps += 1;
                return Ok(Some(Step {
                    procedure,
                    judgement,
                    round: self.round,
                    extent: self.tree.extent(),
                }));
            }
        }
        Ok(None)
    }

    /// A judgement on a bare non-terminal waits for the next round (Remark 3).
    fn schedule(&mut self, input: Input, first_new: JudgementId) {
        let new = (first_new.0..self.tree.judgements.next_id().0).map(JudgementId);
        let waits = |&id: &JudgementId| {
            let judgement = &self.tree.judgements[id];
            judgement.applied == 0
                && matches!(input.scheme.nodes[judgement.term].head, Head::NonTerminal(_))
        };
        new.clone().filter(waits).for_each(|id| self.agenda.defer(Task::Close(id)));
        new.rev().filter(|id| !waits(id)).for_each(|id| self.agenda.push(Task::Close(id)));
    }

    fn between_rounds(
        &mut self,
        input: Input,
        budget: &mut Budget,
    ) -> Result<Option<(Procedure, Option<JudgementId>)>, Stop> {
        let is_idle = !self.agenda.has_next_round(&self.tree);
        let since_cut = (self.steps - self.steps_at_cut) as usize;
        let is_blocked = is_idle && (self.agenda.parked > 0 || self.revisits.waiting.is_empty());
        if since_cut > 0 && (is_blocked || since_cut * CALLS_PER_STEP >= self.cut.reached.len()) {
            return self.find_cut(budget).map(Some);
        }
        if let Some(follower) = self.hopeless_follower(is_idle) {
            self.revisit(input, follower);
            return Ok(Some((Procedure::Revisit, Some(follower))));
        }
        if is_idle {
            // Followers can settle without a step, and that may be all that the cut was waiting for.
            return self.find_cut(budget).map(Some);
        }
        self.round += 1;
        self.agenda.begin_round();
        Ok(None)
    }

    fn find_cut(&mut self, budget: &mut Budget) -> Result<(Procedure, Option<JudgementId>), Stop> {
        self.cut = Cut::find(&self.tree, &mut self.reifier, budget)?;
        self.steps_at_cut = self.steps + 1;
        if self.cut.is_complete() {
            self.ending = Some(Ending::CompleteCut);
        } else if self.optimisations.cut_guided_search {
            self.agenda.confine_to(self.cut.firsts().map(|reached| reached.call));
        }
        Ok((Procedure::FindCut, None))
    }

    pub fn run(&mut self, input: Input, budget: &mut Budget) -> Result<Claim, Stop> {
        budget.enter("traversing");
        while self.step(input, budget)?.is_some() {}
        Ok(if self.ending == Some(Ending::CompleteCut) { Claim::Accepted } else { Claim::Rejected })
    }

    /// The evidence for the ending, unless that is a trace that cannot be written out.
    pub fn evidence(&self, scheme: &Scheme, budget: &mut Budget) -> Result<Option<Evidence>, Stop> {
        Ok(match self.ending {
            Some(Ending::Stuck(judgement)) => {
                self.witness(scheme, judgement, budget)?.map(Evidence::Counterexample)
            }
            Some(Ending::CompleteCut) => Some(Evidence::Types(Claim::Accepted, self.environment())),
            None => None,
        })
    }

    /// Ξ of Lemma 2. It leaves behind the types that were reified on the way and then outgrown.
    pub fn environment(&self) -> Environment {
        let caching = Optimisations { reification_caching: true, ..self.optimisations };
        let mut reifier = Reifier::new(caching, self.reifier.constants, EntryId(u32::MAX));
        let calls = self.cut.firsts().map(|reached| &self.tree.calls[reached.call]);
        let mut bindings: Vec<_> =
            calls.map(|call| (call.nonterminal, reifier.reify(&self.tree, call.r#type))).collect();
        bindings.sort_unstable();
        Environment { types: reifier.types, bindings }
    }
}
