//! Whether a program's data is finite, and its integers as tuples of Booleans if it is.
//!
//! Without arithmetic, every integer is a constant of the text or comes from outside. If those from
//! outside are bounded, each is written as its rank among all. If none is compared, they are all alike.

use std::collections::BTreeSet;

use crate::programs::simple::{Kind, Primitive, Simple, Type, TypeId};
use crate::runs::place;
use crate::source::{Source, Span};

/// The greatest `n` for which `Random.int n` is a choice between so many branches.
const WIDEST_CHOICE: i64 = 256;

/// What makes a program's data infinite, as a clause, and where.
pub struct Infinite {
    pub span: Span,
    pub cause: &'static str,
}

impl Infinite {
    pub fn sentence(&self, source: &Source) -> String {
        let line = place(source, self.span).map(|at| format!(", on line {}", at.start.line));
        let (cause, line) = (self.cause, line.unwrap_or_default());
        format!("The direct-style engine needs finite data, and this program {cause}{line}.")
    }
}

pub struct Integers {
    /// In order. There are none if no integer is compared.
    pub values: Vec<i64>,
}

impl Integers {
    pub fn of(program: &Simple) -> Result<Integers, Infinite> {
        let (mut values, mut is_compared, mut unbounded) = (BTreeSet::new(), false, None);
        let (lists, integers) = (
            mentions(program, |ty| matches!(ty, Type::List(_))),
            mentions(program, |ty| *ty == Type::Int),
        );
        if program.parameters.iter().any(|&x| integers[program.variables[x].ty.0 as usize]) {
            unbounded =
                Some((program.terms[program.main].span, "takes any integer as an argument"));
        }
        let mut causes = Vec::new();
        for term in program.within(program.main).map(|term| &program.terms[term]) {
            match &term.kind {
                _ if lists[term.ty.0 as usize] => causes.push((term.span, "has lists")),
                Kind::Int(value) => values.extend([*value]),
                Kind::Primitive(Primitive::Arithmetic(_), _) => {
                    causes.push((term.span, "computes with integers"))
                }
                Kind::Primitive(Primitive::Compare(_), _) => is_compared = true,
                Kind::Primitive(Primitive::AnyInt, bound) => match program.terms[bound[0]].kind {
                    Kind::Int(bound @ 1..=WIDEST_CHOICE) => values.extend(0..bound),
                    _ => {
                        unbounded =
                            unbounded.or(Some((term.span, "chooses among very many integers")))
                    }
                },
                _ => {}
            }
        }
        causes.extend(unbounded.filter(|_| is_compared));
        // A cause in the user's own text is the one to show.
        match causes.into_iter().min_by_key(|&(span, _)| (span == Span::default(), span.end)) {
            Some((span, cause)) => Err(Infinite { span, cause }),
            None => Ok(Integers { values: values.into_iter().filter(|_| is_compared).collect() }),
        }
    }

    pub fn width(&self) -> usize {
        self.values.len().next_power_of_two().trailing_zeros() as usize
    }

    /// The highest bit comes first.
    pub fn bits(&self, value: i64) -> impl Iterator<Item = bool> + use<> {
        let rank = self.values.partition_point(|&other| other < value);
        (0..self.width()).rev().map(move |place| rank >> place & 1 == 1)
    }

    /// How many branches `Random.int` needs for a bound. The first is 0, which every bound allows.
    pub fn branches(&self, bound: &Kind) -> i64 {
        match bound {
            Kind::Int(bound) if !self.values.is_empty() => *bound,
            _ => 1,
        }
    }
}

/// For each type, whether it or a part of it passes the test.
fn mentions(program: &Simple, test: impl Fn(&Type) -> bool) -> Vec<bool> {
    let mut found: Vec<bool> = Vec::new();
    for (id, ty) in program.types.all.iter() {
        let is_found = |part: TypeId| found[part.0 as usize];
        found.push(test(ty) || program.types.parts(id).into_iter().any(is_found));
    }
    found
}
