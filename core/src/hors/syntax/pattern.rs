//! The left-hand side of a rule, and the constructors that it can match on.

use super::lexer::Token;
use super::parser::{Parsed, Parser};
use super::{BinderId, Constructor, DataDeclaration, Pattern, is_capitalised};
use crate::hors::limits;
use crate::source::Fault;

const DECLARATION: &str =
    "data is declared as `Bool = True | False.` or `List = Nil | Cons Bool List.`";
const PATTERN: &str = "a pattern is a parameter, a constant, or a constructor with patterns in brackets, as in `(Cons x Nil)`";

impl Parser<'_> {
    pub fn data_declaration(&mut self) -> Parsed<()> {
        let name = self.name("the name of a data sort", DECLARATION)?;
        self.expect(Token::Arrow, "`=`", DECLARATION)?;
        let mut constructors = Vec::new();
        while constructors.is_empty() || self.cursor.eat(Token::Bar) {
            let (name, mut fields) = (self.name("a constructor", DECLARATION)?, Vec::new());
            while self.cursor.token == Token::Name {
                fields.push(self.name("a data sort", DECLARATION)?);
            }
            constructors.push(Constructor { name, fields });
        }
        self.expect(Token::Dot, "`|` or `.`", DECLARATION)?;
        self.file.data.push(DataDeclaration { name, constructors });
        Ok(())
    }

    /// Reads what stands between a rule's head and its body. Empty if that is only parameters.
    pub fn patterns(&mut self, form: &str) -> Parsed<Vec<Pattern>> {
        let (first, mut patterns) = (self.file.binders.next_id(), Vec::new());
        while !self.cursor.eat(Token::Arrow) {
            let earlier = first.0..self.file.binders.next_id().0;
            match self.pattern(first, 0, "a parameter or `->`", form)? {
                pattern if !patterns.is_empty() => patterns.push(pattern),
                Pattern::Bind(_) => {}
                pattern => {
                    patterns.extend(earlier.map(|id| Pattern::Bind(BinderId(id))).chain([pattern]))
                }
            }
        }
        Ok(patterns)
    }

    fn pattern(
        &mut self,
        first: BinderId,
        depth: usize,
        expected: &str,
        form: &str,
    ) -> Parsed<Pattern> {
        let span = self.cursor.span;
        if self.cursor.token == Token::Number {
            return Ok(Pattern::Number(
                self.number("a constant", form, limits::CONSTANTS - 1)?,
                span,
            ));
        }
        if !self.cursor.eat(Token::Open) {
            let name = self.name(expected, form)?;
            let is_constant = is_capitalised(self.file.spelling(name));
            return Ok(if is_constant {
                Pattern::Constructor(name, Vec::new(), span)
            } else {
                Pattern::Bind(self.bind(name, first))
            });
        }
        if depth == limits::PATTERN_DEPTH {
            let message = format!("this pattern nests more than {depth} brackets deep");
            return Err(Fault::error(span, message, "match in several steps").into());
        }
        let (name, mut fields) = (self.name("a constructor", PATTERN)?, Vec::new());
        while !self.cursor.eat(Token::Close) {
            fields.push(self.pattern(first, depth + 1, "a pattern or `)`", PATTERN)?);
        }
        Ok(Pattern::Constructor(name, fields, span.to(self.cursor.previous)))
    }
}
