//! Exceptions: their declarations, their values and patterns, and `try`.

use std::rc::Rc;

use super::expressions::is_atom;
use super::{Parsed, Parser};
use crate::ml::Dialect;
use crate::ml::lexer::Token;
use crate::ml::syntax::{
    Exception, ExceptionId, ExprId, ExprKind, Literal, Operator, Pattern, PatternKind, Type,
};
use crate::source::{Fault, Span, nearest, quoted};

pub const BUILT_IN: &str = "
    exception Not_found
    exception Exit
    exception Failure of string
    exception Invalid_argument of string";

const DECLARATION: &str = "write `exception Empty` or `exception Found of int`";

impl Parser<'_> {
    pub fn exception_declaration(&mut self) -> Parsed<()> {
        if self.token() != Token::Constructor {
            return Err(self.unexpected("a name with a capital", DECLARATION));
        }
        let (start, name): (_, Rc<str>) = (self.span(), self.advance().into());
        let payload = match self.eat("of") {
            true if self.word() == "string" => {
                self.advance();
                Some(Type::new("unit", []))
            }
            true => Some(self.r#type()?),
            false => None,
        };
        if payload.as_ref().is_some_and(|payload| payload.has(&Type::is_variable)) {
            let message = "an exception cannot carry a value of just any type";
            return Err(Fault::error(self.since(start), message, DECLARATION).into());
        }
        let id = self.program.exceptions.push(Exception { name: Rc::clone(&name), payload });
        self.scope.exceptions.insert(name, id);
        Ok(())
    }

    pub fn is_at_exception(&self) -> bool {
        self.token() == Token::Constructor && self.program.dialect == Dialect::Program
    }

    /// Reads the name, and says whether a value must follow.
    fn exception_name(&mut self) -> Parsed<(ExceptionId, bool)> {
        let (span, name) = (self.span(), self.advance());
        if let Some(&id) = self.scope.exceptions.get(name) {
            return Ok((id, self.program.exceptions[id].payload.is_some()));
        }
        let hint = match (name, nearest(name, self.scope.exceptions.keys().map(|name| &**name))) {
            ("None" | "Some", _) => return Err(self.unsupported(span, "options")),
            ("Assert_failure" | "Match_failure" | "Division_by_zero", _) => {
                "that failure is a violation, which no handler catches".to_owned()
            }
            (_, Some(other)) => format!("did you mean {}?", quoted(other)),
            (_, None) => format!("declare it first: `exception {name}`"),
        };
        Err(Fault::error(span, format!("there is no exception {}", quoted(name)), hint).into())
    }

    pub fn exception(&mut self, takes_argument: bool) -> Parsed<ExprId> {
        let (start, (id, has_payload)) = (self.span(), self.exception_name()?);
        if has_payload && !(takes_argument && is_atom(self.token())) {
            return Err(self.missing_payload(start));
        }
        let operands = has_payload.then(|| self.payload()).transpose()?;
        self.add(ExprKind::Operation(Operator::Exception(id), Vec::from_iter(operands)), start)
    }

    /// No program can look at a message, so it is read as `()`.
    fn payload(&mut self) -> Parsed<ExprId> {
        let start = self.span();
        let length = match [0, 1, 2].map(|count| self.ahead(count)) {
            [Token::Text, ..] => 1,
            [Token::Word("("), Token::Text, Token::Word(")")] => 3,
            _ => return self.nested(Self::atom),
        };
        self.next += length;
        self.add(ExprKind::Literal(Literal::Unit), start)
    }

    fn missing_payload(&self, name: Span) -> Box<Fault> {
        let message = format!("{} carries a value", quoted(&self.text[name.range()]));
        Fault::error(name, message, "write it after the name, as in `raise (Found 1)`").into()
    }

    pub fn exception_pattern(&mut self) -> Parsed<Pattern> {
        let (start, (id, has_payload)) = (self.span(), self.exception_name()?);
        if has_payload && !(self.is_at_simple_pattern() || self.token() == Token::Text) {
            return Err(self.missing_payload(start));
        }
        let payload = has_payload.then(|| self.nested(Self::simple_pattern)).transpose()?;
        Ok(Pattern {
            kind: PatternKind::Exception(id, payload.map(Box::new)),
            span: self.since(start),
        })
    }

    pub fn is_at_failwith(&self) -> bool {
        self.program.dialect == Dialect::Program
            && matches!(self.word(), "failwith" | "invalid_arg")
            && is_atom(self.ahead(1))
    }

    pub fn failwith(&mut self) -> Parsed<ExprId> {
        let start = self.span();
        let name = if self.advance() == "failwith" { "Failure" } else { "Invalid_argument" };
        let built_in = self.program.exceptions.iter().find(|(_, known)| &*known.name == name);
        let operator = Operator::Exception(built_in.expect("it is built in").0);
        let message = self.payload()?;
        let exception = self.add(ExprKind::Operation(operator, vec![message]), start)?;
        self.add(ExprKind::Operation(Operator::Raise, vec![exception]), start)
    }

    pub fn r#try(&mut self, start: Span) -> Parsed<ExprId> {
        let body = self.expression()?;
        self.expect("with", "write `try body with Name -> handler | …`")?;
        let arms = self.arms()?;
        self.add(ExprKind::Try(body, arms), start)
    }
}
