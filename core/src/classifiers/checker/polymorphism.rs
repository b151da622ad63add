//! Weakening, and the quantifiers of Section 3.3.

use super::context::Entry;
use super::{Checked, Checker};
use crate::classifiers::types::{Classifier, Head, Quantifiers, Substitution, TypeId};
use crate::ml::syntax::ExprId;

impl Checker<'_> {
    /// (Sub0), through functions, tuples and lists.
    pub(super) fn is_subtype(
        &mut self,
        found: TypeId,
        wanted: TypeId,
        at: ExprId,
    ) -> Checked<bool> {
        let (these, those) = (self.types.args(found).to_vec(), self.types.args(wanted).to_vec());
        match (self.types.head(found), self.types.head(wanted)) {
            _ if found == wanted => Ok(true),
            (Head::Code(outer), Head::Code(inner)) => {
                Ok(these == those && self.context.entails(inner, outer))
            }
            (Head::Arrow, Head::Arrow) => Ok(self.is_subtype(those[0], these[0], at)?
                && self.is_subtype(these[1], those[1], at)?),
            (Head::Tuple, Head::Tuple) | (Head::List, Head::List) if these.len() == those.len() => {
                these.into_iter().zip(those).try_fold(true, |so_far, (this, that)| {
                    Ok(so_far && self.is_subtype(this, that, at)?)
                })
            }
            (Head::Forall(_), Head::Forall(id)) => {
                let (quantifiers, outside) =
                    (self.types.quantifiers[id].clone(), self.context.current);
                self.assume(&quantifiers, at)?;
                let (instance, unmet) = self.instantiate(
                    found,
                    &mut [].iter(),
                    &mut quantifiers.classifiers.iter(),
                    at,
                )?;
                let holds =
                    unmet.into_iter().all(|(inner, outer)| self.context.entails(inner, outer))
                        && self.is_subtype(instance, those[0], at)?;
                self.context.return_to(outside);
                Ok(holds)
            }
            _ => Ok(false),
        }
    }

    /// Adds quantified names to Γ, where they must be new, and their bounds as witnesses.
    pub(super) fn assume(&mut self, quantifiers: &Quantifiers, at: ExprId) -> Checked<()> {
        let scope = self.program.exprs[at].span;
        let variables = quantifiers.variables.iter().map(|&variable| Entry::TypeVariable(variable));
        let classifiers = quantifiers
            .classifiers
            .iter()
            .map(|&classifier| Entry::Quantified { classifier, scope });
        let witnesses =
            quantifiers.order.iter().map(|&(inner, outer)| Entry::Witness(inner, outer));
        variables.chain(classifiers).chain(witnesses).try_for_each(|entry| self.extend(entry, at))
    }

    /// Whether some classifiers could meet the bounds: they order nothing in Γ anew.
    pub(super) fn is_satisfiable(&mut self, Quantifiers { order, .. }: &Quantifiers) -> bool {
        let starts: Vec<Classifier> = order
            .iter()
            .map(|&(inner, _)| inner)
            .filter(|&inner| self.context.has(inner))
            .collect();
        starts.into_iter().all(|start| {
            let (mut pending, mut unused) = (vec![start], order.clone());
            while let Some(reached) = pending.pop() {
                if self.context.has(reached) && !self.context.entails(start, reached) {
                    return false;
                }
                self.context.work += unused.len();
                pending.extend(
                    unused
                        .extract_if(.., |&mut (inner, _)| inner == reached)
                        .map(|(_, outer)| outer),
                );
            }
            true
        })
    }

    /// (Gen), read upwards: opens the quantifiers of a value's type with new classifiers.
    pub(super) fn open(
        &mut self,
        mut wanted: TypeId,
        fresh: &[Classifier],
        at: ExprId,
    ) -> Checked<TypeId> {
        let mut fresh = fresh.iter();
        while let Some((quantifiers, body)) = self.types.as_forall(wanted) {
            self.require(self.program.is_value(at), at, "only a value can be generalised")?;
            let classifiers: Vec<Classifier> =
                fresh.by_ref().take(quantifiers.classifiers.len()).copied().collect();
            self.require(
                classifiers.len() == quantifiers.classifiers.len(),
                at,
                "a new classifier is missing",
            )?;
            let renaming =
                quantifiers.classifiers.iter().copied().zip(classifiers.iter().copied()).collect();
            let renaming = Substitution { classifiers: renaming, ..Substitution::default() };
            self.assume(
                &Quantifiers {
                    classifiers,
                    ..quantifiers.renamed(|classifier| renaming.of(classifier))
                },
                at,
            )?;
            wanted = self.substitute(body, &renaming, at)?;
        }
        Ok(wanted)
    }

    /// Removes one `forall`. Returns the instance, and the bounds that it has to meet.
    pub(super) fn instantiate(
        &mut self,
        scheme: TypeId,
        types: &mut std::slice::Iter<TypeId>,
        classifiers: &mut std::slice::Iter<Classifier>,
        at: ExprId,
    ) -> Checked<(TypeId, Vec<(Classifier, Classifier)>)> {
        let Some((quantifiers, body)) = self.types.as_forall(scheme) else {
            return Ok((scheme, Vec::new()));
        };
        let mut substitution = Substitution::default();
        for &variable in &quantifiers.variables {
            let chosen = types.next().filter(|&&chosen| {
                !self.types.measure(chosen).has_forall && self.context.knows(&self.types, chosen)
            });
            substitution.variables.insert(
                variable,
                *self.expect(chosen, at, "a type variable has no proper instance")?,
            );
        }
        for &classifier in &quantifiers.classifiers {
            let chosen = classifiers.next().filter(|&&chosen| self.context.has(chosen));
            substitution.classifiers.insert(
                classifier,
                *self.expect(chosen, at, "a classifier has no proper instance")?,
            );
        }
        Ok((
            self.substitute(body, &substitution, at)?,
            quantifiers.renamed(|classifier| substitution.of(classifier)).order,
        ))
    }

    /// Refuses if a `forall` inside would capture a name, or hide one.
    fn substitute(
        &mut self,
        body: TypeId,
        substitution: &Substitution,
        at: ExprId,
    ) -> Checked<TypeId> {
        self.require(self.types.is_within_limits(body), at, "a type is too large")?;
        self.context.work += self.types.measure(body).size as usize;
        let types = &self.types;
        let touches_variable = |variable: &u32| {
            let mentions =
                |&image: &TypeId| types.has(image, &mut |head| head == Head::Variable(*variable));
            substitution.variables.contains_key(variable)
                || substitution.variables.values().any(mentions)
        };
        let touches_classifier = |classifier: &Classifier| {
            let mentions =
                |&image: &TypeId| types.has(image, &mut |head| head == Head::Code(*classifier));
            substitution.classifiers.iter().any(|(from, to)| from == classifier || to == classifier)
                || substitution.variables.values().any(mentions)
        };
        let is_unsafe = types.measure(body).has_forall
            && types.has(body, &mut |head| {
                let Head::Forall(id) = head else { return false };
                types.quantifiers[id].variables.iter().any(touches_variable)
                    || types.quantifiers[id].classifiers.iter().any(touches_classifier)
            });
        self.require(!is_unsafe, at, "a substitution would capture a name")?;
        Ok(self.types.substitute(body, substitution))
    }
}
