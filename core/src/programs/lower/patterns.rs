//! Patterns as tests and projections, and exceptions as data.

use rustc_hash::FxHashMap;

use super::definitions::Binding;
use super::{Lowered, Lowering, unsupported};
use crate::ml::syntax::{
    Arm, Exception, ExceptionId, ExprId, ExprKind, Literal, Pattern, PatternKind,
};
use crate::programs::simple::{
    Exceptional, Kind, Primitive, Statement, TermId, Type, TypeId, VarId,
};
use crate::source::Span;

/// More arms than this are not nested, but searched by halves.
const MOST_NESTED_ARMS: usize = 8;

/// An exception is a tuple. For each one that some pattern names, it has a flag, and then the value
/// that it carries, if any. Nothing can tell the others apart.
#[derive(Default)]
pub struct Exceptions {
    pub ty: TypeId,
    flags: FxHashMap<ExceptionId, usize>,
}

pub fn is_refutable(pattern: &Pattern) -> bool {
    match &pattern.kind {
        PatternKind::Any | PatternKind::Bind(_) | PatternKind::Literal(Literal::Unit) => false,
        PatternKind::Tuple(parts) => parts.iter().any(is_refutable),
        PatternKind::Annotated(inner, _) => is_refutable(inner),
        _ => true,
    }
}

fn named_exceptions(pattern: &Pattern, found: &mut Vec<(ExceptionId, Span)>) {
    let inner: Vec<&Pattern> = match &pattern.kind {
        PatternKind::Any | PatternKind::Bind(_) | PatternKind::Literal(_) => Vec::new(),
        PatternKind::Tuple(parts) => parts.iter().collect(),
        PatternKind::List(first, rest) => first.iter().chain(rest.as_deref()).collect(),
        PatternKind::Annotated(inner, _) => vec![inner],
        PatternKind::Exception(exception, payload) => {
            found.push((*exception, pattern.span));
            payload.as_deref().into_iter().collect()
        }
    };
    inner.into_iter().for_each(|part| named_exceptions(part, found));
}

impl Lowering<'_> {
    pub(super) fn lay_out_exceptions(&mut self) -> Lowered<()> {
        let (mut named, mut parts) = (Vec::new(), Vec::new());
        for expr in self.program.exprs.values() {
            let patterns: Vec<&Pattern> = match &expr.kind {
                ExprKind::Fun(parameters, _) => parameters.iter().collect(),
                ExprKind::Match(_, arms) | ExprKind::Try(_, arms) => {
                    arms.iter().map(|arm| &arm.pattern).collect()
                }
                ExprKind::Block(items, _) => {
                    items.iter().flat_map(|item| &item.bindings).map(|it| &it.0).collect()
                }
                _ => Vec::new(),
            };
            patterns.into_iter().for_each(|pattern| named_exceptions(pattern, &mut named));
        }
        named.sort_by_key(|&(exception, _)| exception);
        named.dedup_by_key(|&mut (exception, _)| exception);
        for (exception, span) in named {
            self.exceptions.flags.insert(exception, parts.len());
            let Exception { name, payload } = &self.program.exceptions[exception];
            self.out.exceptions.push((name.clone(), parts.len(), payload.is_some()));
            parts.push(TypeId::BOOL);
            if let Some(payload) = payload {
                if payload.has(&|part| part.is("exn")) {
                    return Err(unsupported(span, "exceptions that carry exceptions"));
                }
                parts.push(self.simple_type(payload, span)?);
            }
        }
        self.exceptions.ty = self.out.types.intern(Type::Tuple(parts));
        Ok(())
    }

    pub(super) fn exception(
        &mut self,
        id: ExceptionId,
        value: Option<&TermId>,
        span: Span,
    ) -> TermId {
        let types = self.out.types.parts(self.exceptions.ty);
        let mut parts: Vec<TermId> = types.iter().map(|&ty| self.out.filler(ty, span)).collect();
        let flag = self.exceptions.flags.get(&id).copied();
        if let Some(flag) = flag {
            parts[flag] = self.out.add(Kind::Bool(true), span);
            value.inspect(|&&value| parts[flag + 1] = value);
        }
        let whole = self.out.add(Kind::Tuple(parts), span);
        value.filter(|_| flag.is_none()).map_or(whole, |&value| self.after(value, whole, span))
    }

    pub(super) fn matching(
        &mut self,
        id: ExprId,
        scrutinee: ExprId,
        arms: &[Arm],
    ) -> Lowered<TermId> {
        let (span, mut statements) = (self.program.exprs[id].span, Vec::new());
        let (ty, scrutinee) = (self.ty(self.typing.exprs[id], span)?, self.expr(scrutinee)?);
        let whole = self.out.name(scrutinee, &mut statements);
        let result = self.arms(whole, arms, span, |it| it.out.add_typed(Kind::Fail, ty, span))?;
        Ok(self.out.block(statements, result, span))
    }

    pub(super) fn handling(&mut self, body: ExprId, arms: &[Arm], span: Span) -> Lowered<TermId> {
        let (body, caught) = (self.expr(body)?, self.out.fresh("exn", self.exceptions.ty));
        let handler = self.arms(caught, arms, span, |it| {
            let again = it.out.variable(caught, span);
            it.raise(again, it.out.ty(body), span)
        })?;
        Ok(self.out.add(Kind::Exceptional(Exceptional::Try(body, caught, handler)), span))
    }

    fn arms(
        &mut self,
        whole: VarId,
        arms: &[Arm],
        span: Span,
        otherwise: impl FnOnce(&mut Self) -> TermId,
    ) -> Lowered<TermId> {
        let (mut tests, mut bodies) = (Vec::new(), Vec::new());
        for Arm { pattern, guard, body } in arms {
            let guard = guard.map(|guard| self.within_arm(pattern, whole, guard)).transpose()?;
            let conditions: Vec<TermId> =
                self.test(pattern, whole).into_iter().chain(guard).collect();
            bodies.push(self.within_arm(pattern, whole, *body)?);
            let Some(test) = self.all(&conditions, span) else { break };
            tests.push(test);
        }
        if bodies.len() == tests.len() {
            bodies.push(otherwise(self));
        }
        Ok(self.first_of(&tests, &bodies, span))
    }

    fn within_arm(&mut self, pattern: &Pattern, whole: VarId, expr: ExprId) -> Lowered<TermId> {
        let mut statements = Vec::new();
        self.declare(pattern)?;
        self.take_apart(pattern, whole, &mut statements);
        let inner = self.expr(expr)?;
        Ok(self.out.block(statements, inner, self.program.exprs[expr].span))
    }

    /// The body of the first test that succeeds, or else the last body, which has no test.
    fn first_of(&mut self, tests: &[TermId], bodies: &[TermId], span: Span) -> TermId {
        if tests.len() <= MOST_NESTED_ARMS {
            return tests.iter().zip(bodies).rfold(bodies[tests.len()], |rest, (&test, &body)| {
                self.out.add(Kind::If([test, body, rest]), span)
            });
        }
        let (mut statements, mut any_so_far) = (Vec::new(), Vec::new());
        for &test in tests {
            let test = any_so_far.last().map_or(test, |&earlier| {
                let (earlier, yes) = (self.out.variable(earlier, span), Kind::Bool(true));
                let parts = [earlier, self.out.add(yes, span), test];
                self.out.add(Kind::If(parts), span)
            });
            any_so_far.push(self.out.name(test, &mut statements));
        }
        let result = self.by_halves(&any_so_far, bodies, span);
        self.out.block(statements, result, span)
    }

    fn by_halves(&mut self, any_so_far: &[VarId], bodies: &[TermId], span: Span) -> TermId {
        let middle = any_so_far.len() / 2;
        let Some(&test) = any_so_far.get(middle) else { return bodies[0] };
        let parts = [
            self.out.variable(test, span),
            self.by_halves(&any_so_far[..middle], &bodies[..=middle], span),
            self.by_halves(&any_so_far[middle + 1..], &bodies[middle + 1..], span),
        ];
        self.out.add(Kind::If(parts), span)
    }

    /// `a && b && …`, as a balanced tree. `None` is `true`.
    pub(super) fn all(&mut self, conditions: &[TermId], span: Span) -> Option<TermId> {
        if conditions.len() < 2 {
            return conditions.first().copied();
        }
        let (left, right) = conditions.split_at(conditions.len() / 2);
        let no = self.out.add(Kind::Bool(false), span);
        let parts = [self.all(left, span)?, self.all(right, span)?, no];
        Some(self.out.add(Kind::If(parts), span))
    }

    /// Whether a value matches. `None` if every value does.
    fn test(&mut self, pattern: &Pattern, whole: VarId) -> Option<TermId> {
        let span = pattern.span;
        match &pattern.kind {
            PatternKind::Annotated(inner, _) => self.test(inner, whole),
            PatternKind::Literal(Literal::Bool(true)) => Some(self.out.variable(whole, span)),
            PatternKind::Literal(Literal::Bool(false)) => {
                Some(self.primitive_on(Primitive::Not, whole, span))
            }
            PatternKind::Literal(Literal::Int(value)) => {
                let both = [self.out.variable(whole, span), self.out.add(Kind::Int(*value), span)];
                Some(self.primitive(Primitive::Compare("="), &both, span))
            }
            PatternKind::Tuple(parts) => {
                let tests = parts.iter().enumerate().filter_map(|(index, part)| {
                    self.test_part(part, |it| it.out.project(index, whole, span))
                });
                let tests: Vec<TermId> = tests.collect();
                self.all(&tests, span)
            }
            PatternKind::Exception(exception, payload) => {
                let flag = self.exceptions.flags[exception];
                let mut tests = vec![self.out.project(flag, whole, span)];
                tests.extend(payload.as_ref().and_then(|payload| {
                    self.test_part(payload, |it| it.out.project(flag + 1, whole, span))
                }));
                self.all(&tests, span)
            }
            PatternKind::List(first, rest) => self.test_list(first, rest.as_deref(), whole, span),
            PatternKind::Any | PatternKind::Bind(_) | PatternKind::Literal(_) => None,
        }
    }

    fn test_part(
        &mut self,
        pattern: &Pattern,
        part: impl FnOnce(&mut Self) -> TermId,
    ) -> Option<TermId> {
        let (part, mut statements) = (is_refutable(pattern).then(|| part(self))?, Vec::new());
        let part = self.out.name(part, &mut statements);
        let test = self.test(pattern, part)?;
        Some(self.out.block(statements, test, pattern.span))
    }

    fn test_list(
        &mut self,
        first: &[Pattern],
        rest: Option<&Pattern>,
        whole: VarId,
        span: Span,
    ) -> Option<TermId> {
        let ty = self.out.variables[whole].ty;
        let tails: Vec<VarId> =
            [whole].into_iter().chain(first.iter().map(|_| self.out.fresh("tail", ty))).collect();
        let mut later = match rest {
            Some(rest) => self.test(rest, tails[first.len()]),
            None => Some(self.primitive_on(Primitive::IsNil, tails[first.len()], span)),
        };
        for (element, pair) in first.iter().zip(tails.windows(2)).rev() {
            let is_nil = self.primitive_on(Primitive::IsNil, pair[0], span);
            let mut tests = vec![self.primitive(Primitive::Not, &[is_nil], span)];
            tests.extend(
                self.test_part(element, |it| it.primitive_on(Primitive::Head, pair[0], span)),
            );
            tests.extend(later.map(|later| {
                let tail = self.primitive_on(Primitive::Tail, pair[0], span);
                self.out.block(vec![Statement::Let(pair[1], tail)], later, span)
            }));
            later = self.all(&tests, span);
        }
        later
    }

    /// Fails unless a value matches, and then binds the pattern's variables, which are declared.
    pub(super) fn insist(
        &mut self,
        pattern: &Pattern,
        whole: VarId,
        statements: &mut Vec<Statement>,
    ) {
        if let Some(test) = self.test(pattern, whole) {
            let unit = self.out.filler(TypeId::UNIT, pattern.span);
            let fail = self.out.add_typed(Kind::Fail, TypeId::UNIT, pattern.span);
            let check = self.out.add(Kind::If([test, unit, fail]), pattern.span);
            statements.push(Statement::Let(self.out.fresh("_", TypeId::UNIT), check));
        }
        self.take_apart(pattern, whole, statements);
    }

    fn take_apart(&mut self, pattern: &Pattern, whole: VarId, statements: &mut Vec<Statement>) {
        let span = pattern.span;
        match &pattern.kind {
            PatternKind::Any | PatternKind::Literal(_) | PatternKind::Exception(_, None) => {}
            PatternKind::Annotated(inner, _) => self.take_apart(inner, whole, statements),
            PatternKind::Bind(_) => {
                let value = self.out.variable(whole, span);
                self.take_part(pattern, value, statements)
            }
            PatternKind::Tuple(parts) => {
                for (index, part) in parts.iter().enumerate() {
                    let value = self.out.project(index, whole, span);
                    self.take_part(part, value, statements);
                }
            }
            PatternKind::Exception(exception, Some(payload)) => {
                let value = self.out.project(self.exceptions.flags[exception] + 1, whole, span);
                self.take_part(payload, value, statements)
            }
            PatternKind::List(first, rest) => {
                let mut tail = self.out.variable(whole, span);
                for element in first {
                    let list = self.out.name(tail, statements);
                    let head = self.primitive_on(Primitive::Head, list, span);
                    self.take_part(element, head, statements);
                    tail = self.primitive_on(Primitive::Tail, list, span);
                }
                rest.iter().for_each(|rest| self.take_part(rest, tail, statements))
            }
        }
    }

    fn take_part(&mut self, pattern: &Pattern, value: TermId, statements: &mut Vec<Statement>) {
        match pattern.binder().map(|binder| self.bindings[binder]) {
            Some(Binding::Variable(variable)) => statements.push(Statement::Let(variable, value)),
            _ if matches!(pattern.kind, PatternKind::Any | PatternKind::Literal(_)) => {}
            _ => {
                let part = self.out.name(value, statements);
                self.take_apart(pattern, part, statements)
            }
        }
    }
}
