//! (Sub0), carried through functions, tuples and lists as η-expansion would carry it. A cell's
//! content stays as it is.

use super::{Inference, Inferred};
use crate::classifiers::types::{Head, OUTERMOST, Substitution, TypeId};
use crate::ml::syntax::ExprId;

impl Inference<'_> {
    pub(super) fn weaken(&mut self, found: TypeId, wanted: TypeId, at: ExprId) -> Inferred<()> {
        self.relate(found, wanted, false, at)
    }

    pub(super) fn relate(
        &mut self,
        found: TypeId,
        wanted: TypeId,
        is_exact: bool,
        at: ExprId,
    ) -> Inferred<()> {
        match (self.types.head(found), self.types.head(wanted)) {
            _ if found == wanted => Ok(()),
            (Head::Code(outer), Head::Code(inner)) => {
                self.order.require(inner, outer, at);
                if is_exact {
                    self.order.require(outer, inner, at);
                }
                Ok(())
            }
            (Head::Forall(_), Head::Forall(_)) if !is_exact => {
                self.weaken_quantified(found, wanted, at)
            }
            (Head::Forall(_), _) | (_, Head::Forall(_)) => {
                let hint = "apply such a function directly, or give the same signature to the place where it goes";
                self.ill_typed(at, "a function with a polymorphic parameter is used here as one without, or the other way round", hint)
            }
            (head, _) => {
                for index in 0..self.types.args(found).len() {
                    let (found, wanted) =
                        (self.types.args(found)[index], self.types.args(wanted)[index]);
                    let (found, wanted) = if (head, index) == (Head::Arrow, 0) {
                        (wanted, found)
                    } else {
                        (found, wanted)
                    };
                    self.relate(found, wanted, is_exact || head == Head::Ref, at)?;
                }
                Ok(())
            }
        }
    }

    /// A parameter's `forall` has one classifier. Both are opened with the same new one.
    fn weaken_quantified(&mut self, found: TypeId, wanted: TypeId, at: ExprId) -> Inferred<()> {
        let [found, wanted] =
            [found, wanted].map(|of| self.types.as_forall(of).expect("it is quantified"));
        let [found_bound, wanted_bound] = [&found, &wanted].map(|(quantifiers, _)| {
            quantifiers.order.first().map_or(OUTERMOST, |&(_, bound)| bound)
        });
        let rigid = self.order.enter(wanted_bound);
        self.order.leave(rigid);
        self.order.require(rigid, found_bound, at);
        self.names
            .classifiers
            .insert(rigid, self.names.classifiers[&wanted.0.classifiers[0]].clone());
        let [found, wanted] = [found, wanted].map(|(quantifiers, body)| {
            let classifiers =
                quantifiers.classifiers.iter().map(|&written| (written, rigid)).collect();
            self.types.substitute(body, &Substitution { classifiers, ..Substitution::default() })
        });
        self.weaken(found, wanted, at)
    }
}
