//! What can be checked only once all sorts are unified: cycles, limits, terminals and cases.

use super::names::Names;
use super::unify::{Cycle, Data, Open, Unifier};
use crate::hors::limits;
use crate::hors::scheme::{NonTerminalId, TerminalId};
use crate::hors::sort::{DomainId, SortId, Sorts};
use crate::hors::syntax::{BinderId, File, TermId};
use crate::ids::{Id, Table};
use crate::source::{Fault, Span, plural, quoted};

/// The sort of everything in a file.
pub struct Sorting<S = SortId> {
    pub sorts: Sorts,
    pub nonterminals: Table<NonTerminalId, S>,
    pub terminals: Table<TerminalId, S>,
    pub constructors: Table<DomainId, Vec<S>>,
    pub binders: Table<BinderId, S>,
    pub terms: Table<TermId, S>,
}

/// A cycle goes before the `mismatch` that ended inference, since it is the likelier cause.
pub fn finish(
    file: &File,
    names: &Names,
    mut unifier: Unifier,
    open: &Sorting<Open>,
    mismatch: Option<Box<Fault>>,
) -> Result<Sorting, Box<Fault>> {
    let mut sorting = finish_all(&mut unifier, open).map_err(|cycle| {
        let span =
            unifier.on_cycle(&cycle, places(file, names, open)).unwrap_or(file.rules[0].span);
        let message = format!("{} would need a sort that contains itself", excerpt(file, span));
        let hint = "no finite sort fits when a function is applied to itself, or is given a \
                    function that takes it";
        Fault::error(span, message, hint)
    })?;
    if let Some(fault) = mismatch {
        return Err(fault);
    }
    unifier.data_sorts().try_for_each(|data| check_branches(&unifier.sorts, data))?;
    sorting.sorts = unifier.sorts;
    places(file, names, &sorting)
        .try_for_each(|(span, sort)| check_limits(file, &sorting.sorts, span, sort))?;
    for (terminal, &sort) in sorting.terminals.iter() {
        check_terminal(file, &sorting.sorts, names.terminals[terminal].name.span, sort)?;
    }
    Ok(sorting)
}

fn finish_all(unifier: &mut Unifier, open: &Sorting<Open>) -> Result<Sorting, Cycle> {
    fn each<I: Id>(
        unifier: &mut Unifier,
        open: &Table<I, Open>,
    ) -> Result<Table<I, SortId>, Cycle> {
        open.values().map(|&sort| unifier.finish(sort)).collect()
    }
    Ok(Sorting {
        sorts: Sorts::default(),
        binders: each(unifier, &open.binders)?,
        nonterminals: each(unifier, &open.nonterminals)?,
        terminals: each(unifier, &open.terminals)?,
        constructors: open
            .constructors
            .values()
            .map(|all| all.iter().map(|&sort| unifier.finish(sort)).collect())
            .collect::<Result<_, _>>()?,
        terms: each(unifier, &open.terms)?,
    })
}

/// All that has a sort, with where it stands; names first, as they make the clearest errors.
fn places<S: Copy>(
    file: &File,
    names: &Names,
    sorting: &Sorting<S>,
) -> impl Iterator<Item = (Span, S)> {
    let binders = sorting.binders.iter().map(|(id, &sort)| (file.binders[id].span, sort));
    let heads = sorting.nonterminals.iter().map(|(id, &sort)| (names.nonterminals[id].span, sort));
    let terminals =
        sorting.terminals.iter().map(|(id, &sort)| (names.terminals[id].name.span, sort));
    let terms = sorting.terms.iter().map(|(id, &sort)| (file.terms[id].span, sort));
    binders.chain(heads).chain(terminals).chain(terms)
}

fn excerpt(file: &File, span: Span) -> String {
    quoted(&file.text[span.range()])
}

fn check_limits(file: &File, sorts: &Sorts, span: Span, sort: SortId) -> Result<(), Box<Fault>> {
    let (problem, limit) = match (sorts.order(sort), sorts.arity(sort)) {
        (order, _) if order > limits::ORDER => (format!("has order {order}"), limits::ORDER),
        (_, arity) if arity > limits::ARITY => (format!("takes {arity} arguments"), limits::ARITY),
        _ => return Ok(()),
    };
    let message = format!("{} {problem}", excerpt(file, span));
    Err(Fault::error(span, message, format!("the limit is {limit}")).into())
}

fn check_terminal(file: &File, sorts: &Sorts, span: Span, sort: SortId) -> Result<(), Box<Fault>> {
    if sorts.params(sort).chain([sorts.result(sort)]).all(|part| part == Sorts::TREE) {
        return Ok(());
    }
    let message =
        format!("the terminal {} is used at the sort `{}`", excerpt(file, span), sorts.show(sort));
    let hint = "a terminal makes a tree of trees; is this a misspelt parameter, or a constant \
                that is not declared?";
    Err(Fault::error(span, message, hint).into())
}

/// No case may be stuck: every constant of a sort needs a branch in every case on that sort.
fn check_branches(sorts: &Sorts, data: Data) -> Result<(), Box<Fault>> {
    let branches = |count: u32| format!("this case has {}", plural(count as usize, "branch"));
    if let Some(domain) = data.declared.map(|domain| &sorts.domains[domain])
        && let Some((count, span)) =
            data.narrowest.into_iter().chain(data.widest).find(|&(count, _)| count != domain.size)
    {
        let (name, constants) = (quoted(&domain.name), plural(domain.size as usize, "constant"));
        let hint = "give one branch for each constant, in the order of the declaration";
        return Err(Fault::error(
            span,
            format!("{}, but {name} has {constants}", branches(count)),
            hint,
        )
        .into());
    }
    match (data.largest, data.narrowest) {
        (Some((number, span)), Some((count, case))) if number >= count => {
            let message = format!("a case on the sort of this `{number}` has no branch for it");
            let hint = format!("branches count from 0, so that case takes 0 to {}", count - 1);
            Err(Fault::error(span, message, hint).with(case, branches(count)).into())
        }
        _ => Ok(()),
    }
}
