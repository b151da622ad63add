//! Facts about closed terms, one term a line.

use rustc_hash::FxHashMap;

use super::notation::Notation;
use super::{MOST_TYPINGS, Subject};
use crate::hors::evidence::{Atom, Claim, Facts, TermId, Terms};
use crate::hors::scheme::{Head, Scheme};
use crate::hors::sort::{SortId, Sorts};
use crate::report::{Explanation, Typing};

/// Sharing makes terms exponentially long, so each is cut at about this many characters.
const LONGEST_TERM: usize = 100;

/// Only calls are shown: what holds of terminals and cases follows from those at a glance.
pub fn facts(subject: Subject, Facts { terms, facts }: &Facts) -> Explanation {
    let Subject { source, scheme, automaton } = subject;
    let (mut calls, mut atoms) = (Vec::new(), FxHashMap::<TermId, Vec<Atom>>::default());
    let mut listed = vec![false; terms.len()];
    for &(term, atom) in facts {
        let Head::NonTerminal(f) = terms.head(term) else { continue };
        if !std::mem::replace(&mut listed[term.0 as usize], true) {
            calls.push((term, &scheme.nonterminals[f]));
        }
        if calls.len() <= MOST_TYPINGS || atoms.contains_key(&term) {
            atoms.entry(term).or_default().push(atom);
        }
    }
    let notation = Notation::new(scheme, automaton, Claim::Accepted);
    let typings = calls.iter().take(MOST_TYPINGS).map(|&(term, f)| {
        let mut subject = String::new();
        write_term(scheme, terms, term, scheme.sorts.result(f.sort), &mut subject);
        let r#type = notation.results(&atoms[&term], scheme.sorts.result(f.sort)).join(" ∧ ");
        Typing { subject, r#type, location: Some(source.locate(f.span)) }
    });
    Explanation::Facts {
        typings: typings.collect(),
        omitted: calls.len().saturating_sub(MOST_TYPINGS) as u32,
    }
}

/// Each level writes something, so the length bounds the recursion.
fn write_term(scheme: &Scheme, terms: &Terms, term: TermId, sort: SortId, text: &mut String) {
    let args = terms.list(term);
    let mut sorts: Vec<SortId> = vec![Sorts::TREE; args.len()];
    match terms.head(term) {
        Head::NonTerminal(f) => {
            *text += &scheme.nonterminals[f].name;
            sorts = scheme.sorts.params(scheme.nonterminals[f].sort).take(args.len()).collect();
        }
        Head::Terminal(a) => *text += &scheme.terminals[a].name,
        Head::Constant(b) => {
            *text += &scheme.sorts.domain(sort).map_or(b.to_string(), |domain| domain.constant(b))
        }
        Head::Case | Head::Param(_) => {
            *text += &format!("_case {}", args.len() - 1);
            sorts[1..].fill(sort);
        }
    }
    for (&arg, sort) in args.iter().zip(sorts) {
        if text.len() > LONGEST_TERM {
            return text.push_str(" …");
        }
        let bracketed = !terms.list(arg).is_empty();
        *text += if bracketed { " (" } else { " " };
        write_term(scheme, terms, arg, sort, text);
        *text += if bracketed { ")" } else { "" };
    }
}
