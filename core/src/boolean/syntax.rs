//! Well-sorted programs (Figure 2). A term's id is its label.
//!
//! Each term has one parent and each variable one binder. Beyond the paper there is `if`, and chains
//! of `let` and `assume`, of one operator, or of choices are flat.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::sorts::{Sort, SortId, Sorts};
use crate::ids::{Table, id};
use crate::source::Span;

id!(TermId);
id!(VarId);
id!(FunId);

#[derive(Debug, Default)]
pub struct Program {
    pub sorts: Sorts,
    pub terms: Table<TermId, Term>,
    pub variables: Table<VarId, Symbol>,
    pub functions: Table<FunId, Function>,
    pub main: TermId,
}

/// A name that is not the user's has an empty span.
#[derive(Debug, Clone)]
pub struct Symbol {
    pub name: Rc<str>,
    pub span: Span,
    pub sort: SortId,
}

/// A global definition `f ↦ λx. t`.
#[derive(Debug)]
pub struct Function {
    pub symbol: Symbol,
    pub lambda: TermId,
}

#[derive(Debug)]
pub struct Term {
    pub kind: Kind,
    pub sort: SortId,
    pub span: Span,
    /// The passes recurse this deep, so whoever builds a program must limit it.
    pub height: u32,
}

#[derive(Debug)]
#[repr(u8)]
pub enum Kind {
    Bool(bool),
    Variable(VarId),
    Function(FunId),
    Lambda(VarId, TermId),
    Not(TermId),
    /// Every operand is evaluated, from the left.
    Operation(Operator, Vec<TermId>),
    Tuple(Vec<TermId>),
    Project(u32, TermId),
    Apply(TermId, TermId),
    Choice(Vec<TermId>),
    If([TermId; 3]),
    Block(Vec<Statement>, TermId),
    Fail,
    Omega,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Operator {
    And,
    Or,
}

#[derive(Debug, Clone, Copy)]
pub enum Statement {
    Let(VarId, TermId),
    Assume(TermId),
}

impl Statement {
    pub fn term(self) -> TermId {
        let (Statement::Let(_, term) | Statement::Assume(term)) = self;
        term
    }
}

impl Kind {
    /// In the order of evaluation.
    pub fn children(&self) -> Vec<TermId> {
        match self {
            Kind::Bool(_) | Kind::Variable(_) | Kind::Function(_) | Kind::Fail | Kind::Omega => {
                Vec::new()
            }
            Kind::Lambda(_, only) | Kind::Not(only) | Kind::Project(_, only) => vec![*only],
            Kind::Operation(_, all) | Kind::Tuple(all) | Kind::Choice(all) => all.clone(),
            Kind::Apply(function, argument) => vec![*function, *argument],
            Kind::If(all) => all.to_vec(),
            Kind::Block(statements, result) => {
                statements.iter().map(|statement| statement.term()).chain([*result]).collect()
            }
        }
    }
}

impl Program {
    /// Adds a term whose parts fit together. Its sort follows from theirs (Appendix A).
    pub fn add(&mut self, kind: Kind, span: Span) -> TermId {
        let sort = match &kind {
            Kind::Bool(_) | Kind::Not(_) | Kind::Operation(..) => SortId::BOOL,
            Kind::Variable(variable) => self.variables[*variable].sort,
            Kind::Function(function) => self.functions[*function].symbol.sort,
            Kind::Lambda(parameter, body) => {
                self.sorts.intern(Sort::Arrow(self.variables[*parameter].sort, self.sort(*body)))
            }
            Kind::Tuple(parts) => {
                let parts = parts.iter().map(|&part| self.sort(part)).collect();
                self.sorts.intern(Sort::Tuple(parts))
            }
            Kind::Project(index, tuple) => self.sorts.parts(self.sort(*tuple))[*index as usize],
            Kind::Apply(function, argument) => match self.sorts[self.sort(*function)] {
                Sort::Arrow(from, to) if from == self.sort(*argument) => to,
                _ => unreachable!("a function is applied to an argument of its sort"),
            },
            Kind::Choice(branches) => self.sort(branches[0]),
            Kind::If([_, result, _]) | Kind::Block(_, result) => self.sort(*result),
            Kind::Fail | Kind::Omega => unreachable!("these have any sort, so it must be given"),
        };
        self.add_sorted(kind, sort, span)
    }

    pub fn add_sorted(&mut self, kind: Kind, sort: SortId, span: Span) -> TermId {
        let below = kind.children().into_iter().map(|child| self.terms[child].height).max();
        self.terms.push(Term { kind, sort, span, height: below.unwrap_or(0) + 1 })
    }

    #[inline]
    pub fn sort(&self, term: TermId) -> SortId {
        self.terms[term].sort
    }

    /// The parameter and the body of a term, if it is a λ-abstraction.
    pub fn lambda(&self, term: TermId) -> Option<(VarId, TermId)> {
        match self.terms.get(term)?.kind {
            Kind::Lambda(parameter, body) => Some((parameter, body)),
            _ => None,
        }
    }

    pub fn order(&self) -> u32 {
        self.terms.values().map(|term| self.sorts.order(term.sort)).max().unwrap_or(0)
    }

    /// In ascending order.
    pub fn free_variables(&self, term: TermId) -> Vec<VarId> {
        let (mut pending, mut bound, mut free) = (vec![term], FxHashSet::default(), Vec::new());
        while let Some(term) = pending.pop() {
            let kind = &self.terms[term].kind;
            match kind {
                Kind::Variable(variable) if !bound.contains(variable) => free.push(*variable),
                Kind::Lambda(parameter, _) => bound.extend([*parameter]),
                Kind::Block(statements, _) => {
                    bound.extend(statements.iter().filter_map(|statement| match statement {
                        Statement::Let(variable, _) => Some(*variable),
                        Statement::Assume(_) => None,
                    }))
                }
                _ => {}
            }
            pending.extend(kind.children());
        }
        free.sort_unstable();
        free.dedup();
        free
    }
}
