//! What flows to a name: the functions of 0-CFA, and the types of δ̂ or Γ.

use std::collections::{BTreeMap, BTreeSet};

use super::boolean_program;
use crate::boolean::direct::{Prepared, Saturation};
use crate::boolean::notation::Notation;
use crate::boolean::syntax::{Kind, Program, Statement, TermId, VarId};
use crate::boolean::types::{Environments, Ty};
use crate::budget::{Budget, Host};
use crate::editor::Hover;
use crate::programs::{self, simple};
use crate::source::{Language, Source, Span, quoted};

/// A hover does not wait for a long saturation.
const MOST_STEPS: u64 = 3_000_000;
const MOST_LINES: usize = 6;

/// Adds lines to the note on a name. It stays as it is if the program is not a finite one.
pub fn with_flows(source: &Source, mut hover: Hover, host: &mut dyn Host) -> Hover {
    let at = source.byte_range(hover.location);
    let lines = matches!(source.language(), Language::Boolean | Language::Program)
        .then(|| describe(source, Span::new(at.start, at.end), &mut Budget::new(host)));
    hover.text.extend(lines.flatten().into_iter().flatten().map(|line| format!("\n{line}")));
    hover
}

/// Where the name that stands here is bound.
fn binder(source: &Source, program: &Program, at: Span) -> Option<Span> {
    if source.language() == Language::Program {
        let simple = programs::Program::read(source).ok()?.simple;
        return simple.terms.values().find_map(|term| match term.kind {
            simple::Kind::Variable(x) if term.span == at => Some(simple.variables[x].span),
            _ => None,
        });
    }
    program.terms.values().filter(|term| term.span == at).find_map(|term| match term.kind {
        Kind::Variable(x) => Some(program.variables[x].span),
        Kind::Function(f) => Some(program.functions[f].symbol.span),
        _ => None,
    })
}

fn describe(source: &Source, at: Span, budget: &mut Budget) -> Option<Vec<String>> {
    let program =
        budget.capped(MOST_STEPS, |budget| boolean_program(source, budget)).ok()??.ok()?;
    let bound_at = binder(source, &program, at).filter(|&it| it != Span::default()).unwrap_or(at);
    let Prepared { flows, code } =
        budget.capped(MOST_STEPS, |budget| Prepared::new(&program, budget)).ok()??.ok()?;
    // The copies of an ML variable are one to the user.
    let variables: Vec<VarId> =
        program.variables.ids().filter(|&x| program.variables[x].span == bound_at).collect();
    let values = variables.iter().flat_map(|&x| &flows.variables[x]);
    let values: BTreeSet<String> = values.map(|&value| origin(source, &program, value)).collect();
    let mut lines = few(values.into_iter().map(|value| format!("0-CFA: {value}")));

    let mut saturation = Saturation::new(&program, &code);
    if budget.capped(MOST_STEPS, |budget| saturation.is_safe(budget)).ok()?.is_none() {
        return Some(lines);
    }
    let environments = saturation.into_environments(flows);
    let mut notation = Notation::new(&program.sorts, &environments.types);
    let mut by_sort: BTreeMap<_, BTreeSet<Ty>> = BTreeMap::new();
    for &x in &variables {
        let types = argument_types(&program, &environments, x);
        types
            .into_iter()
            .for_each(|all| by_sort.entry(program.variables[x].sort).or_default().extend(all));
    }
    lines.extend(few(by_sort
        .into_iter()
        .map(|(sort, all)| format!("δ: {}", notation.set(all, sort)))));
    let functions = program.functions.iter().filter(|(_, f)| f.symbol.span == bound_at);
    let arrows = functions.flat_map(|(id, f)| {
        environments.types.arrows(environments.global[id]).iter().map(|&it| (it, f.symbol.sort))
    });
    lines.extend(few(arrows.map(|(arrow, sort)| format!("Γ: {}", notation.arrow(arrow, sort)))));
    lines.extend(few(notation.names.iter().map(|(name, text)| format!("where {name} = {text}"))));
    Some(lines)
}

fn few(lines: impl Iterator<Item = String>) -> Vec<String> {
    let mut lines: Vec<String> = lines.take(MOST_LINES + 1).collect();
    if let Some(last) = lines.get_mut(MOST_LINES) {
        "…".clone_into(last);
    }
    lines
}

fn origin(source: &Source, program: &Program, value: TermId) -> String {
    let span = program.terms[value].span;
    match program.functions.values().find(|function| function.lambda == value) {
        Some(function) => function.symbol.name.to_string(),
        None if span == Span::default() => "a function of the library".to_owned(),
        None => {
            let (text, line) =
                (quoted(&source.text()[span.range()]), source.locate(span).start.line);
            format!("{} on line {line}", text.trim_matches('`'))
        }
    }
}

/// δ̂ for a parameter, or for a name that is given to a component of one.
fn argument_types(program: &Program, known: &Environments, x: VarId) -> Option<Vec<Ty>> {
    let is_parameter =
        |x: VarId| program.terms.ids().any(|t| program.lambda(t).is_some_and(|it| it.0 == x));
    if is_parameter(x) {
        return Some(known.arguments[x].clone());
    }
    let statements = program.terms.values().flat_map(|term| match &term.kind {
        Kind::Block(statements, _) => &statements[..],
        _ => &[],
    });
    let value =
        statements.into_iter().find(|it| matches!(it, Statement::Let(y, _) if *y == x))?.term();
    let Kind::Project(index, tuple) = program.terms[value].kind else { return None };
    let Kind::Variable(whole) = program.terms[tuple].kind else { return None };
    let part = |&ty| known.types.component(&program.sorts, program.sort(tuple), ty, index as usize);
    is_parameter(whole).then(|| known.arguments[whole].iter().map(part).collect())
}
