//! Sections, rules and declarations. After an error the parser goes on at the next `.`.

use rustc_hash::FxHashMap;

use super::lexer::{Cursor, Section, Token};
use super::term::{Group, Scope};
use super::{File, Name, Rule, Symbol, TermId, is_capitalised};
use crate::hors::limits;
use crate::ids::Run;
use crate::source::{Fault, Span, quoted};

pub(super) type Parsed<T> = Result<T, Box<Fault>>;

pub(super) struct Parser<'text> {
    pub cursor: Cursor<'text>,
    pub file: File<'text>,
    pub scope: Scope,
    pub groups: Vec<Group>,
    /// The terms read so far in each open group.
    pub atoms: Vec<TermId>,
    symbols: FxHashMap<&'text str, Symbol>,
    faults: Vec<Fault>,
}

pub fn parse(text: &str) -> Result<File<'_>, Vec<Fault>> {
    let mut parser = Parser::new(text, 0);
    let read = parser.sections().and_then(|opened| parser.require_rules(&opened));
    parser.finish(read.err())
}

/// The sections from `start` on, which need not have a scheme among them.
pub fn parse_sections(text: &str, start: usize) -> Result<File<'_>, Vec<Fault>> {
    let mut parser = Parser::new(text, start);
    let read = parser.sections();
    parser.finish(read.err())
}

/// Where the sections that describe the automaton begin, with the comments that lead up to them.
/// Only those after the last part of the scheme count, so that cutting there keeps the order.
pub fn automaton_start(text: &str) -> Option<usize> {
    let mut cursor = Cursor::new(text, 0);
    let mut start = None;
    while cursor.token != Token::EndOfFile {
        match cursor.token {
            Token::Begin(section) if !section.describes_automaton() => start = None,
            Token::Begin(_) if start.is_none() => {
                let end = cursor.previous.end as usize;
                let gap = &text[end..cursor.span.start as usize];
                let blank = &gap[..gap.len() - gap.trim_start().len()];
                let blank_lines = blank.rfind('\n').map_or(0, |index| index + 1);
                start = Some(if end == 0 { 0 } else { end + blank_lines });
            }
            _ => {}
        }
        cursor.advance();
    }
    start
}

impl<'text> Parser<'text> {
    fn new(text: &'text str, start: usize) -> Self {
        Parser {
            cursor: Cursor::new(text, start),
            file: File { text, ..File::default() },
            scope: Scope::default(),
            groups: Vec::new(),
            atoms: Vec::new(),
            symbols: FxHashMap::default(),
            faults: Vec::new(),
        }
    }

    fn finish(mut self, last: Option<Box<Fault>>) -> Result<File<'text>, Vec<Fault>> {
        self.faults.extend(last.map(|fault| *fault));
        if self.faults.is_empty() { Ok(self.file) } else { Err(self.faults) }
    }

    /// Returns each section with its opening marker.
    fn sections(&mut self) -> Parsed<Vec<(Section, Span)>> {
        let mut opened: Vec<(Section, Span)> = Vec::new();
        while self.cursor.token != Token::EndOfFile && self.faults.len() < limits::ERRORS {
            let Token::Begin(section) = self.cursor.token else {
                let hint = "rules stand between `%BEGING` and `%ENDG`, transitions between \
                            `%BEGINA` and `%ENDA`, and remarks between `/*` and `*/`";
                return Err(self.cursor.unexpected("a section such as `%BEGING`", hint).into());
            };
            let marker = self.cursor.advance();
            let group = if section == Section::Alternating { Section::Automaton } else { section };
            if let Some(&(_, first)) = opened.iter().find(|(other, _)| *other == group) {
                let hint = "a file holds one scheme and one automaton; merge or remove a section";
                let fault = Fault::error(marker, "this kind of section comes twice", hint);
                return Err(fault.with(first, "the first one").into());
            }
            opened.push((group, marker));
            self.section(section, marker)?;
        }
        Ok(opened)
    }

    fn require_rules(&self, opened: &[(Section, Span)]) -> Parsed<()> {
        if self.file.rules.is_empty() && self.faults.is_empty() {
            let grammar = opened.iter().find(|(section, _)| *section == Section::Grammar);
            let hint = "write rules such as `S -> a S.` between `%BEGING` and `%ENDG`";
            let span = grammar.map_or(Span::default(), |&(_, marker)| marker);
            return Err(Fault::error(span, "the scheme has no rules", hint).into());
        }
        Ok(())
    }

    fn section(&mut self, section: Section, marker: Span) -> Parsed<()> {
        if matches!(section, Section::Automaton | Section::Alternating) {
            self.file.automaton = Some(marker);
            self.file.alternating = section == Section::Alternating;
        }
        while !self.at_section_boundary() {
            let entry = match section {
                Section::Grammar => self.rule(),
                Section::Data => self.data_declaration(),
                Section::Ranks => self.rank(),
                Section::Automaton | Section::Alternating => self.transition(),
            };
            if let Err(fault) = entry {
                let hopeless = matches!(self.cursor.token, Token::OpenComment | Token::EndOfFile);
                if hopeless || self.faults.len() + 1 >= limits::ERRORS {
                    return Err(fault);
                }
                self.faults.push(*fault);
                while !self.at_section_boundary() && !self.cursor.eat(Token::Dot) {
                    self.cursor.advance();
                }
            }
        }
        if self.cursor.eat(Token::End(section)) {
            return Ok(());
        }
        let end = format!("`%END{}`", section.suffix());
        let fault = self.cursor.unexpected(&end, &format!("end the section with {end}"));
        Err(fault.with(marker, "the section begins here").into())
    }

    fn at_section_boundary(&self) -> bool {
        use Token::{Begin, End, EndOfFile, UnknownMarker};
        matches!(self.cursor.token, Begin(_) | End(_) | UnknownMarker | EndOfFile)
    }

    fn rule(&mut self) -> Parsed<()> {
        const FORM: &str = "a rule is written `F x y -> term.`";
        let head = self.name("the non-terminal that a rule defines", FORM)?;
        if !is_capitalised(self.file.spelling(head)) {
            let message = format!("{} cannot have a rule", quoted(self.file.spelling(head)));
            let hint = "a non-terminal's name begins with a capital letter";
            return Err(Fault::error(head.span, message, hint).into());
        }
        self.scope.close_all();
        let first_binder = self.file.binders.len();
        let patterns = self.patterns(FORM)?;
        let params = Run::between(first_binder, self.file.binders.len());
        let first = self.file.terms.len();
        self.term()?;
        let terms = Run::between(first, self.file.terms.len());
        let span = head.span.to(self.cursor.previous);
        self.file.rules.push(Rule { head, params, patterns, terms, span });
        Ok(())
    }

    pub fn expect(&mut self, token: Token, expected: &str, hint: &str) -> Parsed<Span> {
        if self.cursor.token != token {
            return Err(self.cursor.unexpected(expected, hint).into());
        }
        Ok(self.cursor.advance())
    }

    #[inline]
    pub fn name(&mut self, expected: &str, hint: &str) -> Parsed<Name> {
        let span = self.expect(Token::Name, expected, hint)?;
        let text = self.cursor.text(span);
        let symbol = *self.symbols.entry(text).or_insert_with(|| self.file.symbols.push(text));
        Ok(Name { symbol, span })
    }

    pub fn number(&mut self, expected: &str, hint: &str, limit: u32) -> Parsed<u32> {
        let span = self.expect(Token::Number, expected, hint)?;
        let text = self.cursor.text(span);
        text.parse().ok().filter(|&number| number <= limit).ok_or_else(|| {
            let message = format!("{} is too large", quoted(text));
            Fault::error(span, message, format!("the limit here is {limit}")).into()
        })
    }

    /// The error for an entry that runs on into the next: `spans` are its last pieces.
    pub fn missing_dot(&self, spans: impl DoubleEndedIterator<Item = Span>) -> Option<Fault> {
        let mut next = self.cursor.span;
        let at_marker = self.at_section_boundary();
        for span in spans.rev() {
            if at_marker || self.cursor.text(Span { start: span.end, ..next }).contains('\n') {
                let hint = "add `.` here: every rule and transition ends with one";
                let end = Span { start: span.end, end: span.end };
                return Some(Fault::error(end, "a `.` is missing", hint));
            }
            next = span;
        }
        None
    }
}
