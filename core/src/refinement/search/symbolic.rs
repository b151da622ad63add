//! Step 3 of Figure 10, for a counterexample whose own values do not fail: it runs the program with a
//! variable for each choice, and solves for values that turn one test the other way (Godefroid, Klarlund
//! and Sen, PLDI 2005). It only suggests runs, which the interpreter then tries.

use std::collections::VecDeque;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::budget::{Budget, SolverError};
use crate::ml::operators;
use crate::ml::syntax::Literal;
use crate::programs::simple::{Kind, Primitive, Simple, Statement, TermId, VarId};
use crate::refinement::formula::{Op, Term, Var};
use crate::refinement::linear::Linear;
use crate::refinement::smt;

const EFFORT: u64 = 200_000;
/// A run is followed so deep, for so many steps, and through so many tests and choices.
const DEEPEST: usize = 300;
const MOST_STEPS: usize = 10_000;
const MOST_TESTS: usize = 100;

/// A constant comes with the term that it is the value of. Tuples and closures lie in tables.
#[derive(Clone)]
enum Value {
    Int(i64, Rc<Linear>),
    Bool(bool, Term),
    Tuple(usize),
    /// A function that has been given so many of its parameters, and its environment.
    Closure(TermId, usize, usize),
}

enum End {
    Failure,
    Other,
}

/// What a run has taken for granted: the range of a choice, or the outcome of the test of an `if`.
struct Test {
    fact: Term,
    branch: Option<(TermId, bool)>,
}

struct Execution<'a> {
    program: &'a Simple,
    given: &'a [i64],
    choices: Vec<i64>,
    tests: Vec<Test>,
    /// An environment is the index of its innermost binding, from 1.
    bindings: Vec<(VarId, Value, usize)>,
    tuples: Vec<Vec<Value>>,
    steps: usize,
}

/// The choices of a run that seems to fail, found from `start` in at most so many queries.
pub fn failing_choices(
    program: &Simple,
    start: Vec<i64>,
    mut queries: usize,
    budget: &mut Budget,
) -> Result<Option<Vec<i64>>, SolverError> {
    let declarations: String =
        (0..MOST_TESTS as u32).map(|index| format!("(declare-const {} Int)", Var(index))).collect();
    smt::ask(budget, &(smt::afresh(EFFORT) + &declarations))?;
    let (mut covered, mut asked) = (FxHashSet::default(), FxHashMap::<_, usize>::default());
    // Each run with the first of its tests that its parent did not have.
    let mut pending = VecDeque::from([(start, 0)]);
    while let Some((given, first)) = pending.pop_front() {
        let mut run = Execution {
            program,
            given: &given,
            choices: Vec::new(),
            tests: Vec::new(),
            bindings: Vec::new(),
            tuples: Vec::new(),
            steps: 0,
        };
        if let Err(End::Failure) = run.evaluate(program.main, 0, 0) {
            return Ok(Some(run.choices));
        }
        budget.spend(run.steps)?;
        covered.extend(run.tests.iter().filter_map(|test| test.branch));
        let vars: Vec<Term> =
            (0..run.choices.len() as u32).map(|index| Var(index).into()).collect();
        for (index, test) in run.tests.iter().enumerate().skip(first) {
            let Some(other) = test.branch.map(|(term, truth)| (term, !truth)) else { continue };
            // A branch that no run has taken is worth more tries, and its run goes first.
            let (is_new, tries) = (!covered.contains(&other), asked.entry(other).or_default());
            if queries == 0 || *tries > queries / if is_new { 4 } else { 16 } {
                continue;
            }
            (queries, *tries) = (queries - 1, *tries + 1);
            let facts = Term::all(
                run.tests[..index]
                    .iter()
                    .map(|test| test.fact.clone())
                    .chain([test.fact.clone().negated()]),
            );
            if smt::ask(budget, &format!("(push)(assert {facts})(check-sat)"))?.status() == "sat"
                && let Some(values) = super::values(&vars, budget)?
            {
                pending.insert(if is_new { 0 } else { pending.len() }, (values, index + 1));
            }
            smt::ask(budget, "(pop)")?;
        }
    }
    Ok(None)
}

fn constant(value: i64) -> Value {
    Value::Int(value, Linear::constant(value).into())
}

impl Execution<'_> {
    fn bind(&mut self, variable: VarId, value: Value, outer: usize) -> usize {
        self.bindings.push((variable, value, outer));
        self.bindings.len()
    }

    fn note(&mut self, fact: Term, branch: Option<(TermId, bool)>) -> Result<(), End> {
        self.tests.extend((!matches!(fact, Term::Bool(_))).then_some(Test { fact, branch }));
        if self.tests.len().max(self.choices.len()) < MOST_TESTS { Ok(()) } else { Err(End::Other) }
    }

    fn each(&mut self, terms: &[TermId], env: usize, depth: usize) -> Result<Vec<Value>, End> {
        terms.iter().map(|&term| self.evaluate(term, env, depth + 1)).collect()
    }

    fn evaluate(&mut self, id: TermId, mut env: usize, depth: usize) -> Result<Value, End> {
        self.steps += 1;
        if depth > DEEPEST || self.steps > MOST_STEPS {
            return Err(End::Other);
        }
        match &self.program.terms[id].kind {
            Kind::Bool(value) => Ok(Value::Bool(*value, Term::Bool(*value))),
            Kind::Int(value) => Ok(constant(*value)),
            Kind::Variable(variable) => {
                while self.bindings[env - 1].0 != *variable {
                    env = self.bindings[env - 1].2;
                }
                Ok(self.bindings[env - 1].1.clone())
            }
            Kind::Fun(..) => Ok(Value::Closure(id, 0, env)),
            kind @ Kind::Apply(..) => {
                let values = self.each(&kind.children(), env, depth)?;
                values[1..].iter().try_fold(values[0].clone(), |function, argument| {
                    self.call(function, argument.clone(), depth + 1)
                })
            }
            Kind::Primitive(primitive, operands) => self
                .each(operands, env, depth)
                .and_then(|operands| self.primitive(*primitive, &operands)),
            Kind::If([condition, yes, no]) => {
                let Value::Bool(truth, test) = self.evaluate(*condition, env, depth + 1)? else {
                    unreachable!("a condition is a Boolean")
                };
                self.note(if truth { test } else { test.negated() }, Some((id, truth)))?;
                self.evaluate(if truth { *yes } else { *no }, env, depth + 1)
            }
            Kind::Tuple(parts) => {
                let parts = self.each(parts, env, depth)?;
                self.tuples.push(parts);
                Ok(Value::Tuple(self.tuples.len() - 1))
            }
            Kind::Project(index, tuple) => match self.evaluate(*tuple, env, depth + 1)? {
                Value::Tuple(tuple) => Ok(self.tuples[tuple][*index as usize].clone()),
                _ => unreachable!("only a tuple has parts"),
            },
            Kind::Block(statements, result) => {
                let env = statements
                    .iter()
                    .try_fold(env, |env, statement| self.statement(statement, env, depth + 1))?;
                self.evaluate(*result, env, depth + 1)
            }
            Kind::Fail => Err(End::Failure),
            Kind::Diverge | Kind::Exceptional(_) => Err(End::Other),
        }
    }

    fn statement(&mut self, statement: &Statement, env: usize, depth: usize) -> Result<usize, End> {
        match statement {
            Statement::Let(variable, value) => {
                self.evaluate(*value, env, depth).map(|value| self.bind(*variable, value, env))
            }
            Statement::LetRec(all) => {
                let inner = self.bindings.len() + all.len();
                Ok(all.iter().fold(env, |env, &(name, function)| {
                    self.bind(name, Value::Closure(function, 0, inner), env)
                }))
            }
        }
    }

    fn call(&mut self, function: Value, argument: Value, depth: usize) -> Result<Value, End> {
        let Value::Closure(function, given, env) = function else {
            unreachable!("only a function is applied")
        };
        let Kind::Fun(params, body) = &self.program.terms[function].kind else {
            unreachable!("a closure is of a function")
        };
        let env = self.bind(params[given], argument, env);
        if given + 1 == params.len() {
            self.evaluate(*body, env, depth + 1)
        } else {
            Ok(Value::Closure(function, given + 1, env))
        }
    }

    fn choose(&mut self, bound: i64) -> Result<(i64, Var), End> {
        let var = Var(self.choices.len() as u32);
        let value = self
            .given
            .get(self.choices.len())
            .copied()
            .filter(|value| bound == 0 || (0..bound).contains(value))
            .unwrap_or(0);
        self.choices.push(value);
        let range = Term::all([
            Op::Ge.of([var.into(), Term::Int(0)]),
            Op::Lt.of([var.into(), Term::Int(bound)]),
        ]);
        self.note(if bound == 0 { Term::Bool(true) } else { range }, None).map(|()| (value, var))
    }

    /// Where arithmetic is not linear, its result is taken as a constant.
    fn primitive(&mut self, primitive: Primitive, operands: &[Value]) -> Result<Value, End> {
        match (primitive, operands) {
            (Primitive::Not, [Value::Bool(truth, test)]) => {
                Ok(Value::Bool(!truth, test.clone().negated()))
            }
            (Primitive::AnyBool, _) => self
                .choose(2)
                .map(|(value, var)| Value::Bool(value == 1, Term::from(var).equals(Term::Int(1)))),
            (Primitive::AnyInt, [Value::Int(bound, _)]) => {
                self.choose(*bound).map(|(value, var)| Value::Int(value, Linear::var(var).into()))
            }
            (Primitive::Compare(name), [Value::Int(a, left), Value::Int(b, right)]) => {
                let truth = operators::compares(name, Some(a.cmp(b)));
                let difference = Linear::clone(left)
                    .plus(-1, right)
                    .filter(|difference| !difference.coefficients.is_empty());
                let test = difference.map(|difference| {
                    Op::named(name).map_or_else(
                        || difference.term().equals(Term::Int(0)).negated(),
                        |op| op.of([difference.term(), Term::Int(0)]),
                    )
                });
                Ok(Value::Bool(truth, test.unwrap_or(Term::Bool(truth))))
            }
            (Primitive::Arithmetic(name), [Value::Int(a, left), Value::Int(b, right)]) => {
                let Ok(Literal::Int(value)) =
                    operators::arithmetic(name, Literal::Int(*a), Literal::Int(*b))
                else {
                    return Err(End::Other);
                };
                let sum = match name {
                    "+" | "-" => Linear::clone(left).plus(if name == "+" { 1 } else { -1 }, right),
                    "*" if left.coefficients.is_empty() => right.times(*a),
                    "*" => left.times(*b),
                    _ => None,
                };
                Ok(sum.map_or(constant(value), |sum| Value::Int(value, sum.into())))
            }
            _ => unreachable!("lists have been encoded"),
        }
    }
}
