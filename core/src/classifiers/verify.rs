//! The report on a staged program, and its types for the editor.

use super::checker::{Claim, Entry};
use super::types::TypeId;
use super::{Judged, Staged, Typed, Unjudged, certificate};
use crate::budget::Budget;
use crate::check::Options;
use crate::hors::checker::Refusal;
use crate::ml::syntax::{BinderId, ExprId, ExprKind, Pattern, Program};
use crate::report::{Engine, Explanation, Report, Typing, Verdict};
use crate::source::{Diagnostic, Source, Span, plural};

const MOST_TYPINGS: usize = 200;

pub fn check(source: &Source, options: &Options, budget: &mut Budget) -> Report {
    if options.property.is_some() || options.candidates.is_some() || options.engine != Engine::Auto
    {
        return Report::error(
            "A staged program takes no engine, property or candidate types: it is type-checked.",
        );
    }
    let staged = match Staged::read(source) {
        Ok(staged) => staged,
        Err(diagnostics) => return Report::faulty(diagnostics),
    };
    match staged.judge(source, budget) {
        Err(unjudged) => unjudged.report(source),
        Ok(Judged { error: None, typed: Some(typed) }) => {
            well_typed(source, &staged.program, &typed, options)
        }
        Ok(Judged { error, .. }) => {
            let faulty = Report::faulty(source.locate_all(Vec::from_iter(error)));
            let summary = format!("The program is ill typed. {}", faulty.summary);
            let certificate = options.certificate.then(|| certificate::refuting(&summary));
            Report { verdict: Verdict::Violated, summary, certificate, ..faulty }
        }
    }
}

impl Unjudged {
    pub fn report(self, source: &Source) -> Report {
        match self {
            Unjudged::Limit(limit) => Report::faulty(vec![limit.locate(source)]),
            Unjudged::Stopped(stop) => Report::stopped(stop),
            Unjudged::Internal(cause) => Report::refused(Refusal::Invalid(cause.to_owned())),
        }
    }
}

fn well_typed(source: &Source, program: &Program, typed: &Typed, options: &Options) -> Report {
    let (types, mut result) = (&typed.derivation.types, typed.of(program.main));
    let whole = typed.show(result);
    while let Some([_, to]) = types.parts(result, super::types::Head::Arrow) {
        result = to;
    }
    let promise = if types.as_code(result).is_some() {
        " All the code that it generates is closed and well typed."
    } else {
        ""
    };
    let mut report =
        Report::new(Verdict::Holds, format!("The program has the type `{whole}`.{promise}"));
    let definitions = definitions(program);
    let typings: Vec<Typing> = definitions
        .iter()
        .take(MOST_TYPINGS)
        .map(|&(pattern, value)| typed.typing(source, pattern.name_span(), value))
        .collect();
    let omitted = (definitions.len() - typings.len()) as u32;
    report.explanation = (!typings.is_empty()).then_some(Explanation::Types {
        typings,
        abbreviations: Vec::new(),
        omitted,
    });
    report.evidence =
        Some(format!("a derivation of {}", plural(typed.derivation.steps.len(), "judgement")));
    report.certificate =
        options.certificate.then(|| certificate::proving(program, &typed.evidence));
    report
}

/// The definitions at the top of the text, and those that its last expression begins with.
pub fn definitions(program: &Program) -> Vec<(&Pattern, ExprId)> {
    let (mut found, mut rest) = (Vec::new(), program.main);
    while let ExprKind::Block(items, result) = &program.exprs[rest].kind {
        let bindings =
            items.iter().filter(|item| !item.is_combinator).flat_map(|item| &item.bindings);
        found.extend(bindings.map(|(pattern, value)| (pattern, *value)).filter(|(pattern, _)| {
            let mut binders = Vec::new();
            pattern.binders(&mut binders);
            binders.first().is_some_and(|&binder| !program.is_built_in(binder))
        }));
        rest = *result;
    }
    found
}

impl Typed {
    /// The type of an expression, generalised if a `let` does that.
    pub fn of(&self, expr: ExprId) -> TypeId {
        match self.derivation.steps[self.derivation.steps_of[expr]].claim {
            Claim::Typed(_, of) => of,
            _ => self.evidence.notes[expr].wanted,
        }
    }

    pub fn show(&self, of: TypeId) -> String {
        self.names.show(&self.derivation.types, of)
    }

    pub fn typing(&self, source: &Source, name: Span, value: ExprId) -> Typing {
        let subject = crate::source::shortened(&source.text()[name.range()]);
        Typing { subject, r#type: self.show(self.of(value)), location: Some(source.locate(name)) }
    }
}

/// The errors of a text, and each written variable with its type.
pub fn analyse(source: &Source) -> (Vec<Diagnostic>, Vec<(Span, String)>) {
    let staged = match Staged::read(source) {
        Ok(staged) => staged,
        Err(diagnostics) => return (diagnostics, Vec::new()),
    };
    let Judged { error, typed } = match staged.judge(source, &mut Budget::new(&mut |_| Ok(()))) {
        Ok(judged) => judged,
        Err(unjudged) => return (unjudged.report(source).diagnostics, Vec::new()),
    };
    let hovers = typed.map(|typed| hovers(source.text(), &staged.program, &typed));
    (source.locate_all(Vec::from_iter(error)), hovers.unwrap_or_default())
}

fn hovers(text: &str, program: &Program, typed: &Typed) -> Vec<(Span, String)> {
    // A recursive definition is bound twice, and the later type is the general one.
    let binders = typed.derivation.contexts.values().rev().filter_map(|&(entry, _)| match entry {
        Entry::Variable(binder, of) => Some((program.binders[binder].span, binder, of)),
        _ => None,
    });
    let uses = program.preorder(program.main).into_iter().filter_map(|expr| {
        match program.exprs[expr].kind {
            ExprKind::Variable(binder) => {
                Some((program.exprs[expr].span, binder, typed.evidence.notes[expr].own))
            }
            _ => None,
        }
    });
    let is_written = |&(span, binder, _): &(Span, BinderId, TypeId)| {
        text[span.range()].trim_matches(['(', ')', '.', '~', '<', '>', ' '])
            == &*program.binders[binder].name
    };
    let mut all: Vec<_> = binders.chain(uses).filter(is_written).collect();
    all.sort_by_key(|(span, ..)| span.start);
    all.dedup_by_key(|(span, ..)| span.start);
    all.into_iter()
        .map(|(span, binder, of)| {
            (span, format!("{} : {}", program.binders[binder].name, typed.show(of)))
        })
        .collect()
}
