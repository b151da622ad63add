//! An acceptance environment, one typing a line.

use super::notation::Notation;
use super::{MOST_TYPINGS, Subject};
use crate::hors::evidence::{Claim, Environment, TypeId, Types};
use crate::hors::scheme::{NonTerminalId, Scheme};
use crate::hors::sort::Sorts;
use crate::report::{Explanation, Typing};

pub fn types(subject: Subject, environment: &Environment) -> Explanation {
    types_up_to(subject, environment, MOST_TYPINGS)
}

pub fn types_up_to(
    subject: Subject,
    Environment { types, bindings }: &Environment,
    limit: usize,
) -> Explanation {
    let Subject { source, scheme, automaton } = subject;
    let mut notation = Notation::new(scheme, automaton, Claim::Accepted);
    let (mut typings, mut omitted) = (Vec::new(), 0);
    for &(f, arrow) in bindings {
        if typings.len().max(2 * notation.abbreviations.len()) >= limit {
            omitted += count(scheme, types, (f, arrow)) as u32;
            continue;
        }
        let f = &scheme.nonterminals[f];
        let location = Some(source.locate(f.span));
        let arrows = notation.arrows(types, types.args(arrow), types.result(arrow), f.sort);
        typings.extend(arrows.into_iter().map(|r#type| Typing {
            subject: f.name.clone(),
            r#type,
            location,
        }));
    }
    let named = |(subject, r#type)| Typing { subject, r#type, location: None };
    let abbreviations = notation.names().map(named).collect();
    Explanation::Types { typings, abbreviations, omitted }
}

/// How many typings a binding stands for: one for each state, or one for data.
pub fn count(scheme: &Scheme, types: &Types, (f, arrow): (NonTerminalId, TypeId)) -> usize {
    let is_tree = scheme.sorts.result(scheme.nonterminals[f].sort) == Sorts::TREE;
    if is_tree { types.result(arrow).len() } else { 1 }
}
