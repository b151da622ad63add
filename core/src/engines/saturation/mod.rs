//! The saturation engine: the least fixpoint of "is rejected from state q" over intersection types
//! (Broadbent and Kobayashi, CSL 2013), computed only where the answer depends on it.
//!
//! The engine relies on the start symbol not to be rejected from the initial state. That demand
//! spreads through the rules to *contexts*: non-terminals with the values of their arguments. When
//! a context turns out to be rejected after all, the engine learns a type that says why. That makes
//! values grow, which tells apart closures that had looked alike, and demand spreads anew (the
//! refinement of Ramsay, Neatherway and Ong, POPL 2014). It ends when the start symbol is rejected,
//! or when every demand stands; then the demands are themselves acceptance types.

mod acceptance;
mod agenda;
mod apps;
mod context;
mod graph;
mod knowledge;
mod learn;
mod program;
mod refutation;
mod sets;
mod transitions;
mod values;

use agenda::Task;
use apps::Callee;
use context::Frame;
use graph::Graph;
use knowledge::{BindingId, Knowledge};
use learn::Derivation;
use program::FunctionId;
pub use program::Program;
use transitions::Transitions;
use values::Values;

use crate::budget::{Budget, Stop};
use crate::hors::automaton::Automaton;
use crate::hors::evidence::{Claim, Evidence};
use crate::hors::scheme::{Scheme, TerminalId};
use crate::ids::Table;

pub struct Saturation<'a> {
    scheme: &'a Scheme,
    automaton: &'a Automaton,
    program: &'a Program,
    transitions: Table<TerminalId, Transitions<'a>>,
    values: Values,
    knowledge: Knowledge,
    graph: Graph,
    derivation: Derivation,
    /// The size of graph at which to restart. It doubles, so restarts at most double the work.
    restart_at: usize,
    learnt_at_restart: usize,
    /// Steps taken since they were last charged to the budget.
    work: usize,
}

impl<'a> Saturation<'a> {
    pub fn new(scheme: &'a Scheme, automaton: &'a Automaton, program: &'a Program) -> Self {
        let mut values = Values::default();
        let mut saturation = Saturation {
            scheme,
            automaton,
            program,
            transitions: transitions::compile(scheme, automaton, &mut values.sets),
            values,
            knowledge: Knowledge::new(program.functions.len()),
            graph: Graph::new(program.dependency_ranks()),
            derivation: Derivation::default(),
            restart_at: (6 * program.ops.len()).max(1000),
            learnt_at_restart: 0,
            work: 0,
        };
        saturation.restart();
        saturation
    }

    /// Works until the answer, or until the budget has counted to `until`.
    pub fn run(&mut self, until: u64, budget: &mut Budget) -> Result<Option<Claim>, Stop> {
        budget.enter("saturating");
        let mut frame = Frame::default();
        while self.refutation().is_none() {
            if budget.steps() >= until {
                return Ok(None);
            }
            if self.graph.apps.len() > self.restart_at {
                self.restart_at *= 2;
                self.restart_if_stale();
            }
            if !self.graph.propagate(&mut self.values.sets) {
                match self.graph.agenda.take() {
                    None => {
                        return Ok(Some(Claim::Accepted));
                    }
                    Some(Task::Evaluate(context)) => self.evaluate(context, &mut frame),
                    Some(Task::Publish(function)) => self.publish(function),
                }
            }
            let work = [&mut self.work, &mut self.graph.work, &mut self.values.work];
            budget.spend(1 + work.into_iter().map(std::mem::take).sum::<usize>())?;
        }
        Ok(Some(Claim::Rejected))
    }

    pub fn into_evidence(mut self, budget: &mut Budget) -> Result<Evidence, Stop> {
        if let Some(root) = self.refutation() {
            return Ok(Evidence::Types(Claim::Rejected, self.rejection_types(root, budget)?));
        }
        self.restart_if_stale();
        self.run(u64::MAX, budget)?;
        Ok(Evidence::Types(Claim::Accepted, self.acceptance_types(budget)?))
    }

    /// The binding that rejects the start symbol.
    fn refutation(&self) -> Option<BindingId> {
        let typings = &self.knowledge.typings[Program::START];
        let initial =
            typings.types.iter().position(|&of| self.values.atom(of) == Automaton::INITIAL.0);
        initial.map(|index| typings.bindings[index])
    }

    /// Each new type can make demands needless, yet those go on spreading. The types hold all that
    /// was learnt, so the cheapest cure is to forget every demand and begin again.
    fn restart_if_stale(&mut self) {
        if self.knowledge.bindings.len() > self.learnt_at_restart {
            self.learnt_at_restart = self.knowledge.bindings.len();
            self.restart();
        }
    }

    fn restart(&mut self) {
        self.graph.clear();
        self.knowledge.typings.values_mut().for_each(|typings| typings.unpublished = false);
        let start = self.graph.apps.intern(Callee::Function(Program::START), &[], 0);
        let initial = self.values.sets.single(Automaton::INITIAL.0);
        self.graph.want(start, initial, &mut self.values.sets);
    }

    fn publish(&mut self, function: FunctionId) {
        self.knowledge.typings[function].unpublished = false;
        let mut apps = self.graph.by_function[function];
        while let Some(app) = self.graph.members.next(&mut apps) {
            self.refresh(app);
        }
    }
}
