//! The sort of each name, for the editor.

use rustc_hash::FxHashMap;

use super::finish::Sorting;
use super::names::{Meaning, Names};
use crate::hors::sort::SortId;
use crate::hors::syntax::{File, Name, TermKind};
use crate::source::Span;

/// Past this many names a file is generated, and nobody points at them.
const MOST: usize = 100_000;

pub fn collect(file: &File, names: &Names, sorting: &Sorting) -> Vec<(Span, String)> {
    let global = |name: Name| match names.meaning(name.symbol) {
        Meaning::NonTerminal(nonterminal) => (name, sorting.nonterminals[nonterminal]),
        Meaning::Terminal(terminal) => (name, sorting.terminals[terminal]),
        Meaning::Constructor(domain, index) => (name, sorting.constructors[domain][index as usize]),
    };
    let heads = file.rules.iter().map(|rule| rule.head);
    let ranks = file.ranks.iter().map(|rank| rank.terminal);
    let read = file.transitions.iter().map(|transition| transition.terminal);
    let binders = file.binders.iter().map(|(binder, &name)| (name, sorting.binders[binder]));
    let uses = file.terms.iter().filter_map(|(id, term)| {
        let symbol = match term.kind {
            TermKind::Variable(binder) => file.binders[binder].symbol,
            TermKind::Global(symbol) => symbol,
            _ => return None,
        };
        Some((Name { symbol, span: term.span }, sorting.terms[id]))
    });
    let constructors =
        file.data.iter().flat_map(|data| &data.constructors).map(|constructor| constructor.name);
    let declared = heads.chain(ranks).chain(read).chain(constructors).map(global);
    let mut all: Vec<(Name, SortId)> = declared.chain(binders).chain(uses).collect();
    all.sort_by_key(|(name, _)| name.span.start);
    all.truncate(MOST);

    let mut shown: FxHashMap<SortId, String> = FxHashMap::default();
    let hover = |(name, sort): (Name, SortId)| {
        let sort = shown.entry(sort).or_insert_with(|| sorting.sorts.show(sort));
        (name.span, format!("{} : {sort}", file.spelling(name)))
    };
    all.into_iter().map(hover).collect()
}
