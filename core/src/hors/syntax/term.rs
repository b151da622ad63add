//! Terms. The open brackets are kept on an explicit stack, so they may nest to any depth.

use super::lexer::Token;
use super::parser::{Parsed, Parser};
use super::{BinderId, Name, Symbol, Term, TermId, TermKind, is_capitalised};
use crate::hors::limits;
use crate::ids::{Id, Run};
use crate::source::{Fault, Span, plural, quoted};

const NUMBERED_CASE: &str = "a case is written `_case n e t0 … t(n-1)`";
const NAMED_CASE: &str = "a case is written `case(e, e1, …, en)`";

/// A construct that has begun and not yet ended.
#[derive(Clone, Copy)]
pub struct Group {
    kind: GroupKind,
    opener: Span,
    /// Where its terms begin in `Parser::atoms`.
    base: usize,
}

#[derive(Clone, Copy)]
enum GroupKind {
    Body,
    Bracket,
    /// `case(` with so many finished parts.
    CaseCall(usize),
    /// The last two end with whatever encloses them.
    Fun(Run),
    NumberedCase(usize),
}

/// The parameters that are visible.
#[derive(Default)]
pub struct Scope {
    by_symbol: Vec<Option<Binding>>,
    shadowed: Vec<(Symbol, Option<Binding>)>,
}

#[derive(Clone, Copy)]
struct Binding {
    binder: BinderId,
    /// An earlier parameter of the same list with the same name.
    twin: Option<BinderId>,
}

impl Scope {
    fn get(&self, symbol: Symbol) -> Option<Binding> {
        self.by_symbol.get(symbol.index()).copied().flatten()
    }

    fn bind(&mut self, symbol: Symbol, binding: Binding) {
        if self.by_symbol.len() <= symbol.index() {
            self.by_symbol.resize(symbol.index() + 1, None);
        }
        self.shadowed.push((symbol, self.by_symbol[symbol.index()].replace(binding)));
    }

    fn close(&mut self, count: usize) {
        for (symbol, outer) in self.shadowed.drain(self.shadowed.len() - count..).rev() {
            self.by_symbol[symbol.index()] = outer;
        }
    }

    pub fn close_all(&mut self) {
        self.close(self.shadowed.len());
    }
}

impl Parser<'_> {
    /// Reads the parameters of a `_fun` and their arrow.
    fn parameters(&mut self) -> Parsed<Run> {
        let first = self.file.binders.next_id();
        while !self.cursor.eat(Token::Arrow) {
            let name =
                self.name("a parameter or `->`", "a function is written `_fun x y -> term`")?;
            if is_capitalised(self.file.spelling(name)) {
                let message = format!("{} cannot be a parameter", quoted(self.file.spelling(name)));
                let hint = "a parameter's name begins with a small letter; or is `->` missing?";
                return Err(Fault::error(name.span, message, hint).into());
            }
            self.bind(name, first);
        }
        Ok(Run::between(first.index(), self.file.binders.len()))
    }

    /// Brings a parameter into scope. Its list began with the binder `first`.
    pub fn bind(&mut self, name: Name, first: BinderId) -> BinderId {
        let twin =
            self.scope.get(name.symbol).map(|outer| outer.binder).filter(|&outer| outer >= first);
        let binder = self.file.binders.push(name);
        self.scope.bind(name.symbol, Binding { binder, twin });
        binder
    }

    /// Reads a rule's body and its final dot.
    pub fn term(&mut self) -> Parsed<()> {
        self.atoms.clear();
        self.groups.clear();
        self.open(GroupKind::Body, self.cursor.previous);
        loop {
            let span = self.cursor.span;
            match self.cursor.token {
                Token::Name => {
                    let name = self.name("a name", "")?;
                    self.push_name(name)?;
                }
                Token::Number => {
                    let constant = self.number("a constant", "", limits::CONSTANTS - 1)?;
                    self.push(TermKind::Number(constant), span, None);
                }
                Token::Open => {
                    self.cursor.advance();
                    self.open(GroupKind::Bracket, span);
                }
                Token::Fun => {
                    self.cursor.advance();
                    let params = self.parameters()?;
                    self.open(GroupKind::Fun(params), span);
                }
                Token::Case => {
                    self.cursor.advance();
                    let count =
                        self.number("the number of branches", NUMBERED_CASE, limits::CONSTANTS)?;
                    self.open(
                        GroupKind::NumberedCase(count as usize),
                        span.to(self.cursor.previous),
                    );
                }
                Token::Comma => self.comma()?,
                Token::Close => self.close_bracket()?,
                Token::Dot => return self.close_body(),
                _ => return Err(self.stray_token().into()),
            }
        }
    }

    fn open(&mut self, kind: GroupKind, opener: Span) {
        self.groups.push(Group { kind, opener, base: self.atoms.len() });
    }

    fn push(&mut self, kind: TermKind, span: Span, first_part: Option<TermId>) {
        let first =
            first_part.map_or(self.file.terms.next_id(), |part| self.file.terms[part].first);
        self.atoms.push(self.file.terms.push(Term { kind, span, first }));
    }

    fn push_name(&mut self, name: Name) -> Parsed<()> {
        let kind = match self.scope.get(name.symbol) {
            None => TermKind::Global(name.symbol),
            Some(Binding { binder, twin: None }) => TermKind::Variable(binder),
            Some(Binding { binder, twin: Some(twin) }) => {
                let message =
                    format!("two parameters are named {}", quoted(self.file.spelling(name)));
                return Err(Fault::error(name.span, message, "rename one of them")
                    .with(self.file.binders[twin].span, "the first")
                    .with(self.file.binders[binder].span, "the second")
                    .into());
            }
        };
        self.push(kind, name.span, None);
        Ok(())
    }

    /// Replaces the atoms from `base` on by one term that has them as parts.
    fn combine(&mut self, base: usize, kind: fn(Run) -> TermKind, opener: Span) {
        let first = self.atoms[base];
        let parts = Run::append(&mut self.file.parts, self.atoms.drain(base..));
        self.push(kind(parts), opener.to(self.cursor.previous), Some(first));
    }

    /// Replaces the atoms from `base` on by their application.
    fn apply(&mut self, base: usize) -> Parsed<()> {
        match self.atoms[base..] {
            [] => {
                let hint = "a term is a name or a constant, with any arguments after it";
                return Err(self.cursor.unexpected("a term", hint).into());
            }
            [_] => {}
            [head, ..] => self.combine(base, TermKind::Apply, self.file.terms[head].span),
        }
        Ok(())
    }

    /// Ends the groups that have no closing token, and takes the one around them off the stack.
    fn unwind(&mut self) -> Parsed<Group> {
        while let Some(group) = self.groups.pop() {
            match group.kind {
                GroupKind::Fun(params) => {
                    self.apply(group.base)?;
                    let body = self.atoms.remove(group.base);
                    let span = group.opener.to(self.cursor.previous);
                    self.push(TermKind::Fun { params, body }, span, Some(body));
                    self.scope.close(params.len as usize);
                }
                GroupKind::NumberedCase(count) => self.close_numbered_case(group, count)?,
                _ => return Ok(group),
            }
        }
        unreachable!("the body's group ends only with the rule")
    }

    fn close_numbered_case(&mut self, group: Group, count: usize) -> Parsed<()> {
        let given = (self.atoms.len() - group.base).saturating_sub(1);
        if given < count || count == 0 {
            let message = match count {
                0 => "a case needs at least one branch".to_owned(),
                _ => format!("this case promises {}, but has {given}", plural(count, "branch")),
            };
            return Err(Fault::error(group.opener, message, NUMBERED_CASE).into());
        }
        // Terms after the last branch are arguments of the whole case.
        let arguments = self.atoms.split_off(group.base + 1 + count);
        self.combine(group.base, TermKind::Case, group.opener);
        if !arguments.is_empty() {
            self.atoms.extend(arguments);
            self.apply(group.base)?;
        }
        Ok(())
    }

    /// `case` is a keyword only before a bracket that holds a comma: files may use it as a terminal.
    fn comma(&mut self) -> Parsed<()> {
        let mut group = self.unwind()?;
        let outer = self.groups.last().map_or(0, |outer| match outer.kind {
            GroupKind::CaseCall(finished) => outer.base + finished,
            _ => outer.base,
        });
        let finished = match group.kind {
            GroupKind::CaseCall(finished) => finished,
            GroupKind::Bracket
                if group.base > outer
                    && self.file.excerpt(self.atoms[group.base - 1]) == "case" =>
            {
                group.base -= 1;
                let keyword = self.atoms.remove(group.base);
                self.file.terms[keyword].kind = TermKind::Keyword;
                group.opener = self.file.terms[keyword].span.to(group.opener);
                0
            }
            _ => {
                let hint = format!("arguments are written `f x y`, without commas; {NAMED_CASE}");
                return Err(Fault::error(self.cursor.span, "unexpected `,`", hint).into());
            }
        };
        self.apply(group.base + finished)?;
        self.groups.push(Group { kind: GroupKind::CaseCall(finished + 1), ..group });
        self.cursor.advance();
        Ok(())
    }

    fn close_bracket(&mut self) -> Parsed<()> {
        let group = self.unwind()?;
        match group.kind {
            GroupKind::Bracket => {
                self.apply(group.base)?;
                let closer = self.cursor.advance();
                self.file.terms[self.atoms[group.base]].span = group.opener.to(closer);
            }
            GroupKind::CaseCall(finished) => {
                self.apply(group.base + finished)?;
                self.cursor.advance();
                self.combine(group.base, TermKind::Case, group.opener);
            }
            _ => {
                let hint = "remove it, or add the `(` that it closes";
                return Err(Fault::error(self.cursor.span, "this `)` closes nothing", hint).into());
            }
        }
        Ok(())
    }

    fn close_body(&mut self) -> Parsed<()> {
        let group = self.unwind()?;
        if !matches!(group.kind, GroupKind::Body) {
            let fault = Fault::error(group.opener, "this `(` is never closed", "add a `)`");
            return Err(fault.with(self.cursor.span, "the rule ends here").into());
        }
        self.apply(group.base)?;
        self.cursor.advance();
        Ok(())
    }

    fn stray_token(&self) -> Fault {
        let spans = self.atoms.iter().map(|&atom| self.file.terms[atom].span);
        match self.cursor.token {
            Token::Arrow | Token::Begin(_) | Token::End(_) => self.missing_dot(spans),
            _ => None,
        }
        .unwrap_or_else(|| {
            let hint = match self.cursor.token {
                Token::Bar => "for a choice, give the non-terminal several rules",
                _ => "a rule is written `F x y -> term.`, and a function `_fun x -> term`",
            };
            self.cursor.unexpected("a term or `.`", hint)
        })
    }
}
