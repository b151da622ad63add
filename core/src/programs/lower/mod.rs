//! From typed syntax to a simple program.

mod comparisons;
mod definitions;
mod patterns;

use rustc_hash::FxHashMap;

use super::simple::{Exceptional, Kind, Primitive, Simple, Statement, TermId, Type, TypeId, VarId};
use crate::ids::Table;
use crate::ml::Dialect;
use crate::ml::infer::{Typing, too_large};
use crate::ml::syntax::{self, BinderId, ExprId, ExprKind, Literal, Operator, Program};
use crate::ml::{operators, types};
use crate::source::{Fault, Span};
use definitions::{Binding, Definition};
use patterns::Exceptions;

type Lowered<T> = Result<T, Box<Fault>>;

struct Lowering<'a> {
    program: &'a Program,
    typing: Typing,
    out: Simple,
    /// What the generic type variables stand for, in the copies that are being made.
    substitution: FxHashMap<types::TypeId, syntax::Type>,
    bindings: Table<BinderId, Binding>,
    definitions: Vec<Definition<'a>>,
    /// How many parameters each variable takes that is bound to a `fun`.
    arities: FxHashMap<VarId, usize>,
    exceptions: Exceptions,
    has_handlers: bool,
    most_terms: usize,
}

pub fn lower(
    program: &Program,
    mut typing: Typing,
    parameters: &[syntax::Type],
) -> Lowered<Simple> {
    let most_terms = 500_000 + 20 * program.exprs.len();
    typing.types.refuel(20 * most_terms);
    let mut it = Lowering {
        program,
        typing,
        out: Simple::default(),
        substitution: FxHashMap::default(),
        bindings: Table::filled(program.binders.len(), Binding::Variable(VarId::default())),
        definitions: Vec::new(),
        arities: FxHashMap::default(),
        exceptions: Exceptions::default(),
        has_handlers: program.exprs.values().any(|expr| matches!(expr.kind, ExprKind::Try(..))),
        most_terms,
    };
    it.lay_out_exceptions()?;
    let (span, ExprKind::Block(items, entry)) =
        (program.exprs[program.main].span, &program.exprs[program.main].kind)
    else {
        unreachable!("a program is its definitions and then its entry")
    };
    for parameter in parameters {
        let ty = it.simple_type(parameter, span)?;
        let variable = it.out.fresh("argument", ty);
        it.out.parameters.push(variable);
    }
    it.out.main = it.block(items, span, |it| {
        let entry = it.expr(*entry)?;
        let arguments = it.out.parameters.clone().into_iter().map(|x| it.out.variable(x, span));
        let arguments = arguments.collect();
        Ok(it.apply(entry, arguments, span))
    })?;
    it.out.within_limits(it.out.main, most_terms)?;
    Ok(it.out)
}

impl Lowering<'_> {
    /// No value ever has a type that nothing constrains, so `unit` will do for it.
    fn resolve(&mut self, of: types::TypeId, span: Span) -> Lowered<syntax::Type> {
        let known = &self.substitution;
        let variable = &mut |id| known.get(&id).cloned().unwrap_or(syntax::Type::new("unit", []));
        self.typing.types.resolve(of, variable).map_err(|_| too_large(span))
    }

    fn ty(&mut self, of: types::TypeId, span: Span) -> Lowered<TypeId> {
        let resolved = self.resolve(of, span)?;
        self.simple_type(&resolved, span)
    }

    fn simple_type(&mut self, written: &syntax::Type, span: Span) -> Lowered<TypeId> {
        let args = written.args.iter().map(|arg| self.simple_type(arg, span));
        let args: Vec<TypeId> = args.collect::<Lowered<_>>()?;
        Ok(self.out.types.intern(match (&*written.name, &args[..]) {
            ("bool", []) => Type::Bool,
            ("int", []) => Type::Int,
            ("exn", []) => return Ok(self.exceptions.ty),
            ("unit" | "*", _) => Type::Tuple(args),
            ("list", &[element]) => Type::List(element),
            ("->", &[from, to]) => Type::Arrow(from, to),
            ("float", _) => return Err(unsupported(span, "floats")),
            _ => return Err(unsupported(span, "abstract types")),
        }))
    }

    fn exprs(&mut self, all: &[ExprId]) -> Lowered<Vec<TermId>> {
        all.iter().map(|&expr| self.expr(expr)).collect()
    }

    fn expr(&mut self, id: ExprId) -> Lowered<TermId> {
        let (kind, span) = (&self.program.exprs[id].kind, self.program.exprs[id].span);
        let term = match kind {
            ExprKind::Literal(literal) => self.literal(*literal, span),
            ExprKind::Variable(binder) => self.variable(id, *binder),
            ExprKind::Fun(parameters, body) => self.function(id, parameters, *body),
            ExprKind::Apply(function, arguments) => self.application(*function, arguments, span),
            ExprKind::Operation(operator, operands) => self.operation(id, *operator, operands),
            ExprKind::If(all) => {
                self.exprs(all).map(|all| self.out.add(Kind::If([all[0], all[1], all[2]]), span))
            }
            ExprKind::Tuple(parts) => {
                self.exprs(parts).map(|all| self.out.add(Kind::Tuple(all), span))
            }
            ExprKind::List(elements) => self.list(id, elements),
            ExprKind::Match(scrutinee, arms) => self.matching(id, *scrutinee, arms),
            ExprKind::Try(body, arms) => self.handling(*body, arms, span),
            ExprKind::Block(items, result) => self.block(items, span, |it| it.expr(*result)),
            ExprKind::Annotated(inner, _) => self.expr(*inner),
            _ => unreachable!("only staged languages have code"),
        };
        self.out.within_limits(term?, self.most_terms)
    }

    fn literal(&mut self, literal: Literal, span: Span) -> Lowered<TermId> {
        let kind = match literal {
            Literal::Unit => Kind::Tuple(Vec::new()),
            Literal::Bool(value) => Kind::Bool(value),
            Literal::Int(value) => Kind::Int(value),
            Literal::Float(_) => return Err(unsupported(span, "floats")),
        };
        Ok(self.out.add(kind, span))
    }

    fn primitive(&mut self, primitive: Primitive, operands: &[TermId], span: Span) -> TermId {
        self.out.add(Kind::Primitive(primitive, operands.to_vec()), span)
    }

    fn primitive_on(&mut self, primitive: Primitive, operand: VarId, span: Span) -> TermId {
        let operand = self.out.variable(operand, span);
        self.primitive(primitive, &[operand], span)
    }

    fn application(&mut self, function: ExprId, given: &[ExprId], span: Span) -> Lowered<TermId> {
        let built_in = match self.program.exprs[function].kind {
            ExprKind::Variable(binder) => Some(&self.program.binders[binder]),
            _ => None,
        };
        let built_in = built_in.filter(|binder| binder.span == Span::default());
        // The prelude's `not`, `fst` and `snd` are the primitives that they stand for.
        let (head, rest) = match built_in.map(|binder| &*binder.name) {
            Some("not") => (Kind::Primitive(Primitive::Not, self.exprs(&given[..1])?), &given[1..]),
            Some("fst") => (Kind::Project(0, self.expr(given[0])?), &given[1..]),
            Some("snd") => (Kind::Project(1, self.expr(given[0])?), &given[1..]),
            _ => {
                let (function, arguments) = (self.expr(function)?, self.exprs(given)?);
                return Ok(self.apply(function, arguments, span));
            }
        };
        let (head, rest) = (self.out.add(head, span), self.exprs(rest)?);
        Ok(self.apply(head, rest, span))
    }

    /// In `f a b`, `f a` is called before `b` is evaluated. Where that could show, it is kept apart.
    fn apply(&mut self, mut function: TermId, arguments: Vec<TermId>, span: Span) -> TermId {
        let mut waiting = match &self.out.terms[function].kind {
            Kind::Variable(variable) => self.arities.get(variable).copied().unwrap_or(1),
            Kind::Fun(parameters, _) => parameters.len(),
            _ => 1,
        };
        let mut given = Vec::new();
        for argument in arguments {
            if given.len() >= waiting && !self.out.is_pure(argument) {
                function = self.out.add(Kind::Apply(function, std::mem::take(&mut given)), span);
                waiting = 1;
            }
            given.push(argument);
        }
        if given.is_empty() { function } else { self.out.add(Kind::Apply(function, given), span) }
    }

    fn list(&mut self, id: ExprId, elements: &[ExprId]) -> Lowered<TermId> {
        let (span, mut statements) = (self.program.exprs[id].span, Vec::new());
        let (ty, elements) = (self.ty(self.typing.exprs[id], span)?, self.exprs(elements)?);
        let elements: Vec<VarId> =
            elements.into_iter().map(|element| self.out.name(element, &mut statements)).collect();
        let mut list = self.out.filler(ty, span);
        for element in elements.into_iter().rev() {
            let cell = [element, self.out.name(list, &mut statements)];
            let cell = cell.map(|variable| self.out.variable(variable, span));
            list = self.primitive(Primitive::Cons, &cell, span);
        }
        Ok(self.out.block(statements, list, span))
    }

    fn operation(&mut self, id: ExprId, operator: Operator, exprs: &[ExprId]) -> Lowered<TermId> {
        let (span, operands) = (self.program.exprs[id].span, self.exprs(exprs)?);
        Ok(match operator {
            Operator::Infix(name) if operators::is_comparison(name) => {
                self.comparison(name, exprs[0], [operands[0], operands[1]], span)?
            }
            Operator::Infix(name @ ("/" | "mod")) => {
                self.guarded(Primitive::Arithmetic(name), operands, "=", span)
            }
            Operator::Infix(name @ ("+" | "-" | "*")) => {
                self.primitive(Primitive::Arithmetic(name), &operands, span)
            }
            Operator::AnyInt => self.guarded(Primitive::AnyInt, operands, "<", span),
            Operator::AnyBool => {
                let choice = self.primitive(Primitive::AnyBool, &[], span);
                self.after(operands[0], choice, span)
            }
            Operator::Cons => self.primitive(Primitive::Cons, &operands, span),
            Operator::Assert | Operator::Assume => {
                let ty = self.ty(self.typing.exprs[id], span)?;
                let otherwise =
                    if operator == Operator::Assert { Kind::Fail } else { Kind::Diverge };
                let otherwise = self.out.add_typed(otherwise, ty, span);
                if let Kind::Bool(false) = self.out.terms[operands[0]].kind {
                    return Ok(otherwise);
                }
                let unit = self.literal(Literal::Unit, span)?;
                self.out.add(Kind::If([operands[0], unit, otherwise]), span)
            }
            Operator::Exception(exception) => self.exception(exception, operands.first(), span),
            Operator::Raise => {
                let ty = self.ty(self.typing.exprs[id], span)?;
                self.raise(operands[0], ty, span)
            }
            _ => return Err(unsupported(span, "floats")),
        })
    }

    fn raise(&mut self, exception: TermId, ty: TypeId, span: Span) -> TermId {
        if self.has_handlers {
            return self.out.add_typed(Kind::Exceptional(Exceptional::Raise(exception)), ty, span);
        }
        let fail = self.out.add_typed(Kind::Fail, ty, span);
        self.after(exception, fail, span)
    }

    /// `first; second`.
    fn after(&mut self, first: TermId, second: TermId, span: Span) -> TermId {
        if self.out.is_pure(first) {
            return second;
        }
        let ignored = self.out.fresh("_", self.out.ty(first));
        self.out.block(vec![Statement::Let(ignored, first)], second, span)
    }

    /// A primitive that fails if its last operand compares so with 0.
    fn guarded(
        &mut self,
        primitive: Primitive,
        operands: Vec<TermId>,
        fault: &'static str,
        span: Span,
    ) -> TermId {
        if let Kind::Int(last) = self.out.terms[operands[operands.len() - 1]].kind
            && !operators::compares(fault, Some(last.cmp(&0)))
        {
            return self.primitive(primitive, &operands, span);
        }
        let mut statements = Vec::new();
        let named: Vec<VarId> =
            operands.iter().map(|&it| self.out.name(it, &mut statements)).collect();
        let test =
            [self.out.variable(named[named.len() - 1], span), self.out.add(Kind::Int(0), span)];
        let operands: Vec<TermId> = named.iter().map(|&it| self.out.variable(it, span)).collect();
        let parts = [
            self.primitive(Primitive::Compare(fault), &test, span),
            self.out.add_typed(Kind::Fail, TypeId::INT, span),
            self.primitive(primitive, &operands, span),
        ];
        let result = self.out.add(Kind::If(parts), span);
        self.out.block(statements, result, span)
    }
}

pub(super) fn unsupported(span: Span, construct: &str) -> Box<Fault> {
    Dialect::Program.unsupported(span, construct).into()
}
