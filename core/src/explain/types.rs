//! An acceptance environment, one typing a line.

use super::notation::Notation;
use super::{MOST_TYPINGS, Subject};
use crate::hors::evidence::{Claim, Environment, TypeId, Types};
use crate::hors::scheme::{NonTerminalId, Scheme};
use crate::hors::sort::Sorts;
use crate::report::{Explanation, Typing};

/// Past this many names for long types, no further typing is shown.
const MOST_ABBREVIATIONS: usize = 200;

pub fn types(subject: Subject, Environment { types, bindings }: &Environment) -> Explanation {
    let Subject { source, scheme, automaton } = subject;
    let mut notation = Notation::new(scheme, automaton, Claim::Accepted);
    let (mut typings, mut omitted) = (Vec::new(), 0);
    for &(f, arrow) in bindings {
        if typings.len() >= MOST_TYPINGS || notation.abbreviations.len() >= MOST_ABBREVIATIONS {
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
    let named = |(number, r#type): (u32, String)| Typing {
        subject: format!("σ{number}"),
        r#type,
        location: None,
    };
    let abbreviations = (1..).zip(notation.abbreviations).map(named).collect();
    Explanation::Types { typings, abbreviations, omitted }
}

/// How many typings a binding stands for: one for each state, or one for data.
pub fn count(scheme: &Scheme, types: &Types, (f, arrow): (NonTerminalId, TypeId)) -> usize {
    let is_tree = scheme.sorts.result(scheme.nonterminals[f].sort) == Sorts::TREE;
    if is_tree { types.result(arrow).len() } else { 1 }
}
