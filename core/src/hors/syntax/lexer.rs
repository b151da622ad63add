//! The tokens of a scheme file.

use logos::{FilterResult, Lexer, Logos};

use crate::source::wide_names::{begins_name, continues_name, widen};
use crate::source::{Fault, Span, quoted, skip_nested_comment};

#[derive(Logos, Debug, Clone, Copy, PartialEq, Eq)]
#[logos(skip r"[\s\u{FEFF}\u{200B}]+")]
pub enum Token {
    #[token("%BEGING", |_| Section::Grammar)]
    #[token("%BEGIND", |_| Section::Data)]
    #[token("%BEGINA", |_| Section::Automaton)]
    #[token("%BEGINR", |_| Section::Ranks)]
    #[token("%BEGINATA", |_| Section::Alternating)]
    Begin(Section),
    #[token("%ENDG", |_| Section::Grammar)]
    #[token("%ENDD", |_| Section::Data)]
    #[token("%ENDA", |_| Section::Automaton)]
    #[token("%ENDR", |_| Section::Ranks)]
    #[token("%ENDATA", |_| Section::Alternating)]
    End(Section),
    #[regex(r"%[A-Za-z]*")]
    UnknownMarker,
    #[token("_fun")]
    Fun,
    #[token("_case")]
    Case,
    #[regex("[A-Za-z_][A-Za-z0-9_']*")]
    Name,
    #[regex("[0-9]+")]
    Number,
    #[token("->")]
    #[token("=")]
    #[token("→")]
    Arrow,
    #[token("/\\")]
    #[token("∧")]
    And,
    #[token("\\/")]
    #[token("∨")]
    Or,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[token(",")]
    Comma,
    #[token(".")]
    Dot,
    #[token("|")]
    Bar,
    #[token("/*", comment)]
    OpenComment,
    #[token("*/")]
    CloseComment,
    Invalid,
    EndOfFile,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Section {
    Grammar,
    Data,
    Automaton,
    Ranks,
    Alternating,
}

impl Section {
    /// What follows `%BEGIN` and `%END`.
    pub fn suffix(self) -> &'static str {
        match self {
            Section::Grammar => "G",
            Section::Data => "D",
            Section::Automaton => "A",
            Section::Ranks => "R",
            Section::Alternating => "ATA",
        }
    }

    pub fn describes_automaton(self) -> bool {
        !matches!(self, Section::Grammar | Section::Data)
    }
}

/// Skips a comment with all that nest in it. One that never ends becomes a token.
fn comment(lexer: &mut Lexer<Token>) -> FilterResult<(), ()> {
    let length = skip_nested_comment(lexer.remainder(), *b"/*", *b"*/");
    lexer.bump(length.unwrap_or(lexer.remainder().len()));
    if length.is_some() { FilterResult::Skip } else { FilterResult::Emit(()) }
}

/// A lexer with one token of lookahead.
pub struct Cursor<'text> {
    lexer: Lexer<'text, Token>,
    pub token: Token,
    pub span: Span,
    pub previous: Span,
}

impl<'text> Cursor<'text> {
    pub fn new(text: &'text str, start: usize) -> Self {
        let (span, previous) = (Span::default(), Span::default());
        let mut cursor =
            Cursor { lexer: Token::lexer(text), token: Token::Invalid, span, previous };
        cursor.lexer.bump(start);
        cursor.advance();
        cursor
    }

    /// Moves on, and returns the span of the token that it leaves.
    #[inline]
    pub fn advance(&mut self) -> Span {
        self.previous = self.span;
        if let Some(token) = self.lexer.next() {
            let is_name = widen(&mut self.lexer, begins_name, continues_name);
            self.token = if is_name { Token::Name } else { token.unwrap_or(Token::Invalid) };
            self.span = Span::new(self.lexer.span().start, self.lexer.span().end);
        } else {
            self.token = Token::EndOfFile;
            self.span.start = self.span.end;
        }
        self.previous
    }

    pub fn eat(&mut self, token: Token) -> bool {
        let found = self.token == token;
        if found {
            self.advance();
        }
        found
    }

    pub fn text(&self, span: Span) -> &'text str {
        &self.lexer.source()[span.range()]
    }

    /// The error for the current token, in a place where `expected` should stand.
    pub fn unexpected(&self, expected: &str, hint: &str) -> Fault {
        let text = self.text(self.span);
        match self.token {
            Token::Invalid => self.invalid_character(),
            Token::OpenComment => Fault::error(
                Span { start: self.span.start, end: self.span.start + 2 },
                "this comment never ends",
                "close it with `*/`; comments nest, so each `/*` inside needs its own",
            ),
            Token::CloseComment => Fault::error(
                self.span,
                "this `*/` closes no comment",
                "remove it, or open with `/*`",
            ),
            Token::UnknownMarker => Fault::error(
                self.span,
                format!("{} is not a section marker", quoted(text)),
                "the sections are `%BEGING … %ENDG`, `%BEGIND … %ENDD`, `%BEGINA … %ENDA`, \
                 `%BEGINR … %ENDR` and `%BEGINATA … %ENDATA`",
            ),
            Token::EndOfFile => {
                Fault::error(self.span, format!("expected {expected}, but the file ends"), hint)
            }
            _ => Fault::error(
                self.span,
                format!("expected {expected}, found {}", quoted(text)),
                hint,
            ),
        }
    }

    fn invalid_character(&self) -> Fault {
        let hint = match self.text(self.span).chars().next().unwrap_or_default() {
            '/' | '#' | '*' => "a comment is written `/* … */`",
            '-' | '>' | '–' | '—' | '−' => "an arrow is written `->`",
            '’' | '‘' | '′' => "a prime is written `'`",
            ';' => "a rule ends with `.`",
            '\\' | '&' => "a function is written `_fun x -> t`; formulas use `/\\` and `\\/`",
            _ => "names are made of letters, digits, `_` and `'`",
        };
        Fault::stray_character(self.lexer.source(), self.span, hint)
    }
}
