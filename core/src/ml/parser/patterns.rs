//! Patterns. Their variables are made here, and brought into scope by whoever asked for them.

use super::{Parsed, Parser};
use crate::ml::lexer::Token;
use crate::ml::syntax::{Literal, Pattern, PatternKind};

impl Parser<'_> {
    pub fn pattern(&mut self) -> Parsed<Pattern> {
        self.nested(|parser| {
            let (start, mut parts) = (parser.span(), vec![parser.list_pattern()?]);
            while parser.eat(",") {
                parts.push(parser.list_pattern()?);
            }
            Ok(if parts.len() == 1 {
                parts.remove(0)
            } else {
                Pattern { kind: PatternKind::Tuple(parts), span: parser.since(start) }
            })
        })
    }

    fn list_pattern(&mut self) -> Parsed<Pattern> {
        let (start, mut first, mut last) = (self.span(), Vec::new(), self.applied_pattern()?);
        while self.eat("::") {
            first.push(std::mem::replace(&mut last, self.applied_pattern()?));
        }
        Ok(if first.is_empty() {
            last
        } else {
            Pattern {
                kind: PatternKind::List(first, Some(Box::new(last))),
                span: self.since(start),
            }
        })
    }

    fn applied_pattern(&mut self) -> Parsed<Pattern> {
        if self.is_at_exception() { self.exception_pattern() } else { self.simple_pattern() }
    }

    pub fn is_at_simple_pattern(&self) -> bool {
        matches!(
            self.token(),
            Token::Name | Token::Int | Token::Word("_" | "(" | "[" | "true" | "false")
        )
    }

    pub fn simple_pattern(&mut self) -> Parsed<Pattern> {
        let start = self.span();
        let is_negative = self.ahead(1) == Token::Int && self.eat("-");
        let kind = match (self.literal()?, self.token()) {
            (Some(Literal::Int(value)), _) if is_negative => {
                PatternKind::Literal(Literal::Int(-value))
            }
            (Some(literal), _) => PatternKind::Literal(literal),
            (None, Token::Name) => {
                let name = self.advance();
                PatternKind::Bind(self.new_binder(name, start))
            }
            (None, _) if self.is_at_exception() => return self.exception_pattern(),
            (None, Token::Constructor) => return Err(self.unsupported(start, "patterns on code")),
            _ if self.eat("_") => PatternKind::Any,
            _ if self.eat("[") => PatternKind::List(self.elements(start, Self::pattern)?, None),
            _ if self.eat("(") => {
                let inner = self.pattern()?;
                let annotation = self.eat(":").then(|| self.r#type()).transpose()?;
                self.close(")", start)?;
                let Some(annotation) = annotation else { return Ok(inner) };
                PatternKind::Annotated(Box::new(inner), annotation)
            }
            _ => {
                return Err(self.unexpected(
                    "a pattern",
                    "a pattern is a variable, `_`, a constant, a tuple or a list",
                ));
            }
        };
        Ok(Pattern { kind, span: self.since(start) })
    }
}
