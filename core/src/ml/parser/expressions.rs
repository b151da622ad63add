//! Expressions, from the loosest form to the tightest.

use super::{Parsed, Parser};
use crate::ml::Dialect;
use crate::ml::lexer::Token;
use crate::ml::syntax::{ExprId, ExprKind, Form, Literal, Operator, Pattern, PatternKind};
use crate::source::{Fault, Span, nearest, plural, quoted};

/// How tightly an infix operator binds, and whether it groups to the right.
fn precedence(token: Token) -> Option<(&'static str, u8, bool)> {
    let Token::Word(word) = token else { return None };
    let (level, is_right) = match word {
        "||" => (1, true),
        "&&" | "&" => (2, true),
        "=" | "<>" | "<" | "<=" | ">" | ">=" => (3, false),
        "@" => (4, true),
        "::" => (5, true),
        "+" | "-" | "+." | "-." => (6, false),
        "*" | "/" | "mod" | "*." | "/." => (7, false),
        _ => return None,
    };
    Some((word, level, is_right))
}

const UNARY: u8 = 8;

fn primitive(name: &str, dialect: Dialect) -> Option<Operator> {
    use Dialect::{Generator, Program, Staged};
    Some(match (name, dialect) {
        ("gensym", Generator) => Operator::Gensym,
        ("float_of_int" | "float", Generator) => Operator::FloatOfInt,
        ("assume", Generator | Program) => Operator::Assume,
        ("Random.bool", _) => Operator::AnyBool,
        ("Random.int", _) => Operator::AnyInt,
        ("raise", Program) => Operator::Raise,
        ("ref", Staged) => Operator::Ref,
        ("fix", Staged) => Operator::Fix,
        _ => return None,
    })
}

impl Parser<'_> {
    /// A chain of `let … in` and `…;` with its last expression.
    pub fn expression(&mut self) -> Parsed<ExprId> {
        let (start, mark, mut items) = (self.span(), self.scope.bound.len(), Vec::new());
        loop {
            if self.is_at_let() {
                items.push(self.nested(Self::item)?);
                self.expect("in", "a local definition is written `let x = value in body`")?;
                continue;
            }
            let expr = self.assignment()?;
            if self.eat(";")
                && !matches!(self.token(), Token::Word(")" | "end" | ";;" | "in") | Token::End)
            {
                items.push(self.discard(expr));
                continue;
            }
            self.close_scope(mark);
            return if items.is_empty() {
                Ok(expr)
            } else {
                self.add(ExprKind::Block(items, expr), start)
            };
        }
    }

    pub fn tuple(&mut self) -> Parsed<ExprId> {
        let (start, mut parts) = (self.span(), vec![self.infix(0)?]);
        while self.eat(",") {
            parts.push(self.infix(0)?);
        }
        if let [only] = parts[..] { Ok(only) } else { self.add(ExprKind::Tuple(parts), start) }
    }

    fn infix(&mut self, loosest: u8) -> Parsed<ExprId> {
        self.nested(|parser| {
            let (start, mut left) = (parser.span(), parser.operand()?);
            while let Some((word, level, is_right)) =
                precedence(parser.token()).filter(|&(_, level, _)| level >= loosest)
            {
                let span = parser.span();
                parser.advance();
                let is_combinator = parser.eat_percent();
                // `@%` is application, which groups to the left.
                let is_right = is_right && !(is_combinator && word == "@");
                let right = parser.infix(level + u8::from(!is_right))?;
                let kind = match is_combinator {
                    true => parser.infix_combinator(word, span, left, right)?,
                    false => parser.operation(word, span, left, right)?,
                };
                left = parser.add(kind, start)?;
            }
            Ok(left)
        })
    }

    pub fn operation(
        &mut self,
        word: &'static str,
        span: Span,
        left: ExprId,
        right: ExprId,
    ) -> Parsed<ExprKind> {
        let dialect = self.program.dialect;
        let mut constant =
            |value: bool| self.program.add(ExprKind::Literal(Literal::Bool(value)), span);
        Ok(match word {
            "+." | "-." | "*." | "/." if dialect != Dialect::Generator => {
                return Err(self.unsupported(span, "floats"));
            }
            "||" => ExprKind::If([left, constant(true), right]),
            "&&" | "&" => ExprKind::If([left, right, constant(false)]),
            "::" => ExprKind::Operation(Operator::Cons, vec![left, right]),
            "@" => ExprKind::Apply(self.variable("List.append", span)?, vec![left, right]),
            _ => ExprKind::Operation(Operator::Infix(word), vec![left, right]),
        })
    }

    fn operand(&mut self) -> Parsed<ExprId> {
        let start = self.span();
        match self.token() {
            Token::Word("let" | "letrec") => return self.expression(),
            Token::Name
                if self.word() == "fix"
                    && (self.ahead(1), self.ahead(2)) == (Token::Name, Token::Word(".")) =>
            {
                return self.fixpoint();
            }
            Token::Word("fun" | "function" | "match" | "if" | "-" | "-." | "assert" | "try") => {}
            _ => return self.application(),
        }
        let Token::Word(word) = self.token() else { return self.application() };
        self.advance();
        if matches!(word, "fun" | "if" | "assert") && self.eat_percent() {
            let form = self.keyword_form(word, start, true)?;
            return Ok(self.as_combinator(form));
        }
        self.keyword_form(word, start, false)
    }

    fn keyword_form(
        &mut self,
        word: &'static str,
        start: Span,
        is_combinator: bool,
    ) -> Parsed<ExprId> {
        match word {
            "try" => self.r#try(start),
            "-." if self.program.dialect != Dialect::Generator => {
                Err(self.unsupported(start, "floats"))
            }
            "fun" => self
                .function("->", "a function is written `fun x -> body`")
                .inspect(|&fun| self.program.exprs[fun].span.start = start.start),
            "function" => self.function_by_cases(start),
            "match" => {
                let scrutinee = self.expression()?;
                self.expect("with", "write `match value with pattern -> body | …`")?;
                self.r#match(scrutinee, start)
            }
            "if" => self.conditional(start, is_combinator),
            "assert" => {
                let condition = self.atom()?;
                self.add(ExprKind::Operation(Operator::Assert, vec![condition]), start)
            }
            minus => self.negation(minus, start),
        }
    }

    fn conditional(&mut self, start: Span, is_combinator: bool) -> Parsed<ExprId> {
        let condition = if self.is("*") {
            let star = self.span();
            self.advance();
            self.any_bool(star)
        } else {
            self.expression()?
        };
        self.expect("then", "write `if condition then a else b`")?;
        let mut yes = self.assignment()?;
        let no = if is_combinator {
            self.expect("else", "write `if% condition then a else b`")?;
            self.assignment()?
        } else if self.eat("else") {
            self.assignment()?
        } else {
            let unit = ExprKind::Literal(Literal::Unit);
            // There `:=` gives a value, which a lone branch discards.
            if self.program.dialect == Dialect::Staged {
                let (span, item) = (self.program.exprs[yes].span, self.discard(yes));
                let unit = self.program.add(unit.clone(), span);
                yes = self.add(ExprKind::Block(vec![item], unit), span)?;
            }
            self.program.add(unit, self.since(start))
        };
        self.add(ExprKind::If([condition, yes, no]), start)
    }

    pub fn any_bool(&mut self, span: Span) -> ExprId {
        let unit = self.program.add(ExprKind::Literal(Literal::Unit), span);
        self.program.add(ExprKind::Operation(Operator::AnyBool, vec![unit]), span)
    }

    fn negation(&mut self, minus: &'static str, start: Span) -> Parsed<ExprId> {
        let operand = self.infix(UNARY)?;
        let kind = match self.program.exprs[operand].kind {
            ExprKind::Literal(Literal::Int(value)) if minus == "-" => {
                ExprKind::Literal(Literal::Int(-value))
            }
            ExprKind::Literal(Literal::Float(value)) => ExprKind::Literal(Literal::Float(-value)),
            _ => {
                let zero = if minus == "-" { Literal::Int(0) } else { Literal::Float(0.0) };
                ExprKind::Operation(
                    Operator::Infix(minus),
                    vec![self.program.add(ExprKind::Literal(zero), start), operand],
                )
            }
        };
        self.add(kind, start)
    }

    fn application(&mut self) -> Parsed<ExprId> {
        let start = self.span();
        let is_free = self.token() == Token::Name && self.lookup(self.word()).is_none();
        let operator = primitive(self.word(), self.program.dialect)
            .filter(|_| is_free && is_atom(self.ahead(1)));
        let head = match operator {
            _ if self.token() == Token::Constructor => self.construction(true)?,
            _ if is_free && self.is_at_failwith() => self.failwith()?,
            _ if is_free && self.is_at_assert_pos() => self.assert_pos()?,
            Some(operator) => {
                self.advance();
                self.prefix(operator, start)?
            }
            None => self.atom()?,
        };
        let mut args = Vec::new();
        while is_atom(self.token()) && !self.is_at_declaration() {
            args.push(self.atom()?);
        }
        if args.is_empty() { Ok(head) } else { self.add(ExprKind::Apply(head, args), start) }
    }

    fn construction(&mut self, takes_argument: bool) -> Parsed<ExprId> {
        match self.program.dialect {
            Dialect::Generator => {}
            Dialect::Program => return self.exception(takes_argument),
            Dialect::Staged => return Err(self.unsupported(self.span(), "constructors")),
        }
        let (start, id) = (self.span(), self.constructor()?);
        let constructor = &self.program.constructors[id];
        let (name, expected) = (
            quoted(&constructor.name),
            if constructor.form == Form::Literal { 1 } else { constructor.arity() },
        );
        let mut args = Vec::new();
        if takes_argument && is_atom(self.token()) && !self.is_at_declaration() {
            let arg = self.atom()?;
            args = match &self.program.exprs[arg].kind {
                ExprKind::Tuple(parts) => parts.clone(),
                _ => vec![arg],
            };
        }
        if args.len() != expected {
            let message = format!(
                "{name} takes {}, but is given {}",
                plural(expected, "argument"),
                args.len()
            );
            return Err(Fault::error(
                self.since(start),
                message,
                "the arguments of a constructor are written `Plus (a, b)`",
            )
            .into());
        }
        self.add(ExprKind::Construct(id, args), start)
    }

    pub fn atom(&mut self) -> Parsed<ExprId> {
        let start = self.span();
        if let Some(literal) = self.literal()? {
            return self.add(ExprKind::Literal(literal), start);
        }
        match self.token() {
            Token::Name => {
                let name = self.advance();
                self.variable(name, start)
            }
            Token::Constructor => self.construction(false),
            Token::Word(word @ ("!" | "%")) => {
                self.advance();
                self.prefix(if word == "!" { Operator::Deref } else { Operator::Lift }, start)
            }
            Token::Word(opener @ ("(" | "begin" | "[" | ".<" | ".~")) => {
                self.advance();
                self.bracketed(opener, start)
            }
            _ => Err(self.unexpected("an expression", "is something missing here?")),
        }
    }

    fn bracketed(&mut self, opener: &str, start: Span) -> Parsed<ExprId> {
        let kind = match opener {
            ".~" => ExprKind::Escape(self.nested(Self::atom)?),
            ".<" => {
                let inner = self.expression()?;
                self.close(">.", start)?;
                ExprKind::Quote(inner)
            }
            "[" => ExprKind::List(self.elements(start, Self::tuple)?),
            _ => {
                let inner = self.expression()?;
                let annotation = self.eat(":").then(|| self.r#type()).transpose()?;
                self.close(if opener == "(" { ")" } else { "end" }, start)?;
                let Some(annotation) = annotation else {
                    self.program.exprs[inner].span = self.since(start);
                    return Ok(inner);
                };
                ExprKind::Annotated(inner, annotation)
            }
        };
        self.add(kind, start)
    }

    /// The rest of `[a; b; c]`.
    pub fn elements<T>(
        &mut self,
        opener: Span,
        element: fn(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        let mut elements = Vec::new();
        while !self.is("]") {
            elements.push(element(self)?);
            if !self.eat(";") {
                break;
            }
        }
        self.close("]", opener).map(|()| elements)
    }

    pub fn literal(&mut self) -> Parsed<Option<Literal>> {
        let digits = || self.word().replace('_', "");
        let literal = match (self.token(), self.ahead(1)) {
            (Token::Int, _) => digits().parse().ok().map(Literal::Int),
            (Token::Float, _) if self.program.dialect != Dialect::Generator => {
                return Err(self.unsupported(self.span(), "floats"));
            }
            (Token::Float, _) => digits().parse().ok().map(Literal::Float),
            (Token::Word(word @ ("true" | "false")), _) => Some(Literal::Bool(word == "true")),
            (Token::Word("("), Token::Word(")")) | (Token::Word("begin"), Token::Word("end")) => {
                self.advance();
                Some(Literal::Unit)
            }
            _ => return Ok(None),
        };
        let literal = literal.ok_or_else(|| {
            Fault::error(self.span(), "this number is too large", "an integer has 64 bits")
        })?;
        self.advance();
        Ok(Some(literal))
    }

    pub fn variable(&mut self, name: &str, span: Span) -> Parsed<ExprId> {
        if let Some(binder) = self.lookup(name) {
            return Ok(self.program.add(ExprKind::Variable(binder), span));
        }
        let (operator, ignores_argument) = match (primitive(name, self.program.dialect), name) {
            (Some(operator), _) => (operator, false),
            (None, "read_int") => (Operator::AnyInt, true),
            (None, "ref") => return Err(self.unsupported(span, "references")),
            (None, "failwith" | "invalid_arg" | "assertPos") if self.is_keyword_function(name) => {
                let message = format!("{} needs its arguments", quoted(name));
                return Err(Fault::error(span, message, "write them right after it").into());
            }
            (None, "print_string" | "print_endline" | "string_of_int") => {
                return Err(self.unsupported(span, "strings"));
            }
            (None, "raise" | "failwith") => return Err(self.unsupported(span, "exceptions")),
            (None, _) => return Err(self.undefined(name, span).into()),
        };
        let binder = self.new_binder("arg", Span::default());
        let (param, operand) = match ignores_argument {
            true => (PatternKind::Literal(Literal::Unit), ExprKind::Literal(Literal::Int(0))),
            false => (PatternKind::Bind(binder), ExprKind::Variable(binder)),
        };
        let operand = self.program.add(operand, span);
        let body = self.program.add(ExprKind::Operation(operator, vec![operand]), span);
        Ok(self.program.add(ExprKind::Fun(vec![Pattern { kind: param, span }], body), span))
    }

    fn is_keyword_function(&self, name: &str) -> bool {
        self.program.dialect == if name == "assertPos" { Dialect::Staged } else { Dialect::Program }
    }

    fn undefined(&self, name: &str, span: Span) -> Fault {
        let visible = self.scope.bound.iter().map(|&binder| &*self.program.binders[binder].name);
        let is_out_of_scope = self.tokens[..self.next]
            .windows(2)
            .any(|pair| pair[0].0 == Token::Word("let") && &self.text[pair[1].1.range()] == name);
        let hint = match nearest(
            name,
            visible.chain(Some("gensym").filter(|_| self.program.dialect == Dialect::Generator)),
        ) {
            _ if is_out_of_scope => {
                "its `let` does not reach here; a function that calls itself needs `let rec`"
                    .to_owned()
            }
            Some(other) => format!("did you mean {}?", quoted(other)),
            None => "define it before it is used".to_owned(),
        };
        Fault::error(span, format!("{} is not defined", quoted(name)), hint)
    }
}

pub fn is_atom(token: Token) -> bool {
    use Token::{Constructor, Float, Int, Name, Text, Word};
    matches!(
        token,
        Name | Constructor
            | Int
            | Float
            | Text
            | Word("(" | "begin" | "[" | ".<" | ".~" | "true" | "false" | "!" | "%")
    )
}
