//! Typings as a student writes them, one a line: `F : (q0 -> q1) /\ (q1 -> q0) -> top -> q0`.

use crate::exercises::text::{Word, is_in_name};
use crate::source::{Fault, Span, quoted};

const DEEPEST: usize = 50;
const FORM: &str = "a typing is written `F : (q0 -> q1) -> q0 /\\ q1 -> q0`, on one line";

pub type Parsed<T> = Result<T, Box<Fault>>;

pub struct Type<'a> {
    pub shape: Shape<'a>,
    pub span: Span,
}

pub enum Shape<'a> {
    Name(&'a str),
    Intersection(Vec<Type<'a>>),
    Union(Vec<Type<'a>>),
    /// The arguments, and then the result.
    Arrow(Vec<Type<'a>>),
}

struct Parser<'a, 'w> {
    rest: &'w [Word<'a>],
    previous: Span,
    depth: usize,
}

/// The name and the type in the words of one line.
pub fn typing<'a>(words: &[Word<'a>]) -> Parsed<(Word<'a>, Type<'a>)> {
    let mut parser = Parser { rest: words, previous: Span::default(), depth: 0 };
    let name = parser.name("a non-terminal")?;
    parser.expect(":")?;
    let written = parser.arrow()?;
    [".", ",", ";"].into_iter().any(|end| parser.eat(end));
    if parser.rest.is_empty() { Ok((name, written)) } else { Err(parser.unexpected("`->`")) }
}

impl<'a> Parser<'a, '_> {
    fn take(&mut self, fits: impl Fn(&str) -> bool) -> Option<Word<'a>> {
        let (&word, rest) = self.rest.split_first().filter(|(word, _)| fits(word.text))?;
        (self.rest, self.previous) = (rest, word.span);
        Some(word)
    }

    fn eat(&mut self, symbol: &str) -> bool {
        self.take(|text| text == symbol).is_some()
    }

    fn expect(&mut self, symbol: &str) -> Parsed<()> {
        if self.eat(symbol) { Ok(()) } else { Err(self.unexpected(&quoted(symbol))) }
    }

    fn name(&mut self, expected: &str) -> Parsed<Word<'a>> {
        let is_name = |text: &str| text.starts_with(is_in_name) || text == "⊤" || text == "⊥";
        self.take(is_name).ok_or_else(|| self.unexpected(expected))
    }

    fn unexpected(&self, expected: &str) -> Box<Fault> {
        let (span, found) = match self.rest.first() {
            Some(word) => (word.span, format!("found {}", quoted(word.text))),
            None => (self.previous, "but the line ends".to_owned()),
        };
        Fault::error(span, format!("expected {expected}, {found}"), FORM).into()
    }

    fn chain(
        &mut self,
        symbol: &str,
        part: fn(&mut Self) -> Parsed<Type<'a>>,
        shape: fn(Vec<Type<'a>>) -> Shape<'a>,
    ) -> Parsed<Type<'a>> {
        let mut parts = vec![part(self)?];
        while self.eat(symbol) {
            parts.push(part(self)?);
        }
        let span = parts[0].span.to(self.previous);
        Ok(if parts.len() == 1 { parts.remove(0) } else { Type { shape: shape(parts), span } })
    }

    fn arrow(&mut self) -> Parsed<Type<'a>> {
        self.chain("→", Self::intersection, Shape::Arrow)
    }

    fn intersection(&mut self) -> Parsed<Type<'a>> {
        self.chain("∧", Self::union, Shape::Intersection)
    }

    fn union(&mut self) -> Parsed<Type<'a>> {
        self.chain("∨", Self::atom, Shape::Union)
    }

    fn atom(&mut self) -> Parsed<Type<'a>> {
        if !self.eat("(") {
            let Word { text, span } = self.name("a type")?;
            return Ok(Type { shape: Shape::Name(text), span });
        }
        let opener = self.previous;
        if self.depth == DEEPEST {
            let message = format!("this nests more than {DEEPEST} brackets deep");
            return Err(Fault::error(opener, message, FORM).into());
        }
        self.depth += 1;
        let inner = self.arrow()?;
        self.depth -= 1;
        self.expect(")")?;
        Ok(Type { span: opener.to(self.previous), ..inner })
    }
}
