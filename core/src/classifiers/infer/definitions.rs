//! `let`, `let%` and patterns.

use super::order::Role;
use super::{Inference, Inferred};
use crate::classifiers::types::{Head, TypeId};
use crate::ml::syntax::{ExprId, Item, Pattern, PatternKind};
use crate::ml::types::TypeId as Shape;

/// The pattern without the annotation that [`Inference::declared`] reads.
pub fn undeclared(pattern: &Pattern) -> &Pattern {
    if let PatternKind::Annotated(inner, _) = &pattern.kind { inner } else { pattern }
}

impl Inference<'_> {
    /// `let% x = e in rest` is `(fun% x -> rest) @% e`, but a chain of them is walked as a loop.
    pub(super) fn block(
        &mut self,
        block: ExprId,
        items: &[Item],
        result: ExprId,
        wanted: Option<TypeId>,
    ) -> Inferred<TypeId> {
        let (mut own, mut rigids, named) = (None, Vec::new(), self.named.len());
        for item in items {
            if block == self.program.main {
                self.names.start_afresh();
            }
            if item.is_combinator {
                let ((pattern, value), parent) = (&item.bindings[0], self.unknown());
                match rigids.last() {
                    Some(&enclosing) => self.order.require(enclosing, parent, *value),
                    None => own = Some(self.code_type(block, parent)?),
                }
                let code = self.code_type(*value, parent)?;
                self.expr(*value, Some(code))?;
                let [of] = self.parts(code);
                rigids.push(self.enter_binder(pattern, of, parent, *value)?);
            } else if item.is_recursive {
                self.define(&item.bindings, true)?;
            } else {
                item.bindings.chunks(1).try_for_each(|binding| self.define(binding, false))?;
            }
        }
        let wanted = match rigids.last() {
            Some(&innermost) => Some(self.code_type(result, innermost)?),
            None => wanted,
        };
        let result = self.expr(result, wanted)?;
        rigids.into_iter().for_each(|rigid| self.order.leave(rigid));
        self.named.truncate(if own.is_some() { named } else { self.named.len() });
        Ok(own.unwrap_or(result))
    }

    fn define(&mut self, bindings: &[(Pattern, ExprId)], is_recursive: bool) -> Inferred<()> {
        let (mark, first) = (self.order.mark(), bindings[0].1);
        let (scope, named) = (self.variables.len(), self.named.len());
        let is_generalised = self.program.is_value(first);
        let (mut types, mut variables) = (Vec::new(), Vec::new());
        for (pattern, value) in bindings {
            let mut of = self.declared(pattern, self.shapes.exprs[*value], *value)?;
            if is_generalised {
                self.new_variables(*value, &mut variables)?;
            }
            if is_recursive {
                let assumed = of.map_or_else(|| self.unknown_type(*value), Ok)?;
                self.bind(undeclared(pattern), assumed, *value)?;
                of = Some(assumed);
            }
            self.cell_names.extend(
                pattern.binder().filter(|_| !is_generalised).map(|binder| (*value, binder)),
            );
            types.push(of);
        }
        for mut of in types.iter().flatten().copied() {
            while let Some((quantifiers, body)) = self.types.as_forall(of) {
                variables.retain(|variable| !quantifiers.variables.contains(variable));
                of = body;
            }
        }
        self.variables.extend(&variables);
        let types: Vec<TypeId> = bindings
            .iter()
            .zip(types)
            .map(|((_, value), of)| self.expr(*value, of))
            .collect::<Inferred<_>>()?;
        for ((pattern, value), &of) in bindings.iter().zip(&types).filter(|_| !is_recursive) {
            self.bind(undeclared(pattern), of, *value)?;
        }
        self.variables.truncate(scope);
        self.named.truncate(named);
        if is_generalised {
            let quantifiers = self.generalise(mark, variables, &types);
            self.notes[first].generalised = Some(quantifiers);
            let mut binders = Vec::new();
            bindings.iter().for_each(|(pattern, _)| pattern.binders(&mut binders));
            for binder in binders {
                self.binders[binder] =
                    self.types.make(Head::Forall(quantifiers), &[self.binders[binder]]);
            }
        }
        Ok(())
    }

    /// The type that annotates the whole of a pattern, if one does.
    pub(super) fn declared(
        &mut self,
        pattern: &Pattern,
        shape: Shape,
        at: ExprId,
    ) -> Inferred<Option<TypeId>> {
        let PatternKind::Annotated(_, written) = &pattern.kind else { return Ok(None) };
        let base = self.decorate(shape, Role::default(), at)?;
        Ok(Some(self.annotation(written, base)))
    }

    pub(super) fn bind(&mut self, pattern: &Pattern, of: TypeId, at: ExprId) -> Inferred<()> {
        if self.types.as_forall(of).is_some()
            && pattern.binder().is_none()
            && !matches!(pattern.kind, PatternKind::Any)
        {
            return self.ill_typed(
                at,
                "a pattern takes apart a polymorphic parameter",
                "give the parameter a name, and match on that",
            );
        }
        match &pattern.kind {
            PatternKind::Bind(binder) => self.binders[*binder] = of,
            PatternKind::Annotated(inner, written) => {
                let annotated = self.annotation(written, of);
                self.relate(of, annotated, true, at)?;
                self.bind(inner, of, at)?;
            }
            PatternKind::Tuple(parts) => {
                for (index, part) in parts.iter().enumerate() {
                    self.bind(part, self.types.args(of)[index], at)?;
                }
            }
            PatternKind::List(first, rest) => {
                let [element] = self.parts(of);
                first.iter().try_for_each(|part| self.bind(part, element, at))?;
                rest.iter().try_for_each(|rest| self.bind(rest, of, at))?;
            }
            PatternKind::Any | PatternKind::Literal(_) | PatternKind::Exception(..) => {}
        }
        Ok(())
    }
}
