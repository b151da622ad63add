//! The typing rules of Figures 7 to 9, in direct style, with tuples and Booleans.
//!
//! They are applied to types whose predicates are still unknown, and leave each use of (Sb) as an
//! obligation. They search for nothing. A proof trusts them, so they must not import from `search`.

mod arithmetic;
mod definitions;
pub mod obligations;
mod types;

use std::collections::VecDeque;
use std::ops::Range;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};
use serde::{Deserialize, Serialize};

use super::formula::{Op, Term, Var};
use crate::ids::Table;
use crate::programs::simple::{Kind, Simple, Statement, TermId, Type, TypeId, VarId};
use crate::source::Span;
use definitions::{Body, Definition};
use obligations::{Atom, Clause, Obligations, Premise, Role};
use types::{Goal, Owner, Value, terms};

/// The most premises, variables and so on that the obligations may have in all.
const LARGEST: usize = 1_000_000;
/// How deep a type may nest. The rules recurse on types.
const DEEPEST_TYPE: usize = 60;

/// What a derivation may choose before any predicate.
#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
pub struct Layout {
    /// How many stand before each function parameter.
    pub extra_parameters: usize,
    /// How many stand before each function that is returned.
    pub extra_results: usize,
    /// Functions get further types until their copies have so many terms.
    pub most_copied: usize,
}

pub struct TooLarge;

type Ruled<T> = Result<T, TooLarge>;

#[derive(Clone)]
enum Binding {
    Value(Value),
    /// A definition, and one of its members.
    Defined(usize, usize),
}

type Environment = FxHashMap<VarId, Binding>;

struct Rules<'a> {
    program: &'a Simple,
    layout: Layout,
    out: Obligations,
    has_functions: Table<TypeId, bool>,
    /// The types at which some function takes its last argument.
    acting: FxHashSet<TypeId>,
    definitions: Vec<Definition>,
    bodies: VecDeque<Body>,
    copied: usize,
    size: usize,
    /// Γ in the body at hand: its variables, its integers by name, and ⟦Γ⟧.
    environment: Environment,
    integers: Vec<Var>,
    premises: Vec<Premise>,
    own: usize,
}

/// One branch of an `if`: what it adds to Γ, and its value unless it never gives one.
struct Branch {
    condition: Term,
    premises: Vec<Premise>,
    value: Option<Value>,
    span: Span,
}

/// The program has no lists, and no free variables.
pub fn obligations(program: &Simple, layout: Layout) -> Ruled<Obligations> {
    let (mut has_functions, mut depths) =
        (Table::<TypeId, bool>::default(), Table::<TypeId, usize>::default());
    for (id, ty) in program.types.all.iter() {
        let parts = program.types.parts(id);
        has_functions
            .push(matches!(ty, Type::Arrow(..)) || parts.iter().any(|&part| has_functions[part]));
        depths.push(1 + parts.iter().map(|&part| depths[part]).max().unwrap_or(0));
    }
    if depths.values().any(|&depth| depth > DEEPEST_TYPE)
        || layout.extra_parameters.max(layout.extra_results) > DEEPEST_TYPE
    {
        return Err(TooLarge);
    }
    let acting = program.terms.values().filter_map(|term| match &term.kind {
        Kind::Fun(params, _) => Some(program.types.result(term.ty, params.len() - 1)),
        _ => None,
    });
    let mut rules = Rules {
        program,
        layout,
        out: Obligations::default(),
        has_functions,
        acting: acting.collect(),
        definitions: Vec::new(),
        bodies: VecDeque::new(),
        copied: 0,
        size: 0,
        environment: Environment::default(),
        integers: Vec::new(),
        premises: Vec::new(),
        own: 0,
    };
    rules.tail(program.main, None)?;
    while let Some(body) = rules.bodies.pop_front() {
        rules.body(body)?;
    }
    Ok(rules.out)
}

impl Rules<'_> {
    fn grow(&mut self, amount: usize) -> Ruled<()> {
        self.size += amount;
        if self.size > LARGEST { Err(TooLarge) } else { Ok(()) }
    }

    fn assume(&mut self, fact: Term) {
        self.premises.extend((fact != Term::Bool(true)).then_some(Premise::Fact(fact)));
    }

    /// (Sb)
    fn oblige(
        &mut self,
        head: Option<Atom>,
        own: usize,
        repeated: Range<usize>,
        span: Span,
    ) -> Ruled<()> {
        let size = self
            .premises
            .iter()
            .map(|premise| 1 + premise.atom().map_or(0, |atom| atom.args.len()))
            .sum::<usize>();
        self.out.clauses.push(Clause {
            premises: self.premises.clone(),
            head,
            own,
            repeated,
            span,
        });
        self.grow(1 + size)
    }

    fn atomic(&mut self, term: Term) -> Term {
        if !matches!(term, Term::Apply(..)) {
            return term;
        }
        let var = self.var(self.out.is_bool(&term));
        self.assume(Term::from(var).equals(term));
        var.into()
    }

    fn stored(&mut self, value: Value) -> Value {
        match value {
            Value::Base(term) => Value::Base(self.atomic(term)),
            Value::Tuple(parts) => {
                Value::Tuple(parts.into_iter().map(|part| self.stored(part)).collect())
            }
            function => function,
        }
    }

    /// (Let)
    fn bind(&mut self, variable: VarId, value: Value) {
        let (value, written) = (self.stored(value), &self.program.variables[variable]);
        if let Value::Base(Term::Var(var)) = value
            && written.span != Span::default()
            && self.out.vars[var].name.is_none()
        {
            self.out.vars[var].name = Some(Rc::clone(&written.name));
            self.integers.extend(Some(var).filter(|&var| !self.out.vars[var].is_bool));
        }
        self.environment.insert(variable, Binding::Value(value));
    }

    /// Returns false if one of them never gives a value.
    fn statements(&mut self, statements: &[Statement]) -> Ruled<bool> {
        for statement in statements {
            match *statement {
                Statement::LetRec(ref all) => {
                    _ = self.define(
                        all.iter().map(|&(name, function)| (Some(name), function)).collect(),
                        true,
                    )?
                }
                Statement::Let(name, value) => match self.program.terms[value].kind {
                    Kind::Fun(..) => _ = self.define(vec![(Some(name), value)], false)?,
                    Kind::Variable(other)
                        if matches!(self.environment[&other], Binding::Defined(..)) =>
                    {
                        _ = self.environment.insert(name, self.environment[&other].clone())
                    }
                    _ => match self.term(value)? {
                        Some(value) => self.bind(name, value),
                        None => return Ok(false),
                    },
                },
            }
        }
        Ok(true)
    }

    /// Checks a term against a type. The entry may give anything.
    fn tail(&mut self, id: TermId, goal: Option<&Goal>) -> Ruled<()> {
        let term = &self.program.terms[id];
        match &term.kind {
            Kind::Block(statements, result) => match self.statements(statements)? {
                true => self.tail(*result, goal),
                false => Ok(()),
            },
            Kind::If([condition, yes, no]) => {
                let Some(condition) = self.base(*condition)? else { return Ok(()) };
                for (condition, branch) in [(condition.clone(), *yes), (condition.negated(), *no)] {
                    self.branch(condition, branch, |rules| {
                        rules.tail(branch, goal).map(|()| None)
                    })?;
                }
                Ok(())
            }
            _ => self
                .term(id)?
                .zip(goal)
                .map_or(Ok(()), |(value, goal)| self.give(&value, goal, term.span)),
        }
    }

    fn branch(
        &mut self,
        condition: Term,
        term: TermId,
        rule: impl FnOnce(&mut Self) -> Ruled<Option<Value>>,
    ) -> Ruled<Branch> {
        let (outside, integers) = (self.premises.len(), self.integers.len());
        self.premises.push(Premise::Fact(condition.clone()));
        let value = if condition == Term::Bool(false) { None } else { rule(self)? };
        self.integers.truncate(integers);
        Ok(Branch {
            condition,
            premises: self.premises.split_off(outside),
            value,
            span: self.program.terms[term].span,
        })
    }

    fn base(&mut self, id: TermId) -> Ruled<Option<Term>> {
        Ok(self.term(id)?.map(|value| value.terms().remove(0)))
    }

    fn each(&mut self, terms: &[TermId]) -> Ruled<Option<Vec<Value>>> {
        terms
            .iter()
            .map(|&term| self.term(term).transpose())
            .collect::<Option<Ruled<_>>>()
            .transpose()
    }

    /// The term's value, unless it never gives one.
    fn term(&mut self, id: TermId) -> Ruled<Option<Value>> {
        let term = &self.program.terms[id];
        Ok(match &term.kind {
            Kind::Bool(value) => Some(Value::Base(Term::Bool(*value))),
            Kind::Int(value) => Some(Value::Base(Term::Int(*value))),
            Kind::Variable(variable) => Some(match self.environment[variable].clone() {
                Binding::Value(value) => self.grow(value.parts().len()).map(|()| value)?,
                Binding::Defined(definition, member) => self.use_of(definition, member)?,
            }),
            Kind::Fun(..) => Some(
                self.define(vec![(None, id)], false)
                    .and_then(|definition| self.use_of(definition, 0))?,
            ),
            Kind::Apply(..) => self.application(&term.kind.children(), term.span)?,
            Kind::Primitive(primitive, operands) => self.each(operands)?.map(|operands| {
                Value::Base(self.primitive(*primitive, &Value::Tuple(operands).terms()))
            }),
            Kind::If(parts) => self.conditional(id, *parts)?,
            Kind::Tuple(parts) => self.each(parts)?.map(Value::Tuple),
            Kind::Project(index, tuple) => self.term(*tuple)?.map(|tuple| match tuple {
                Value::Tuple(mut parts) => parts.swap_remove(*index as usize),
                _ => unreachable!("only a tuple has parts"),
            }),
            Kind::Block(statements, result) => {
                self.statements(statements)?.then(|| self.term(*result)).transpose()?.flatten()
            }
            Kind::Fail => self.oblige(None, self.own, 0..0, term.span).map(|()| None)?,
            Kind::Diverge => None,
            Kind::Exceptional(_) => unreachable!("exceptions have been encoded"),
        })
    }

    fn application(&mut self, parts: &[TermId], span: Span) -> Ruled<Option<Value>> {
        let Some(values) = self.each(parts)? else { return Ok(None) };
        let apply = |function: Value, (argument, &written): (&Value, &TermId)| {
            let Value::Function(function) = function else {
                unreachable!("only a function is applied")
            };
            let extras = self.instantiate(
                self.out.arrows[function.arrow].extras.len(),
                argument,
                self.program.terms[written].span,
            );
            self.apply(&function, &extras, argument, span)
        };
        values[1..].iter().zip(&parts[1..]).try_fold(values[0].clone(), apply).map(Some)
    }

    /// (If), where its value is used. Branches that only compute need no predicate for their type.
    fn conditional(
        &mut self,
        id: TermId,
        [condition, yes, no]: [TermId; 3],
    ) -> Ruled<Option<Value>> {
        let Some(condition) = self.base(condition)? else { return Ok(None) };
        let first = self.branch(condition.clone(), yes, |rules| rules.term(yes))?;
        let second = self.branch(condition.negated(), no, |rules| rules.term(no))?;
        let is_pure = |branch: &Branch| {
            branch.premises.iter().all(|premise| matches!(premise, Premise::Fact(_)))
        };
        match (&first.value, &second.value) {
            (Some(this), Some(that))
                if is_pure(&first)
                    && is_pure(&second)
                    && !self.has_function(self.program.ty(id)) =>
            {
                for branch in [&first, &second] {
                    let facts = self.out.facts(&branch.premises[1..], &Table::default());
                    self.assume(branch.condition.clone().implies(facts));
                }
                Ok(Some(self.merged(&first.condition, this, that)))
            }
            (Some(_), Some(_)) => self.join(id, [first, second]).map(Some),
            _ => {
                let only = if first.value.is_some() { first } else { second };
                self.premises.extend(only.premises);
                Ok(only.value)
            }
        }
    }

    fn merged(&mut self, condition: &Term, this: &Value, that: &Value) -> Value {
        let (this, that) = match (this, that) {
            (Value::Tuple(these), Value::Tuple(those)) => {
                let condition = if these.len() > 1 {
                    self.atomic(condition.clone())
                } else {
                    condition.clone()
                };
                return Value::Tuple(
                    these
                        .iter()
                        .zip(those)
                        .map(|(this, that)| self.merged(&condition, this, that))
                        .collect(),
                );
            }
            (Value::Base(this), Value::Base(that)) => (this.clone(), that.clone()),
            _ => unreachable!("the branches have one type, with no function in it"),
        };
        Value::Base(match (this, that) {
            (this, that) if this == that => this,
            (this, Term::Bool(false)) => Term::all([condition.clone(), this]),
            (Term::Bool(true), that) => Term::any([condition.clone(), that]),
            (this, that) if self.out.is_bool(&this) => Op::Ite.of([condition.clone(), this, that]),
            (this, that) => {
                let result = Term::from(self.var(false));
                self.assume(Op::Ite.of([
                    condition.clone(),
                    result.clone().equals(this),
                    result.clone().equals(that),
                ]));
                result
            }
        })
    }

    /// The `if` gets a type of its own, over all that it uses.
    fn join(&mut self, id: TermId, branches: [Branch; 2]) -> Ruled<Value> {
        let (_, mut vars, captured) =
            self.used_by([self.program.terms[id].kind.children()].into_iter().flatten())?;
        branches[0]
            .condition
            .each_var(&mut |var| vars.extend(Some(var).filter(|var| !vars.contains(var))));
        let (scope, name, outside) = (terms(&vars), "if".into(), self.premises.len());
        let owner = Owner { name: &name, span: self.program.terms[id].span };
        let shape = self.shape(self.program.ty(id), &mut vars, &[], owner)?;
        let predicate = self.predicate(vars, Role::Join, owner);
        let goal = Goal {
            shape,
            hidden: 0,
            predicate: Some(predicate),
            scope,
            own: outside,
            repeated: 0..outside,
        };
        for Branch { premises, value, span, .. } in branches {
            self.premises.extend(premises);
            value.iter().try_for_each(|value| self.give(value, &goal, span))?;
            self.premises.truncate(outside);
        }
        let args = [goal.scope, self.copies_of(&goal.shape.vars())].concat();
        let value = Value::of(&goal.shape, &args, &types::distinct(captured.into_iter(), &[]));
        self.premises.push(Premise::Returned(Atom { predicate, args }));
        Ok(value)
    }
}
