//! Lambda lifting and η-expansion.
//!
//! Each `_fun`, and each case whose branches are functions, becomes a non-terminal that takes its
//! free variables first. Those in the rules of `F` are named `F#1`, `F#2` and so on; certificates
//! use these names.

use std::collections::VecDeque;

use super::finish::Sorting;
use super::names::{Meaning, Names};
use crate::hors::limits;
use crate::hors::scheme::{Head, Node, NodeId, NonTerminal, NonTerminalId, Rule, Scheme, Terminal};
use crate::hors::sort::{Sort, SortId};
use crate::hors::syntax::{self, BinderId, File, TermId, TermKind};
use crate::ids::{Id, Run, Table};
use crate::source::{Fault, Span};

pub fn lift(file: &File, names: &Names, mut sorting: Sorting) -> Result<Scheme, Box<Fault>> {
    let scheme = Scheme {
        nonterminals: (names.nonterminals.iter())
            .map(|(id, &name)| NonTerminal {
                name: file.spelling(name).to_owned(),
                sort: sorting.nonterminals[id],
                rules: Run::default(),
                span: name.span,
            })
            .collect(),
        terminals: (names.terminals.iter())
            .map(|(id, terminal)| Terminal {
                name: file.spelling(terminal.name).to_owned(),
                arity: sorting.sorts.arity(sorting.terminals[id]),
            })
            .collect(),
        most_constants: sorting.sorts.domains.values().map(|domain| domain.size).max().unwrap_or(0),
        sorts: std::mem::take(&mut sorting.sorts),
        written_rules: file.rules.len() as u32,
        ..Scheme::default()
    };
    let job = |rule: &syntax::Rule| {
        let Meaning::NonTerminal(owner) = names.meaning(rule.head.symbol) else {
            unreachable!("a rule's head is a non-terminal")
        };
        let (params, body, span) = (rule.params, rule.body(), rule.span);
        Job { owner, origin: owner, captured: Vec::new(), params, body, span }
    };
    let mut jobs: Vec<Job> = file.rules.iter().map(job).collect();
    jobs.sort_by_key(|job| job.owner);
    let mut lifter = Lifter {
        file,
        names,
        lifted: Table::filled(scheme.nonterminals.len(), 0),
        scheme,
        sorting,
        jobs: jobs.into(),
        positions: Table::filled(file.binders.len(), 0),
        unwritten: Vec::new(),
        tasks: Vec::new(),
        results: Vec::new(),
        scanned: 0,
    };
    while let Some(job) = lifter.jobs.pop_front() {
        lifter.rule(&job)?;
    }
    Ok(lifter.scheme)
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
    /// The results from `base` on are the arguments.
    Build { head: Head, head_term: TermId, term: TermId, base: usize, tail: bool },
}

struct Lifter<'a> {
    file: &'a File<'a>,
    names: &'a Names,
    sorting: Sorting,
    scheme: Scheme,
    jobs: VecDeque<Job>,
    /// How many non-terminals were lifted out of each written one.
    lifted: Table<NonTerminalId, u32>,
    /// The position of each binder among the parameters of the rule being made.
    positions: Table<BinderId, u32>,
    unwritten: Vec<(u32, SortId)>,
    tasks: Vec<Task>,
    results: Vec<NodeId>,
    /// Terms searched for free variables. Nested `_fun`s are searched again at each level.
    scanned: usize,
}

impl Lifter<'_> {
    fn rule(&mut self, job: &Job) -> Result<(), Box<Fault>> {
        let (params, body) = self.parameters(job);
        let first = self.scheme.nodes.len();
        self.tasks.push(Task::Visit { term: body, tail: true });
        while let Some(task) = self.tasks.pop() {
            match task {
                Task::Visit { term, tail } => self.visit(term, tail, job.origin),
                Task::Build { head, head_term, term, base, tail } => {
                    self.build(head, head_term, term, base, tail);
                }
            }
            if self.scheme.nodes.len() + self.scanned > limits::NODES {
                let span = self.scheme.nonterminals[job.origin].span;
                let message = format!("the scheme grows past {} nodes here", limits::NODES);
                let hint = "give deeply nested `_fun`s rules of their own, or split the problem";
                return Err(Fault::error(span, message, hint).into());
            }
        }
        self.results.clear();
        let nodes = Run::between(first, self.scheme.nodes.len());
        let rule = self.scheme.rules.push(Rule { params, nodes, span: job.span });
        let rules = &mut self.scheme.nonterminals[job.owner].rules;
        *rules = Run { start: rule.0 - rules.len, len: rules.len + 1 };
        Ok(())
    }

    /// Lists the rule's parameters, with those of any `_fun` that is its body, and finds the body.
    fn parameters(&mut self, job: &Job) -> (Run, TermId) {
        let first = self.scheme.parameters.len();
        let mut bind = |binder: BinderId| {
            self.positions[binder] = (self.scheme.parameters.len() - first) as u32;
            self.scheme.parameters.push(self.file.binders[binder].span);
        };
        job.captured.iter().copied().chain(job.params.ids()).for_each(&mut bind);
        let mut body = job.body;
        while let TermKind::Fun { params, body: inner } = self.file.terms[body].kind {
            params.ids().for_each(&mut bind);
            body = inner;
        }
        let written = (self.scheme.parameters.len() - first) as u32;
        self.unwritten.clear();
        self.unwritten.extend((written..).zip(self.scheme.sorts.params(self.sorting.terms[body])));
        self.scheme.parameters.extend(self.unwritten.iter().map(|_| Span::default()));
        (Run::between(first, self.scheme.parameters.len()), body)
    }

    fn visit(&mut self, term: TermId, tail: bool, origin: NonTerminalId) {
        let file = self.file;
        let (base, slot) = (self.results.len(), self.tasks.len());
        let mut head_term = term;
        while let TermKind::Apply(parts) = file.terms[head_term].kind {
            let args = file.parts(parts)[1..].iter().rev();
            self.tasks.extend(args.map(|&term| Task::Visit { term, tail: false }));
            head_term = file.parts(parts)[0];
        }
        let is_ground = self.scheme.sorts.arity(self.sorting.terms[head_term]) == 0;
        let head = match file.terms[head_term].kind {
            TermKind::Variable(binder) => Head::Param(self.positions[binder]),
            TermKind::Number(constant) => Head::Constant(constant),
            TermKind::Global(symbol) => match self.names.meaning(symbol) {
                Meaning::NonTerminal(nonterminal) => Head::NonTerminal(nonterminal),
                Meaning::Terminal(terminal) => Head::Terminal(terminal),
                Meaning::Constant(_, constant) => Head::Constant(constant),
            },
            TermKind::Case(parts) if is_ground || (tail && head_term == term) => {
                let parts = file.parts(parts).iter().enumerate().rev();
                self.tasks
                    .extend(parts.map(|(i, &term)| Task::Visit { term, tail: tail && i > 0 }));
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

    fn build(&mut self, head: Head, head_term: TermId, term: TermId, base: usize, tail: bool) {
        let (head_span, span) = (self.file.terms[head_term].span, self.file.terms[term].span);
        let mut sort = self.sorting.terms[term];
        if tail {
            sort = self.scheme.sorts.result(sort);
            for index in 0..if head == Head::Case { 0 } else { self.unwritten.len() } {
                self.push_parameter(self.unwritten[index].0, self.unwritten[index].1, span);
            }
        }
        let args = Run::append(&mut self.scheme.arguments, self.results.drain(base..));
        if head == Head::Case {
            self.scheme.most_constants = self.scheme.most_constants.max(args.len - 1);
        }
        self.results.push(self.scheme.nodes.push(Node { head, args, sort, head_span, span }));
    }

    fn push_parameter(&mut self, position: u32, sort: SortId, span: Span) {
        let (head, args) = (Head::Param(position), Run::default());
        self.results.push(self.scheme.nodes.push(Node { head, args, sort, head_span: span, span }));
    }

    /// Makes a non-terminal of a function, and pushes its free variables as the first arguments.
    fn lift_out(&mut self, function: TermId, origin: NonTerminalId) -> Head {
        let (file, span) = (self.file, self.file.terms[function].span);
        let captured = self.free_variables(function);
        let sort = captured.iter().rfold(self.sorting.terms[function], |result, &binder| {
            self.scheme.sorts.add(Sort::Arrow(self.sorting.binders[binder], result))
        });
        for &binder in &captured {
            let name = file.binders[binder].span;
            self.push_parameter(self.positions[binder], self.sorting.binders[binder], name);
        }
        self.lifted[origin] += 1;
        let name = format!("{}#{}", self.scheme.nonterminals[origin].name, self.lifted[origin]);
        let owner =
            self.scheme.nonterminals.push(NonTerminal { name, sort, rules: Run::default(), span });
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
