//! What the playground draws of a staged program.

mod derivation;
mod parameters;
mod stepper;

use rustc_hash::FxHashMap;
use serde::Serialize;

pub use derivation::staged_derivation;
pub use parameters::{Signature, staged_parameters};
pub use stepper::*;

use crate::budget::{Budget, Host};
use crate::classifiers::checker::Entry;
use crate::classifiers::types::{Classifier, OUTERMOST};
use crate::classifiers::{Judged, Staged};
use crate::ml::syntax::{ExprKind, Program};
use crate::report::Report;
use crate::source::{Location, Source, Span};

/// What the types say, apart from the derivation.
#[derive(Debug, Clone, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct StagedOutline {
    /// γ0 comes first, and the rest in the order of the text, each after its parent.
    pub classifiers: Vec<ClassifierView>,
    /// How many more there are. A higher limit shows them.
    pub hidden: u32,
}

#[derive(Debug, Clone, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct ClassifierView {
    pub name: String,
    /// The index of the one that it lies directly inside; absent for γ0.
    pub parent: Option<u32>,
    /// Any further bounds of a quantified one, such as `γ2 ≻ γ1`.
    pub bounds: Vec<String>,
    /// The variable that it belongs to, with its type; absent if a `forall` quantifies it.
    pub variable: Option<String>,
    pub binder: Option<Location>,
    /// The stretch of the text where it is in scope; absent for γ0 and in the prelude.
    pub scope: Option<Location>,
}

fn judged(source: &Source, budget: &mut Budget) -> Result<(Staged, Judged), Box<Report>> {
    let staged = Staged::read(source).map_err(Report::faulty)?;
    let judged = staged.judge(source, budget).map_err(|unjudged| unjudged.report(source))?;
    Ok((staged, judged))
}

fn located(source: &Source, span: Span) -> Option<Location> {
    (span != Span::default()).then(|| source.locate(span))
}

/// Where the body of each `let%` begins, by where its variable does. The value is not in its scope.
fn bodies_of_lets(program: &Program, text: &str) -> FxHashMap<u32, u32> {
    let items = program.exprs.values().flat_map(|expr| match &expr.kind {
        ExprKind::Block(items, _) => items.as_slice(),
        _ => &[],
    });
    let bindings = items.filter(|item| item.is_combinator).flat_map(|item| &item.bindings);
    bindings
        .map(|(pattern, value)| {
            let rest = text[program.exprs[*value].span.range().end..].trim_start();
            let body = rest.strip_prefix("in").unwrap_or(rest).trim_start();
            (pattern.name_span().start, (text.len() - body.len()) as u32)
        })
        .collect()
}

/// A program that leaks has an outline too. One with any other error has none, and this says why.
pub fn staged_outline(
    source: &Source,
    limit: u32,
    host: &mut dyn Host,
) -> Result<StagedOutline, String> {
    let (staged, judged) =
        judged(source, &mut Budget::new(host)).map_err(|report| report.summary)?;
    let Some(typed) = &judged.typed else {
        return Err(Report::faulty(source.locate_all(Vec::from_iter(judged.error))).summary);
    };
    let name = |classifier: Classifier| typed.names.classifier(classifier).to_owned();
    let view = |classifier: Classifier, parent: Option<u32>, scope: Span| ClassifierView {
        name: name(classifier),
        parent,
        bounds: Vec::new(),
        variable: None,
        binder: None,
        scope: located(source, scope),
    };
    let (mut classifiers, mut hidden) = (vec![view(OUTERMOST, None, Span::default())], 0);
    let (mut indices, mut awaits_variable) = (FxHashMap::from_iter([(OUTERMOST, 0)]), false);
    let bodies = bodies_of_lets(&staged.program, source.text());
    for &(entry, _) in typed.derivation.contexts.values().skip(1) {
        let (next, is_full) = (classifiers.len() as u32, classifiers.len() >= limit as usize);
        match entry {
            Entry::Binder { .. } | Entry::Quantified { .. } if is_full => hidden += 1,
            Entry::Binder { classifier, parent, pattern, scope } => {
                // A `let% rec` binds its variable twice, and the inner scope ends before the body.
                let body = bodies.get(&pattern.start).filter(|&&body| body < scope.end);
                let start = body.copied().unwrap_or(scope.start);
                let scope = Span { start, ..scope };
                let variable = Some(source.text()[pattern.range()].to_owned());
                classifiers.push(ClassifierView {
                    variable,
                    binder: located(source, pattern),
                    ..view(classifier, indices.get(&parent).copied(), scope)
                });
                indices.insert(classifier, next);
            }
            Entry::Quantified { classifier, scope } => {
                classifiers.push(view(classifier, Some(0), scope));
                indices.insert(classifier, next);
            }
            Entry::Variable(binder, of)
                if awaits_variable
                    && classifiers[next as usize - 1].binder
                        == located(source, staged.program.binders[binder].span) =>
            {
                classifiers[next as usize - 1].variable =
                    Some(format!("{} : {}", staged.program.binders[binder].name, typed.show(of)));
            }
            Entry::Witness(inner, outer) => {
                let Some((&below, &above)) = indices.get(&inner).zip(indices.get(&outer)) else {
                    continue;
                };
                match &mut classifiers[below.max(above) as usize] {
                    later
                        if above < below && later.parent == Some(0) && later.variable.is_none() =>
                    {
                        later.parent = Some(above)
                    }
                    later => later.bounds.push(format!("{} ≻ {}", name(inner), name(outer))),
                }
            }
            _ => {}
        }
        awaits_variable = matches!(entry, Entry::Binder { .. }) && !is_full;
    }
    Ok(StagedOutline { classifiers, hidden })
}
