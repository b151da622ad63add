//! Section 3.3: generalising a `let`, and taking an instance of a type.

use rustc_hash::{FxHashMap, FxHashSet};

use super::order::{Cell, Edge, Kind, Mark, Role, Store};
use super::simplify::{Polarity, Simplifier};
use super::{Inference, Inferred};
use crate::classifiers::types::{
    Classifier, Head, Quantifiers, QuantifiersId, Substitution, TypeId,
};
use crate::ml::syntax::{BinderId, ExprId};

impl Inference<'_> {
    /// Solves all that was inferred since the mark, and quantifies what stays open.
    pub(super) fn generalise(
        &mut self,
        mark: Mark,
        variables: Vec<u32>,
        types: &[TypeId],
    ) -> QuantifiersId {
        self.solve(mark);
        let edges = self.order.take_unsolved(mark);
        self.spread_stores(mark.first, &edges);
        let mut occurrences = Vec::new();
        types.iter().for_each(|&of| {
            self.occurrences(of, Polarity { is_given: true, is_taken: false }, &mut occurrences)
        });
        let mut polarities: FxHashMap<Classifier, Polarity> = FxHashMap::default();
        for &(classifier, found) in &occurrences {
            let polarity = polarities.entry(classifier).or_default();
            polarity.is_given |= found.is_given;
            polarity.is_taken |= found.is_taken;
        }
        let visible = occurrences.into_iter().map(|(classifier, _)| classifier).collect();
        let pairs = edges.iter().map(|edge| (edge.inner, edge.outer)).collect();
        let mut simplifier = Simplifier {
            order: &mut self.order,
            first: mark.first,
            visible,
            polarities,
            edges: pairs,
        };
        if !(edges.is_empty() && simplifier.visible.is_empty()) {
            simplifier.run();
        }
        let Simplifier { visible, edges: pairs, .. } = simplifier;

        let mut quantifiers = Quantifiers { variables, ..Quantifiers::default() };
        for classifier in
            visible.into_iter().chain(pairs.iter().flat_map(|&(inner, outer)| [outer, inner]))
        {
            let classifier = self.order.value(classifier);
            if classifier >= mark.first && self.order.nodes[classifier].kind == Kind::Unknown {
                self.order.nodes[classifier].kind = Kind::Quantified;
                self.names.number(classifier);
                quantifiers.classifiers.push(classifier);
            }
        }
        let pairs = pairs
            .into_iter()
            .map(|(inner, outer)| (self.order.value(inner), self.order.value(outer)));
        let pairs: Vec<(Classifier, Classifier)> = pairs.collect();
        if pairs.iter().any(|&(inner, _)| inner < mark.first) {
            self.require_outside(&edges, mark.first);
        }
        quantifiers.order =
            pairs.into_iter().filter(|&(inner, outer)| inner.max(outer) >= mark.first).collect();
        self.types.quantify(quantifiers)
    }

    /// What a definition asks of the classifiers around it holds even if it is never used. The
    /// constraints go back as they were written, so that an error can point at their cause.
    fn require_outside(&mut self, edges: &[Edge], first: Classifier) {
        let mut copies: FxHashMap<Classifier, Classifier> = FxHashMap::default();
        for &Edge { inner, outer, at, .. } in edges {
            let [inner, outer] = [inner, outer].map(|end| match end < first {
                true => end,
                false => *copies.entry(end).or_insert_with(|| {
                    let copy = self.order.add(Kind::Unknown);
                    self.order.nodes[copy].role.store = self.order.nodes[end].role.store;
                    copy
                }),
            });
            self.order.require(inner, outer, at);
        }
    }

    /// Whatever flows into an assignment is stored by it.
    fn spread_stores(&mut self, first: Classifier, edges: &[Edge]) {
        let is_stored =
            |edge: &&Edge| edge.inner >= first && self.order.nodes[edge.inner].role.store.is_some();
        let mut pending: Vec<Classifier> =
            edges.iter().filter(is_stored).map(|edge| edge.inner).collect();
        let mut sources: FxHashMap<Classifier, Vec<Classifier>> = FxHashMap::default();
        for edge in edges.iter().filter(|edge| !pending.is_empty() && edge.outer >= first) {
            sources.entry(edge.inner).or_default().push(edge.outer);
        }
        while let Some(stored) = pending.pop() {
            for source in sources.remove(&stored).unwrap_or_default() {
                self.order.nodes[source].role.store =
                    self.order.nodes[source].role.store.or(self.order.nodes[stored].role.store);
                pending.push(source);
            }
        }
    }

    fn occurrences(&self, of: TypeId, polarity: Polarity, found: &mut Vec<(Classifier, Polarity)>) {
        const BOTH: Polarity = Polarity { is_given: true, is_taken: true };
        let mut add = |classifier: Classifier, polarity: Polarity| {
            found.push((self.order.value(classifier), polarity))
        };
        match self.types.head(of) {
            Head::Code(classifier) => add(classifier, polarity),
            Head::Forall(id) => {
                self.types.quantifiers[id].order.iter().for_each(|&(_, bound)| add(bound, BOTH))
            }
            _ => {}
        }
        for (index, &arg) in self.types.args(of).iter().enumerate().filter(|(_, arg)| {
            self.types.measure(**arg).has_code || self.types.measure(**arg).has_forall
        }) {
            let polarity = match (self.types.head(of), index) {
                (Head::Ref, _) => BOTH,
                (Head::Arrow, 0) => {
                    Polarity { is_given: polarity.is_taken, is_taken: polarity.is_given }
                }
                _ => polarity,
            };
            self.occurrences(arg, polarity, found);
        }
    }

    pub(super) fn instance(&mut self, expr: ExprId, binder: BinderId) -> Inferred<TypeId> {
        let (mut of, shapes) = (self.binders[binder], self.instance_shapes(expr)?);
        while let Some((quantifiers, body)) = self.types.as_forall(of) {
            let mut substitution = Substitution::default();
            for variable in quantifiers.variables {
                let Role { cell, store } = self.roles.get(&variable).copied().unwrap_or_default();
                let role =
                    Role { cell, store: store.map(|store| Store { through: Some(expr), ..store }) };
                let chosen = match shapes.get(&variable) {
                    Some(&shape) => self.decorate(shape, role, expr)?,
                    None => self.types.make(Head::Unit, &[]),
                };
                self.notes[expr].types.push(chosen);
                substitution.variables.insert(variable, chosen);
            }
            for classifier in quantifiers.classifiers {
                let chosen = self.order.add(Kind::Unknown);
                self.notes[expr].classifiers.push(chosen);
                substitution.classifiers.insert(classifier, chosen);
            }
            for (inner, outer) in quantifiers.order {
                let [inner, outer] =
                    [inner, outer].map(|end| substitution.of(self.order.value(end)));
                self.order.require(inner, outer, expr);
            }
            let order = &mut self.order;
            let chosen: FxHashSet<Classifier> =
                substitution.classifiers.values().copied().collect();
            of = self.types.map(body, &substitution.variables, &mut |written| {
                let value = order.value(written);
                let image = substitution.of(value);
                if chosen.contains(&image) && order.nodes[written].role.cell != Cell::No {
                    order.nodes[image].role.cell = order.nodes[image]
                        .role
                        .cell
                        .max(order.nodes[written].role.cell)
                        .max(order.nodes[value].role.cell);
                }
                // A twin remembers the assignment, for the sake of the message.
                let Some(Store { at, .. }) = order.nodes[written].role.store else { return image };
                let stored = order.twin(image, expr);
                order.nodes[stored].role.store = Some(Store { at, through: Some(expr) });
                stored
            });
        }
        Ok(of)
    }
}
