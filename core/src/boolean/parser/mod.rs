//! Reads HiBoCh's format, and checks sorts on the way (Appendix A). It stops at the first error.

mod lexer;
mod terms;

use rustc_hash::FxHashMap;

use super::sorts::{Sort, SortId};
use super::syntax::{FunId, Function, Kind, Program, Symbol, TermId, VarId};
use crate::source::{Fault, Span, quoted};
use lexer::Token;

/// How deep terms and sorts may nest.
const DEEPEST: usize = 200;
const DEFINITION: &str = "a definition is written `let f : Bool -> Bool = fun (x : Bool) -> x;;`";

type Parsed<T> = Result<T, Box<Fault>>;

struct Parser<'a> {
    text: &'a str,
    tokens: Vec<(Token, Span)>,
    next: usize,
    depth: usize,
    program: Program,
    functions: FxHashMap<&'a str, FunId>,
    /// For each name, the variables in scope that have it, the innermost last.
    scope: FxHashMap<&'a str, Vec<VarId>>,
}

pub fn parse(text: &str) -> Parsed<Program> {
    let mut parser = Parser {
        text,
        tokens: lexer::tokens(text),
        next: 0,
        depth: 0,
        program: Program::default(),
        functions: FxHashMap::default(),
        scope: FxHashMap::default(),
    };
    parser.refuse_stray_text()?;
    let (bodies, main) = parser.headings()?;
    for (function, body) in parser.program.functions.ids().zip(bodies) {
        parser.next = body;
        parser.definition(function)?;
    }
    parser.next = main;
    if parser.token() == Token::End {
        let hint = "end with the term to check, such as `f true;;`";
        return Err(Fault::error(parser.span(), "the program has no main term", hint).into());
    }
    parser.program.main = parser.term()?;
    parser.eat(";;");
    if parser.token() != Token::End {
        return Err(parser.unexpected("the end", "the main term comes last, after the definitions"));
    }
    Ok(parser.program)
}

impl<'a> Parser<'a> {
    fn refuse_stray_text(&self) -> Parsed<()> {
        self.tokens.iter().try_for_each(|&(token, span)| match token {
            Token::Invalid => {
                Err(Fault::stray_character(self.text, span, "a comment is written `(* … *)`")
                    .into())
            }
            Token::OpenComment => {
                let hint = "close it with `*)`; comments nest, so each `(*` inside needs its own";
                let opener = Span { end: span.start + 2, ..span };
                Err(Fault::error(opener, "this comment never ends", hint).into())
            }
            _ => Ok(()),
        })
    }

    /// Declares every definition, since each can use them all. Returns where their bodies begin, and
    /// where the main term does.
    fn headings(&mut self) -> Parsed<(Vec<usize>, usize)> {
        let mut bodies = Vec::new();
        while let Some(end) = self.end_of_definition() {
            self.advance();
            self.eat("rec");
            let (name, span) = self.name(DEFINITION)?;
            self.expect(":", DEFINITION)?;
            let symbol = Symbol { name: name.into(), span, sort: self.sort()? };
            self.expect("=", DEFINITION)?;
            let id = self.program.functions.push(Function { symbol, lambda: TermId::default() });
            if let Some(first) = self.functions.insert(name, id) {
                let message = format!("{} is defined twice", quoted(name));
                let fault = Fault::error(span, message, "rename one of them");
                let first = self.program.functions[first].symbol.span;
                return Err(fault.with(first, "first defined here").into());
            }
            bodies.push(self.next);
            self.next = end + 1;
        }
        Ok((bodies, self.next))
    }

    /// A definition is a `let` that meets `;;` before its `in`.
    fn end_of_definition(&self) -> Option<usize> {
        let mut open_lets = 0;
        for (index, (_, span)) in self.tokens.iter().enumerate().skip(self.next) {
            match &self.text[span.range()] {
                "let" => open_lets += 1,
                _ if open_lets == 0 => return None,
                "in" if open_lets == 1 => return None,
                "in" => open_lets -= 1,
                ";;" => return Some(index),
                _ => {}
            }
        }
        None
    }

    fn definition(&mut self, function: FunId) -> Parsed<()> {
        let lambda = self.term()?;
        self.expect(";;", "each definition ends with `;;`")?;
        let Symbol { name, span, sort } = self.program.functions[function].symbol.clone();
        if self.program.lambda(lambda).is_none() {
            let message = format!("{} is defined with `;;`, so it must be a `fun`", quoted(&name));
            let hint = "give it a parameter, or bind it in the main term with `let … in`";
            return Err(Fault::error(self.program.terms[lambda].span, message, hint).into());
        }
        self.require(lambda, sort, "a definition has the sort that is written for it")
            .map_err(|fault| fault.with(span, "its sort is given here"))?;
        self.program.functions[function].lambda = lambda;
        Ok(())
    }

    fn sort(&mut self) -> Parsed<SortId> {
        self.nested(|parser| {
            let start = parser.span();
            let from = if parser.eat("Bool") || parser.eat("bool") {
                SortId::BOOL
            } else if parser.eat("(") {
                let inner = parser.sort()?;
                parser.close(")", start).map(|()| inner)?
            } else if parser.eat("[") {
                let mut parts = Vec::new();
                while (parts.is_empty() && !parser.is("]")) || parser.eat(",") {
                    parts.push(parser.sort()?);
                }
                parser.close("]", start)?;
                parser.program.sorts.intern(Sort::Tuple(parts))
            } else {
                let hint = "a sort is such as `Bool`, `[Bool, Bool]` or `Bool -> []`";
                return Err(parser.unexpected("a sort", hint));
            };
            if !parser.eat("->") {
                return Ok(from);
            }
            let to = parser.sort()?;
            Ok(parser.program.sorts.intern(Sort::Arrow(from, to)))
        })
    }

    fn require(&self, term: TermId, expected: SortId, hint: &str) -> Parsed<()> {
        let Program { sorts, terms, .. } = &self.program;
        if terms[term].sort == expected {
            return Ok(());
        }
        let (found, expected) = (sorts.show(terms[term].sort), sorts.show(expected));
        let message = format!("this has the sort `{found}`, but `{expected}` is expected");
        Err(Fault::error(terms[term].span, message, hint).into())
    }

    /// Adds a term that reaches from `start` to here.
    fn add(&mut self, kind: Kind, start: Span) -> Parsed<TermId> {
        let span = self.since(start);
        let id = self.program.add(kind, span);
        let term = &self.program.terms[id];
        let height = self.program.sorts.height(term.sort).max(term.height as usize);
        if height > DEEPEST { Err(too_deep(span)) } else { Ok(id) }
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

    fn token(&self) -> Token {
        self.tokens[self.next].0
    }

    fn span(&self) -> Span {
        self.tokens[self.next].1
    }

    fn word(&self) -> &'a str {
        lexer::spelling(&self.text[self.span().range()])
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

    fn is(&self, word: &str) -> bool {
        self.word() == word
    }

    fn eat(&mut self, word: &str) -> bool {
        let found = self.is(word);
        self.next += usize::from(found);
        found
    }

    fn expect(&mut self, word: &str, hint: &str) -> Parsed<()> {
        if self.eat(word) { Ok(()) } else { Err(self.unexpected(&quoted(word), hint)) }
    }

    fn close(&mut self, word: &str, opener: Span) -> Parsed<()> {
        self.expect(word, "each bracket needs its partner")
            .map_err(|fault| fault.with(opener, "opened here").into())
    }

    fn name(&mut self, hint: &str) -> Parsed<(&'a str, Span)> {
        let span = self.span();
        match self.token() {
            Token::Name => Ok((self.advance(), span)),
            _ => Err(self.unexpected("a name", hint)),
        }
    }

    fn number(&mut self, hint: &str) -> Parsed<usize> {
        let number = self.word().parse().map_err(|_| self.unexpected("a small number", hint))?;
        self.advance();
        Ok(number)
    }

    fn unexpected(&self, expected: &str, hint: &str) -> Box<Fault> {
        let found = match self.token() {
            Token::End => "but the text ends".to_owned(),
            _ => format!("found {}", quoted(&self.text[self.span().range()])),
        };
        Fault::error(self.span(), format!("expected {expected}, {found}"), hint).into()
    }
}

fn too_deep(span: Span) -> Box<Fault> {
    let message = format!("this nests more than {DEEPEST} levels deep");
    Fault::error(span, message, "name some of its parts with `let`").into()
}
