//! The standard subtyping of intersection types. The checker has no need of it.

use rustc_hash::FxHashMap;

use super::{Atom, IntersectionId, TypeId, Types};

#[derive(Default)]
pub struct Subtyping {
    known: FxHashMap<(IntersectionId, IntersectionId), bool>,
    /// Types compared since this was last taken.
    pub work: usize,
}

impl Subtyping {
    pub fn is_subtype(&mut self, types: &Types, stronger: TypeId, weaker: TypeId) -> bool {
        let result = types.result(stronger);
        types.result(weaker).iter().all(|atom| result.binary_search(atom).is_ok())
            && self.asks_no_more(types, types.args(stronger), types.args(weaker))
    }

    /// Whether arguments with the types `given` have the types `asked`.
    pub fn asks_no_more(
        &mut self,
        types: &Types,
        asked: &[IntersectionId],
        given: &[IntersectionId],
    ) -> bool {
        self.work += 1;
        asked.len() == given.len()
            && asked.iter().zip(given).all(|(&asked, &given)| self.implies(types, given, asked))
    }

    fn implies(&mut self, types: &Types, given: IntersectionId, asked: IntersectionId) -> bool {
        if given == asked {
            return true;
        }
        if let Some(&known) = self.known.get(&(given, asked)) {
            return known;
        }
        let mut provides = |goal: TypeId, atom: Atom| {
            types.conjuncts(given).iter().any(|&offer| {
                types.result(offer).contains(&atom)
                    && self.asks_no_more(types, types.args(offer), types.args(goal))
            })
        };
        let implies = types
            .conjuncts(asked)
            .iter()
            .all(|&goal| types.result(goal).iter().all(|&atom| provides(goal, atom)));
        self.known.insert((given, asked), implies);
        implies
    }
}
