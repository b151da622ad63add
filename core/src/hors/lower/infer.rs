//! Sort inference: every name has one simple sort, by the kinding rules of the traversal paper.

use super::finish::{Sorting, finish};
use super::names::{Meaning, Names};
use super::unify::{Data, Form, Open, Unifier};
use crate::hors::scheme::Scheme;
use crate::hors::sort::{Domain, DomainId, Sorts};
use crate::hors::syntax::{BinderId, File, Name, Pattern, Rule, TermId, TermKind};
use crate::ids::{Run, Table};
use crate::source::{Fault, Span, plural, quoted};

type Inferred<T> = Result<T, Box<Fault>>;

const ONE_SORT: &str = "each name has one sort in the whole scheme; to use a function at two \
                        sorts, make a copy of it";

struct Inference<'a> {
    file: &'a File<'a>,
    names: &'a Names,
    unifier: Unifier,
    open: Sorting<Open>,
    tree: Open,
    domains: Table<DomainId, Open>,
}

/// Stops at the first error, since one wrong sort spreads to all that use it.
pub fn infer(file: &File, names: &Names) -> Result<Sorting, Vec<Fault>> {
    let mut inference = Inference::new(file, names);
    let outcome = file.rules.iter().try_for_each(|rule| inference.rule(rule));
    let Inference { unifier, open, .. } = inference;
    finish(file, names, unifier, &open, outcome.err()).map_err(|fault| vec![*fault])
}

impl<'a> Inference<'a> {
    fn new(file: &'a File<'a>, names: &'a Names) -> Self {
        let mut unifier = Unifier::default();
        let tree = unifier.add(Form::Tree);
        let domains: Table<DomainId, Open> = (file.data.iter())
            .map(|declaration| {
                let (name, size) = (
                    file.spelling(declaration.name).to_owned(),
                    declaration.constructors.len() as u32,
                );
                let declared =
                    Some(unifier.sorts.domains.push(Domain { name, size, constants: Vec::new() }));
                unifier.add_data(Data { declared, ..Data::default() })
            })
            .collect();
        let mut constructors = Table::default();
        for (domain, all) in names.fields.iter() {
            let sort = |fields: &Vec<DomainId>| {
                fields.iter().rfold(domains[domain], |to, &field| {
                    unifier.add(Form::Arrow(domains[field], to))
                })
            };
            constructors.push(all.iter().map(sort).collect());
        }
        let terminals = (names.terminals.values())
            .map(|terminal| match terminal.rank {
                Some((arity, _)) => {
                    (0..arity).fold(tree, |to, _| unifier.add(Form::Arrow(tree, to)))
                }
                None => unifier.add(Form::Unknown),
            })
            .collect();
        let mut nonterminals: Table<_, _> =
            names.nonterminals.ids().map(|_| unifier.add(Form::Unknown)).collect();
        nonterminals[Scheme::START] = tree;
        let binders = Table::filled(file.binders.len(), tree);
        let terms = Table::filled(file.terms.len(), tree);
        let open = Sorting {
            sorts: Sorts::default(),
            nonterminals,
            terminals,
            constructors,
            binders,
            terms,
        };
        let mut inference = Inference { file, names, unifier, open, tree, domains };
        inference.declare_binders();
        inference
    }

    /// A rule's own parameters get their sorts from its head; those of a `_fun` start unknown.
    fn declare_binders(&mut self) {
        for term in self.file.terms.values() {
            if let TermKind::Fun { params, .. } = term.kind {
                for binder in params.ids::<BinderId>() {
                    self.open.binders[binder] = self.unifier.add(Form::Unknown);
                }
            }
        }
    }

    fn rule(&mut self, rule: &Rule) -> Inferred<()> {
        let head = quoted_later(self.file, rule.head);
        let is_start = rule.head.symbol == self.file.rules[0].head.symbol;
        let whole = self.global(self.names.meaning(rule.head.symbol));
        let mut result = whole;
        let plain = rule.params.ids().map(Pattern::Bind).filter(|_| rule.patterns.is_empty());
        for (taken, pattern) in plain.chain(rule.patterns.iter().cloned()).enumerate() {
            let Ok((param, rest)) = self.unifier.as_arrow(result) else {
                let span = self.span(&pattern);
                if is_start {
                    let hint =
                        "the first rule's head is the start; put a rule such as `S -> …` first";
                    return Err(Fault::error(
                        span,
                        format!("the start symbol {} has a parameter", head()),
                        hint,
                    )
                    .into());
                }
                let has = if rule.patterns.is_empty() {
                    rule.params.len as usize
                } else {
                    rule.patterns.len()
                };
                let (has, used) = (plural(has, "parameter"), plural(taken, "argument"));
                let message =
                    format!("this rule gives {} {has}, but it is used with {used}", head());
                let hint =
                    format!("by its earlier uses it has the sort `{}`", self.unifier.show(whole));
                return Err(Fault::error(span, message, hint).into());
            };
            self.pattern(&pattern, param)?;
            result = rest;
        }
        for term in rule.terms.ids() {
            self.open.terms[term] = self.term(term)?;
        }
        let hint = if is_start {
            "the start symbol makes the tree; is an argument missing?"
        } else {
            ONE_SORT
        };
        self.require(rule.body(), result, || format!("the body of {}", head()), hint)
    }

    fn span(&self, pattern: &Pattern) -> Span {
        match *pattern {
            Pattern::Bind(binder) => self.file.binders[binder].span,
            Pattern::Number(_, span) | Pattern::Constructor(.., span) => span,
        }
    }

    fn pattern(&mut self, pattern: &Pattern, sort: Open) -> Inferred<()> {
        let found = match *pattern {
            Pattern::Bind(binder) => {
                self.open.binders[binder] = sort;
                return Ok(());
            }
            Pattern::Number(number, span) => {
                self.unifier.add_data(Data { largest: Some((number, span)), ..Data::default() })
            }
            Pattern::Constructor(name, ref fields, _) => {
                let (domain, index) = self.names.constructor(name.symbol);
                for (field, &of) in fields.iter().zip(&self.names.fields[domain][index as usize]) {
                    self.pattern(field, self.domains[of])?;
                }
                self.domains[domain]
            }
        };
        self.unifier.unify(sort, found).map_err(|_| {
            let (found, sort) = (self.unifier.show(found), self.unifier.show(sort));
            let message =
                format!("this pattern has the sort `{found}`, but what it matches has `{sort}`");
            Fault::error(self.span(pattern), message, ONE_SORT).into()
        })
    }

    fn global(&self, meaning: Meaning) -> Open {
        match meaning {
            Meaning::NonTerminal(nonterminal) => self.open.nonterminals[nonterminal],
            Meaning::Terminal(terminal) => self.open.terminals[terminal],
            Meaning::Constructor(domain, index) => self.open.constructors[domain][index as usize],
        }
    }

    fn term(&mut self, term: TermId) -> Inferred<Open> {
        let span = self.file.terms[term].span;
        Ok(match self.file.terms[term].kind {
            TermKind::Keyword => self.tree,
            TermKind::Variable(binder) => self.open.binders[binder],
            TermKind::Global(symbol) => self.global(self.names.meaning(symbol)),
            TermKind::Number(number) => {
                self.unifier.add_data(Data { largest: Some((number, span)), ..Data::default() })
            }
            TermKind::Fun { params, body } => {
                params.ids::<BinderId>().rfold(self.open.terms[body], |result, binder| {
                    self.unifier.add(Form::Arrow(self.open.binders[binder], result))
                })
            }
            TermKind::Apply(parts) => self.application(parts)?,
            TermKind::Case(parts) => self.case(parts, span)?,
        })
    }

    fn application(&mut self, parts: Run) -> Inferred<Open> {
        let file = self.file;
        let (head, args) = (file.parts(parts)[0], &file.parts(parts)[1..]);
        let mut result = self.open.terms[head];
        for (taken, &arg) in args.iter().enumerate() {
            let Ok((param, rest)) = self.unifier.as_arrow(result) else {
                return Err(self.too_many_arguments(head, args, taken).into());
            };
            let place = || format!("argument {} of {}", taken + 1, quoted(file.excerpt(head)));
            self.require(arg, param, place, ONE_SORT)?;
            result = rest;
        }
        Ok(result)
    }

    fn case(&mut self, parts: Run, span: Span) -> Inferred<Open> {
        let (scrutinee, branches) = (self.file.parts(parts)[0], &self.file.parts(parts)[1..]);
        let count = Some((branches.len() as u32, span));
        let data =
            self.unifier.add_data(Data { narrowest: count, widest: count, ..Data::default() });
        let hint = "a case looks at data: a number, a declared constant, or a term that gives one";
        self.require(scrutinee, data, || "the scrutinee of a case".to_owned(), hint)?;
        let result = self.open.terms[branches[0]];
        for &branch in &branches[1..] {
            let hint = "all branches of a case have the sort of the first";
            self.require(branch, result, || "a branch of this case".to_owned(), hint)?;
        }
        Ok(result)
    }

    #[inline]
    fn require(
        &mut self,
        term: TermId,
        sort: Open,
        place: impl Fn() -> String,
        hint: &str,
    ) -> Inferred<()> {
        let found = self.open.terms[term];
        if self.unifier.unify(sort, found).is_ok() {
            return Ok(());
        }
        let hint = match (self.unifier.form(found), self.unifier.form(sort)) {
            (Form::Arrow(..), Form::Tree | Form::Data(_)) => {
                "it is a function: is an argument missing?"
            }
            (Form::Data(_), Form::Tree) => {
                "data is no part of the tree; turn it into one with a case"
            }
            _ => hint,
        };
        let (subject, found) = (quoted(self.file.excerpt(term)), self.unifier.show(found));
        let (place, sort) = (place(), self.unifier.show(sort));
        let message = format!("{subject} has the sort `{found}`, but {place} needs `{sort}`");
        let mut fault = Fault::error(self.file.terms[term].span, message, hint);
        if let Some((arity, span)) = self.rank_of_head(term) {
            fault = fault.with(span, format!("the automaton gives it {}", plural(arity, "child")));
        }
        Err(fault.into())
    }

    fn too_many_arguments(&self, head: TermId, args: &[TermId], taken: usize) -> Fault {
        let span = self.file.terms[args[taken]].span;
        let (subject, takes) = (quoted(self.file.excerpt(head)), plural(taken, "argument"));
        let message = format!("{subject} takes {takes}, but is given {}", args.len());
        if let TermKind::Case(parts) = self.file.terms[head].kind {
            let message = format!(
                "this comes after the {} of a case",
                plural(parts.len as usize - 1, "branch")
            );
            return Fault::error(
                span,
                message,
                "correct the number after `_case`, or add brackets",
            );
        }
        let sort = self.unifier.show(self.open.terms[head]);
        let fault =
            Fault::error(span, message, format!("its sort is `{sort}`; are brackets missing?"));
        match self.rank_of_head(head) {
            Some((arity, span)) => {
                fault.with(span, format!("the automaton gives it {}", plural(arity, "child")))
            }
            None => fault,
        }
    }

    fn rank_of_head(&self, term: TermId) -> Option<(usize, Span)> {
        let head = match self.file.terms[term].kind {
            TermKind::Apply(parts) => self.file.parts(parts)[0],
            _ => term,
        };
        let TermKind::Global(symbol) = self.file.terms[head].kind else { return None };
        let Meaning::Terminal(terminal) = self.names.meaning(symbol) else { return None };
        self.names.terminals[terminal].rank.map(|(arity, span)| (arity as usize, span))
    }
}

/// Most rules have no error, so their name is quoted only on demand.
fn quoted_later<'a>(file: &'a File<'a>, name: Name) -> impl Fn() -> String + 'a {
    move || quoted(file.spelling(name))
}
