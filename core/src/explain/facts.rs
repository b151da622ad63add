//! Facts about closed terms, one term a line.

use rustc_hash::FxHashMap;

use super::notation::Notation;
use super::{MOST_TYPINGS, Subject, terms};
use crate::hors::evidence::{Atom, Claim, Facts, TermId};
use crate::hors::scheme::Head;
use crate::report::{Explanation, Typing};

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
        let subject = terms::closed(scheme, terms, term, scheme.sorts.result(f.sort));
        let r#type = notation.results(&atoms[&term], scheme.sorts.result(f.sort)).join(" ∧ ");
        Typing { subject, r#type, location: Some(source.locate(f.span)) }
    });
    Explanation::Facts {
        typings: typings.collect(),
        omitted: calls.len().saturating_sub(MOST_TYPINGS) as u32,
    }
}
