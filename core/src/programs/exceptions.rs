//! Encodes `raise` and `try` away, in direct style.
//!
//! A term that may raise gives an *outcome* instead: whether it raised, the exception, and its value.
//! The one of these two that it does not have is a filler. A function gives an outcome only if some
//! function of its type may raise, so the rest of the program stays as it is.

use rustc_hash::{FxHashMap, FxHashSet};

use super::lower::unsupported;
use super::simple::{Exceptional, Kind, Simple, Statement, TermId, Type, TypeId, VarId};
use crate::ids::Table;
use crate::source::{Fault, Span};

const RAISED: usize = 0;
const EXCEPTION: usize = 1;
const VALUE: usize = 2;

type Encoded<T> = Result<T, Box<Fault>>;

struct Encoding<'a> {
    old: &'a Simple,
    out: Simple,
    /// The terms that may raise, and the function types whose calls may.
    raises: FxHashSet<TermId>,
    raising: FxHashSet<TypeId>,
    types: Table<TypeId, TypeId>,
    exception: TypeId,
    most_terms: usize,
}

/// Statements, of which each is skipped once an earlier one has raised. So a long chain stays flat.
#[derive(Default)]
struct Chain {
    statements: Vec<Statement>,
    /// The outcome of the last statement that may raise. It also stands for those before it.
    last: Option<VarId>,
}

pub fn encode(old: Simple) -> Encoded<Simple> {
    let exceptional = old.within(old.main).find_map(|term| match old.terms[term].kind {
        Kind::Exceptional(Exceptional::Raise(raised)) => Some((old.ty(raised), term)),
        Kind::Exceptional(Exceptional::Try(_, caught, _)) => Some((old.variables[caught].ty, term)),
        _ => None,
    });
    let Some((exception, first)) = exceptional else { return Ok(old) };
    let (raises, raising) = effects(&old);
    let out = Simple {
        types: old.types.clone(),
        parameters: old.parameters.clone(),
        exceptions: old.exceptions.clone(),
        ..Simple::default()
    };
    let (types, most_terms) = (Table::default(), 500_000 + 40 * old.terms.len());
    let mut it = Encoding { old: &old, out, raises, raising, types, exception, most_terms };
    it.encode_types();
    if it.types[exception] != exception {
        let construct = "exceptions that carry a function that can raise";
        return Err(unsupported(old.terms[first].span, construct));
    }
    it.out.variables = old.variables.clone();
    it.out.variables.values_mut().for_each(|variable| variable.ty = it.types[variable.ty]);

    let (span, mut statements) = (old.terms[old.main].span, Vec::new());
    let outcome = it.outcome(old.main)?;
    // The definitions stay in the outermost block.
    let outcome = match it.out.terms[outcome].kind.clone() {
        Kind::Block(definitions, result) => {
            statements = definitions;
            result
        }
        _ => outcome,
    };
    let outcome = it.out.name(outcome, &mut statements);
    let uncaught = it.out.add_typed(Kind::Fail, it.types[old.ty(old.main)], span);
    let parts =
        [it.out.project(RAISED, outcome, span), uncaught, it.out.project(VALUE, outcome, span)];
    let result = it.out.add(Kind::If(parts), span);
    it.out.main = it.out.block(statements, result, span);
    it.out.within_limits(it.out.main, most_terms)?;
    Ok(it.out)
}

/// The least sets such that an exception goes from a term to its parent, from a body to its function's
/// type, and from there to every call at that type.
fn effects(program: &Simple) -> (FxHashSet<TermId>, FxHashSet<TypeId>) {
    let (mut parents, mut pending) = (FxHashMap::default(), Vec::new());
    let mut calls: FxHashMap<TypeId, Vec<TermId>> = FxHashMap::default();
    for term in program.within(program.main) {
        let kind = &program.terms[term].kind;
        parents.extend(kind.children().into_iter().map(|child| (child, term)));
        match kind {
            Kind::Exceptional(Exceptional::Raise(_)) => pending.push(term),
            Kind::Apply(function, arguments) => {
                (0..arguments.len()).fold(program.ty(*function), |arrow, _| {
                    calls.entry(arrow).or_default().push(term);
                    program.types.result(arrow, 1)
                });
            }
            _ => {}
        }
    }
    let (mut raises, mut raising) = (FxHashSet::default(), FxHashSet::default());
    while let Some(term) = pending.pop() {
        let (true, Some(&parent)) = (raises.insert(term), parents.get(&term)) else { continue };
        match &program.terms[parent].kind {
            Kind::Exceptional(Exceptional::Try(body, ..)) if *body == term => {}
            Kind::Fun(parameters, _) => {
                let last = program.types.result(program.ty(parent), parameters.len() - 1);
                raising.insert(last);
                pending.extend(calls.remove(&last).unwrap_or_default());
            }
            _ => pending.push(parent),
        }
    }
    (raises, raising)
}

impl Encoding<'_> {
    fn encode_types(&mut self) {
        for (id, ty) in self.old.types.all.iter() {
            let encoded = match ty {
                Type::Bool | Type::Int => ty.clone(),
                Type::Tuple(parts) => Type::Tuple(parts.iter().map(|&it| self.types[it]).collect()),
                Type::List(element) => Type::List(self.types[*element]),
                Type::Arrow(from, to) if self.raising.contains(&id) => {
                    let outcome = Type::Tuple(vec![TypeId::BOOL, self.exception, self.types[*to]]);
                    Type::Arrow(self.types[*from], self.out.types.intern(outcome))
                }
                Type::Arrow(from, to) => Type::Arrow(self.types[*from], self.types[*to]),
            };
            self.types.push(self.out.types.intern(encoded));
        }
    }

    fn returning(&mut self, value: TermId, span: Span) -> TermId {
        let (no, none) =
            (self.out.add(Kind::Bool(false), span), self.out.filler(self.exception, span));
        self.outcome_of([no, none, value], span)
    }

    fn raising(&mut self, exception: TermId, ty: TypeId, span: Span) -> TermId {
        let (yes, none) = (self.out.add(Kind::Bool(true), span), self.out.filler(ty, span));
        self.outcome_of([yes, exception, none], span)
    }

    fn outcome_of(&mut self, parts: [TermId; 3], span: Span) -> TermId {
        let outcome = self.out.add(Kind::Tuple(parts.to_vec()), span);
        let ty = self.out.ty(outcome);
        self.out.outcomes.extend(self.old.types.all.get(ty).is_none().then_some(ty));
        outcome
    }

    /// For a term that cannot raise.
    fn value(&mut self, id: TermId) -> Encoded<TermId> {
        let term = &self.old.terms[id];
        let encoded = match &term.kind {
            Kind::Fun(parameters, body) => self.function(term.ty, parameters, *body, term.span)?,
            Kind::Exceptional(Exceptional::Try(body, caught, handler)) => {
                let handler = self.value(*handler)?;
                self.handle(*body, *caught, handler, Some(VALUE), term.span)?
            }
            kind => {
                let parts = kind.children().into_iter().map(|child| self.value(child));
                let parts = parts.collect::<Encoded<Vec<_>>>()?;
                self.out.add_typed(kind.with_children(parts), self.types[term.ty], term.span)
            }
        };
        self.out.within_limits(encoded, self.most_terms)
    }

    fn function(&mut self, ty: TypeId, all: &[VarId], body: TermId, span: Span) -> Encoded<TermId> {
        let raising: Vec<bool> = (0..all.len())
            .map(|at| self.raising.contains(&self.old.types.result(ty, at)))
            .collect();
        let mut inner =
            if raising[all.len() - 1] { self.outcome(body)? } else { self.value(body)? };
        let mut end = all.len();
        for start in (1..all.len()).rev().filter(|start| raising[start - 1]) {
            let rest = self.out.add(Kind::Fun(all[start..end].to_vec(), inner), span);
            (inner, end) = (self.returning(rest, span), start);
        }
        Ok(self.out.add(Kind::Fun(all[..end].to_vec(), inner), span))
    }

    /// If the body does not raise, this gives a `part` of its outcome, or else the whole.
    fn handle(
        &mut self,
        body: TermId,
        caught: VarId,
        handler: TermId,
        part: Option<usize>,
        span: Span,
    ) -> Encoded<TermId> {
        let (body, mut statements) = (self.outcome(body)?, Vec::new());
        let outcome = self.out.name(body, &mut statements);
        let catch = vec![Statement::Let(caught, self.out.project(EXCEPTION, outcome, span))];
        let normal = match part {
            Some(part) => self.out.project(part, outcome, span),
            None => self.out.variable(outcome, span),
        };
        let parts =
            [self.out.project(RAISED, outcome, span), self.out.block(catch, handler, span), normal];
        let result = self.out.add(Kind::If(parts), span);
        Ok(self.out.block(statements, result, span))
    }

    fn outcome(&mut self, id: TermId) -> Encoded<TermId> {
        let (term, chain) = (&self.old.terms[id], &mut Chain::default());
        let (ty, span) = (self.types[term.ty], term.span);
        let last = match &term.kind {
            _ if !self.raises.contains(&id) => self.value(id).map(|it| self.returning(it, span))?,
            Kind::Exceptional(Exceptional::Raise(exception)) => {
                self.operand(*exception, chain).map(|it| self.raising(it, ty, span))?
            }
            Kind::Exceptional(Exceptional::Try(body, caught, handler)) => {
                let handler = self.outcome(*handler)?;
                self.handle(*body, *caught, handler, None, span)?
            }
            Kind::If([condition, yes, no]) => {
                let parts =
                    [self.operand(*condition, chain)?, self.outcome(*yes)?, self.outcome(*no)?];
                self.out.add(Kind::If(parts), span)
            }
            Kind::Block(statements, result) => {
                statements.iter().try_for_each(|statement| self.statement(statement, chain))?;
                self.outcome(*result)?
            }
            Kind::Apply(function, _) => {
                let operands = self.operands(&term.kind.children(), chain)?;
                self.call(self.old.ty(*function), &operands, chain, span)
            }
            kind => {
                let parts = self.operands(&kind.children(), chain)?;
                let value = self.out.add_typed(kind.with_children(parts), ty, span);
                self.returning(value, span)
            }
        };
        let last = self.unless_raised(chain, last, true);
        let whole = self.out.block(std::mem::take(&mut chain.statements), last, span);
        self.out.within_limits(whole, self.most_terms)
    }

    /// `operands` are the function and its arguments.
    fn call(
        &mut self,
        mut arrow: TypeId,
        operands: &[TermId],
        chain: &mut Chain,
        span: Span,
    ) -> TermId {
        let (mut function, mut given) = (operands[0], Vec::new());
        let mut arguments = operands[1..].iter().peekable();
        while let Some(&argument) = arguments.next() {
            given.push(argument);
            if self.raising.contains(&arrow) {
                let outcome = self.out.add(Kind::Apply(function, std::mem::take(&mut given)), span);
                if arguments.peek().is_none() {
                    return outcome;
                }
                function = self.extend(chain, outcome);
            }
            arrow = self.old.types.result(arrow, 1);
        }
        let value = self.out.add(Kind::Apply(function, given), span);
        self.returning(value, span)
    }

    fn statement(&mut self, statement: &Statement, chain: &mut Chain) -> Encoded<()> {
        let encoded = match statement {
            Statement::Let(variable, value) => {
                let value = self.operand(*value, chain)?;
                Statement::Let(*variable, self.unless_raised(chain, value, false))
            }
            Statement::LetRec(all) => {
                let all = all.iter().map(|&(name, function)| Ok((name, self.value(function)?)));
                Statement::LetRec(all.collect::<Encoded<_>>()?)
            }
        };
        chain.statements.push(encoded);
        Ok(())
    }

    /// An operand is computed in the chain if a later one may raise, to keep their order.
    fn operands(&mut self, all: &[TermId], chain: &mut Chain) -> Encoded<Vec<TermId>> {
        let call_may_split = all.len() > 2;
        let last = all.iter().rposition(|it| call_may_split || self.raises.contains(it));
        let operand = |(index, &old): (usize, &TermId)| {
            let value = self.operand(old, chain)?;
            if Some(index) > last || self.out.is_pure(value) {
                return Ok(value);
            }
            let guarded = self.unless_raised(chain, value, false);
            let variable = self.out.name(guarded, &mut chain.statements);
            Ok(self.out.variable(variable, self.old.terms[old].span))
        };
        all.iter().enumerate().map(operand).collect()
    }

    /// A term for the value, which means nothing if the chain has raised.
    fn operand(&mut self, id: TermId, chain: &mut Chain) -> Encoded<TermId> {
        match self.raises.contains(&id) {
            true => self.outcome(id).map(|outcome| self.extend(chain, outcome)),
            false => self.value(id),
        }
    }

    fn extend(&mut self, chain: &mut Chain, outcome: TermId) -> TermId {
        let (span, outcome) =
            (self.out.terms[outcome].span, self.unless_raised(chain, outcome, true));
        let outcome = self.out.name(outcome, &mut chain.statements);
        chain.last = Some(outcome);
        self.out.project(VALUE, outcome, span)
    }

    /// Once the chain has raised, an outcome is that exception again, and a value is a filler.
    fn unless_raised(&mut self, chain: &Chain, term: TermId, is_outcome: bool) -> TermId {
        let (ty, span) = (self.out.ty(term), self.out.terms[term].span);
        let is_harmless =
            |kind: &Kind| matches!(kind, Kind::Fun(..) | Kind::Variable(_) | Kind::Int(_));
        let kind = match self.out.terms[term].kind {
            Kind::Project(_, tuple) => &self.out.terms[tuple].kind,
            ref kind => kind,
        };
        let Some(last) = chain.last.filter(|_| is_outcome || !is_harmless(kind)) else {
            return term;
        };
        let instead = if is_outcome {
            let exception = self.out.project(EXCEPTION, last, span);
            self.raising(exception, self.out.types.parts(ty)[VALUE], span)
        } else {
            self.out.filler(ty, span)
        };
        let raised = self.out.project(RAISED, last, span);
        self.out.add(Kind::If([raised, instead, term]), span)
    }
}
