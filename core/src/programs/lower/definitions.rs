//! `let` and `fun`. A definition of a value is copied once for each type that it is used at, and so
//! dropped if it is never used.

use rustc_hash::FxHashMap;

use super::patterns::is_refutable;
use super::{Lowered, Lowering};
use crate::ml::syntax::{self, BinderId, ExprId, ExprKind, Item, Pattern};
use crate::ml::types;
use crate::programs::simple::{Kind, Statement, TermId, VarId, Variable};
use crate::source::Span;

#[derive(Clone, Copy)]
pub enum Binding {
    Variable(VarId),
    /// An index into the definitions whose copies are yet to be made.
    Definition(usize),
}

type Substitution = Vec<(types::TypeId, syntax::Type)>;

/// One binding of a value, or all of a `let rec`.
pub struct Definition<'a> {
    is_recursive: bool,
    bindings: &'a [(Pattern, ExprId)],
    binders: Vec<BinderId>,
    /// The copies that have been asked for, each with a variable for each binder.
    copies: Vec<(Substitution, Vec<VarId>)>,
    copy_numbers: FxHashMap<Substitution, usize>,
}

enum Part {
    Done(Vec<Statement>),
    Deferred(usize),
}

impl<'a> Lowering<'a> {
    /// The definitions are copied last first, when all their uses are known.
    pub(super) fn block(
        &mut self,
        items: &'a [Item],
        span: Span,
        result: impl FnOnce(&mut Self) -> Lowered<TermId>,
    ) -> Lowered<TermId> {
        let mut parts = Vec::new();
        for item in items {
            self.item(item, &mut parts)?;
        }
        let (result, mut statements) = (result(self)?, Vec::new());
        for part in parts.into_iter().rev() {
            let part = match part {
                Part::Done(done) => done,
                Part::Deferred(definition) => self.copies(definition)?,
            };
            statements.extend(part.into_iter().rev());
        }
        statements.reverse();
        Ok(self.out.block(statements, result, span))
    }

    /// With `and`, every value is computed before any is matched.
    fn item(&mut self, item: &'a Item, parts: &mut Vec<Part>) -> Lowered<()> {
        if item.is_recursive {
            parts.push(Part::Deferred(self.defer(true, &item.bindings)?));
            return Ok(());
        }
        let mut matches = Vec::new();
        for binding @ (pattern, value) in &item.bindings {
            if self.program.is_value(*value) {
                matches.push(Part::Deferred(self.defer(false, std::slice::from_ref(binding))?));
                continue;
            }
            let (value, mut first, mut then) = (self.expr(*value)?, Vec::new(), Vec::new());
            self.declare(pattern)?;
            self.bind_value(pattern, value, &mut first, &mut then);
            parts.push(Part::Done(first));
            matches.push(Part::Done(then));
        }
        parts.extend(matches);
        Ok(())
    }

    fn bind_value(
        &mut self,
        pattern: &Pattern,
        value: TermId,
        first: &mut Vec<Statement>,
        then: &mut Vec<Statement>,
    ) {
        match pattern.binder() {
            Some(binder) => first.push(Statement::Let(self.bound(binder), value)),
            None => {
                let whole = self.out.name(value, first);
                self.insist(pattern, whole, then);
            }
        }
    }

    fn defer(&mut self, is_recursive: bool, bindings: &'a [(Pattern, ExprId)]) -> Lowered<usize> {
        let (index, mut binders) = (self.definitions.len(), Vec::new());
        bindings.iter().for_each(|(pattern, _)| pattern.binders(&mut binders));
        binders.iter().for_each(|&binder| self.bindings[binder] = Binding::Definition(index));
        binders.sort_unstable();
        let (copies, copy_numbers) = (Vec::new(), FxHashMap::default());
        self.definitions.push(Definition { is_recursive, bindings, binders, copies, copy_numbers });
        if is_refutable(&bindings[0].0) {
            self.ask_for_copy(index, Vec::new())?;
        }
        Ok(index)
    }

    pub(super) fn variable(&mut self, id: ExprId, binder: BinderId) -> Lowered<TermId> {
        let span = self.program.exprs[id].span;
        let variable = match self.bindings[binder] {
            Binding::Variable(variable) => variable,
            Binding::Definition(index) => {
                let instance = self.typing.instances.get(&id).cloned().unwrap_or_default();
                let instance =
                    instance.into_iter().map(|(of, ty)| Ok((of, self.resolve(ty, span)?)));
                let mut substitution: Substitution = instance.collect::<Lowered<_>>()?;
                substitution.sort();
                let copy = self.ask_for_copy(index, substitution)?;
                let Definition { binders, copies, .. } = &self.definitions[index];
                copies[copy].1[binders.binary_search(&binder).expect("it binds this variable")]
            }
        };
        Ok(self.out.variable(variable, span))
    }

    fn ask_for_copy(&mut self, index: usize, substitution: Substitution) -> Lowered<usize> {
        if let Some(&known) = self.definitions[index].copy_numbers.get(&substitution) {
            return Ok(known);
        }
        let binders = self.definitions[index].binders.clone();
        let variables: Vec<VarId> = self.under(&substitution, |it| {
            binders.iter().map(|&binder| it.new_variable(binder)).collect()
        })?;
        for (pattern, value) in self.definitions[index].bindings {
            let place = pattern.binder().and_then(|binder| binders.binary_search(&binder).ok());
            if let (Some(place), ExprKind::Fun(all, _)) = (place, self.program.unannotated(*value))
            {
                self.arities.insert(variables[place], arity(all));
            }
        }
        let Definition { copies, copy_numbers, .. } = &mut self.definitions[index];
        copy_numbers.insert(substitution.clone(), copies.len());
        copies.push((substitution, variables));
        Ok(copies.len() - 1)
    }

    fn under<T>(
        &mut self,
        substitution: &Substitution,
        work: impl FnOnce(&mut Self) -> Lowered<T>,
    ) -> Lowered<T> {
        self.substitution.extend(substitution.iter().cloned());
        let outcome = work(self);
        for (variable, _) in substitution {
            self.substitution.remove(variable);
        }
        outcome
    }

    fn copies(&mut self, index: usize) -> Lowered<Vec<Statement>> {
        let definition = &mut self.definitions[index];
        let (is_recursive, bindings) = (definition.is_recursive, definition.bindings);
        let (binders, copies) =
            (definition.binders.clone(), std::mem::take(&mut definition.copies));
        let mut statements = Vec::new();
        for (substitution, variables) in copies {
            for (&binder, variable) in binders.iter().zip(variables) {
                self.bindings[binder] = Binding::Variable(variable);
            }
            let values: Vec<TermId> = self.under(&substitution, |it| {
                bindings.iter().map(|&(_, value)| it.expr(value)).collect()
            })?;
            if is_recursive {
                let names =
                    bindings.iter().filter_map(|(name, _)| Some(self.bound(name.binder()?)));
                statements.push(Statement::LetRec(names.zip(values).collect()));
            } else {
                let mut then = Vec::new();
                self.bind_value(&bindings[0].0, values[0], &mut statements, &mut then);
                statements.extend(then);
            }
        }
        Ok(statements)
    }

    fn new_variable(&mut self, binder: BinderId) -> Lowered<VarId> {
        let syntax::Binder { name, span } = self.program.binders[binder].clone();
        let ty = self.ty(self.typing.binders[binder], span)?;
        Ok(self.out.variables.push(Variable { name, span, ty }))
    }

    /// Gives each binder of a pattern a new variable.
    pub(super) fn declare(&mut self, pattern: &Pattern) -> Lowered<()> {
        let mut binders = Vec::new();
        pattern.binders(&mut binders);
        for binder in binders {
            self.bindings[binder] = Binding::Variable(self.new_variable(binder)?);
        }
        Ok(())
    }

    pub(super) fn bound(&self, binder: BinderId) -> VarId {
        match self.bindings[binder] {
            Binding::Variable(variable) => variable,
            Binding::Definition(_) => unreachable!("a pattern is declared before it binds"),
        }
    }

    pub(super) fn function(
        &mut self,
        id: ExprId,
        patterns: &[Pattern],
        body: ExprId,
    ) -> Lowered<TermId> {
        let span = self.program.exprs[id].span;
        let (mut ty, mut parameters) = (self.ty(self.typing.exprs[id], span)?, Vec::new());
        for pattern in patterns {
            let (from, mut statements) = (self.out.types.parts(ty)[0], Vec::new());
            self.declare(pattern)?;
            let named = pattern.binder().map(|binder| self.bound(binder));
            let parameter = named.unwrap_or_else(|| self.out.fresh("_", from));
            if named.is_none() {
                self.insist(pattern, parameter, &mut statements);
            }
            parameters.push((parameter, statements, is_refutable(pattern)));
            ty = self.out.types.result(ty, 1);
        }
        let mut term = self.expr(body)?;
        for group in parameters.split_inclusive(|&(.., can_fail)| can_fail).rev() {
            let statements = group.iter().flat_map(|(_, statements, _)| statements.clone());
            let body = self.out.block(statements.collect(), term, span);
            term = self.out.add(Kind::Fun(group.iter().map(|it| it.0).collect(), body), span);
        }
        Ok(term)
    }
}

/// A pattern that can fail does so as soon as its argument is given, so it ends the parameters.
fn arity(parameters: &[Pattern]) -> usize {
    parameters.iter().position(is_refutable).map_or(parameters.len(), |last| last + 1)
}
