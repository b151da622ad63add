//! The gensym language (Section 2): top-level rules over applicative terms, called by name. Several
//! bodies for one function are a choice. Booleans are the one addition.

use std::rc::Rc;

use crate::ids::{Table, id};
use crate::ml::syntax::{BinderId, ConstructorId, Literal};
use crate::source::Span;

id!(FunctionId);
id!(Variable);

#[derive(Default)]
pub struct Rules {
    /// The first is the start.
    pub functions: Table<FunctionId, Function>,
    /// The variable of the source that each stands for, or a name for it.
    pub variables: Table<Variable, Result<BinderId, &'static str>>,
}

#[derive(Clone)]
pub struct Function {
    pub name: Rc<str>,
    /// None at all is divergence.
    pub rules: Vec<Rule>,
    /// How many arguments its rules take, at least.
    pub arity: usize,
}

#[derive(Clone)]
pub struct Rule {
    pub params: Rc<[Variable]>,
    pub body: Term,
}

#[derive(Clone, PartialEq)]
pub struct Term {
    pub head: Head,
    pub args: Vec<Term>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Head {
    Variable(Variable),
    Function(FunctionId),
    Constructor(ConstructorId, Option<Literal>, Span),
    /// gensym/cont
    Gensym(Span),
    Bool(bool),
    /// The arguments are a condition and two branches, and then any arguments of the branches.
    If,
}

impl Term {
    pub fn new(head: Head, args: impl Into<Vec<Term>>) -> Term {
        Term { head, args: args.into() }
    }

    pub fn atom(head: Head) -> Term {
        Term { head, args: Vec::new() }
    }

    pub fn applied(mut self, args: impl IntoIterator<Item = Term>) -> Term {
        self.args.extend(args);
        self
    }

    pub fn heads(&self, visit: &mut impl FnMut(Head)) {
        visit(self.head);
        self.args.iter().for_each(|arg| arg.heads(visit));
    }
}

impl Rules {
    pub const START: FunctionId = FunctionId(0);
}
