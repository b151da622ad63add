//! The environment Γ of Figure 5, its well-formedness (Figure 6) and its order (Figure 8).

use rustc_hash::{FxHashMap, FxHashSet};

use crate::classifiers::types::{Classifier, Head, OUTERMOST, TypeId, Types};
use crate::ids::{Table, id};
use crate::ml::syntax::BinderId;
use crate::source::Span;

id!(
    /// An environment, by its last entry. 0 has γ₀ alone.
    ContextId
);

#[derive(Debug, Clone, Copy)]
pub enum Entry {
    Variable(BinderId, TypeId),
    TypeVariable(u32),
    /// A binder's classifier, and the one that it lies directly inside.
    Binder {
        classifier: Classifier,
        parent: Classifier,
        pattern: Span,
        scope: Span,
    },
    Quantified {
        classifier: Classifier,
        scope: Span,
    },
    /// `inner ≻ outer`
    Witness(Classifier, Classifier),
}

/// A classifier's place in the tree of binders. With `jump`, an ancestor is found in logarithmic
/// time (Myers, *An Applicative Random-Access Stack*, 1983).
#[derive(Clone, Copy)]
struct Place {
    depth: u32,
    parent: Classifier,
    jump: Classifier,
}

pub struct Context {
    /// Every entry that was ever made, with the environment that it extends.
    pub entries: Table<ContextId, (Entry, ContextId)>,
    pub current: ContextId,
    variables: FxHashMap<BinderId, TypeId>,
    type_variables: FxHashSet<u32>,
    places: FxHashMap<Classifier, Place>,
    witnesses: Vec<(Classifier, Classifier)>,
    /// Steps that the checker has yet to draw from its budget.
    pub work: usize,
}

impl Context {
    pub fn new() -> Context {
        let outermost = Entry::Quantified { classifier: OUTERMOST, scope: Span::default() };
        Context {
            entries: Table::filled(1, (outermost, ContextId(0))),
            current: ContextId(0),
            variables: FxHashMap::default(),
            type_variables: FxHashSet::default(),
            places: FxHashMap::from_iter([(
                OUTERMOST,
                Place { depth: 0, parent: OUTERMOST, jump: OUTERMOST },
            )]),
            witnesses: Vec::new(),
            work: 0,
        }
    }

    /// False if the environment would not be well formed: a name is not new, or not known.
    #[must_use]
    pub fn push(&mut self, entry: Entry) -> bool {
        self.current = self.entries.push((entry, self.current));
        match entry {
            Entry::Variable(binder, of) => self.variables.insert(binder, of).is_none(),
            Entry::TypeVariable(variable) => self.type_variables.insert(variable),
            Entry::Binder { classifier, parent, .. } => {
                self.has(parent) && self.place(classifier, parent)
            }
            Entry::Quantified { classifier, .. } => self.place(classifier, OUTERMOST),
            Entry::Witness(inner, outer) => {
                self.witnesses.push((inner, outer));
                self.has(inner) && self.has(outer)
            }
        }
    }

    fn place(&mut self, classifier: Classifier, parent: Classifier) -> bool {
        let above = self.places[&parent];
        let far = self.places[&above.jump];
        let is_balanced = above.depth - far.depth == far.depth - self.places[&far.jump].depth;
        let place = Place {
            depth: above.depth + 1,
            parent,
            jump: if is_balanced { far.jump } else { parent },
        };
        self.places.insert(classifier, place).is_none()
    }

    pub fn return_to(&mut self, earlier: ContextId) {
        while self.current != earlier {
            match self.entries[self.current].0 {
                Entry::Variable(binder, _) => _ = self.variables.remove(&binder),
                Entry::TypeVariable(variable) => _ = self.type_variables.remove(&variable),
                Entry::Binder { classifier, .. } | Entry::Quantified { classifier, .. } => {
                    _ = self.places.remove(&classifier)
                }
                Entry::Witness(..) => _ = self.witnesses.pop(),
            }
            self.current = self.entries[self.current].1;
        }
    }

    pub fn lookup(&self, binder: BinderId) -> Option<TypeId> {
        self.variables.get(&binder).copied()
    }

    pub fn has(&self, classifier: Classifier) -> bool {
        self.places.contains_key(&classifier)
    }

    /// Γ ⊨ inner ≻ outer
    pub fn entails(&mut self, inner: Classifier, outer: Classifier) -> bool {
        let (mut pending, mut unused) = (vec![inner], self.witnesses.clone());
        while let Some(reached) = pending.pop() {
            if self.is_inside(reached, outer) {
                return true;
            }
            self.work += unused.len();
            pending.extend(
                unused
                    .extract_if(.., |&mut (from, _)| self.is_inside(reached, from))
                    .map(|(_, to)| to),
            );
        }
        false
    }

    fn is_inside(&self, mut inner: Classifier, outer: Classifier) -> bool {
        let Some(&Place { depth, .. }) = self.places.get(&outer) else { return false };
        while let Some(place) = self.places.get(&inner).filter(|place| place.depth > depth) {
            inner = if self.places[&place.jump].depth >= depth { place.jump } else { place.parent };
        }
        inner == outer
    }

    /// Whether each name in a type is in the environment, or quantified in the type.
    pub fn knows(&mut self, types: &Types, of: TypeId) -> bool {
        self.work += types.measure(of).size as usize;
        types.is_within_limits(of) && self.knows_under(types, of, &mut Vec::new())
    }

    fn knows_under(&mut self, types: &Types, of: TypeId, binders: &mut Vec<Head>) -> bool {
        let depth = binders.len();
        self.work += depth;
        let knows = |classifier: Classifier, binders: &[Head]| {
            self.has(classifier) || binders.contains(&Head::Code(classifier))
        };
        let is_known = match types.head(of) {
            Head::Code(classifier) => knows(classifier, binders),
            head @ Head::Variable(variable) => {
                self.type_variables.contains(&variable) || binders.contains(&head)
            }
            Head::Forall(id) => {
                let quantifiers = &types.quantifiers[id];
                binders
                    .extend(quantifiers.variables.iter().map(|&variable| Head::Variable(variable)));
                binders.extend(
                    quantifiers.classifiers.iter().map(|&classifier| Head::Code(classifier)),
                );
                quantifiers
                    .order
                    .iter()
                    .all(|&(inner, outer)| knows(inner, binders) && knows(outer, binders))
            }
            _ => true,
        };
        let is_known =
            is_known && types.args(of).iter().all(|&arg| self.knows_under(types, arg, binders));
        binders.truncate(depth);
        is_known
    }
}
