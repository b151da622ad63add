//! Linear expressions, over any kind of variable. Every operation gives `None` at an overflow.

use std::collections::BTreeMap;

use super::formula::{Op, Term, Var};

#[derive(Debug, Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Linear {
    pub constant: i64,
    /// None is 0.
    pub coefficients: BTreeMap<Var, i64>,
}

impl Linear {
    pub fn constant(constant: i64) -> Linear {
        Linear { constant, ..Linear::default() }
    }

    pub fn var(var: Var) -> Linear {
        Linear { constant: 0, coefficients: BTreeMap::from([(var, 1)]) }
    }

    /// `self + factor · other`
    pub fn plus(mut self, factor: i64, other: &Linear) -> Option<Linear> {
        self.constant = self.constant.checked_add(other.constant.checked_mul(factor)?)?;
        for (&var, coefficient) in &other.coefficients {
            let sum = self
                .coefficients
                .remove(&var)
                .unwrap_or(0)
                .checked_add(coefficient.checked_mul(factor)?)?;
            self.coefficients.extend((sum != 0).then_some((var, sum)));
        }
        Some(self)
    }

    pub fn times(&self, factor: i64) -> Option<Linear> {
        Linear::default().plus(factor, self)
    }

    /// `other` reads each part that is no sum and no multiple.
    pub fn read(term: &Term, other: &mut impl FnMut(&Term) -> Option<Linear>) -> Option<Linear> {
        let Term::Apply(op @ (Op::Add | Op::Sub | Op::Mul), operands) = term else {
            return if let Term::Int(value) = term {
                Some(Linear::constant(*value))
            } else {
                other(term)
            };
        };
        let first = Linear::read(&operands[0], other)?;
        if (*op, operands.len()) == (Op::Sub, 1) {
            return first.times(-1);
        }
        operands[1..].iter().try_fold(first, |left, right| {
            let right = Linear::read(right, other)?;
            match op {
                Op::Mul if left.coefficients.is_empty() => right.times(left.constant),
                Op::Mul => left.times(right.constant).filter(|_| right.coefficients.is_empty()),
                _ => left.plus(if *op == Op::Add { 1 } else { -1 }, &right),
            }
        })
    }

    pub fn of(term: &Term) -> Option<Linear> {
        Linear::read(term, &mut |part| {
            if let Term::Var(var) = part { Some(Linear::var(*var)) } else { None }
        })
    }

    pub fn value(&self, of: &impl Fn(Var) -> Option<i64>) -> Option<i64> {
        self.coefficients.iter().try_fold(self.constant, |sum, (&var, coefficient)| {
            sum.checked_add(of(var)?.checked_mul(*coefficient)?)
        })
    }

    /// The smallest multiple with whole coefficients.
    pub fn reduced(mut self) -> Linear {
        let gcd = |mut a: u64, mut b: u64| {
            while b != 0 {
                (a, b) = (b, a % b);
            }
            a
        };
        let divisor = self
            .coefficients
            .values()
            .fold(self.constant.unsigned_abs(), |a, b| gcd(a, b.unsigned_abs()));
        if let Ok(divisor @ 2..) = i64::try_from(divisor) {
            self.coefficients
                .values_mut()
                .chain([&mut self.constant])
                .for_each(|value| *value /= divisor);
        }
        self
    }

    pub fn term(&self) -> Term {
        let multiple = |(&var, &factor): (&Var, &i64)| {
            if factor == 1 { var.into() } else { Op::Mul.of([Term::Int(factor), var.into()]) }
        };
        let constant = (self.constant != 0 || self.coefficients.is_empty())
            .then_some(Term::Int(self.constant));
        let mut parts: Vec<Term> = self.coefficients.iter().map(multiple).chain(constant).collect();
        if parts.len() == 1 { parts.remove(0) } else { Op::Add.of(parts) }
    }
}
