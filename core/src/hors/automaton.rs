//! Alternating trivial tree automata. Deterministic and non-deterministic ones are special cases.

use super::scheme::TerminalId;
use crate::ids::{Table, id};
use crate::source::Span;

id!(State);

#[derive(Debug, Clone, Default)]
pub struct Automaton {
    pub states: Table<State, String>,
    /// For each terminal, the states that have a transition on it, in order.
    pub transitions: Table<TerminalId, Vec<(State, Formula)>>,
    /// Where each transition stands in the text, if the automaton has one.
    pub written: Vec<(State, TerminalId, Span)>,
    /// Whether it was written with formulas.
    pub is_alternating: bool,
}

/// What a transition asks of a node's children, which count from 0.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Formula {
    Child(u32, State),
    All(Vec<Formula>),
    Any(Vec<Formula>),
}

static FALSE: Formula = Formula::Any(Vec::new());

impl Automaton {
    pub const INITIAL: State = State(0);

    /// The transition function δ. A missing transition is false.
    #[inline]
    pub fn delta(&self, state: State, terminal: TerminalId) -> &Formula {
        let row = &self.transitions[terminal];
        row.binary_search_by_key(&state, |&(state, _)| state).map_or(&FALSE, |index| &row[index].1)
    }

    /// Whether the automaton never chooses, so that one path is enough to refute it.
    pub fn is_conjunctive(&self) -> bool {
        self.formulas().all(Formula::is_conjunctive)
    }

    /// Where the text first lets the automaton choose.
    pub fn first_choice(&self) -> Option<Span> {
        let choice = self
            .written
            .iter()
            .find(|&&(state, terminal, _)| !self.delta(state, terminal).is_conjunctive());
        choice.map(|&(.., span)| span)
    }

    /// Whether no choice of the automaton weighs two ways to read one child. If so, it does not
    /// matter whether the automaton or the scheme chooses first.
    pub fn is_separated(&self) -> bool {
        self.formulas().all(|formula| formula.separated_children().is_some())
    }

    fn formulas(&self) -> impl Iterator<Item = &Formula> {
        self.transitions.values().flatten().map(|(_, formula)| formula)
    }
}

impl Formula {
    pub const TRUE: Formula = Formula::All(Vec::new());

    pub fn all(parts: impl IntoIterator<Item = Formula>) -> Formula {
        Formula::join(parts, true)
    }

    pub fn any(parts: impl IntoIterator<Item = Formula>) -> Formula {
        Formula::join(parts, false)
    }

    /// Flattens like connectives, and folds constants and immediate repeats away.
    fn join(parts: impl IntoIterator<Item = Formula>, conjunction: bool) -> Formula {
        let mut flat = Vec::new();
        for part in parts {
            match (part, conjunction) {
                (Formula::All(inner), true) | (Formula::Any(inner), false) => flat.extend(inner),
                (part, _) if part.is_constant() => return part,
                (part, _) => flat.push(part),
            }
        }
        flat.dedup();
        match (flat.len(), conjunction) {
            (1, _) => flat.remove(0),
            (_, true) => Formula::All(flat),
            (_, false) => Formula::Any(flat),
        }
    }

    fn is_constant(&self) -> bool {
        matches!(self, Formula::All(parts) | Formula::Any(parts) if parts.is_empty())
    }

    pub fn is_false(&self) -> bool {
        *self == FALSE
    }

    /// The formula's truth, given whether each child is accepted from each state.
    #[inline]
    pub fn holds(&self, accepted: &impl Fn(u32, State) -> bool) -> bool {
        let part_holds = |part: &Formula| match *part {
            Formula::Child(child, state) => accepted(child, state),
            _ => part.holds(accepted),
        };
        match self {
            Formula::Child(child, state) => accepted(*child, *state),
            Formula::All(parts) => parts.iter().all(part_holds),
            Formula::Any(parts) => parts.iter().any(part_holds),
        }
    }

    /// Visits, left to right, children that are enough to give the formula the `truth` that it has.
    pub fn reasons(
        &self,
        truth: bool,
        accepted: &impl Fn(u32, State) -> bool,
        visit: &mut impl FnMut(u32, State),
    ) {
        match (self, truth) {
            (Formula::Child(child, state), _) => visit(*child, *state),
            (Formula::All(parts), true) | (Formula::Any(parts), false) => {
                parts.iter().for_each(|part| part.reasons(truth, accepted, visit));
            }
            (Formula::All(parts) | Formula::Any(parts), _) => {
                if let Some(part) = parts.iter().find(|part| part.holds(accepted) == truth) {
                    part.reasons(truth, accepted, visit);
                }
            }
        }
    }

    pub fn renamed(&self, rename: &impl Fn(State) -> State) -> Formula {
        let each = |parts: &[Formula]| parts.iter().map(|part| part.renamed(rename)).collect();
        match self {
            Formula::Child(child, state) => Formula::Child(*child, rename(*state)),
            Formula::All(parts) => Formula::All(each(parts)),
            Formula::Any(parts) => Formula::Any(each(parts)),
        }
    }

    /// Visits every mention of a child.
    pub fn children(&self, visit: &mut impl FnMut(u32, State)) {
        match self {
            Formula::Child(child, state) => visit(*child, *state),
            Formula::All(parts) | Formula::Any(parts) => {
                parts.iter().for_each(|part| part.children(visit));
            }
        }
    }

    pub fn is_conjunctive(&self) -> bool {
        match self {
            Formula::Child(..) => true,
            Formula::All(parts) => parts.iter().all(Formula::is_conjunctive),
            Formula::Any(parts) => parts.is_empty(),
        }
    }

    /// The children that are mentioned, unless two sides of a disjunction share one.
    fn separated_children(&self) -> Option<Vec<u32>> {
        let (Formula::All(parts) | Formula::Any(parts)) = self else {
            let mut children = Vec::new();
            self.children(&mut |child, _| children.push(child));
            return Some(children);
        };
        let lists: Option<Vec<_>> = parts.iter().map(Formula::separated_children).collect();
        let mut children = lists?.concat();
        let mentions = children.len();
        children.sort_unstable();
        children.dedup();
        (children.len() == mentions || matches!(self, Formula::All(_))).then_some(children)
    }
}
