//! The engine's state as it was at the stepper's position, and how to write its parts.

use super::Stepper;
use crate::engines::traversal::reify::Reifier;
use crate::engines::traversal::state::{
    Closing, Content, EntryId, Extent, Ground, JudgementId, NodeId,
};
use crate::engines::traversal::state::{OpenType, Origin, Tree, Var};
use crate::engines::traversal::{Ending, Optimisations, Step};
use crate::explain::notation::Notation;
use crate::explain::terms;
use crate::hors::evidence::Claim;
use crate::hors::scheme::{NodeId as TermId, Rule, Scheme};
use crate::hors::sort::{SortId, Sorts};
use crate::source::Location;
use crate::views::data::{InstantiationView, VariableView};
use crate::views::derivation::listing;

pub struct Snapshot<'a> {
    pub stepper: &'a Stepper,
    pub scheme: &'a Scheme,
    pub tree: &'a Tree,
    /// The step that led here.
    pub step: Option<Step>,
    /// The state before that step, and after it.
    pub before: Extent,
    pub extent: Extent,
    pub notation: Notation<'a>,
    reifier: Reifier,
}

impl<'a> Snapshot<'a> {
    pub fn new(stepper: &'a Stepper) -> Self {
        let Stepper { problem, engine, position, .. } = stepper;
        let extent_at = |position: usize| {
            stepper.steps[..position].last().map_or(stepper.initial, |step| step.extent)
        };
        let (scheme, extent) = (&problem.scheme, extent_at(*position));
        let caching = Optimisations { reification_caching: true, ..engine.optimisations };
        Snapshot {
            stepper,
            scheme,
            tree: &engine.tree,
            step: stepper.steps[..*position].last().copied(),
            before: extent_at(position.saturating_sub(1)),
            extent,
            notation: Notation::new(scheme, &problem.automaton, Claim::Accepted).unabbreviated(),
            reifier: Reifier::new(caching, scheme.most_constants, extent.entries),
        }
    }

    pub fn ending(&self) -> Option<Ending> {
        self.stepper.engine.ending.filter(|_| self.stepper.position == self.stepper.steps.len())
    }

    /// The judgement that was last worked on.
    pub fn focus(&self) -> JudgementId {
        let steps = &self.stepper.steps[..self.stepper.position];
        steps.iter().rev().find_map(|step| step.judgement).unwrap_or_default()
    }

    pub fn closing(&self, id: JudgementId) -> Option<Closing> {
        let closed = self.tree.judgements[id].closed;
        closed
            .filter(|&(step, _)| (step as usize) < self.stepper.position)
            .map(|(_, closing)| closing)
    }

    pub fn entries(&self, var: Var) -> &'a [EntryId] {
        self.tree.entries_before(var, self.extent.entries)
    }

    pub fn new_entries(&self) -> impl Iterator<Item = EntryId> + use<> {
        (self.before.entries.0..self.extent.entries.0).map(EntryId)
    }

    pub fn premises(&self, id: JudgementId) -> Vec<JudgementId> {
        let Some(Closing::Premises(first, var)) = self.closing(id) else { return Vec::new() };
        let others = self.entries(var).iter().filter_map(|&entry| self.tree.entries[entry].opens);
        std::iter::once(first).chain(others).collect()
    }

    pub fn rule(&self, node: NodeId) -> &'a Rule {
        &self.scheme.rules[self.tree.nodes[node].rule]
    }

    pub fn term(&self, id: JudgementId) -> String {
        let judgement = &self.tree.judgements[id];
        self.term_in(judgement.node, judgement.term, judgement.applied)
    }

    fn term_in(&self, node: NodeId, term: TermId, applied: u32) -> String {
        terms::in_rule(&self.stepper.source, self.scheme, self.rule(node), term, applied)
    }

    pub fn locate(&self, id: JudgementId) -> Location {
        let judgement = &self.tree.judgements[id];
        self.stepper.source.locate(self.scheme.span_of(judgement.term, judgement.applied as usize))
    }

    /// The term whose types a variable collects, with where it stands.
    pub fn subject(&self, var: Var) -> (String, Option<Location>) {
        let (id, part) = match self.tree.vars[var].origin {
            Origin::Operand(id) => (id, self.tree.judgements[id].applied as usize - 1),
            Origin::Scrutinee(id) => (id, 0),
            Origin::PartOf(_, id) => return (self.term(id), Some(self.locate(id))),
            Origin::CopyOf(original) => {
                return (format!("a copy of {}", self.name(original)), None);
            }
        };
        let judgement = &self.tree.judgements[id];
        let term = self.scheme.args(judgement.term)[part];
        let node = &self.scheme.nodes[term];
        (
            self.term_in(judgement.node, term, node.args.len),
            Some(self.stepper.source.locate(node.span)),
        )
    }

    /// Whether a variable collects constants, and not types.
    fn is_union(&self, mut var: Var) -> bool {
        loop {
            match self.tree.vars[var].origin {
                Origin::CopyOf(original) => var = original,
                origin => return !matches!(origin, Origin::Operand(_)),
            }
        }
    }

    pub fn name(&self, var: Var) -> String {
        format!("{}{}", if self.is_union(var) { 'β' } else { 'α' }, var.0 + 1)
    }

    pub fn ground(&self, ground: Ground) -> String {
        match ground {
            Ground::State(state) => self.stepper.problem.automaton.states[state].clone(),
            Ground::Data(var) => self.name(var),
        }
    }

    pub fn open_type(&self, r#type: OpenType) -> String {
        let args: String = self.tree.args(r#type).map(|var| self.name(var) + " → ").collect();
        args + &self.ground(r#type.result)
    }

    pub fn reified_type(&mut self, r#type: OpenType) -> String {
        let (tree, id) = (self.tree, self.reifier.reify(self.tree, r#type));
        let result =
            if let Ground::Data(var) = r#type.result { tree.vars[var].sort } else { Sorts::TREE };
        let types = &self.reifier.types;
        let args =
            types.args(id).iter().copied().zip(tree.args(r#type).map(|var| tree.vars[var].sort));
        self.notation.arrows_at(types, args, types.result(id), result).concat()
    }

    pub fn reified_variable(&mut self, var: Var) -> String {
        if self.is_union(var) {
            return self.reified_type(OpenType { first: None, result: Ground::Data(var) });
        }
        let intersection = self.reifier.intersection(self.tree, var);
        self.notation.argument(&self.reifier.types, intersection, self.tree.vars[var].sort)
    }

    pub fn constant(&self, constant: u32, sort: SortId) -> String {
        self.scheme
            .sorts
            .domain(sort)
            .map_or(constant.to_string(), |domain| domain.constant(constant))
    }

    pub fn content(&self, entry: EntryId) -> String {
        let entry = &self.tree.entries[entry];
        match entry.content {
            Content::Type(r#type) => self.open_type(r#type),
            Content::Constant(constant) => self.constant(constant, self.tree.vars[entry.var].sort),
        }
    }

    /// `t : θ`, with the open type.
    pub fn typing(&self, id: JudgementId) -> String {
        format!("{} : {}", self.term(id), self.open_type(self.tree.judgements[id].r#type))
    }

    /// At most `limit` variables, and as many members of each one's set.
    pub fn instantiation(&mut self, limit: usize) -> InstantiationView {
        let grown: Vec<Var> =
            self.new_entries().map(|entry| self.tree.entries[entry].var).collect();
        let newest = (0..self.extent.vars.0).rev().map(Var).filter(|var| !grown.contains(var));
        let mut shown: Vec<Var> = grown.iter().copied().chain(newest).take(limit).collect();
        shown.sort_unstable();
        shown.dedup();
        let hidden = self.extent.vars.0 - shown.len() as u32;
        let view = |var: Var| {
            let ((term, location), entries) = (self.subject(var), self.entries(var));
            let members = listing(entries.iter().map(|&entry| self.content(entry)), limit);
            VariableView {
                name: self.name(var),
                term,
                open: if entries.is_empty() { members } else { format!("{{{members}}}") },
                reified: self.reified_variable(var),
                changed: var >= self.before.vars || grown.contains(&var),
                location,
            }
        };
        InstantiationView { variables: shown.into_iter().map(view).collect(), hidden }
    }
}
