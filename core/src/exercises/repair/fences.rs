//! What keeps an answer from changing the question: it may neither redefine what the fixed parts
//! mean, nor take over the entry, nor assume its failures away.

use super::Assembled;
use crate::boolean::{self, syntax::Kind, syntax::Statement};
use crate::exercises::text;
use crate::generators;
use crate::ml::lexer::{self, Token};
use crate::ml::syntax::{Binder, ExprKind, Operator, Program};
use crate::ml::{Dialect, parser};
use crate::source::{Diagnostic, Fault, Language, Span, quoted};

const DISCARDS: &str = "it would discard the runs that fail, and not repair them";

impl Assembled {
    fn is_answer(&self, span: Span) -> bool {
        span != Span::default() && (self.answer.start..self.answer.end).contains(&span.start)
    }

    fn is_after(&self, span: Span) -> bool {
        span.start >= self.answer.end
    }

    fn refusal(&self, span: Span, message: impl Into<String>, hint: &str) -> Box<Diagnostic> {
        Fault::error(span, message, hint).locate(&self.source).into()
    }

    /// An error that is met on the fence or just past it is about how the answer ends.
    fn syntax_error(&self, fault: Fault) -> Box<Diagnostic> {
        if fault.span.start != self.answer.end + 1 {
            return fault.locate(&self.source).into();
        }
        let end = Span { start: self.answer.end, ..self.answer };
        self.refusal(end, "the answer ends too soon", "finish its last definition")
    }

    fn ml(&self) -> Result<Program, Box<Diagnostic>> {
        let text = self.source.text();
        let parsed = match self.source.language() {
            Language::Generator => generators::parse(text),
            Language::Staged => parser::parse(text, Dialect::Staged),
            _ => parser::parse(text, Dialect::Program),
        };
        let program = parsed.map_err(|fault| self.syntax_error(*fault))?;
        if let Some(start) = program.automaton.filter(|&start| start < self.answer.end as usize) {
            let hint = "it would cut the fixed part off";
            return Err(self.refusal(
                Span::new(start, start + 1),
                "an answer has no automaton",
                hint,
            ));
        }
        let entry = program.exprs[program.main].span;
        if !self.is_after(entry) {
            let hint = "the last fixed part has the entry; give this another name";
            return Err(self.refusal(entry, "this would be the entry of the program", hint));
        }
        Ok(program)
    }

    fn boolean(&self) -> Result<boolean::syntax::Program, Box<Diagnostic>> {
        let program = boolean::read(&self.source).map_err(|mut errors| errors.remove(0))?;
        let answer = &self.source.text()[self.answer.range()];
        let is_closed = text::without_comments(answer, text::ML_COMMENT).trim_end().ends_with(";;");
        if !is_closed || !self.is_after(program.terms[program.main].span) {
            let hint = "each is `let f : SORT = fun … ;;`, and the main term is fixed";
            return Err(self.refusal(self.answer, "an answer has only definitions", hint));
        }
        Ok(program)
    }

    /// The definitions of the answer that the part after it uses.
    fn exported<'a>(&'a self, program: &'a Program) -> impl Iterator<Item = &'a Binder> {
        let later = program.exprs.values().filter(|expr| self.is_after(expr.span));
        let used = later.filter_map(|expr| match expr.kind {
            ExprKind::Variable(binder) => Some(&program.binders[binder]),
            _ => None,
        });
        used.filter(|binder| self.is_answer(binder.span))
    }

    fn redefinition(&self, program: &Program, wanted: &[String]) -> Option<Box<Diagnostic>> {
        let mut binders = Vec::new();
        if let ExprKind::Block(items, _) = &program.exprs[program.main].kind {
            let patterns = items.iter().flat_map(|item| &item.bindings);
            patterns.for_each(|(pattern, _)| pattern.binders(&mut binders));
        }
        let written = || {
            binders.iter().filter(|&&it| !program.is_built_in(it)).map(|&it| &program.binders[it])
        };
        let given: Vec<_> = written().filter(|it| it.span.start < self.answer.start).collect();
        let hidden = written()
            .filter(|it| self.is_answer(it.span))
            .find(|it| given.iter().any(|fixed| fixed.name == it.name));
        let foisted =
            || self.exported(program).find(|it| !wanted.iter().any(|name| **name == *it.name));
        let Binder { name, span } = hidden.or_else(foisted)?;
        let message = format!("{} is fixed, and may not be defined again", quoted(name));
        Some(self.refusal(*span, message, "use it as it is, or choose another name"))
    }

    fn declaration(&self, program: &Program) -> Option<Box<Diagnostic>> {
        let text = self.source.text();
        let tokens = lexer::tokens(text, program.dialect);
        let declared = tokens.windows(2).find(|pair| {
            let [keyword, name] = [pair[0].1, pair[1].1].map(|span| &text[span.range()]);
            let is_repeated =
                || program.exceptions.values().filter(|it| &*it.name == name).count() > 1;
            self.is_answer(pair[0].1)
                && pair[1].0 == Token::Constructor
                && (keyword == "constructor" || (keyword == "exception" && is_repeated()))
        })?;
        let message = format!("an answer may not declare {}", quoted(&text[declared[1].1.range()]));
        Some(self.refusal(declared[1].1, message, "that would change what the fixed parts mean"))
    }
}

/// Reads a program with its starter, and lists the names that the fixed part takes from that.
pub fn outline(program: &Assembled) -> Result<Vec<String>, Box<Diagnostic>> {
    if program.source.language() == Language::Boolean {
        return program.boolean().map(|_| Vec::new());
    }
    Ok(program.exported(&program.ml()?).map(|binder| binder.name.to_string()).collect())
}

pub fn keeps_within(program: &Assembled, wanted: &[String]) -> Result<(), Box<Diagnostic>> {
    let assumption = if program.source.language() == Language::Boolean {
        // No name can be defined twice in this language, so none can be hidden.
        let parsed = program.boolean()?;
        let mut own = parsed.terms.values().filter(|term| program.is_answer(term.span));
        own.find_map(|term| match &term.kind {
            Kind::Omega => Some((term.span, "omega")),
            Kind::Block(statements, _) => statements.iter().find_map(|statement| match statement {
                Statement::Assume(test) => Some((parsed.terms[*test].span, "assume")),
                Statement::Let(..) => None,
            }),
            _ => None,
        })
    } else {
        let parsed = program.ml()?;
        if let Some(error) = program.redefinition(&parsed, wanted).or(program.declaration(&parsed))
        {
            return Err(error);
        }
        let mut own = parsed.exprs.values().filter(|expr| program.is_answer(expr.span));
        own.find(|expr| matches!(expr.kind, ExprKind::Operation(Operator::Assume, _)))
            .map(|expr| (expr.span, "assume"))
    };
    assumption.map_or(Ok(()), |(span, word)| {
        Err(program.refusal(span, format!("an answer may not use `{word}`"), DISCARDS))
    })
}
