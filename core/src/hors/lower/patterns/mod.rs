//! Lowers constructors and patterns to constants and cases, after Appendix E of the traversal paper.
//!
//! Each class of values becomes a constant, and each constructor a non-terminal that works out the
//! class from those of its fields. Each rule with patterns becomes a helper of its own, and its
//! non-terminal gets one rule that looks at the arguments and calls the helpers that apply.
//!
//! The appendix forbids pattern variables in a body. Here a variable gets its class if the class of
//! the whole tells it. Otherwise it is a *guess*, and the scheme is lowered twice: with guesses that
//! can be anything, to prove the property, and with guesses that diverge, to refute it.

mod classes;
mod constructors;
mod decision;
mod dispatch;

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use classes::Classes;
use decision::Decider;
use dispatch::Dispatcher;

use super::builder::Builder;
use super::finish::Sorting;
use super::names::Names;
use crate::hors::limits;
use crate::hors::scheme::{Head, NonTerminalId, Scheme, Terminal};
use crate::hors::sort::{DomainId, SortId, Sorts};
use crate::hors::syntax::{BinderId, File, Pattern, TermKind};
use crate::ids::Table;
use crate::source::{Fault, Span, quoted};

/// What a constant of a declared sort stands for.
#[derive(Clone, Copy)]
pub enum Constant {
    /// Values made by the constructor of this index.
    Class(u32),
    /// No rule of this non-terminal matched.
    Failure(NonTerminalId),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Guessing {
    Anything,
    Nothing,
}

#[derive(Default)]
pub struct Matching {
    /// For each constant of each declared sort, the constructor of its values.
    constants: Table<DomainId, Vec<u32>>,
    /// The non-terminals that give data and can fail to match. Each declared sort has one more
    /// constant for each of them, which every case hands on until it reaches the tree.
    fallible: Vec<NonTerminalId>,
    constructors: Table<DomainId, Vec<Head>>,
    /// The helper for each rule of a non-terminal that has patterns, by the rule's index.
    owners: FxHashMap<usize, NonTerminalId>,
}

impl Matching {
    pub fn lower(
        file: &File,
        names: &Names,
        sorting: &Sorting,
        guessing: Guessing,
        builder: &mut Builder,
    ) -> Result<Matching, Box<Fault>> {
        let matchers = rules_of_matchers(file, names);
        if file.data.is_empty() && matchers.is_empty() {
            return Ok(Matching::default());
        }
        let mut is_used: Table<BinderId, bool> = Table::filled(file.binders.len(), false);
        for term in file.terms.values() {
            if let TermKind::Variable(binder) = term.kind {
                is_used[binder] = true;
            }
        }
        let classes = Classes::new(
            file,
            names,
            &|pattern| matches!(*pattern, Pattern::Bind(binder) if is_used[binder]),
        )?;
        let constants = classes
            .classes
            .values()
            .map(|all| all.iter().map(|class| class.constructor).collect())
            .collect();
        let mut matching = Matching { constants, ..Matching::default() };

        let (mut decisions, mut room) = (Vec::new(), limits::COMBINATIONS);
        for &(id, ref rules) in &matchers {
            let (sorts, f) = (&builder.scheme.sorts, &builder.scheme.nonterminals[id]);
            let widths = sorts.params(f.sort).map(|sort| matching.width(sorts, sort)).collect();
            let mut decider =
                Decider { names, classes: &classes, rules: &file.rules, widths, room };
            let decision = decider.decide(rules, &mut Vec::new()).ok_or_else(|| {
                let message = format!("the rules of {} match on too much at once", quoted(&f.name));
                Fault::error(f.span, message, "match on fewer arguments in one non-terminal")
            })?;
            room = decider.room;
            matching
                .fallible
                .extend((decision.can_fail() && sorts.result(f.sort) != Sorts::TREE).then_some(id));
            decisions.push(decision);
        }
        matching.declare_constants(file, &classes, &mut builder.scheme);
        matching.define_constructors(file, sorting, &classes, builder)?;
        for ((f, rules), decision) in matchers.iter().zip(&decisions) {
            for &index in rules {
                let rule = &file.rules[index];
                let params = rule.params.ids().map(|binder: BinderId| sorting.binders[binder]);
                matching.owners.insert(
                    index,
                    builder.helper(*f, params, sorting.terms[rule.body()], rule.span),
                );
            }
            Dispatcher::new(file, sorting, &is_used, &matching, builder, *f)
                .define(decision, guessing)?;
        }
        builder.scheme.guesses.sort_by_key(|span| span.start);
        builder.scheme.guesses.dedup();
        Ok(matching)
    }

    /// The helper that a written rule belongs to, if its non-terminal has patterns.
    pub fn owner(&self, rule: usize) -> Option<NonTerminalId> {
        self.owners.get(&rule).copied()
    }

    pub fn constructor(&self, domain: DomainId, index: u32) -> Head {
        self.constructors[domain][index as usize]
    }

    /// What each constant of a sort stands for, if the sort is declared.
    pub fn constants_of(
        &self,
        scheme: &Scheme,
        sort: SortId,
    ) -> Option<impl DoubleEndedIterator<Item = Constant> + use<'_>> {
        let classes =
            self.constants.get(scheme.sorts.domain_id(sort)?)?.iter().copied().map(Constant::Class);
        Some(classes.chain(self.fallible.iter().copied().map(Constant::Failure)))
    }

    /// Adds the node that says, at a ground sort, that no rule of `culprit` matched.
    pub fn fail(
        &self,
        builder: &mut Builder,
        culprit: NonTerminalId,
        sort: SortId,
        span: Span,
    ) -> Result<(), Box<Fault>> {
        let scheme = &mut builder.scheme;
        let head = match scheme.sorts.domain_id(sort).map(|domain| self.constants.get(domain)) {
            Some(Some(classes)) => Head::Constant(
                (classes.len() + self.fallible.partition_point(|&f| f < culprit)) as u32,
            ),
            Some(None) => {
                let message = format!(
                    "this gives a number, but the rules of {} can fail to match",
                    quoted(&scheme.nonterminals[culprit].name)
                );
                let hint =
                    "cover every case, or give a declared sort: a number cannot stand for failure";
                return Err(Fault::error(span, message, hint).into());
            }
            None => {
                let name = failure_name(scheme, culprit);
                let known = scheme
                    .terminals
                    .iter()
                    .rfind(|(_, terminal)| terminal.name == name)
                    .map(|(id, _)| id);
                Head::Terminal(
                    known.unwrap_or_else(|| scheme.terminals.push(Terminal { name, arity: 0 })),
                )
            }
        };
        builder.leaf(head, sort, builder.scheme.nonterminals[culprit].span);
        Ok(())
    }

    /// Ends a case whose scrutinee and branches were added since `base`.
    fn end_case(
        &self,
        builder: &mut Builder,
        base: usize,
        scrutinee: SortId,
        sort: SortId,
        span: Span,
    ) -> Result<(), Box<Fault>> {
        if self.constants_of(&builder.scheme, scrutinee).is_some() {
            self.fallible
                .iter()
                .try_for_each(|&culprit| self.fail(builder, culprit, sort, span))?;
        }
        builder.node(Head::Case, base, sort, span, span);
        if builder.scheme.nodes.len() > limits::NODES {
            let message = format!("the scheme grows past {} nodes here", limits::NODES);
            return Err(Fault::error(span, message, "match on less at once").into());
        }
        Ok(())
    }

    /// How many constants a sort has, failure aside.
    fn width(&self, sorts: &Sorts, sort: SortId) -> u32 {
        sorts.domain_id(sort).map_or(0, |domain| {
            self.constants.get(domain).map_or(sorts.domains[domain].size, |all| all.len() as u32)
        })
    }
}

/// No automaton can name this as a terminal, so only `top` accepts it.
fn failure_name(scheme: &Scheme, culprit: NonTerminalId) -> String {
    format!("no_match#{}", scheme.nonterminals[culprit].name)
}

/// Each non-terminal that has a rule with patterns, with the indices of all its rules.
fn rules_of_matchers(file: &File, names: &Names) -> Vec<(NonTerminalId, Vec<usize>)> {
    let matching = file.rules.iter().filter(|rule| !rule.patterns.is_empty());
    let mut matchers: BTreeMap<_, _> =
        matching.map(|rule| (names.nonterminal(rule), Vec::new())).collect();
    for (index, rule) in file.rules.iter().enumerate() {
        matchers.entry(names.nonterminal(rule)).and_modify(|rules| rules.push(index));
    }
    matchers.into_iter().collect()
}
