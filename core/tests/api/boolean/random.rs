//! Random well-sorted programs, and their bounded execution, which owes nothing to the core.

use std::fmt;
use std::rc::Rc;

use fastrand::Rng;

#[derive(Clone, PartialEq)]
enum Sort {
    Bool,
    Tuple(Vec<Sort>),
    Arrow(Rc<Sort>, Rc<Sort>),
}

/// A variable is its depth in the scope, counted from the outside.
enum Term {
    Bool(bool),
    Variable(usize),
    Function(usize),
    Fun(usize, Sort, Rc<Term>),
    Not(Rc<Term>),
    And(Rc<Term>, Rc<Term>),
    Or(Rc<Term>, Rc<Term>),
    Tuple(Vec<Rc<Term>>),
    Project(usize, usize, Rc<Term>),
    Apply(Rc<Term>, Rc<Term>),
    Choice(Rc<Term>, Rc<Term>),
    If(Rc<Term>, Rc<Term>, Rc<Term>),
    Let(usize, Rc<Term>, Rc<Term>),
    Assume(Rc<Term>, Rc<Term>),
    Fail(Sort),
    Omega(Sort),
}

pub struct Program {
    functions: Vec<(Sort, Rc<Term>)>,
    main: Rc<Term>,
}

struct Maker {
    rng: Rng,
    functions: Vec<Sort>,
    scope: Vec<Sort>,
}

impl Maker {
    fn sort(&mut self, depth: u32) -> Sort {
        match self.rng.u8(..if depth == 0 { 1 } else { 7 }) {
            0..3 => Sort::Bool,
            3 => Sort::Tuple((0..self.rng.u8(..3)).map(|_| self.sort(depth - 1)).collect()),
            _ => self.arrow(depth),
        }
    }

    fn arrow(&mut self, depth: u32) -> Sort {
        Sort::Arrow(self.sort(depth - 1).into(), self.sort(depth - 1).into())
    }

    fn under(&mut self, bound: Sort, sort: &Sort, depth: u32) -> Rc<Term> {
        self.scope.push(bound);
        let body = self.term(sort, depth);
        self.scope.pop();
        body
    }

    fn literal(&mut self, sort: &Sort, depth: u32) -> Term {
        match sort {
            Sort::Bool => Term::Bool(self.rng.bool()),
            Sort::Tuple(parts) => {
                Term::Tuple(parts.iter().map(|it| self.term(it, depth)).collect())
            }
            Sort::Arrow(from, to) => Term::Fun(
                self.scope.len(),
                (**from).clone(),
                self.under((**from).clone(), to, depth),
            ),
        }
    }

    /// A name, applied and projected until it has the sort.
    fn elimination(&mut self, sort: &Sort, depth: u32) -> Option<Term> {
        let index = self.rng.usize(..self.scope.len() * 2 + self.functions.len());
        let (mut term, mut has) = match index.checked_sub(self.scope.len() * 2) {
            None => (Term::Variable(index / 2), self.scope[index / 2].clone()),
            Some(index) => (Term::Function(index), self.functions[index].clone()),
        };
        while has != *sort {
            (term, has) = match has {
                Sort::Arrow(from, to) if depth > 0 => {
                    (Term::Apply(term.into(), self.term(&from, depth - 1)), (*to).clone())
                }
                Sort::Tuple(parts) if !parts.is_empty() => {
                    let index = self.rng.usize(..parts.len());
                    (Term::Project(index, parts.len(), term.into()), parts[index].clone())
                }
                _ => return None,
            };
        }
        Some(term)
    }

    fn term(&mut self, sort: &Sort, depth: u32) -> Rc<Term> {
        let (below, bool) = (depth.saturating_sub(1), &Sort::Bool);
        Rc::new(match if depth == 0 { 0 } else { self.rng.u8(..40) } {
            0..18 => (0..3)
                .find_map(|_| self.elimination(sort, depth))
                .unwrap_or_else(|| self.literal(sort, below)),
            18..22 => Term::Choice(self.term(sort, below), self.term(sort, below)),
            22..25 => {
                Term::If(self.term(bool, below), self.term(sort, below), self.term(sort, below))
            }
            25..29 => {
                let bound = self.sort(2);
                Term::Let(
                    self.scope.len(),
                    self.term(&bound, below),
                    self.under(bound, sort, below),
                )
            }
            29 => Term::Assume(self.term(bool, below), self.term(sort, below)),
            30 => Term::If(
                self.term(bool, below),
                self.term(sort, below),
                Term::Fail(sort.clone()).into(),
            ),
            31 if self.rng.u8(..4) == 0 => Term::Omega(sort.clone()),
            32 | 33 if sort == bool => Term::Not(self.term(bool, below)),
            34 if sort == bool => Term::And(self.term(bool, below), self.term(bool, below)),
            35 if sort == bool => Term::Or(self.term(bool, below), self.term(bool, below)),
            _ => self.literal(sort, below),
        })
    }
}

#[derive(Clone)]
enum Value {
    Bool(bool),
    Tuple(Rc<[Value]>),
    Closure(Rc<Term>, Rc<[Value]>),
}

enum End {
    Failed,
    Stuck,
    OutOfFuel,
}

struct Run<'a> {
    program: &'a Program,
    /// Grows with `false` when it runs out.
    choices: &'a mut Vec<bool>,
    made: usize,
    calls_left: u32,
}

impl Run<'_> {
    fn truth(&mut self, term: &Term, env: &[Value]) -> Result<bool, End> {
        Ok(matches!(self.value(term, env)?, Value::Bool(true)))
    }

    fn value(&mut self, term: &Term, env: &[Value]) -> Result<Value, End> {
        Ok(match term {
            Term::Bool(value) => Value::Bool(*value),
            Term::Variable(level) => env[*level].clone(),
            Term::Function(index) => self.value(&self.program.functions[*index].1, &[])?,
            Term::Fun(_, _, body) => Value::Closure(Rc::clone(body), env.into()),
            Term::Not(a) => Value::Bool(!self.truth(a, env)?),
            Term::And(a, b) => Value::Bool(self.truth(a, env)? & self.truth(b, env)?),
            Term::Or(a, b) => Value::Bool(self.truth(a, env)? | self.truth(b, env)?),
            Term::Tuple(parts) => {
                Value::Tuple(parts.iter().map(|it| self.value(it, env)).collect::<Result<_, _>>()?)
            }
            Term::Project(index, _, tuple) => match self.value(tuple, env)? {
                Value::Tuple(parts) => parts[*index].clone(),
                _ => unreachable!(),
            },
            Term::Apply(function, argument) => {
                let Value::Closure(body, captured) = self.value(function, env)? else {
                    unreachable!()
                };
                let inner = [&captured[..], &[self.value(argument, env)?]].concat();
                self.calls_left = self.calls_left.checked_sub(1).ok_or(End::OutOfFuel)?;
                self.value(&body, &inner)?
            }
            Term::Choice(left, right) => {
                self.made += 1;
                self.choices.resize(self.made.max(self.choices.len()), false);
                self.value(if self.choices[self.made - 1] { right } else { left }, env)?
            }
            Term::If(condition, yes, no) => {
                let branch = if self.truth(condition, env)? { yes } else { no };
                self.value(branch, env)?
            }
            Term::Let(_, value, body) => {
                let inner = [env, &[self.value(value, env)?]].concat();
                self.value(body, &inner)?
            }
            Term::Assume(condition, rest) if self.truth(condition, env)? => {
                self.value(rest, env)?
            }
            Term::Assume(..) | Term::Omega(_) => return Err(End::Stuck),
            Term::Fail(_) => return Err(End::Failed),
        })
    }
}

impl Program {
    pub fn new(seed: u64) -> Program {
        let mut maker =
            Maker { rng: Rng::with_seed(seed), functions: Vec::new(), scope: Vec::new() };
        maker.functions = (0..maker.rng.u8(1..4)).map(|_| maker.arrow(3)).collect();
        let sorts = maker.functions.clone().into_iter();
        let functions = sorts.map(|sort| (sort.clone(), maker.literal(&sort, 3).into())).collect();
        let fail = Term::Assume(maker.term(&Sort::Bool, 4), Term::Fail(Sort::Bool).into());
        Program { functions, main: fail.into() }
    }

    /// Tries the runs in turn. `None` if none of them fails, but some were too long or too many.
    pub fn is_safe(&self) -> Option<bool> {
        let (mut choices, mut saw_all) = (Vec::new(), true);
        for _ in 0..300 {
            let mut run = Run { program: self, choices: &mut choices, made: 0, calls_left: 40 };
            match run.value(&self.main, &[]) {
                Err(End::Failed) => return Some(false),
                Err(End::OutOfFuel) => saw_all = false,
                _ => {}
            }
            let Some(last) = choices.iter().rposition(|taken| !taken) else {
                return saw_all.then_some(true);
            };
            choices.truncate(last);
            choices.push(true);
        }
        None
    }
}

impl fmt::Display for Sort {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Sort::Bool => f.write_str("Bool"),
            Sort::Tuple(parts) => {
                write!(f, "[{}]", parts.iter().map(Sort::to_string).collect::<Vec<_>>().join(","))
            }
            Sort::Arrow(from, to) => write!(f, "({from} -> {to})"),
        }
    }
}

impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Term::Bool(value) => write!(f, "{value}"),
            Term::Variable(level) => write!(f, "x{level}"),
            Term::Function(index) => write!(f, "f{index}"),
            Term::Fun(level, sort, body) => write!(f, "(fun (x{level} : {sort}) -> {body})"),
            Term::Not(a) => write!(f, "(not {a})"),
            Term::And(a, b) => write!(f, "({a} && {b})"),
            Term::Or(a, b) => write!(f, "({a} || {b})"),
            Term::Tuple(parts) => {
                write!(f, "({}", parts.len())?;
                parts.iter().try_for_each(|part| write!(f, " {part}"))?;
                f.write_str(")")
            }
            Term::Project(index, length, tuple) => write!(f, "{tuple}.({index}/{length})"),
            Term::Apply(function, argument) => write!(f, "({function} {argument})"),
            Term::Choice(left, right) => write!(f, "({left} <> {right})"),
            Term::If(condition, yes, no) => write!(f, "(if {condition} then {yes} else {no})"),
            Term::Let(level, value, body) => write!(f, "(let x{level} = {value} in {body})"),
            Term::Assume(condition, rest) => write!(f, "(assume {condition}; {rest})"),
            Term::Fail(sort) => write!(f, "fail({sort})"),
            Term::Omega(sort) => write!(f, "omega({sort})"),
        }
    }
}

impl fmt::Display for Program {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        for (index, (sort, body)) in self.functions.iter().enumerate() {
            writeln!(f, "let f{index} : {sort} = {body};;")?;
        }
        writeln!(f, "{};;", self.main)
    }
}
