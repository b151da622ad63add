//! The stepper: the traversal engine, and a position in its history.
//!
//! The engine only ever adds to its state, so going back undoes nothing: the views just look at
//! less of it.

mod computation;
mod derivation;
mod narration;
mod nodes;
mod snapshot;
mod traversal;

use std::cell::RefCell;

use computation::Places;
use snapshot::Snapshot;

use super::data::{Derivation, InstantiationView, Moment, Motion, NodesView, TraversalView};
use crate::budget::{Budget, Host, Stop};
use crate::check::{self, Options};
use crate::engines::traversal::cut::Cut;
use crate::engines::traversal::state::{Extent, NodeId};
use crate::engines::traversal::{Ending, Input, Optimisations, Procedure, Step, Traversal};
use crate::explain::{self, Subject};
use crate::hors::Problem;
use crate::hors::scheme::Head;
use crate::report::{Engine, Explanation, Reason, Report};
use crate::source::Source;

pub struct Stepper {
    source: Source,
    problem: Problem,
    engine: Traversal,
    initial: Extent,
    steps: Vec<Step>,
    /// What each search for a cut found, with the position after it.
    cuts: Vec<(usize, Cut)>,
    position: usize,
    places: RefCell<Places>,
    outcome: Option<Report>,
}

impl Stepper {
    pub fn new(source: &Source, optimisations: Optimisations) -> Result<Stepper, Box<Report>> {
        let problem = check::read(source, Engine::Traversal)?;
        let engine = Traversal::new(
            Input { scheme: &problem.scheme, automaton: &problem.automaton },
            optimisations,
        );
        let (source, initial) = (source.clone(), engine.tree.extent());
        Ok(Stepper {
            source,
            problem,
            engine,
            initial,
            steps: Vec::new(),
            cuts: Vec::new(),
            position: 0,
            places: RefCell::default(),
            outcome: None,
        })
    }

    pub fn nonterminals(&self) -> Vec<String> {
        self.problem.scheme.nonterminals.values().map(|f| f.name.clone()).collect()
    }

    /// If the host stops the engine, the stepper stays as far as it got.
    pub fn go(&mut self, motion: &Motion, host: &mut dyn Host) -> Moment {
        let budget = &mut Budget::new(host);
        budget.enter("traversing");
        let notice = match self.travel(motion, budget) {
            Ok(true) => None,
            Ok(false) => Some("The run ends before there is such a step.".to_owned()),
            Err(stop) => Some(Report::stopped(stop).summary),
        };
        let was_stopped = |report: &Report| {
            matches!(report.reason, Some(Reason::Time | Reason::Memory | Reason::Cancelled))
        };
        if self.engine.ending.is_some() && self.outcome.as_ref().is_none_or(was_stopped) {
            let options = Options {
                engine: Engine::Traversal,
                optimisations: self.engine.optimisations,
                ..Options::default()
            };
            let input = Input { scheme: &self.problem.scheme, automaton: &self.problem.automaton };
            let proposal =
                crate::engines::from_traversal(&self.engine, input, budget).map_err(Into::into);
            self.outcome =
                Some(check::conclude(&self.source, &self.problem, proposal, &options, budget));
        }
        Moment { outcome: self.outcome.clone(), notice, ..self.snapshot().moment() }
    }

    /// False if the run ends before the step that the motion looks for.
    fn travel(&mut self, motion: &Motion, budget: &mut Budget) -> Result<bool, Stop> {
        match motion {
            Motion::To { position } => {
                self.position = self.steps.len().min(*position as usize);
                while self.position < *position as usize && self.forward(budget)? {}
            }
            Motion::NextRound => {
                self.forward(budget)?;
                while self
                    .next_step(budget)?
                    .is_some_and(|next| next.round == self.steps[self.position - 1].round)
                {
                    self.position += 1;
                }
            }
            Motion::PreviousRound => {
                let round = self.steps[..self.position].last().map_or(0, |step| step.round);
                self.position = self.steps.partition_point(|step| step.round < round);
            }
            Motion::UntilProcedure { procedure } => {
                return self.until(|_, step| step.procedure == *procedure, budget);
            }
            Motion::UntilRule { nonterminal } => {
                return self
                    .until(|stepper, step| stepper.entered(step) == Some(nonterminal), budget);
            }
        }
        Ok(true)
    }

    fn until(
        &mut self,
        is_goal: impl Fn(&Stepper, Step) -> bool,
        budget: &mut Budget,
    ) -> Result<bool, Stop> {
        while self.forward(budget)? {
            if is_goal(self, self.steps[self.position - 1]) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The non-terminal whose rules a step enters.
    fn entered(&self, step: Step) -> Option<&String> {
        let judgement = step.judgement.filter(|_| step.procedure == Procedure::CloseNonTerm)?;
        let scheme = &self.problem.scheme;
        let Head::NonTerminal(f) = scheme.nodes[self.engine.tree.judgements[judgement].term].head
        else {
            return None;
        };
        Some(&scheme.nonterminals[f].name)
    }

    fn forward(&mut self, budget: &mut Budget) -> Result<bool, Stop> {
        let moves = self.next_step(budget)?.is_some();
        self.position += usize::from(moves);
        Ok(moves)
    }

    /// The step from the current position, which the engine takes now if it has not yet.
    fn next_step(&mut self, budget: &mut Budget) -> Result<Option<Step>, Stop> {
        let input = Input { scheme: &self.problem.scheme, automaton: &self.problem.automaton };
        if self.position == self.steps.len()
            && let Some(step) = self.engine.step(input, budget)?
        {
            self.steps.push(step);
            if step.procedure == Procedure::FindCut {
                self.cuts.push((self.steps.len(), self.engine.cut.clone()));
            }
        }
        Ok(self.steps.get(self.position).copied())
    }

    fn snapshot(&self) -> Snapshot<'_> {
        Snapshot::new(self)
    }

    pub fn instantiation(&self, limit: u32) -> InstantiationView {
        self.snapshot().instantiation(limit as usize)
    }

    pub fn nodes(&self, focus: u32, limit: u32) -> NodesView {
        self.snapshot().nodes(NodeId(focus), limit as usize)
    }

    /// A node's pre-derivation; empty if there is no such node yet.
    pub fn derivation(&self, node: u32, limit: u32) -> Derivation {
        self.snapshot().derivation(NodeId(node), limit)
    }

    /// Those of the three views above that have a limit. Together they reify each variable once.
    pub fn state(
        &self,
        node: u32,
        derivation: Option<u32>,
        nodes: Option<u32>,
        instantiation: Option<u32>,
    ) -> (Option<Derivation>, Option<NodesView>, Option<InstantiationView>) {
        let (mut snapshot, node) = (self.snapshot(), NodeId(node));
        let nodes = nodes.map(|limit| snapshot.nodes(node, limit as usize));
        let instantiation = instantiation.map(|limit| snapshot.instantiation(limit as usize));
        // Last, since it turns abbreviations on, and only a derivation has a legend for them.
        let derivation = derivation.map(|limit| snapshot.derivation(node, limit));
        (derivation, nodes, instantiation)
    }

    pub fn traversal(&self, limit: u32) -> TraversalView {
        self.snapshot().traversal(limit as usize)
    }

    /// The type environment, at the step that finds the complete cut.
    pub fn environment(&self, limit: u32) -> Option<Explanation> {
        let is_complete = self.snapshot().ending() == Some(Ending::CompleteCut);
        let subject = Subject::of(&self.source, &self.problem);
        is_complete
            .then(|| explain::types_up_to(subject, &self.engine.environment(), limit as usize))
    }
}
