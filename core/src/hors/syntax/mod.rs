//! A scheme file as it is written. Variables are resolved; nothing is sorted yet.
//!
//! Terms lie in one table, each after its parts, so that every later pass is a loop.

mod lexer;
mod parser;
mod pattern;
mod term;
mod transition;

pub use parser::{automaton_start, parse, parse_sections};

use crate::ids::{Run, Table, id};
use crate::source::Span;

id!(
    /// A spelling.
    Symbol
);
id!(TermId);
id!(
    /// A parameter of a rule or of a `_fun`.
    BinderId
);

#[derive(Debug, Clone, Copy)]
pub struct Name {
    pub symbol: Symbol,
    pub span: Span,
}

#[derive(Debug, Default)]
pub struct File<'text> {
    pub text: &'text str,
    pub symbols: Table<Symbol, &'text str>,
    pub binders: Table<BinderId, Name>,
    pub terms: Table<TermId, Term>,
    pub parts: Vec<TermId>,
    pub rules: Vec<Rule>,
    pub data: Vec<DataDeclaration>,
    pub ranks: Vec<Rank>,
    pub transitions: Vec<Transition>,
    /// The marker that opens the transitions, if there are any.
    pub automaton: Option<Span>,
    pub alternating: bool,
}

#[derive(Debug)]
pub struct Rule {
    pub head: Name,
    /// All its variables, those in patterns too.
    pub params: Run,
    /// One for each argument, or none if they are all plain parameters.
    pub patterns: Vec<Pattern>,
    /// The body is the last of these.
    pub terms: Run,
    pub span: Span,
}

#[derive(Debug, Clone, Copy)]
pub struct Term {
    pub kind: TermKind,
    pub span: Span,
    /// This term's subterms are those from `first` up to itself.
    pub first: TermId,
}

#[derive(Debug, Clone, Copy)]
pub enum TermKind {
    Variable(BinderId),
    /// A non-terminal, a terminal or a named constant.
    Global(Symbol),
    Number(u32),
    /// The parts are the function, then its arguments.
    Apply(Run),
    Fun {
        params: Run,
        body: TermId,
    },
    /// The parts are the scrutinee, then the branches.
    Case(Run),
    /// The word `case`, which was read as a name before its comma showed. It is part of no term.
    Keyword,
}

#[derive(Debug)]
pub struct DataDeclaration {
    pub name: Name,
    pub constructors: Vec<Constructor>,
}

/// Without fields it is a constant.
#[derive(Debug)]
pub struct Constructor {
    pub name: Name,
    pub fields: Vec<Name>,
}

#[derive(Debug, Clone)]
pub enum Pattern {
    Bind(BinderId),
    Number(u32, Span),
    Constructor(Name, Vec<Pattern>, Span),
}

#[derive(Debug)]
pub struct Rank {
    pub terminal: Name,
    pub arity: u32,
}

#[derive(Debug)]
pub struct Transition {
    pub state: Name,
    pub terminal: Name,
    pub target: Target,
    pub span: Span,
}

#[derive(Debug)]
pub enum Target {
    States(Vec<Name>),
    Formula(Formula),
}

#[derive(Debug)]
pub enum Formula {
    /// Children count from 1 here.
    Child {
        index: u32,
        state: Name,
        span: Span,
    },
    All(Vec<Formula>),
    Any(Vec<Formula>),
}

impl Rule {
    pub fn body(&self) -> TermId {
        TermId(self.terms.start + self.terms.len - 1)
    }
}

impl<'text> File<'text> {
    pub fn parts(&self, run: Run) -> &[TermId] {
        &self.parts[run.range()]
    }

    pub fn spelling(&self, name: Name) -> &'text str {
        self.symbols[name.symbol]
    }

    /// Each terminal of a rank or a transition, with the number of children that it has there, if any.
    pub fn stated_arities(&self) -> impl Iterator<Item = (Name, Option<u32>)> {
        let ranks = self.ranks.iter().map(|rank| (rank.terminal, Some(rank.arity)));
        ranks.chain(self.transitions.iter().map(|transition| match &transition.target {
            Target::States(states) => (transition.terminal, Some(states.len() as u32)),
            Target::Formula(_) => (transition.terminal, None),
        }))
    }

    pub fn excerpt(&self, term: TermId) -> &'text str {
        &self.text[self.terms[term].span.range()]
    }
}

/// Capitals are for non-terminals and data; terminals and variables go without.
pub fn is_capitalised(name: &str) -> bool {
    name.starts_with(char::is_uppercase)
}
