//! Simple programs: monomorphic, by value, from the left, with no patterns and no hidden failures.
//!
//! Each term has one parent and comes after its parts, and each variable has one binder. A run makes
//! the same choices in the same order as the program that it came from.

use std::ops::Index;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::ids::{Table, id};
use crate::source::{Fault, Span};

id!(TypeId);
id!(TermId);
id!(VarId);

/// No term is higher than this, so a pass may recurse on terms.
pub const HIGHEST: u32 = 420;

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum Type {
    Bool,
    Int,
    /// `unit` is the empty one.
    Tuple(Vec<TypeId>),
    List(TypeId),
    Arrow(TypeId, TypeId),
}

impl TypeId {
    pub const BOOL: TypeId = TypeId(0);
    pub const INT: TypeId = TypeId(1);
    pub const UNIT: TypeId = TypeId(2);
}

/// Interned, each after its parts.
#[derive(Debug, Clone)]
pub struct Types {
    pub all: Table<TypeId, Type>,
    ids: FxHashMap<Type, TypeId>,
}

#[derive(Debug, Default)]
pub struct Simple {
    pub types: Types,
    pub terms: Table<TermId, Term>,
    pub variables: Table<VarId, Variable>,
    /// The entry's arguments, which are arbitrary. They are the free variables of `main`.
    pub parameters: Vec<VarId>,
    /// The definitions, and then the entry applied to the parameters.
    pub main: TermId,
    /// For showing values: each exception that a pattern names, with the place of its flag and whether
    /// it carries a value, and the types that only outcomes have.
    pub exceptions: Vec<(Rc<str>, usize, bool)>,
    pub outcomes: FxHashSet<TypeId>,
}

/// The copies of a polymorphic definition share its name and span. A variable that is not the user's
/// has an empty span, and so has all of the prelude.
#[derive(Debug, Clone)]
pub struct Variable {
    pub name: Rc<str>,
    pub span: Span,
    pub ty: TypeId,
}

#[derive(Debug, Clone)]
pub struct Term {
    pub kind: Kind,
    pub ty: TypeId,
    pub span: Span,
    pub height: u32,
}

#[derive(Debug, Clone)]
pub enum Kind {
    Bool(bool),
    Int(i64),
    Variable(VarId),
    /// Curried. Nothing happens until it has all its parameters.
    Fun(Vec<VarId>, TermId),
    /// Evaluates the function and all the arguments, and then passes them one by one.
    Apply(TermId, Vec<TermId>),
    Primitive(Primitive, Vec<TermId>),
    If([TermId; 3]),
    Tuple(Vec<TermId>),
    Project(u32, TermId),
    Block(Vec<Statement>, TermId),
    Fail,
    /// What a false assumption does.
    Diverge,
    /// Gone from every program that has been read.
    Exceptional(Exceptional),
}

/// None can fail: a test before it sees to that.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Primitive {
    Not,
    /// `+`, `-`, `*`, `/` or `mod`. The last two truncate.
    Arithmetic(&'static str),
    /// `=`, `<>`, `<`, `<=`, `>` or `>=`, on integers.
    Compare(&'static str),
    /// One choice: 0 for `false`, or 1.
    AnyBool,
    /// One choice: from 0 up to the operand, or any integer if that is 0.
    AnyInt,
    Nil,
    Cons,
    IsNil,
    Head,
    Tail,
}

#[derive(Debug, Clone, Copy)]
pub enum Exceptional {
    Raise(TermId),
    /// A body, and a handler with its variable.
    Try(TermId, VarId, TermId),
}

#[derive(Debug, Clone)]
pub enum Statement {
    Let(VarId, TermId),
    /// Each term is a [`Kind::Fun`].
    LetRec(Vec<(VarId, TermId)>),
}

impl Default for Types {
    fn default() -> Self {
        let mut types = Types { all: Table::default(), ids: FxHashMap::default() };
        for base in [Type::Bool, Type::Int, Type::Tuple(Vec::new())] {
            types.intern(base);
        }
        types
    }
}

impl Index<TypeId> for Types {
    type Output = Type;

    fn index(&self, id: TypeId) -> &Type {
        &self.all[id]
    }
}

impl Types {
    pub fn intern(&mut self, ty: Type) -> TypeId {
        *self.ids.entry(ty).or_insert_with_key(|ty| self.all.push(ty.clone()))
    }

    /// The argument, the element or the components, and then any result.
    pub fn parts(&self, id: TypeId) -> Vec<TypeId> {
        match &self[id] {
            Type::Bool | Type::Int => Vec::new(),
            Type::Tuple(parts) => parts.clone(),
            Type::List(element) => vec![*element],
            Type::Arrow(from, to) => vec![*from, *to],
        }
    }

    /// What a function gives for so many arguments.
    pub fn result(&self, function: TypeId, arguments: usize) -> TypeId {
        (0..arguments).fold(function, |ty, _| match self[ty] {
            Type::Arrow(_, to) => to,
            _ => unreachable!("only a function takes an argument"),
        })
    }
}

impl Statement {
    pub fn bindings(&self) -> Vec<(VarId, TermId)> {
        match self {
            Statement::Let(variable, value) => vec![(*variable, *value)],
            Statement::LetRec(all) => all.clone(),
        }
    }
}

impl Kind {
    /// The same form, of other parts.
    pub fn with_children(&self, parts: Vec<TermId>) -> Kind {
        match self {
            Kind::Fun(parameters, _) => Kind::Fun(parameters.clone(), parts[0]),
            Kind::Apply(..) => Kind::Apply(parts[0], parts[1..].to_vec()),
            Kind::Primitive(primitive, _) => Kind::Primitive(*primitive, parts),
            Kind::If(_) => Kind::If([parts[0], parts[1], parts[2]]),
            Kind::Tuple(_) => Kind::Tuple(parts),
            Kind::Project(index, _) => Kind::Project(*index, parts[0]),
            Kind::Block(statements, _) => {
                let (mut statements, mut rest) = (statements.clone(), parts.iter());
                for statement in &mut statements {
                    let values = match statement {
                        Statement::Let(_, value) => vec![value],
                        Statement::LetRec(all) => all.iter_mut().map(|it| &mut it.1).collect(),
                    };
                    values.into_iter().zip(&mut rest).for_each(|(value, part)| *value = *part);
                }
                Kind::Block(statements, parts[parts.len() - 1])
            }
            leaf => leaf.clone(),
        }
    }

    /// In the order of the text.
    pub fn children(&self) -> Vec<TermId> {
        match self {
            Kind::Bool(_) | Kind::Int(_) | Kind::Variable(_) | Kind::Fail | Kind::Diverge => vec![],
            Kind::Fun(_, only)
            | Kind::Project(_, only)
            | Kind::Exceptional(Exceptional::Raise(only)) => vec![*only],
            Kind::Apply(function, arguments) => [&[*function], &arguments[..]].concat(),
            Kind::Primitive(_, all) | Kind::Tuple(all) => all.clone(),
            Kind::If(all) => all.to_vec(),
            Kind::Block(statements, result) => {
                let values = statements.iter().flat_map(Statement::bindings);
                values.map(|(_, value)| value).chain([*result]).collect()
            }
            Kind::Exceptional(Exceptional::Try(body, _, handler)) => vec![*body, *handler],
        }
    }
}

impl Simple {
    /// Adds a term whose type follows from its parts.
    pub fn add(&mut self, kind: Kind, span: Span) -> TermId {
        let ty = match &kind {
            Kind::Bool(_) => TypeId::BOOL,
            Kind::Int(_) => TypeId::INT,
            Kind::Variable(variable) => self.variables[*variable].ty,
            Kind::Fun(parameters, body) => parameters.iter().rfold(self.ty(*body), |to, &from| {
                self.types.intern(Type::Arrow(self.variables[from].ty, to))
            }),
            Kind::Apply(function, given) => self.types.result(self.ty(*function), given.len()),
            Kind::Primitive(Primitive::Arithmetic(_) | Primitive::AnyInt, _) => TypeId::INT,
            Kind::Primitive(Primitive::Cons, operands) => self.ty(operands[1]),
            Kind::Primitive(Primitive::Tail, operands) => self.ty(operands[0]),
            Kind::Primitive(Primitive::Head, operands) => self.types.parts(self.ty(operands[0]))[0],
            Kind::Primitive(Primitive::Nil, _)
            | Kind::Fail
            | Kind::Diverge
            | Kind::Exceptional(Exceptional::Raise(_)) => unreachable!("its type must be given"),
            Kind::Primitive(..) => TypeId::BOOL,
            Kind::Tuple(parts) => {
                let parts = parts.iter().map(|&part| self.ty(part)).collect();
                self.types.intern(Type::Tuple(parts))
            }
            Kind::Project(index, tuple) => self.types.parts(self.ty(*tuple))[*index as usize],
            Kind::If([_, result, _])
            | Kind::Block(_, result)
            | Kind::Exceptional(Exceptional::Try(result, ..)) => self.ty(*result),
        };
        self.add_typed(kind, ty, span)
    }

    pub fn add_typed(&mut self, kind: Kind, ty: TypeId, span: Span) -> TermId {
        debug_assert!(self.fits(&kind, ty), "{kind:?} is ill typed");
        let below = kind.children().into_iter().map(|child| self.terms[child].height).max();
        self.terms.push(Term { kind, ty, span, height: below.unwrap_or(0) + 1 })
    }

    /// The typing rules that [`Simple::add`] takes for granted.
    fn fits(&self, kind: &Kind, ty: TypeId) -> bool {
        match kind {
            Kind::If([condition, _, no]) => {
                (self.ty(*condition), self.ty(*no)) == (TypeId::BOOL, ty)
            }
            Kind::Apply(function, arguments) => arguments.iter().enumerate().all(|(index, &it)| {
                self.types.parts(self.types.result(self.ty(*function), index))[0] == self.ty(it)
            }),
            Kind::Block(statements, _) => (statements.iter().flat_map(Statement::bindings))
                .all(|(variable, value)| self.variables[variable].ty == self.ty(value)),
            Kind::Primitive(Primitive::Cons, operands) => {
                self.types[ty] == Type::List(self.ty(operands[0]))
            }
            _ => true,
        }
    }

    pub fn ty(&self, term: TermId) -> TypeId {
        self.terms[term].ty
    }

    /// A variable that is not the user's.
    pub fn fresh(&mut self, name: &str, ty: TypeId) -> VarId {
        self.variables.push(Variable { name: name.into(), span: Span::default(), ty })
    }

    pub fn variable(&mut self, variable: VarId, span: Span) -> TermId {
        self.add(Kind::Variable(variable), span)
    }

    pub fn project(&mut self, index: usize, tuple: VarId, span: Span) -> TermId {
        let tuple = self.variable(tuple, span);
        self.add(Kind::Project(index as u32, tuple), span)
    }

    /// A variable with the term's value, which is bound by a new statement unless the term is one.
    pub fn name(&mut self, term: TermId, statements: &mut Vec<Statement>) -> VarId {
        if let Kind::Variable(variable) = self.terms[term].kind {
            return variable;
        }
        let variable = self.fresh("v", self.ty(term));
        statements.push(Statement::Let(variable, term));
        variable
    }

    pub fn block(&mut self, statements: Vec<Statement>, result: TermId, span: Span) -> TermId {
        if statements.is_empty() { result } else { self.add(Kind::Block(statements, result), span) }
    }

    /// Some value of a type, for a place that is never looked at.
    pub fn filler(&mut self, ty: TypeId, span: Span) -> TermId {
        let kind = match self.types[ty].clone() {
            Type::Bool => Kind::Bool(false),
            Type::Int => Kind::Int(0),
            Type::List(_) => Kind::Primitive(Primitive::Nil, Vec::new()),
            Type::Tuple(parts) => {
                Kind::Tuple(parts.iter().map(|&it| self.filler(it, span)).collect())
            }
            Type::Arrow(from, to) => {
                Kind::Fun(vec![self.fresh("_", from)], self.add_typed(Kind::Diverge, to, span))
            }
        };
        self.add_typed(kind, ty, span)
    }

    /// Whether evaluating it can neither choose, nor fail, nor go on for ever.
    pub fn is_pure(&self, term: TermId) -> bool {
        match &self.terms[term].kind {
            Kind::Fun(..) => true,
            Kind::Apply(..) | Kind::Fail | Kind::Diverge | Kind::Exceptional(_) => false,
            Kind::Primitive(Primitive::AnyBool | Primitive::AnyInt, _) => false,
            kind => kind.children().into_iter().all(|child| self.is_pure(child)),
        }
    }

    /// Every term within this one, each before its parts.
    pub fn within(&self, term: TermId) -> impl Iterator<Item = TermId> {
        let mut pending = vec![term];
        std::iter::from_fn(move || {
            let next = pending.pop()?;
            pending.extend(self.terms[next].kind.children().into_iter().rev());
            Some(next)
        })
    }

    /// In ascending order.
    pub fn free_variables(&self, term: TermId) -> Vec<VarId> {
        let (mut bound, mut free) = (FxHashSet::default(), Vec::new());
        for term in self.within(term) {
            match &self.terms[term].kind {
                Kind::Variable(variable) if !bound.contains(variable) => free.push(*variable),
                Kind::Fun(parameters, _) => bound.extend(parameters),
                Kind::Block(statements, _) => {
                    bound.extend(statements.iter().flat_map(Statement::bindings).map(|it| it.0))
                }
                Kind::Exceptional(Exceptional::Try(_, variable, _)) => bound.extend([*variable]),
                _ => {}
            }
        }
        free.sort_unstable();
        free.dedup();
        free
    }

    /// Refuses a term that is too high to recurse on, or a program that has grown past `most` terms.
    pub(super) fn within_limits(&self, term: TermId, most: usize) -> Result<TermId, Box<Fault>> {
        let (message, hint) = if self.terms[term].height > HIGHEST {
            (
                "this nests too deep once its patterns and handlers are written out",
                "name some of its parts with `let`",
            )
        } else if self.terms.len() > most {
            (
                "the program grows too large once its types and handlers are written out",
                "use polymorphic definitions at fewer and smaller types",
            )
        } else {
            return Ok(term);
        };
        Err(Fault::error(self.terms[term].span, message, hint).into())
    }
}
