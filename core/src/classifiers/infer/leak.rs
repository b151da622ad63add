//! Says why a classifier would leave its scope, in the program's own names.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use super::Inference;
use super::order::{Cell, Escape, Kind, Store};
use crate::classifiers::types::Classifier;
use crate::ml::syntax::ExprId;
use crate::source::{Fault, Span, quoted};

impl Inference<'_> {
    pub(super) fn explain(&self, Escape { rigid, at }: Escape) -> Fault {
        let span = |expr: ExprId| self.program.exprs[expr].span;
        let Some(&binder) = self.binder_spans.get(&rigid) else {
            return self.broken_promise(rigid, at);
        };
        let variable = quoted(&self.text[binder.range()]);
        let bound = format!("{variable} is bound here, and exists only in the body");
        let Some((cell, store)) = self.way_into_a_cell(rigid) else {
            let message = format!(
                "code that may mention {variable} is used here at a classifier that was fixed outside its binder"
            );
            let hint = "a parameter, a recursive call and the result of a computation have one classifier; \
                        make the function polymorphic with a signature, such as `forall g1 > g. <int>^g1 -> <int>^g1`";
            return Fault::error(self.written(span(at), binder), message, hint).with(binder, bound);
        };
        let made = if let Cell::MadeAt(made) = cell { Some(made) } else { None };
        let name = match (made.and_then(|made| self.cell_names.get(&made)), store) {
            (Some(&name), _) => format!("the cell {}", quoted(&self.program.binders[name].name)),
            (None, Some(store)) => {
                let target = self.program.exprs[store.at].kind.children()[0];
                format!("the cell {}", quoted(&self.text[span(target).range()]))
            }
            (None, None) => "a cell".to_owned(),
        };
        let (place, message) = match store {
            Some(store) => (
                store.at,
                format!("this assignment lets {variable} escape its binder: {name} outlives it"),
            ),
            None => (
                at,
                format!(
                    "this puts the classifier of {variable} into the type of {name}, which outlives its binder"
                ),
            ),
        };
        let hint = format!(
            "make the cell inside the binder of {variable}, or keep {variable} out of what is stored"
        );
        let mut fault =
            Fault::error(self.written(span(place), binder), message, hint).with(binder, bound);
        if let Some(made) = made {
            fault = fault.with(span(made), format!("{name} is made here, and outlives {variable}"));
        }
        if let Some(call) =
            store.and_then(|store| store.through).filter(|&call| span(call) != Span::default())
        {
            fault = fault.with(
                span(call),
                format!("this call takes code with {variable} to the assignment"),
            );
        }
        fault
    }

    /// The prelude has no place in the text.
    fn written(&self, span: Span, otherwise: Span) -> Span {
        if span == Span::default() { otherwise } else { span }
    }

    fn broken_promise(&self, rigid: Classifier, at: ExprId) -> Fault {
        let name = quoted(self.names.classifiers.get(&rigid).map_or("γ", |name| name));
        let span = |expr: ExprId| self.program.exprs[expr].span;
        match self.way_into_a_cell(rigid).and_then(|(_, store)| store) {
            Some(store) => {
                let message = format!(
                    "this assignment lets code of the classifier {name} escape: the cell outlives it"
                );
                Fault::error(
                    span(store.at),
                    message,
                    format!(
                        "the signature promises every {name}, so that code may have a variable that is bound later"
                    ),
                )
            }
            None => {
                let message = format!(
                    "the signature promises every classifier {name}, but code of it is used here at another"
                );
                Fault::error(
                    span(at),
                    message,
                    "give the quantifier a bound, as in `forall g1 > g.`, or use one classifier for both",
                )
            }
        }
    }

    /// Follows a classifier to the nearest cell outside its scope, and finds the last assignment on
    /// the way.
    fn way_into_a_cell(&self, rigid: Classifier) -> Option<(Cell, Option<Store>)> {
        let (mut pending, mut seen) =
            (VecDeque::from([(rigid, None)]), FxHashSet::from_iter([rigid]));
        let mut unassigned = None;
        while let Some((classifier, store)) = pending.pop_front() {
            let node = &self.order.nodes[classifier];
            let store = node.role.store.or(store);
            if node.role.cell != Cell::No && !self.order.sees(classifier, rigid) {
                if store.is_some() {
                    return Some((self.origin(classifier), store));
                }
                unassigned.get_or_insert((self.origin(classifier), None));
                continue;
            }
            let next: Vec<Classifier> = match node.kind {
                Kind::Rigid { parent, .. } if classifier != rigid => vec![parent],
                _ => self
                    .order
                    .edges_from(classifier)
                    .map(|edge| edge.inner)
                    .chain([self.order.value(classifier)])
                    .collect(),
            };
            pending.extend(
                next.into_iter().rev().filter(|&next| seen.insert(next)).map(|next| (next, store)),
            );
        }
        unassigned
    }

    /// The types of one cell have equal classifiers, and one of them knows where it was made.
    fn origin(&self, cell: Classifier) -> Cell {
        let (mut pending, mut seen) = (VecDeque::from([cell]), FxHashSet::from_iter([cell]));
        while let Some(classifier) = pending.pop_front() {
            if let made @ Cell::MadeAt(_) = self.order.nodes[classifier].role.cell {
                return made;
            }
            let equal = self.order.edges_from(classifier).map(|edge| edge.inner);
            let is_equal = |&other: &Classifier| {
                self.order.edges_from(other).any(|edge| edge.inner == classifier)
            };
            pending.extend(
                equal
                    .filter(|&other| !seen.contains(&other))
                    .filter(is_equal)
                    .collect::<Vec<_>>()
                    .into_iter()
                    .filter(|&other| seen.insert(other)),
            );
        }
        Cell::Some
    }
}
