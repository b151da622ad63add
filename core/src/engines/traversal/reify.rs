//! The reification map Θ̂, from open types to types; with canonical types and reification caching.

use smallvec::SmallVec;

use super::Optimisations;
use super::state::{Content, EntryId, Ground, OpenType, Tree, Var};
use crate::hors::evidence::subtyping::Subtyping;
use crate::hors::evidence::{Atom, IntersectionId, TypeId, Types};
use crate::ids::Id;

pub struct Reifier {
    pub types: Types,
    subtyping: Subtyping,
    optimisations: Optimisations,
    /// The constants that a union type can leave out.
    pub constants: u32,
    /// Entries from this one on are ignored.
    horizon: EntryId,
    cache: Vec<Cached>,
    work: usize,
}

#[derive(Clone, Default)]
struct Cached {
    intersection: Option<IntersectionId>,
    /// The variables whose cached types hold this one's.
    dependents: SmallVec<[Var; 2]>,
}

impl Reifier {
    pub fn new(optimisations: Optimisations, constants: u32, horizon: EntryId) -> Self {
        let (types, subtyping) = (Types::default(), Subtyping::default());
        Reifier { types, subtyping, optimisations, constants, horizon, cache: Vec::new(), work: 0 }
    }

    pub fn take_work(&mut self) -> usize {
        std::mem::take(&mut self.work) + std::mem::take(&mut self.subtyping.work)
    }

    pub fn reify(&mut self, tree: &Tree, r#type: OpenType) -> TypeId {
        let args: SmallVec<[IntersectionId; 8]> =
            tree.args(r#type).map(|var| self.intersection(tree, var)).collect();
        self.work += 1 + args.len();
        match r#type.result {
            Ground::State(state) => self.types.arrow(&args, [state.0]),
            Ground::Data(beta) => {
                let entries = tree.entries_before(beta, self.horizon);
                let is_possible = |b: Atom| {
                    entries.iter().any(|&e| tree.entries[e].content == Content::Constant(b))
                };
                self.work += self.constants as usize / 4;
                self.types.arrow(&args, (0..self.constants).filter(|&b| !is_possible(b)))
            }
        }
    }

    /// Recurses on sorts, so no deeper than the scheme's order.
    pub fn intersection(&mut self, tree: &Tree, var: Var) -> IntersectionId {
        if let Some(known) = self.cache.get(var.index()).and_then(|cached| cached.intersection) {
            return known;
        }
        let mut conjuncts = Vec::new();
        for &entry in tree.entries_before(var, self.horizon) {
            let Content::Type(r#type) = tree.entries[entry].content else { continue };
            conjuncts.push(self.reify(tree, r#type));
            if self.optimisations.reification_caching {
                for inner in tree.variables(r#type) {
                    let dependents = &mut self.cached(inner).dependents;
                    dependents.extend((!dependents.contains(&var)).then_some(var));
                }
            }
        }
        if self.optimisations.canonical_types {
            conjuncts = self.strongest(conjuncts);
        }
        let intersection = self.types.intersection(conjuncts);
        if self.optimisations.reification_caching {
            self.cached(var).intersection = Some(intersection);
        }
        intersection
    }

    /// Drops each type that another implies.
    fn strongest(&mut self, conjuncts: Vec<TypeId>) -> Vec<TypeId> {
        let mut kept: Vec<TypeId> = Vec::new();
        for new in conjuncts {
            self.work += kept.len() / 4;
            if !kept.iter().any(|&old| self.subtyping.is_subtype(&self.types, old, new)) {
                kept.retain(|&old| !self.subtyping.is_subtype(&self.types, new, old));
                kept.push(new);
            }
        }
        kept
    }

    fn cached(&mut self, var: Var) -> &mut Cached {
        if self.cache.len() <= var.index() {
            self.cache.resize(var.index() + 1, Cached::default());
        }
        &mut self.cache[var.index()]
    }

    /// Forgets a variable's type, and every type that holds it.
    pub fn invalidate(&mut self, var: Var) {
        let mut stale: SmallVec<[Var; 8]> = SmallVec::from_slice(&[var]);
        while let Some(var) = stale.pop() {
            self.work += 1;
            if let Some(cached) = self.cache.get_mut(var.index()) {
                stale.extend(std::mem::take(cached).dependents);
            }
        }
    }
}
