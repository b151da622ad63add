//! From a simple program whose data is finite to a Boolean program with the same runs.
//!
//! A run begins with one choice for each Boolean in the entry's arguments.

mod functions;
mod integers;

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::simple::{self, Primitive, Simple, Type, TypeId};
use crate::boolean::sorts::{Look, Sort, SortId};
use crate::boolean::syntax::{Kind, Program, Statement, Symbol, TermId, VarId};
use crate::budget::{Budget, Stop};
use crate::ids::Table;
use crate::ml::data::Data;
use crate::ml::syntax::{self, Literal};
use crate::source::Span;
use functions::Lifted;
pub use integers::{Infinite, Integers};

struct Translation<'a, 'host> {
    old: &'a Simple,
    integers: &'a Integers,
    budget: &'a mut Budget<'host>,
    out: Program,
    sorts: Table<TypeId, SortId>,
    /// The variables of the definition that is being translated.
    variables: FxHashMap<simple::VarId, VarId>,
    lifted: FxHashMap<simple::VarId, Rc<Lifted>>,
    /// A name for a constant is replaced by it, so that no function has to be passed it.
    constants: FxHashMap<simple::VarId, simple::TermId>,
}

pub fn translate(old: &Simple, integers: &Integers, budget: &mut Budget) -> Result<Program, Stop> {
    budget.enter("translating to a Boolean program");
    let mut it = Translation {
        old,
        integers,
        budget,
        out: Program::default(),
        sorts: Table::default(),
        variables: FxHashMap::default(),
        lifted: FxHashMap::default(),
        constants: FxHashMap::default(),
    };
    let integer = it.out.sorts.distinct(Sort::Tuple(vec![SortId::BOOL; integers.width()]));
    it.out.sorts.looks.insert(integer, Look::Integer(integers.values.clone()));
    for ty in old.types.all.values() {
        let sort = match ty {
            Type::Bool => Sort::Bool,
            Type::Int => {
                it.sorts.push(integer);
                continue;
            }
            Type::Tuple(parts) => Sort::Tuple(parts.iter().map(|&part| it.sorts[part]).collect()),
            Type::Arrow(from, to) => Sort::Arrow(it.sorts[*from], it.sorts[*to]),
            // Only code that has been dropped has lists.
            Type::List(_) => Sort::Tuple(Vec::new()),
        };
        it.sorts.push(it.out.sorts.intern(sort));
    }
    let outcome = |&ty: &TypeId| (it.sorts[ty], Look::Outcome(old.exceptions.clone()));
    it.out.sorts.looks.extend(old.outcomes.iter().map(outcome));
    let (span, mut statements) = (old.terms[old.main].span, Vec::new());
    for &parameter in &old.parameters {
        let value = it.arbitrary(old.variables[parameter].ty, span);
        statements.push(Statement::Let(it.declare(parameter), value));
    }
    let main = it.term(old.main)?;
    it.out.main = it.block(statements, main, span);
    Ok(it.out)
}

/// Takes the entry's arguments off the front of the choices of a run.
pub fn arguments(parameters: &[syntax::Type], choices: &mut std::slice::Iter<i64>) -> Vec<Data> {
    let argument = |of: &syntax::Type| match &*of.name {
        "bool" => Data::Literal(Literal::Bool(choices.next() == Some(&1))),
        "int" => Data::Literal(Literal::Int(0)),
        "*" => Data::Tuple(arguments(&of.args, choices)),
        _ => Data::Literal(Literal::Unit),
    };
    parameters.iter().map(argument).collect()
}

impl Translation<'_, '_> {
    fn arbitrary(&mut self, ty: TypeId, span: Span) -> TermId {
        let kind = match &self.old.types[ty] {
            Type::Bool => {
                Kind::Choice([false, true].map(|b| self.out.add(Kind::Bool(b), span)).into())
            }
            Type::Tuple(parts) => {
                Kind::Tuple(parts.iter().map(|&it| self.arbitrary(it, span)).collect())
            }
            _ => return self.integer(0, span),
        };
        self.out.add(kind, span)
    }

    fn integer(&mut self, value: i64, span: Span) -> TermId {
        let bits =
            self.integers.bits(value).map(|bit| self.out.add(Kind::Bool(bit), span)).collect();
        self.out.add_sorted(Kind::Tuple(bits), self.sorts[TypeId::INT], span)
    }

    fn declare(&mut self, old: simple::VarId) -> VarId {
        let simple::Variable { name, span, ty } = self.old.variables[old].clone();
        let variable = self.out.variables.push(Symbol { name, span, sort: self.sorts[ty] });
        self.variables.insert(old, variable);
        variable
    }

    fn fresh(&mut self, name: &str, sort: SortId) -> VarId {
        self.out.variables.push(Symbol { name: name.into(), span: Span::default(), sort })
    }

    fn name(&mut self, term: TermId, statements: &mut Vec<Statement>) -> VarId {
        let variable = self.fresh("v", self.out.sort(term));
        statements.push(Statement::Let(variable, term));
        variable
    }

    fn block(&mut self, statements: Vec<Statement>, result: TermId, span: Span) -> TermId {
        if statements.is_empty() {
            result
        } else {
            self.out.add(Kind::Block(statements, result), span)
        }
    }

    fn terms(&mut self, all: &[simple::TermId]) -> Result<Vec<TermId>, Stop> {
        all.iter().map(|&term| self.term(term)).collect()
    }

    fn term(&mut self, id: simple::TermId) -> Result<TermId, Stop> {
        use simple::Kind as Old;
        self.budget.spend(8)?;
        let simple::Term { kind, ty, span, .. } = &self.old.terms[id];
        let kind = match kind {
            Old::Bool(value) => Kind::Bool(*value),
            Old::Int(value) => return Ok(self.integer(*value, *span)),
            Old::Variable(_) => return self.application(id, &[], *span),
            Old::Apply(function, arguments) => {
                return self.application(*function, arguments, *span);
            }
            Old::Fun(parameters, body) => {
                let parameters: Vec<VarId> = parameters.iter().map(|&x| self.declare(x)).collect();
                return self.term(*body).map(|body| self.lambdas(&parameters, body, *span));
            }
            Old::Primitive(primitive, operands) => {
                return self.primitive(*primitive, operands, *span);
            }
            Old::If(all) => self.terms(all).map(|all| Kind::If([all[0], all[1], all[2]]))?,
            Old::Tuple(parts) => Kind::Tuple(self.terms(parts)?),
            Old::Project(index, tuple) => Kind::Project(*index, self.term(*tuple)?),
            Old::Block(old, result) => {
                let mut statements = Vec::new();
                old.iter().try_for_each(|statement| self.statement(statement, &mut statements))?;
                return self.term(*result).map(|result| self.block(statements, result, *span));
            }
            Old::Fail => Kind::Fail,
            Old::Diverge => Kind::Omega,
            Old::Exceptional(_) => unreachable!("exceptions have been encoded"),
        };
        Ok(self.out.add_sorted(kind, self.sorts[*ty], *span))
    }

    fn lambdas(&mut self, parameters: &[VarId], body: TermId, span: Span) -> TermId {
        parameters.iter().rfold(body, |body, &x| self.out.add(Kind::Lambda(x, body), span))
    }

    fn statement(&mut self, old: &simple::Statement, out: &mut Vec<Statement>) -> Result<(), Stop> {
        let simple::Statement::Let(variable, value) = *old else {
            return self.lift(&old.bindings());
        };
        match self.old.terms[value].kind {
            simple::Kind::Fun(..) => self.lift(&[(variable, value)])?,
            simple::Kind::Bool(_) | simple::Kind::Int(_) => {
                self.constants.extend([(variable, value)])
            }
            _ => {
                let value = self.term(value)?;
                out.push(Statement::Let(self.declare(variable), value));
            }
        }
        Ok(())
    }

    fn project(&mut self, index: u32, tuple: VarId, span: Span) -> TermId {
        let tuple = self.out.add(Kind::Variable(tuple), span);
        self.out.add(Kind::Project(index, tuple), span)
    }

    fn primitive(
        &mut self,
        of: Primitive,
        old: &[simple::TermId],
        span: Span,
    ) -> Result<TermId, Stop> {
        let (operands, mut statements) = (self.terms(old)?, Vec::new());
        let result = match of {
            Primitive::Not => self.out.add(Kind::Not(operands[0]), span),
            Primitive::AnyBool => self.arbitrary(TypeId::BOOL, span),
            Primitive::AnyInt => {
                self.name(operands[0], &mut statements);
                let count = self.integers.branches(&self.old.terms[old[0]].kind);
                self.budget.spend(8 * count as usize)?;
                let branches = (0..count).map(|value| self.integer(value, span)).collect();
                self.out.add(Kind::Choice(branches), span)
            }
            Primitive::Compare(name) => {
                let both = [0, 1].map(|side| self.name(operands[side], &mut statements));
                self.compare(name, both, span)
            }
            _ => unreachable!("finite data has neither arithmetic nor lists"),
        };
        Ok(self.block(statements, result, span))
    }

    /// The highest bit that differs decides.
    fn compare(&mut self, name: &str, [a, b]: [VarId; 2], span: Span) -> TermId {
        use std::cmp::Ordering::{Equal, Greater, Less};
        let answer = |it: &mut Self, order| {
            it.out.add(Kind::Bool(crate::ml::operators::compares(name, Some(order))), span)
        };
        let all_equal = answer(self, Equal);
        (0..self.integers.width() as u32).rfold(all_equal, |lower, bit| {
            let [x, y, not_y, again] = [a, b, b, a].map(|it| self.project(bit, it, span));
            let not_y = self.out.add(Kind::Not(not_y), span);
            let same = self.out.add(Kind::If([x, y, not_y]), span);
            let parts = [again, answer(self, Greater), answer(self, Less)];
            let decided = self.out.add(Kind::If(parts), span);
            self.out.add(Kind::If([same, lower, decided]), span)
        })
    }
}
