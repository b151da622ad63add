//! Grows a proof tree from its conclusion, as far as a limit allows.

use std::collections::VecDeque;

use super::data::{Definition, Judgement};
use crate::explain::notation::Notation;
use crate::source::Location;

const LEAST_LISTED: usize = 24;

impl Judgement {
    pub(super) fn new(text: String, rule: &str, location: Option<Location>) -> Self {
        let (rule, premises) = (Some(rule.to_owned()), Vec::new());
        Judgement {
            key: 0,
            text,
            reified: None,
            rule,
            premises,
            hidden: 0,
            mark: None,
            link: None,
            location,
        }
    }
}

/// Goes breadth first, so that a higher limit only adds to the end. `expand` is given a judgement's
/// index, which can serve as its key.
pub fn grow<Goal>(
    root: Goal,
    limit: u32,
    mut expand: impl FnMut(Goal, u32) -> (Judgement, Vec<Goal>),
) -> Vec<Judgement> {
    let (mut judgements, mut pending) = (Vec::new(), VecDeque::from([root]));
    while let Some(goal) = pending.pop_front() {
        let (mut judgement, premises) = expand(goal, judgements.len() as u32);
        let first = (judgements.len() + 1 + pending.len()) as u32;
        let shown = (premises.len() as u32).min(limit.saturating_sub(first));
        judgement.premises = (first..first + shown).collect();
        judgement.hidden = premises.len() as u32 - shown;
        pending.extend(premises.into_iter().take(shown as usize));
        judgements.push(judgement);
    }
    judgements
}

pub fn abbreviations(notation: &Notation) -> impl Iterator<Item = Definition> {
    notation.names().map(|(name, text)| Definition { name, text, reified: None })
}

/// How many entries of a context go with `limit` judgements, so that one limit opens both.
pub fn most_listed(limit: u32) -> usize {
    LEAST_LISTED.max(limit as usize / 4)
}

/// `a, b, c`, or `∅`. A longer list than `most` ends in `, …`, by which the page knows to offer more.
pub fn listing(items: impl Iterator<Item = String>, most: usize) -> String {
    let mut items: Vec<String> = items.take(most.saturating_add(1)).collect();
    if let Some(last) = items.get_mut(most) {
        "…".clone_into(last);
    }
    if items.is_empty() { "∅".to_owned() } else { items.join(", ") }
}
