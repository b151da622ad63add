//! Lambda lifting and η-expansion.
//!
//! Each `_fun`, and each case whose branches are functions, becomes a non-terminal that takes its
//! free variables first. Those in the rules of `F` are named `F#1`, `F#2` and so on; certificates
//! use these names.

use std::collections::VecDeque;

use super::builder::Builder;
use super::finish::Sorting;
use super::names::{Meaning, Names};
use super::patterns::{Constant, Guessing, Matching};
use crate::hors::limits;
use crate::hors::scheme::{Head, NonTerminalId, Scheme};
use crate::hors::sort::SortId;
use crate::hors::syntax::{self, BinderId, File, TermId, TermKind};
use crate::ids::{Id, Run, Table};
use crate::source::{Fault, Span};

pub fn lift(
    file: &File,
    names: &Names,
    mut sorting: Sorting,
    guessing: Guessing,
) -> Result<Scheme, Box<Fault>> {
    let mut builder = Builder::new(file, names, &mut sorting);
    let matching = Matching::lower(file, names, &sorting, guessing, &mut builder)?;
    let job = |(index, rule): (usize, &syntax::Rule)| {
        let origin = names.nonterminal(rule);
        let (owner, params, body, span) =
            (matching.owner(index).unwrap_or(origin), rule.params, rule.body(), rule.span);
        Job { owner, origin, captured: Vec::new(), params, body, span }
    };
    let mut jobs: Vec<Job> = file.rules.iter().enumerate().map(job).collect();
    jobs.sort_by_key(|job| job.owner);
    let mut lifter = Lifter {
        file,
        names,
        sorting,
        matching,
        builder,
        jobs: jobs.into(),
        positions: Table::filled(file.binders.len(), 0),
        unwritten: Vec::new(),
        tasks: Vec::new(),
        scanned: 0,
    };
    while let Some(job) = lifter.jobs.pop_front() {
        lifter.rule(&job)?;
    }
    Ok(lifter.builder.scheme)
}

/// A rule that is still to be made.
struct Job {
    owner: NonTerminalId,
    /// The written non-terminal in whose rule the body stands.
    origin: NonTerminalId,
    captured: Vec<BinderId>,
    params: Run,
    body: TermId,
    span: Span,
}

enum Task {
    /// A term in `tail` position takes the rule's unwritten parameters as further arguments.
    Visit { term: TermId, tail: bool },
    /// The branch of a case for data whose making failed to match.
    Fail { case: TermId, culprit: NonTerminalId },
    /// The results from `base` on are the arguments.
    Build { head: Head, head_term: TermId, term: TermId, base: usize, tail: bool },
}

struct Lifter<'a> {
    file: &'a File<'a>,
    names: &'a Names,
    sorting: Sorting,
    matching: Matching,
    builder: Builder,
    jobs: VecDeque<Job>,
    /// The position of each binder among the parameters of the rule being made.
    positions: Table<BinderId, u32>,
    unwritten: Vec<(u32, SortId)>,
    tasks: Vec<Task>,
    /// Terms searched for free variables. Nested `_fun`s are searched again at each level.
    scanned: usize,
}

impl Lifter<'_> {
    fn rule(&mut self, job: &Job) -> Result<(), Box<Fault>> {
        let body = self.parameters(job);
        self.tasks.push(Task::Visit { term: body, tail: true });
        while let Some(task) = self.tasks.pop() {
            match task {
                Task::Visit { term, tail } => self.visit(term, tail, job.origin),
                Task::Build { head, head_term, term, base, tail } => {
                    self.build(head, head_term, term, base, tail)
                }
                Task::Fail { case, culprit } => {
                    let sort = self.builder.scheme.sorts.result(self.sorting.terms[case]);
                    self.matching.fail(
                        &mut self.builder,
                        culprit,
                        sort,
                        self.file.terms[case].span,
                    )?;
                }
            }
            if self.builder.scheme.nodes.len() + self.scanned > limits::NODES {
                let span = self.builder.scheme.nonterminals[job.origin].span;
                let message = format!("the scheme grows past {} nodes here", limits::NODES);
                let hint = "give deeply nested `_fun`s rules of their own, or split the problem";
                return Err(Fault::error(span, message, hint).into());
            }
        }
        self.builder.end_rule(job.owner, job.span);
        Ok(())
    }

    /// Lists the rule's parameters, with those of any `_fun` that is its body, and finds the body.
    fn parameters(&mut self, job: &Job) -> TermId {
        let mut bind = |binder: BinderId| {
            self.positions[binder] = self.builder.parameter(self.file.binders[binder].span)
        };
        job.captured.iter().copied().chain(job.params.ids()).for_each(&mut bind);
        let mut body = job.body;
        while let TermKind::Fun { params, body: inner } = self.file.terms[body].kind {
            params.ids().for_each(&mut bind);
            body = inner;
        }
        self.unwritten.clear();
        self.unwritten.extend(
            self.builder.scheme.sorts.params(self.sorting.terms[body]).map(|sort| (0, sort)),
        );
        self.unwritten
            .iter_mut()
            .for_each(|(position, _)| *position = self.builder.parameter(Span::default()));
        body
    }

    fn visit(&mut self, term: TermId, tail: bool, origin: NonTerminalId) {
        let file = self.file;
        let (base, slot) = (self.builder.base(), self.tasks.len());
        let mut head_term = term;
        while let TermKind::Apply(parts) = file.terms[head_term].kind {
            let args = file.parts(parts)[1..].iter().rev();
            self.tasks.extend(args.map(|&term| Task::Visit { term, tail: false }));
            head_term = file.parts(parts)[0];
        }
        let is_ground = self.builder.scheme.sorts.arity(self.sorting.terms[head_term]) == 0;
        let head = match file.terms[head_term].kind {
            TermKind::Variable(binder) => Head::Param(self.positions[binder]),
            TermKind::Number(constant) => Head::Constant(constant),
            TermKind::Global(symbol) => match self.names.meaning(symbol) {
                Meaning::NonTerminal(nonterminal) => Head::NonTerminal(nonterminal),
                Meaning::Terminal(terminal) => Head::Terminal(terminal),
                Meaning::Constructor(domain, index) => self.matching.constructor(domain, index),
            },
            TermKind::Case(parts) if is_ground || (tail && head_term == term) => {
                self.visit_case(head_term, file.parts(parts), tail);
                Head::Case
            }
            TermKind::Case(_) | TermKind::Fun { .. } => self.lift_out(head_term, origin),
            TermKind::Apply(_) | TermKind::Keyword => unreachable!("neither is a head"),
        };
        if self.tasks.len() == slot {
            self.build(head, head_term, term, base, tail);
        } else {
            self.tasks.insert(slot, Task::Build { head, head_term, term, base, tail });
        }
    }

    /// A case has a branch for each constructor, and gets one for each constant that those became.
    fn visit_case(&mut self, case: TermId, parts: &[TermId], tail: bool) {
        let branch = |index: u32| Task::Visit { term: parts[1 + index as usize], tail };
        match self.matching.constants_of(&self.builder.scheme, self.sorting.terms[parts[0]]) {
            Some(constants) => self.tasks.extend(constants.rev().map(|constant| match constant {
                Constant::Class(index) => branch(index),
                Constant::Failure(culprit) => Task::Fail { case, culprit },
            })),
            None => self.tasks.extend((0..parts.len() as u32 - 1).rev().map(branch)),
        }
        self.tasks.push(Task::Visit { term: parts[0], tail: false });
    }

    fn build(&mut self, head: Head, head_term: TermId, term: TermId, base: usize, tail: bool) {
        let (head_span, span) = (self.file.terms[head_term].span, self.file.terms[term].span);
        let mut sort = self.sorting.terms[term];
        if tail {
            sort = self.builder.scheme.sorts.result(sort);
            for &(position, sort) in self.unwritten.iter().filter(|_| head != Head::Case) {
                self.builder.leaf(Head::Param(position), sort, span);
            }
        }
        self.builder.node(head, base, sort, head_span, span);
    }

    /// Makes a non-terminal of a function, and pushes its free variables as the first arguments.
    fn lift_out(&mut self, function: TermId, origin: NonTerminalId) -> Head {
        let (captured, span) = (self.free_variables(function), self.file.terms[function].span);
        for &binder in &captured {
            self.builder.leaf(
                Head::Param(self.positions[binder]),
                self.sorting.binders[binder],
                self.file.binders[binder].span,
            );
        }
        let params = captured.iter().map(|&binder| self.sorting.binders[binder]);
        let owner = self.builder.helper(origin, params, self.sorting.terms[function], span);
        self.jobs.push_back(Job {
            owner,
            origin,
            captured,
            params: Run::default(),
            body: function,
            span,
        });
        Head::NonTerminal(owner)
    }

    fn free_variables(&mut self, function: TermId) -> Vec<BinderId> {
        let file = self.file;
        let start = file.terms[function].span.start;
        let subterms = Run::between(file.terms[function].first.index(), function.index());
        self.scanned += subterms.len as usize;
        let mut free: Vec<BinderId> = (subterms.ids::<TermId>())
            .filter_map(|term| match file.terms[term].kind {
                TermKind::Variable(binder) if file.binders[binder].span.start < start => {
                    Some(binder)
                }
                _ => None,
            })
            .collect();
        free.sort_unstable();
        free.dedup();
        free
    }
}
