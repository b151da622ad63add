//! Which rules of a non-terminal apply, for each way that its arguments can turn out.

use super::classes::Classes;
use crate::hors::limits;
use crate::hors::lower::names::Names;
use crate::hors::syntax::{BinderId, Pattern, Rule};

pub enum Decision {
    /// Evaluate this argument, with a branch for each constant.
    Split(u32, Vec<Decision>),
    /// Choose among these rules. If there is none, the match fails.
    Apply(Vec<Application>),
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Application {
    /// The rule's index in the file.
    pub rule: usize,
    /// What each of its variables is bound to.
    pub bindings: Vec<(BinderId, Binding)>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Binding {
    Argument(u32),
    /// A part of an argument, which is in one of these classes.
    Part(Vec<u32>),
}

pub struct Decider<'a> {
    pub names: &'a Names,
    pub classes: &'a Classes,
    pub rules: &'a [Rule],
    /// The number of constants of each argument.
    pub widths: Vec<u32>,
    /// How many more leaves there may be.
    pub room: usize,
}

impl Decision {
    pub fn can_fail(&self) -> bool {
        match self {
            Decision::Split(_, branches) => branches.iter().any(Decision::can_fail),
            Decision::Apply(applications) => applications.is_empty(),
        }
    }
}

impl Decider<'_> {
    /// `known` holds the arguments evaluated so far. `None` if the decision is too large.
    pub fn decide(
        &mut self,
        candidates: &[usize],
        known: &mut Vec<(u32, u32)>,
    ) -> Option<Decision> {
        self.room = self
            .room
            .checked_sub(1 + candidates.len() / 8)
            .filter(|_| known.len() <= limits::PATTERN_DEPTH)?;
        let next = known.last().map_or(0, |&(column, _)| column + 1);
        let first_matched = |&rule: &usize| {
            (0..)
                .zip(&self.rules[rule].patterns)
                .find(|&(column, p)| column >= next && !matches!(p, Pattern::Bind(_)))
        };
        let Some(column) =
            candidates.iter().filter_map(first_matched).map(|(column, _)| column).min()
        else {
            return Some(Decision::Apply(
                candidates.iter().map(|&rule| self.application(rule, known)).collect(),
            ));
        };
        let mut branches = Vec::new();
        for constant in 0..self.widths[column as usize] {
            let admits = |&rule: &usize| {
                self.rules[rule]
                    .patterns
                    .get(column as usize)
                    .is_none_or(|p| self.classes.matches(self.names, p, constant))
            };
            let remaining: Vec<usize> = candidates.iter().copied().filter(admits).collect();
            known.push((column, constant));
            branches.push(self.decide(&remaining, known)?);
            known.pop();
        }
        Some(Decision::Split(column, branches))
    }

    fn application(&self, rule: usize, known: &[(u32, u32)]) -> Application {
        let (written, mut bindings) = (&self.rules[rule], Vec::new());
        if written.patterns.is_empty() {
            bindings.extend(written.params.ids().zip((0..).map(Binding::Argument)));
        }
        for (column, pattern) in (0..).zip(&written.patterns) {
            match (pattern, known.iter().find(|&&(evaluated, _)| evaluated == column)) {
                (&Pattern::Bind(binder), _) => bindings.push((binder, Binding::Argument(column))),
                (_, constant) => self.bind(
                    pattern,
                    constant.map(|&(_, constant)| constant).into_iter().collect(),
                    &mut bindings,
                ),
            }
        }
        Application { rule, bindings }
    }

    /// Binds the variables of a pattern that has matched a value of one of these classes.
    fn bind(&self, pattern: &Pattern, classes: Vec<u32>, bindings: &mut Vec<(BinderId, Binding)>) {
        match pattern {
            Pattern::Bind(binder) => bindings.push((*binder, Binding::Part(classes))),
            Pattern::Number(..) => {}
            Pattern::Constructor(name, fields, _) => {
                let (domain, index) = self.names.constructor(name.symbol);
                for (position, field) in fields.iter().enumerate() {
                    let rows = self.classes.tables[domain][index as usize]
                        .iter()
                        .filter(|(_, class)| classes.contains(class));
                    let mut parts: Vec<u32> = rows.map(|(tuple, _)| tuple[position]).collect();
                    parts.sort_unstable();
                    parts.dedup();
                    self.bind(field, parts, bindings);
                }
            }
        }
    }
}
