//! Terms and formulas of integer arithmetic. They print as SMT-LIB, with numbers for all names, so no
//! text of the user's reaches the solver.

use std::fmt;
use std::rc::Rc;

use crate::ids::id;

id!(Var);

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum Term {
    Int(i64),
    Bool(bool),
    Var(Var),
    Apply(Op, Rc<[Term]>),
}

/// `Div` and `Mod` are SMT-LIB's, and come only from the solver.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Op {
    Add,
    Sub,
    Mul,
    Div,
    Mod,
    Eq,
    Le,
    Lt,
    Ge,
    Gt,
    Not,
    And,
    Or,
    Implies,
    Ite,
}

const NAMES: [(Op, &str); 15] = [
    (Op::Add, "+"),
    (Op::Sub, "-"),
    (Op::Mul, "*"),
    (Op::Div, "div"),
    (Op::Mod, "mod"),
    (Op::Eq, "="),
    (Op::Le, "<="),
    (Op::Lt, "<"),
    (Op::Ge, ">="),
    (Op::Gt, ">"),
    (Op::Not, "not"),
    (Op::And, "and"),
    (Op::Or, "or"),
    (Op::Implies, "=>"),
    (Op::Ite, "ite"),
];

impl Op {
    pub fn named(name: &str) -> Option<Op> {
        NAMES.iter().find(|(_, known)| *known == name).map(|&(op, _)| op)
    }

    pub fn takes(self, count: usize) -> bool {
        match self {
            Op::Add | Op::Sub | Op::Mul | Op::And | Op::Or => count >= 1,
            Op::Not => count == 1,
            Op::Ite => count == 3,
            _ => count == 2,
        }
    }

    pub fn of(self, operands: impl IntoIterator<Item = Term>) -> Term {
        Term::Apply(self, operands.into_iter().collect())
    }
}

impl From<Var> for Term {
    fn from(var: Var) -> Term {
        Term::Var(var)
    }
}

impl Term {
    pub fn negated(self) -> Term {
        match self {
            Term::Bool(value) => Term::Bool(!value),
            Term::Apply(Op::Not, only) => only[0].clone(),
            other => Op::Not.of([other]),
        }
    }

    pub fn all(conjuncts: impl IntoIterator<Item = Term>) -> Term {
        Term::joined(Op::And, conjuncts)
    }

    pub fn any(disjuncts: impl IntoIterator<Item = Term>) -> Term {
        Term::joined(Op::Or, disjuncts)
    }

    fn joined(op: Op, parts: impl IntoIterator<Item = Term>) -> Term {
        let neutral = op == Op::And;
        let mut parts: Vec<Term> =
            parts.into_iter().filter(|part| *part != Term::Bool(neutral)).collect();
        match parts.len() {
            _ if parts.contains(&Term::Bool(!neutral)) => Term::Bool(!neutral),
            0 => Term::Bool(neutral),
            1 => parts.remove(0),
            _ => op.of(parts),
        }
    }

    pub fn implies(self, conclusion: Term) -> Term {
        Term::any([self.negated(), conclusion])
    }

    pub fn equals(self, other: Term) -> Term {
        Op::Eq.of([self, other])
    }

    pub fn conjuncts(&self) -> Vec<Term> {
        match self {
            Term::Bool(true) => Vec::new(),
            Term::Apply(Op::And, parts) => parts.iter().flat_map(Term::conjuncts).collect(),
            _ => vec![self.clone()],
        }
    }

    pub fn each_var(&self, visit: &mut impl FnMut(Var)) {
        match self {
            Term::Var(var) => visit(*var),
            Term::Apply(_, operands) => operands.iter().for_each(|operand| operand.each_var(visit)),
            _ => {}
        }
    }

    pub fn substitute(&self, image: &impl Fn(Var) -> Term) -> Term {
        match self {
            Term::Var(var) => image(*var),
            Term::Apply(op, operands) => {
                op.of(operands.iter().map(|operand| operand.substitute(image)))
            }
            constant => constant.clone(),
        }
    }

    /// Booleans are 0 and 1. `None` at an overflow, or where a variable has no value.
    pub fn value(&self, of: &impl Fn(Var) -> Option<i64>) -> Option<i64> {
        let (op, operands) = match self {
            Term::Int(value) => return Some(*value),
            Term::Bool(value) => return Some(i64::from(*value)),
            Term::Var(var) => return of(*var),
            Term::Apply(op, operands) => (*op, operands),
        };
        let values: smallvec::SmallVec<[i64; 4]> =
            operands.iter().map(|operand| operand.value(of)).collect::<Option<_>>()?;
        let fold = |step: fn(i64, i64) -> Option<i64>| {
            values[1..].iter().copied().try_fold(values[0], step)
        };
        Some(i64::from(match (op, &values[..]) {
            (Op::Sub, [only]) => return only.checked_neg(),
            (Op::Add, _) => return fold(i64::checked_add),
            (Op::Sub, _) => return fold(i64::checked_sub),
            (Op::Mul, _) => return fold(i64::checked_mul),
            (Op::Div, _) => return fold(i64::checked_div_euclid),
            (Op::Mod, _) => return fold(i64::checked_rem_euclid),
            (Op::Ite, _) => return Some(values[if values[0] == 1 { 1 } else { 2 }]),
            (Op::Eq, _) => values[0] == values[1],
            (Op::Le | Op::Implies, _) => values[0] <= values[1],
            (Op::Lt, _) => values[0] < values[1],
            (Op::Ge, _) => values[0] >= values[1],
            (Op::Gt, _) => values[0] > values[1],
            (Op::Not, _) => values[0] == 0,
            (Op::And, _) => !values.contains(&0),
            (Op::Or, _) => values.contains(&1),
        }))
    }
}

impl fmt::Display for Var {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "v{}", self.0)
    }
}

impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Term::Int(value @ ..0) => write!(f, "(- {})", value.unsigned_abs()),
            Term::Int(value) => write!(f, "{value}"),
            Term::Bool(value) => write!(f, "{value}"),
            Term::Var(var) => write!(f, "{var}"),
            Term::Apply(op, operands) => {
                write!(f, "({}", NAMES[*op as usize].1)?;
                operands.iter().try_for_each(|operand| write!(f, " {operand}"))?;
                f.write_str(")")
            }
        }
    }
}
