//! The part of the computation tree (Figure 1) that some moves visit.
//!
//! The tree is the start symbol's rule, with each non-terminal replaced by `@` over its rules and
//! its arguments. Many of the engine's nodes can lie at one place in it. Terms are not η-expanded,
//! so a traversal jumps straight past the moves that an η-long form would add.

use std::cell::Ref;
use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;

use super::snapshot::Snapshot;
use crate::engines::traversal::state::{JudgementId, NodeId};
use crate::explain::terms;
use crate::hors::scheme::{Head, NodeId as TermId, RuleId};
use crate::ids::{Interner, id};
use crate::source::Span;
use crate::views::data::{ComputationKind, ComputationNode};

/// A rule with at most so many nodes is drawn whole.
const SMALL_RULE: u32 = 16;
/// The way up to the root is drawn if it passes at most so many more calls.
const NEAR_ROOT: usize = 4;

/// The two nodes that a term has.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Spot {
    Lambda,
    Head,
}

id!(
    /// One rule at one place in the tree. A place is numbered after those above it.
    Place
);

/// The place and term of the call, and the rule.
type Unfolding = (Option<(Place, TermId)>, RuleId);

/// The place of each of the engine's nodes, as far as they have been asked for.
#[derive(Default)]
pub struct Places {
    interned: Interner<Place, Unfolding, ()>,
    of_nodes: Vec<Place>,
}

impl Places {
    fn extend(&mut self, snapshot: &Snapshot) {
        let tree = snapshot.tree;
        for node in (self.of_nodes.len() as u32..snapshot.extent.nodes.0).map(NodeId) {
            let caller =
                tree.calls[tree.nodes[node].call].caller.map(|caller| &tree.judgements[caller]);
            let call = caller.map(|caller| (self.of_nodes[caller.node.0 as usize], caller.term));
            self.of_nodes.push(self.interned.intern((call, tree.nodes[node].rule), &[]).0);
        }
    }
}

enum Pending {
    Rule(Place),
    /// A term, and the first of the nodes that lie within it.
    Argument(Place, TermId, u32),
    Head(Place, TermId, u32),
    Elided(String, Option<Span>),
}

pub struct Computation<'a> {
    snapshot: &'a Snapshot<'a>,
    places: Ref<'a, Places>,
    /// For each place that is drawn, the terms in it that must be.
    shown: BTreeMap<Place, BTreeSet<TermId>>,
    indices: FxHashMap<(Place, TermId, Spot), u32>,
    pub nodes: Vec<ComputationNode>,
}

impl<'a> Computation<'a> {
    pub fn around(
        snapshot: &'a Snapshot<'a>,
        visited: impl Iterator<Item = JudgementId>,
        limit: usize,
    ) -> Self {
        snapshot.stepper.places.borrow_mut().extend(snapshot);
        let places = snapshot.stepper.places.borrow();
        let mut computation = Computation {
            snapshot,
            places,
            shown: BTreeMap::new(),
            indices: FxHashMap::default(),
            nodes: Vec::new(),
        };
        for id in visited {
            let (place, term) = computation.site(id);
            computation.shown.entry(place).or_default().insert(term);
        }
        let tops = computation.connect(limit);
        computation.draw(&tops);
        computation
    }

    pub fn index(&self, id: JudgementId, spot: Spot) -> u32 {
        let (place, term) = self.site(id);
        self.indices[&(place, term, spot)]
    }

    fn site(&self, id: JudgementId) -> (Place, TermId) {
        let judgement = &self.snapshot.tree.judgements[id];
        (self.places.of_nodes[judgement.node.0 as usize], judgement.term)
    }

    /// Adds the places between those shown, while there is room. Returns those left without a parent.
    fn connect(&mut self, room: usize) -> Vec<Place> {
        let (mut unlinked, mut tops) =
            (self.shown.keys().copied().collect::<BTreeSet<_>>(), Vec::new());
        let (mut added, mut above_all) = (0, 0);
        while let Some(place) = unlinked.pop_last() {
            above_all += usize::from(unlinked.is_empty());
            match self.places.interned.head(place).0 {
                Some((parent, call))
                    if self.shown.contains_key(&parent)
                        || (added < room && above_all <= NEAR_ROOT) =>
                {
                    added += usize::from(unlinked.insert(parent));
                    self.shown.entry(parent).or_default().insert(call);
                }
                _ => tops.push(place),
            }
        }
        tops.reverse();
        tops
    }

    fn draw(&mut self, tops: &[Place]) {
        let mut pending: Vec<(Option<u32>, Pending)> = Vec::new();
        let is_rooted = matches!(tops, [top] if self.places.interned.head(*top).0.is_none());
        let above =
            (!is_rooted).then(|| self.add(None, ComputationKind::Elided, "⋯".to_owned(), None));
        pending.extend(tops.iter().rev().map(|&top| (above, Pending::Rule(top))));
        while let Some((parent, next)) = pending.pop() {
            let (node, children) = self.expand(parent, next);
            pending.extend(children.into_iter().rev().map(|child| (Some(node), child)));
        }
    }

    fn expand(&mut self, parent: Option<u32>, pending: Pending) -> (u32, Vec<Pending>) {
        let (scheme, source) = (self.snapshot.scheme, &self.snapshot.stepper.source);
        let (place, term, first, label, span) = match pending {
            Pending::Elided(label, span) => {
                return (self.add(parent, ComputationKind::Elided, label, span), Vec::new());
            }
            Pending::Head(place, term, first) => return self.head(parent, place, term, first),
            Pending::Rule(place) => {
                let rule = &scheme.rules[self.places.interned.head(place).1];
                (
                    place,
                    rule.body(),
                    rule.nodes.start,
                    terms::lambda(source, scheme, rule),
                    rule.span,
                )
            }
            Pending::Argument(place, term, first) => {
                let (inner, first) = self.skip_unvisited(place, term, first);
                if inner != term {
                    let elided = self.add(
                        parent,
                        ComputationKind::Elided,
                        "⋯".to_owned(),
                        Some(scheme.nodes[term].span),
                    );
                    return (elided, vec![Pending::Argument(place, inner, first)]);
                }
                (place, term, first, "λ".to_owned(), scheme.nodes[term].span)
            }
        };
        let node = self.add(parent, ComputationKind::Lambda, label, Some(span));
        self.indices.insert((place, term, Spot::Lambda), node);
        (node, vec![Pending::Head(place, term, first)])
    }

    fn head(
        &mut self,
        parent: Option<u32>,
        place: Place,
        term: TermId,
        first: u32,
    ) -> (u32, Vec<Pending>) {
        let (scheme, source) = (self.snapshot.scheme, &self.snapshot.stepper.source);
        let (written, rule) =
            (&scheme.nodes[term], &scheme.rules[self.places.interned.head(place).1]);
        let name = terms::name(scheme, written.head, written.sort).unwrap_or_default();
        let mut children = Vec::new();
        let (kind, label) = match written.head {
            Head::Param(position) => {
                (ComputationKind::Variable, terms::parameter(source, scheme, rule, position))
            }
            Head::Terminal(_) => (ComputationKind::Terminal, name),
            Head::Constant(_) => (ComputationKind::Constant, name),
            Head::Case => (ComputationKind::Case, "case".to_owned()),
            Head::NonTerminal(f) => {
                let unfolded =
                    |rule: RuleId| self.places.interned.lookup((Some((place, term)), rule), &[]);
                let rules = scheme.nonterminals[f].rules;
                children.extend(
                    rules
                        .ids()
                        .filter_map(unfolded)
                        .filter(|place| self.shown.contains_key(place))
                        .map(Pending::Rule),
                );
                if children.len() < rules.len as usize {
                    children
                        .push(Pending::Elided("⋯".to_owned(), Some(scheme.nonterminals[f].span)));
                }
                (ComputationKind::Apply, format!("@{name}"))
            }
        };
        let mut follows_gap = false;
        for (arg, first) in self.arguments(term, first) {
            let is_shown = rule.nodes.len <= SMALL_RULE || self.holds_visit(place, arg, first);
            if is_shown {
                children.push(Pending::Argument(place, arg, first));
            } else if !follows_gap {
                children.push(Pending::Elided("⋯".to_owned(), Some(scheme.nodes[arg].span)));
            }
            follows_gap = !is_shown;
        }
        let node = self.add(parent, kind, label, Some(written.head_span));
        self.indices.insert((place, term, Spot::Head), node);
        (node, children)
    }

    /// Each argument with the first node within it. A term's nodes are consecutive.
    fn arguments(&self, term: TermId, first: u32) -> impl Iterator<Item = (TermId, u32)> + use<'a> {
        let args = self.snapshot.scheme.args(term).iter().copied();
        args.clone().zip(std::iter::once(first).chain(args.map(|arg| arg.0 + 1)))
    }

    fn holds_visit(&self, place: Place, term: TermId, first: u32) -> bool {
        self.shown[&place].range(TermId(first)..=term).next().is_some()
    }

    /// In a large rule, goes down past terms that only lead to one visited part.
    fn skip_unvisited(&self, place: Place, mut term: TermId, mut first: u32) -> (TermId, u32) {
        let rule = &self.snapshot.scheme.rules[self.places.interned.head(place).1];
        while rule.nodes.len > SMALL_RULE && !self.shown[&place].contains(&term) {
            let mut visited = self
                .arguments(term, first)
                .filter(|&(arg, first)| self.holds_visit(place, arg, first));
            let (Some(only), None) = (visited.next(), visited.next()) else { break };
            (term, first) = only;
        }
        (term, first)
    }

    fn add(
        &mut self,
        parent: Option<u32>,
        kind: ComputationKind,
        label: String,
        span: Option<Span>,
    ) -> u32 {
        let (index, location) =
            (self.nodes.len() as u32, span.map(|span| self.snapshot.stepper.source.locate(span)));
        self.nodes.push(ComputationNode { kind, label, children: Vec::new(), location });
        if let Some(parent) = parent {
            self.nodes[parent as usize].children.push(index);
        }
        index
    }
}
