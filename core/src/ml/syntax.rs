//! An ML program, with each variable resolved to its binder.

use std::fmt;
use std::rc::Rc;

use super::Dialect;
use crate::ids::{Table, id};
use crate::source::Span;

id!(ExprId);
id!(BinderId);
id!(ConstructorId);
id!(ExceptionId);

#[derive(Debug, Clone, Default)]
pub struct Program {
    pub dialect: Dialect,
    pub exprs: Table<ExprId, Expr>,
    pub binders: Table<BinderId, Binder>,
    pub constructors: Table<ConstructorId, Constructor>,
    pub exceptions: Table<ExceptionId, Exception>,
    /// The definitions, and then the entry.
    pub main: ExprId,
    /// Whether it is written as the call-by-name rules of the code generator paper's Section 2.
    pub is_by_name: bool,
    /// The candidate types for generated code, if the text lists them.
    pub candidates: Option<Vec<Type>>,
    /// The names of types, each with how many parameters it takes.
    pub type_names: Vec<(Rc<str>, usize)>,
    /// Where an automaton follows the program.
    pub automaton: Option<usize>,
}

/// The prelude has no place in the text, so its spans are empty.
#[derive(Debug, Clone)]
pub struct Binder {
    pub name: Rc<str>,
    pub span: Span,
}

#[derive(Debug, Clone)]
pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
    pub height: usize,
}

#[derive(Debug, Clone)]
pub enum ExprKind {
    Literal(Literal),
    Variable(BinderId),
    Fun(Vec<Pattern>, ExprId),
    Apply(ExprId, Vec<ExprId>),
    Operation(Operator, Vec<ExprId>),
    If([ExprId; 3]),
    Tuple(Vec<ExprId>),
    List(Vec<ExprId>),
    Match(ExprId, Vec<Arm>),
    /// `let … in` and `…; …`, as many as follow one another.
    Block(Vec<Item>, ExprId),
    Annotated(ExprId, Type),
    Construct(ConstructorId, Vec<ExprId>),
    Quote(ExprId),
    Escape(ExprId),
    Try(ExprId, Vec<Arm>),
    /// A form with `%`: it takes code for its parts, and builds the code of this form.
    Combinator(Box<ExprKind>),
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Literal {
    Unit,
    Bool(bool),
    Int(i64),
    Float(f64),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Operator {
    /// An infix operator on integers or floats, or a comparison, by its spelling.
    Infix(&'static str),
    Cons,
    Assert,
    Assume,
    Gensym,
    /// The paper's gensym/cont, which passes the new symbol to a function.
    GensymCont,
    /// `*` and `Random.bool ()`.
    AnyBool,
    /// `Random.int n`; any integer if `n` is 0.
    AnyInt,
    FloatOfInt,
    Raise,
    /// Makes an exception, of one operand if it carries a value.
    Exception(ExceptionId),
    Ref,
    Deref,
    Assign,
    Fix,
    /// `%e`
    Lift,
    /// Stands only in a combinator.
    AssertPos,
}

#[derive(Debug, Clone)]
pub struct Exception {
    pub name: Rc<str>,
    /// The type of the value that it carries. A message is read as `()`.
    pub payload: Option<Type>,
}

/// `let` or `let rec`, with all that `and` joins. `e; …` is `let _ = e in …`.
#[derive(Debug, Clone)]
pub struct Item {
    pub is_recursive: bool,
    /// `let%`
    pub is_combinator: bool,
    pub bindings: Vec<(Pattern, ExprId)>,
}

#[derive(Debug, Clone)]
pub struct Arm {
    pub pattern: Pattern,
    pub guard: Option<ExprId>,
    pub body: ExprId,
}

#[derive(Debug, Clone)]
pub struct Pattern {
    pub kind: PatternKind,
    pub span: Span,
}

#[derive(Debug, Clone)]
pub enum PatternKind {
    Any,
    Bind(BinderId),
    Literal(Literal),
    Tuple(Vec<Pattern>),
    /// The first elements, and a pattern for the rest unless there is none.
    List(Vec<Pattern>, Option<Box<Pattern>>),
    Annotated(Box<Pattern>, Type),
    Exception(ExceptionId, Option<Box<Pattern>>),
}

/// A way to build code.
#[derive(Debug, Clone)]
pub struct Constructor {
    pub name: Rc<str>,
    pub form: Form,
    /// Each type that the code can have: those of the children, and its own.
    pub signatures: Vec<(Vec<Type>, Type)>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Form {
    /// So many children, all code.
    Plain(usize),
    /// A symbol, and code in which it is bound.
    Binder,
    /// No children, but a value of the signature's type.
    Literal,
}

/// A type as it is written: a name with arguments. `->`, `*` and `&` are names too, and a variable's
/// begins with a quote. [`CODE`] and [`FORALL`] are the names of the staged types.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Type {
    pub name: Rc<str>,
    pub args: Vec<Type>,
}

/// `<t>^g` has the arguments `t` and, if it is written, `g`.
pub const CODE: &str = "<>";
/// `forall g > b. t` has the arguments `t`, `g` and, if it is written, `b`.
pub const FORALL: &str = "∀";

impl Item {
    pub fn new(is_recursive: bool, bindings: Vec<(Pattern, ExprId)>) -> Item {
        Item { is_recursive, is_combinator: false, bindings }
    }
}

impl Program {
    pub fn add(&mut self, kind: ExprKind, span: Span) -> ExprId {
        let height = 1 + kind
            .children()
            .into_iter()
            .map(|child| self.exprs[child].height)
            .max()
            .unwrap_or(0);
        self.exprs.push(Expr { kind, span, height })
    }

    /// Whether evaluating it does nothing, so that its type can be generalised.
    pub fn is_value(&self, expr: ExprId) -> bool {
        match &self.exprs[expr].kind {
            ExprKind::Literal(_) | ExprKind::Variable(_) | ExprKind::Fun(..) => true,
            kind @ (ExprKind::Tuple(_)
            | ExprKind::List(_)
            | ExprKind::Annotated(..)
            | ExprKind::Operation(Operator::Cons, _)) => {
                kind.children().into_iter().all(|child| self.is_value(child))
            }
            ExprKind::Operation(Operator::Fix, operands) => {
                matches!(self.unannotated(operands[0]), ExprKind::Fun(params, body) if params.len() > 1 || self.is_value(*body))
            }
            kind @ ExprKind::Block(items, _) if self.dialect == Dialect::Staged => {
                items.iter().all(|item| !item.is_combinator)
                    && kind.children().into_iter().all(|child| self.is_value(child))
            }
            _ => false,
        }
    }

    /// The `f` of `fix (fun f -> …)`.
    pub fn fixed_variable(&self, expr: ExprId) -> Option<BinderId> {
        let ExprKind::Operation(Operator::Fix, operands) = &self.exprs[expr].kind else {
            return None;
        };
        let ExprKind::Fun(params, _) = &self.exprs[operands[0]].kind else { return None };
        params[0].binder()
    }

    /// The prelude has no place in the text.
    pub fn is_built_in(&self, binder: BinderId) -> bool {
        self.binders[binder].span == Span::default()
    }

    /// An expression and all that is in it, each before its parts.
    pub fn preorder(&self, root: ExprId) -> Vec<ExprId> {
        let (mut all, mut pending) = (Vec::new(), vec![root]);
        while let Some(expr) = pending.pop() {
            all.push(expr);
            pending.extend(self.exprs[expr].kind.children().into_iter().rev());
        }
        all
    }

    pub fn literal(&self, expr: ExprId) -> Option<Literal> {
        if let ExprKind::Literal(literal) = self.unannotated(expr) { Some(*literal) } else { None }
    }

    pub fn unannotated(&self, mut expr: ExprId) -> &ExprKind {
        while let ExprKind::Annotated(inner, _) = self.exprs[expr].kind {
            expr = inner;
        }
        &self.exprs[expr].kind
    }
}

impl ExprKind {
    /// The variable and the body of a `fun%` that has one variable.
    pub fn code_function(&self) -> Option<(&Pattern, ExprId)> {
        let ExprKind::Combinator(form) = self else { return None };
        if let ExprKind::Fun(params, body) = &**form { Some((&params[0], *body)) } else { None }
    }

    pub fn children(&self) -> Vec<ExprId> {
        match self {
            ExprKind::Literal(_) | ExprKind::Variable(_) => Vec::new(),
            ExprKind::Fun(_, only)
            | ExprKind::Annotated(only, _)
            | ExprKind::Quote(only)
            | ExprKind::Escape(only) => vec![*only],
            ExprKind::Apply(function, args) => [&[*function], &args[..]].concat(),
            ExprKind::Operation(_, all)
            | ExprKind::Tuple(all)
            | ExprKind::List(all)
            | ExprKind::Construct(_, all) => all.clone(),
            ExprKind::If(all) => all.to_vec(),
            ExprKind::Combinator(form) => form.children(),
            ExprKind::Match(scrutinee, arms) | ExprKind::Try(scrutinee, arms) => [*scrutinee]
                .into_iter()
                .chain(arms.iter().flat_map(|arm| arm.guard.into_iter().chain([arm.body])))
                .collect(),
            ExprKind::Block(items, result) => items
                .iter()
                .flat_map(|item| &item.bindings)
                .map(|&(_, value)| value)
                .chain([*result])
                .collect(),
        }
    }

    pub fn patterns_mut(&mut self) -> Vec<&mut Pattern> {
        match self {
            ExprKind::Fun(params, _) => params.iter_mut().collect(),
            ExprKind::Match(_, arms) | ExprKind::Try(_, arms) => {
                arms.iter_mut().map(|arm| &mut arm.pattern).collect()
            }
            ExprKind::Block(items, _) => {
                items.iter_mut().flat_map(|item| &mut item.bindings).map(|it| &mut it.0).collect()
            }
            _ => Vec::new(),
        }
    }
}

impl Pattern {
    pub fn forget_spans(&mut self) {
        self.span = Span::default();
        let parts: Vec<&mut Pattern> = match &mut self.kind {
            PatternKind::Any | PatternKind::Bind(_) | PatternKind::Literal(_) => Vec::new(),
            PatternKind::Tuple(parts) => parts.iter_mut().collect(),
            PatternKind::List(first, rest) => first.iter_mut().chain(rest.as_deref_mut()).collect(),
            PatternKind::Annotated(inner, _) => vec![inner],
            PatternKind::Exception(_, payload) => payload.as_deref_mut().into_iter().collect(),
        };
        parts.into_iter().for_each(Pattern::forget_spans);
    }

    /// The variable that this pattern is, annotations aside.
    pub fn binder(&self) -> Option<BinderId> {
        match &self.kind {
            PatternKind::Bind(binder) => Some(*binder),
            PatternKind::Annotated(inner, _) => inner.binder(),
            _ => None,
        }
    }

    /// Where it stands, without any annotation.
    pub fn name_span(&self) -> Span {
        if let PatternKind::Annotated(inner, _) = &self.kind { inner.span } else { self.span }
    }

    /// The type after the colon, if it begins with `forall`.
    pub fn signature(&self) -> Option<&Type> {
        match &self.kind {
            PatternKind::Annotated(_, written) if written.is(FORALL) => Some(written),
            _ => None,
        }
    }

    pub fn binders(&self, found: &mut Vec<BinderId>) {
        match &self.kind {
            PatternKind::Any | PatternKind::Literal(_) => {}
            PatternKind::Bind(binder) => found.push(*binder),
            PatternKind::Tuple(parts) => parts.iter().for_each(|part| part.binders(found)),
            PatternKind::List(first, rest) => {
                first.iter().chain(rest.as_deref()).for_each(|part| part.binders(found))
            }
            PatternKind::Annotated(inner, _) => inner.binders(found),
            PatternKind::Exception(_, payload) => {
                payload.iter().for_each(|inner| inner.binders(found))
            }
        }
    }
}

impl Constructor {
    /// How many pieces of code it is made of.
    pub fn arity(&self) -> usize {
        match self.form {
            Form::Plain(arity) => arity,
            Form::Binder => 2,
            Form::Literal => 0,
        }
    }
}

impl Type {
    pub fn new(name: &str, args: impl Into<Vec<Type>>) -> Type {
        Type { name: name.into(), args: args.into() }
    }

    pub fn is(&self, name: &str) -> bool {
        &*self.name == name
    }

    pub fn is_variable(&self) -> bool {
        self.name.starts_with('\'')
    }

    /// The variables that a signature quantifies at its start, each with any bound, and the rest.
    pub fn quantifiers(&self) -> (Vec<&[Type]>, &Type) {
        let (mut quantifiers, mut rest) = (Vec::new(), self);
        while rest.is(FORALL) {
            quantifiers.push(&rest.args[1..]);
            rest = &rest.args[0];
        }
        (quantifiers, rest)
    }

    /// The members of an intersection; any other type is its own only member.
    pub fn conjuncts(&self) -> &[Type] {
        if self.is("&") { &self.args } else { std::slice::from_ref(self) }
    }

    /// Whether it or any part of it passes the test.
    pub fn has(&self, test: &impl Fn(&Type) -> bool) -> bool {
        test(self) || self.args.iter().any(|arg| arg.has(test))
    }

    pub fn size(&self) -> usize {
        1 + self.args.iter().map(Type::size).sum::<usize>()
    }

    fn write(&self, f: &mut fmt::Formatter, context: u8) -> fmt::Result {
        if self.is(CODE) {
            return write!(f, "⟨{}⟩", self.args[0]);
        }
        let level =
            ["->", "&", "*"].iter().position(|&name| self.is(name)).map_or(3, |level| level as u8);
        let (is_infix, is_bracketed) =
            (level < 3, level < context || (level == 3 && self.args.len() > 1));
        f.write_str(if is_bracketed { "(" } else { "" })?;
        for (index, arg) in self.args.iter().enumerate() {
            match index {
                0 => {}
                _ if is_infix => write!(f, " {} ", self.name)?,
                _ => f.write_str(", ")?,
            }
            arg.write(f, if (level, index) == (0, 1) { 0 } else { 3.min(level + 1) })?;
        }
        f.write_str(if is_bracketed { ")" } else { "" })?;
        if is_infix {
            Ok(())
        } else {
            write!(f, "{}{}", if self.args.is_empty() { "" } else { " " }, self.name)
        }
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.write(f, 0)
    }
}

impl fmt::Display for Literal {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Literal::Unit => f.write_str("()"),
            Literal::Bool(value) => write!(f, "{value}"),
            Literal::Int(value) => write!(f, "{value}"),
            Literal::Float(value) => write!(f, "{value:?}"),
        }
    }
}
