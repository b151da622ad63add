//! Writes the one rule of a non-terminal with patterns, and the helpers that choose and guess.

use rustc_hash::FxHashMap;

use super::decision::{Application, Binding, Decision};
use super::{Guessing, Matching};
use crate::hors::lower::builder::Builder;
use crate::hors::lower::finish::Sorting;
use crate::hors::scheme::{Head, NonTerminalId};
use crate::hors::sort::SortId;
use crate::hors::syntax::{BinderId, File};
use crate::ids::Table;
use crate::source::{Fault, Span};

pub struct Dispatcher<'a> {
    file: &'a File<'a>,
    sorting: &'a Sorting,
    is_used: &'a Table<BinderId, bool>,
    matching: &'a Matching,
    builder: &'a mut Builder,
    owner: NonTerminalId,
    params: Vec<SortId>,
    result: SortId,
    span: Span,
    choices: Vec<(NonTerminalId, &'a [Application])>,
    guesses: FxHashMap<(BinderId, &'a [u32]), NonTerminalId>,
}

impl<'a> Dispatcher<'a> {
    pub fn new(
        file: &'a File,
        sorting: &'a Sorting,
        is_used: &'a Table<BinderId, bool>,
        matching: &'a Matching,
        builder: &'a mut Builder,
        owner: NonTerminalId,
    ) -> Self {
        let (sorts, f) = (&builder.scheme.sorts, &builder.scheme.nonterminals[owner]);
        let (params, result, span) = (sorts.params(f.sort).collect(), sorts.result(f.sort), f.span);
        let (choices, guesses) = (Vec::new(), FxHashMap::default());
        Dispatcher {
            file,
            sorting,
            is_used,
            matching,
            builder,
            owner,
            params,
            result,
            span,
            choices,
            guesses,
        }
    }

    pub fn define(mut self, decision: &'a Decision, guessing: Guessing) -> Result<(), Box<Fault>> {
        self.builder.unnamed_parameters(self.params.len());
        self.decide(decision)?;
        self.builder.end_rule(self.owner, self.span);
        for (helper, applications) in std::mem::take(&mut self.choices) {
            for application in applications {
                self.builder.unnamed_parameters(self.params.len());
                self.apply(application);
                self.builder.end_rule(helper, self.file.rules[application.rule].span);
            }
        }
        let mut guesses: Vec<_> = self.guesses.into_iter().collect();
        guesses.sort_unstable_by_key(|&(_, helper)| helper);
        for ((binder, classes), helper) in guesses {
            let (sort, span) = (self.sorting.binders[binder], self.file.binders[binder].span);
            let bodies: Vec<Head> = match guessing {
                Guessing::Anything => classes.iter().copied().map(Head::Constant).collect(),
                Guessing::Nothing => vec![Head::NonTerminal(helper)],
            };
            for body in bodies {
                self.builder.leaf(body, sort, span);
                self.builder.end_rule(helper, span);
            }
            self.builder.scheme.guesses.push(span);
        }
        Ok(())
    }

    fn decide(&mut self, decision: &'a Decision) -> Result<(), Box<Fault>> {
        let base = self.builder.base();
        match decision {
            Decision::Split(column, branches) => {
                self.pass(*column);
                branches.iter().try_for_each(|branch| self.decide(branch))?;
                self.matching.end_case(
                    self.builder,
                    base,
                    self.params[*column as usize],
                    self.result,
                    self.span,
                )?;
            }
            Decision::Apply(applications) => match &applications[..] {
                [] => self.matching.fail(self.builder, self.owner, self.result, self.span)?,
                [only] => self.apply(only),
                several => {
                    let helper = self.builder.helper(
                        self.owner,
                        self.params.iter().copied(),
                        self.result,
                        self.span,
                    );
                    self.choices.push((helper, several));
                    (0..self.params.len() as u32).for_each(|column| self.pass(column));
                    self.builder.node(
                        Head::NonTerminal(helper),
                        base,
                        self.result,
                        self.span,
                        self.span,
                    );
                }
            },
        }
        Ok(())
    }

    fn pass(&mut self, column: u32) {
        self.builder.leaf(Head::Param(column), self.params[column as usize], self.span);
    }

    /// Calls a rule's helper with its variables, and then the arguments that it leaves unwritten.
    fn apply(&mut self, application: &'a Application) {
        let (base, rule) = (self.builder.base(), &self.file.rules[application.rule]);
        for &(binder, ref binding) in &application.bindings {
            let (sort, span) = (self.sorting.binders[binder], self.file.binders[binder].span);
            let head = match binding {
                Binding::Argument(column) => Head::Param(*column),
                Binding::Part(classes) if classes.len() == 1 || !self.is_used[binder] => {
                    Head::Constant(classes[0])
                }
                Binding::Part(classes) => {
                    let declare =
                        || self.builder.helper(self.owner, std::iter::empty(), sort, span);
                    Head::NonTerminal(
                        *self.guesses.entry((binder, classes)).or_insert_with(declare),
                    )
                }
            };
            self.builder.leaf(head, sort, span);
        }
        let written =
            if rule.patterns.is_empty() { rule.params.len } else { rule.patterns.len() as u32 };
        (written..self.params.len() as u32).for_each(|column| self.pass(column));
        let helper = self.matching.owners[&application.rule];
        self.builder.node(Head::NonTerminal(helper), base, self.result, rule.head.span, rule.span);
    }
}
