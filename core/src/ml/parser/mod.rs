//! A recursive-descent parser with OCaml's precedence. It stops at the first error.

mod declarations;
mod definitions;
mod exceptions;
mod expressions;
mod patterns;
mod rules;
mod staged;

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::lexer::{self, Token};
use super::syntax::{
    Binder, BinderId, ConstructorId, ExceptionId, ExprId, ExprKind, Form, Item, Pattern,
    PatternKind, Program, Type,
};
use super::{DEEPEST, Dialect};
use crate::source::{Fault, Span, quoted};

pub type Parsed<T> = Result<T, Box<Fault>>;

const PRELUDE: &str = include_str!("../prelude.ml");
/// Where there are handlers, the prelude must raise what OCaml's does.
const RAISING_PRELUDE: &str = include_str!("../prelude-with-exceptions.ml");

struct Parser<'a> {
    text: &'a str,
    tokens: Vec<(Token, Span)>,
    next: usize,
    program: &'a mut Program,
    scope: &'a mut Scope,
    depth: usize,
}

#[derive(Default)]
struct Scope {
    variables: FxHashMap<Rc<str>, Vec<BinderId>>,
    /// The visible binders, in the order in which they were bound.
    bound: Vec<BinderId>,
    constructors: FxHashMap<Rc<str>, ConstructorId>,
    exceptions: FxHashMap<Rc<str>, ExceptionId>,
}

/// Reads a program that has no constructors of code.
pub fn parse(text: &str, dialect: Dialect) -> Parsed<Program> {
    let declarations = if dialect == Dialect::Program { exceptions::BUILT_IN } else { "" };
    parse_with(text, dialect, declarations, &[])
}

/// `declarations` is a text of the constructors that every program of the language has, and `forms`
/// names those of them that are not plain.
pub fn parse_with(
    text: &str,
    dialect: Dialect,
    declarations: &str,
    forms: &[(&str, Form)],
) -> Parsed<Program> {
    let (mut program, mut scope, mut items) =
        (Program { dialect, ..Program::default() }, Scope::default(), Vec::new());
    let own_types: &[(&str, usize)] = match dialect {
        Dialect::Generator => &[("float", 0), ("code", 0)],
        Dialect::Program => &[("exn", 0)],
        Dialect::Staged => &[("ref", 1), ("code", 1)],
    };
    let types = [("unit", 0), ("bool", 0), ("int", 0), ("list", 1)].iter().chain(own_types);
    program.type_names = types.map(|&(name, arity)| (name.into(), arity)).collect();
    let raising = if dialect == Dialect::Program { RAISING_PRELUDE } else { "" };
    for built_in in [declarations, PRELUDE, raising] {
        let mut parser = Parser::new(built_in, &mut program, &mut scope);
        parser.top_level(&mut items)?;
    }
    forms
        .iter()
        .for_each(|&(name, form)| program.constructors[scope.constructors[name]].form = form);
    for expr in program.exprs.values_mut() {
        expr.span = Span::default();
        expr.kind.patterns_mut().into_iter().for_each(Pattern::forget_spans);
    }
    items.iter_mut().flat_map(|item| &mut item.bindings).for_each(|it| it.0.forget_spans());
    program.binders.values_mut().for_each(|binder| binder.span = Span::default());

    let mut parser = Parser::new(text, &mut program, &mut scope);
    while parser.declaration()? {}
    let main = if dialect == Dialect::Generator && parser.is_at_rule() {
        parser.rules()?
    } else {
        parser.program(items)?
    };
    let (last, span) = parser.tokens[parser.next];
    program.automaton = (last == Token::Section).then_some(span.start as usize);
    program.main = main;
    Ok(program)
}

/// Reads one expression, in which no name is defined.
pub fn expression(text: &str) -> Parsed<Program> {
    let (mut program, mut scope) = (Program::default(), Scope::default());
    let mut parser = Parser::new(text, &mut program, &mut scope);
    let main = parser.expression()?;
    parser.end()?;
    Ok(Program { main, ..program })
}

/// Reads types with commas between them, in the names that a program has.
pub fn candidates(text: &str, of: &Program) -> Parsed<Vec<Type>> {
    let (mut program, mut scope) =
        (Program { type_names: of.type_names.clone(), ..Program::default() }, Scope::default());
    let mut parser = Parser::new(text, &mut program, &mut scope);
    let types = parser.candidates()?;
    parser.end().map(|()| types)
}

impl<'a> Parser<'a> {
    fn new(text: &'a str, program: &'a mut Program, scope: &'a mut Scope) -> Self {
        Parser {
            text,
            tokens: lexer::tokens(text, program.dialect),
            next: 0,
            program,
            scope,
            depth: 0,
        }
    }

    /// The entry is the last expression, else `main`, else the last definition.
    fn program(&mut self, mut items: Vec<Item>) -> Parsed<ExprId> {
        let first = self.scope.bound.len();
        let entry = match self.top_level(&mut items)? {
            Some(last) => last,
            None => {
                let main = self.lookup("main").or(self.scope.bound[first..].last().copied());
                let hint = "define `main`, or end with an expression";
                let main = main
                    .ok_or_else(|| Fault::error(self.span(), "the program has no entry", hint))?;
                self.program.add(ExprKind::Variable(main), self.program.binders[main].span)
            }
        };
        Ok(self.program.add(ExprKind::Block(items, entry), self.program.exprs[entry].span))
    }

    /// Returns the last expression, if the text ends with one.
    fn top_level(&mut self, items: &mut Vec<Item>) -> Parsed<Option<ExprId>> {
        let mut last = None;
        loop {
            if self.eat(";;") || self.declaration()? {
                continue;
            }
            if self.is_at_end() {
                return Ok(last);
            }
            items.extend(last.take().map(|expr| self.discard(expr)));
            if !self.is_at_let() {
                last = Some(self.expression()?);
            } else {
                let (start, mark, item) = (self.span(), self.scope.bound.len(), self.item()?);
                if item.is_combinator && !self.is("in") {
                    return Err(self.unexpected("`in`", "`let%` builds code, so it needs a body"));
                } else if self.eat("in") {
                    let body = self.expression()?;
                    self.close_scope(mark);
                    last = Some(self.add(ExprKind::Block(vec![item], body), start)?);
                } else {
                    items.push(item);
                }
            }
            if !(self.is_at_end() || self.is_at_let() || self.is(";;") || self.is_at_declaration())
            {
                return Err(self.unexpected(
                    "a definition or the end",
                    "is a bracket, an `in` or a `;;` missing?",
                ));
            }
        }
    }

    fn discard(&self, expr: ExprId) -> Item {
        let pattern = Pattern { kind: PatternKind::Any, span: self.program.exprs[expr].span };
        Item::new(false, vec![(pattern, expr)])
    }

    fn token(&self) -> Token {
        self.ahead(0)
    }

    fn ahead(&self, count: usize) -> Token {
        self.tokens.get(self.next + count).map_or(Token::End, |&(token, _)| token)
    }

    fn span(&self) -> Span {
        self.tokens[self.next].1
    }

    fn word(&self) -> &'a str {
        &self.text[self.span().range()]
    }

    /// From `start` to the end of the last token that was read.
    fn since(&self, start: Span) -> Span {
        start.to(self.tokens[self.next.saturating_sub(1)].1)
    }

    fn advance(&mut self) -> &'a str {
        let word = self.word();
        self.next = (self.next + 1).min(self.tokens.len() - 1);
        word
    }

    fn is(&self, word: &'static str) -> bool {
        self.token() == Token::Word(word)
    }

    fn is_at_let(&self) -> bool {
        self.is("let") || self.is("letrec")
    }

    fn is_at_end(&self) -> bool {
        matches!(self.token(), Token::End | Token::Section)
    }

    fn eat(&mut self, word: &'static str) -> bool {
        let found = self.is(word);
        self.next += usize::from(found);
        found
    }

    fn expect(&mut self, word: &'static str, hint: &str) -> Parsed<()> {
        if self.eat(word) { Ok(()) } else { Err(self.unexpected(&quoted(word), hint)) }
    }

    fn close(&mut self, word: &'static str, opener: Span) -> Parsed<()> {
        self.expect(word, "each bracket needs its partner")
            .map_err(|fault| fault.with(opener, "opened here").into())
    }

    fn end(&self) -> Parsed<()> {
        if self.token() == Token::End {
            Ok(())
        } else {
            Err(self.unexpected("the end", "remove this"))
        }
    }

    fn unexpected(&self, expected: &str, hint: &str) -> Box<Fault> {
        Box::new(
            lexer::refusal(self.token(), self.span(), self.text, self.program.dialect)
                .unwrap_or_else(|| {
                    let found = if self.token() == Token::End {
                        "but the text ends".to_owned()
                    } else {
                        format!("found {}", quoted(self.word()))
                    };
                    Fault::error(self.span(), format!("expected {expected}, {found}"), hint)
                }),
        )
    }

    fn unsupported(&self, span: Span, construct: &str) -> Box<Fault> {
        self.program.dialect.unsupported(span, construct).into()
    }

    fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.depth == DEEPEST {
            return Err(too_deep(self.span()));
        }
        self.depth += 1;
        let parsed = parse(self);
        self.depth -= 1;
        parsed
    }

    /// Adds an expression that reaches from `start` to here.
    fn add(&mut self, kind: ExprKind, start: Span) -> Parsed<ExprId> {
        let expr = self.program.add(kind, self.since(start));
        if self.program.exprs[expr].height > DEEPEST {
            Err(too_deep(self.span()))
        } else {
            Ok(expr)
        }
    }

    fn new_binder(&mut self, name: &str, span: Span) -> BinderId {
        self.program.binders.push(Binder { name: name.into(), span })
    }

    fn bind(&mut self, binder: BinderId) {
        self.scope
            .variables
            .entry(Rc::clone(&self.program.binders[binder].name))
            .or_default()
            .push(binder);
        self.scope.bound.push(binder);
    }

    fn close_scope(&mut self, mark: usize) {
        for binder in self.scope.bound.drain(mark..) {
            self.scope.variables.get_mut(&self.program.binders[binder].name).and_then(Vec::pop);
        }
    }

    fn lookup(&self, name: &str) -> Option<BinderId> {
        self.scope.variables.get(name)?.last().copied()
    }
}

fn too_deep(span: Span) -> Box<Fault> {
    Fault::error(
        span,
        format!("this nests more than {DEEPEST} levels deep"),
        "name some of its parts with `let`",
    )
    .into()
}
