//! Step 2 of Figure 10: the strongest types that can be made of candidate predicates.
//!
//! Each predicate starts as false, and is weakened by each point that breaks an obligation, as in
//! Houdini (Flanagan and Leino, FME 2001). The candidates are all affine equations (Karr, 1976), simple
//! bounds, the program's own tests, and what counterexamples have taught.

use std::collections::BTreeSet;

use super::horn::{Horn, Rule};
use crate::budget::{Budget, SolverError};
use crate::ids::Table;
use crate::refinement::formula::{Op, Term, Var};
use crate::refinement::linear::Linear;
use crate::refinement::rules::obligations::{PredicateId, Solution};
use crate::refinement::smt;

const EFFORT: u64 = 500_000;
const MOST_QUERIES: usize = 6_000;
/// Differences are bounded for predicates with so many integers, and sums for so many.
const MOST_FOR_PAIRS: usize = 12;
const MOST_FOR_TRIPLES: usize = 4;
const MOST_CONSTANTS: usize = 6;

struct Region {
    is_empty: bool,
    /// Each is 0.
    equations: Vec<Linear>,
    /// Each expression is at least its last threshold. It counts once it has had two values.
    bounds: Vec<Bound>,
    others: Vec<Term>,
}

struct Bound {
    expression: Linear,
    thresholds: Vec<i64>,
    first: Option<i64>,
    has_varied: bool,
}

impl Region {
    fn new(
        horn: &Horn,
        predicate: PredicateId,
        constants: &[i64],
        mut others: Vec<Term>,
    ) -> Region {
        let (bools, ints): (Vec<Var>, Vec<Var>) =
            horn.vars(predicate).iter().partition(|&&var| horn.obligations.vars[var].is_bool);
        others
            .extend(bools.into_iter().flat_map(|var| [Term::from(var), Term::from(var).negated()]));
        let bound = |parts: &[(Var, i64)], thresholds: &[i64]| Bound {
            expression: Linear { constant: 0, coefficients: parts.iter().copied().collect() },
            thresholds: thresholds.iter().copied().collect::<BTreeSet<_>>().into_iter().collect(),
            first: None,
            has_varied: false,
        };
        let mut bounds = Vec::new();
        for &x in &ints {
            for sign in [1, -1] {
                let thresholds: Vec<i64> = constants
                    .iter()
                    .filter_map(|constant| constant.checked_mul(sign))
                    .chain(-1..=1)
                    .collect();
                bounds.push(bound(&[(x, sign)], &thresholds));
            }
            for &y in ints.iter().filter(|&&y| y != x && ints.len() <= MOST_FOR_PAIRS) {
                bounds.push(bound(&[(x, 1), (y, -1)], &[0, 1]));
                for &z in
                    ints.iter().filter(|&&z| z > y && z != x && ints.len() <= MOST_FOR_TRIPLES)
                {
                    bounds.extend(
                        [1, -1].map(|sign| bound(&[(x, sign), (y, -sign), (z, -sign)], &[0])),
                    );
                }
            }
        }
        Region {
            is_empty: true,
            equations: ints.into_iter().map(Linear::var).collect(),
            bounds,
            others,
        }
    }

    fn formula(&self) -> Term {
        let equations = self.equations.iter().map(|equation| equation.term().equals(Term::Int(0)));
        let bounds = self.bounds.iter().filter(|bound| bound.has_varied);
        let bounds = bounds.filter_map(|bound| {
            Some(Op::Ge.of([bound.expression.term(), Term::Int(*bound.thresholds.last()?)]))
        });
        Term::all(
            equations
                .chain(bounds)
                .chain(self.others.iter().cloned())
                .chain([Term::Bool(!self.is_empty)]),
        )
    }

    fn admit(&mut self, point: &impl Fn(Var) -> Option<i64>) {
        let mut residues: Vec<(Linear, i64)> = self
            .equations
            .drain(..)
            .filter_map(|equation| equation.value(point).map(|residue| (equation, residue)))
            .collect();
        if std::mem::take(&mut self.is_empty) {
            self.equations = residues
                .into_iter()
                .filter_map(|(equation, residue)| equation.plus(-1, &Linear::constant(residue)))
                .collect();
        } else {
            // One broken equation is spent on mending the others.
            let pivot = residues
                .iter()
                .position(|&(_, residue)| residue != 0)
                .map(|index| residues.remove(index));
            let mended = |(equation, residue): (Linear, i64)| match &pivot {
                Some((pivot, weight)) if residue != 0 => {
                    Some(equation.times(*weight)?.plus(residue.checked_neg()?, pivot)?.reduced())
                }
                _ => Some(equation),
            };
            self.equations = residues.into_iter().filter_map(mended).collect();
        }
        for bound in &mut self.bounds {
            let value = bound.expression.value(point);
            bound.has_varied |= value != Some(*bound.first.get_or_insert(value.unwrap_or(0)));
            bound.thresholds.retain(|&threshold| value.is_some_and(|value| value >= threshold));
        }
        self.others.retain(|other| other.value(point) == Some(1));
    }

    fn give_up(&mut self) {
        *self = Region {
            is_empty: false,
            equations: Vec::new(),
            bounds: Vec::new(),
            others: Vec::new(),
        };
    }
}

/// The comparisons in the rules, and their constants.
fn tests_and_constants(rules: &[Rule]) -> (Vec<Term>, Vec<i64>) {
    let (mut tests, mut constants) = (Vec::new(), Vec::new());
    let mut pending: Vec<&Term> = rules
        .iter()
        .flat_map(|rule| rule.head.iter().flat_map(|head| &head.args).chain([&rule.facts]))
        .collect();
    while let Some(term) = pending.pop() {
        match term {
            Term::Int(value)
                if value.unsigned_abs() > 1
                    && !constants.contains(value)
                    && constants.len() < MOST_CONSTANTS =>
            {
                constants.push(*value)
            }
            Term::Apply(op, parts) => {
                if matches!(op, Op::Le | Op::Lt | Op::Ge | Op::Gt)
                    && !tests.contains(term)
                    && tests.len() < 500
                {
                    tests.push(term.clone());
                }
                pending.extend(parts.iter());
            }
            _ => {}
        }
    }
    (tests, constants)
}

/// Definitions that meet every rule with a head. `None` if that takes too many queries.
pub fn strongest(
    horn: &Horn,
    learned: &[(PredicateId, Term)],
    budget: &mut Budget,
) -> Result<Option<Solution>, SolverError> {
    let (tests, constants) = tests_and_constants(&horn.rules);
    let region = |id: PredicateId| {
        let is_in_scope =
            |test: &&Term| test.value(&|var| horn.vars(id).contains(&var).then_some(0)).is_some();
        let tests = tests
            .iter()
            .filter(is_in_scope)
            .flat_map(|test| [test.clone(), test.clone().negated()]);
        Region::new(
            horn,
            id,
            &constants,
            tests
                .chain(learned.iter().filter(|(of, _)| *of == id).map(|(_, term)| term.clone()))
                .collect(),
        )
    };
    let mut regions: Table<PredicateId, Region> = horn.predicates.ids().map(region).collect();
    let mut solution: Solution = Table::filled(regions.len(), Term::Bool(false));
    smt::ask(budget, &(smt::afresh(EFFORT) + &horn.obligations.declarations()))?;
    let (mut pending, mut queries): (BTreeSet<usize>, _) = ((0..horn.rules.len()).collect(), 0);
    while let Some(index) = pending.pop_first() {
        let rule = &horn.rules[index];
        let (Some(head), body) = (&rule.head, horn.body(rule, &solution)) else { continue };
        let (id, mut has_changed) = (head.predicate, false);
        if body == Term::Bool(false) || solution[id] == Term::Bool(true) {
            continue;
        }
        let mut commands = format!("(push)(assert {body})");
        loop {
            queries += 1;
            if queries > MOST_QUERIES {
                return Ok(None);
            }
            // Each definition is weaker than the last, so the earlier negations can stay.
            commands += &format!(
                "(assert (not {}))(check-sat)",
                horn.obligations.applied(&solution[id], head)
            );
            let point = match smt::ask(budget, &std::mem::take(&mut commands))?.status() {
                "unsat" => break,
                "sat" => super::values(&head.args, budget)?,
                _ => None,
            };
            match point {
                Some(point) => regions[id].admit(&|var| {
                    horn.vars(id).iter().position(|&own| own == var).map(|index| point[index])
                }),
                None => regions[id].give_up(),
            }
            (solution[id], has_changed) = (regions[id].formula(), true);
        }
        smt::ask(budget, "(pop)")?;
        if has_changed {
            pending
                .extend((0..horn.rules.len()).filter(|&user| {
                    horn.rules[user].atoms.iter().any(|atom| atom.predicate == id)
                }));
        }
    }
    Ok(Some(solution))
}
