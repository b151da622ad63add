//! Section 4.2.1: a counterexample as one system of linear constraints, in which the instantiations are
//! left as templates. Where a formula has cases, the counterexample's values pick one.

use rustc_hash::FxHashMap;

use super::counterexample::{Counterexample, Step, needed};
use crate::refinement::formula::{Op, Term, Var};
use crate::refinement::linear::Linear;
use crate::refinement::rules::obligations::{Obligations, Premise, SiteId};

#[derive(Default)]
pub struct Path {
    /// Each is 0 if it has the flag, and else at least 0.
    pub rows: Vec<(Linear, bool)>,
    /// An extra parameter, its site, and what the constant 1 and the site's basis stand for.
    pub templates: Vec<(Linear, SiteId, Vec<Linear>)>,
}

/// Reads the steps of the tree, each with variables of its own.
struct Reader<'a> {
    obligations: &'a Obligations,
    path: Path,
    columns: FxHashMap<(usize, Var), Var>,
}

/// A node of the tree, and its step.
type At<'a> = (usize, &'a Step);

impl Path {
    /// `None` if the counterexample is too large.
    pub fn of(counterexample: &Counterexample, obligations: &Obligations) -> Option<Path> {
        let (nodes, mut reader) = (
            counterexample.tree(obligations)?,
            Reader { obligations, path: Path::default(), columns: FxHashMap::default() },
        );
        let at = |node: usize| (node, &counterexample.steps[nodes[node].step]);
        for (number, node) in nodes.iter().enumerate() {
            let (here, clause) = (at(number), &obligations.clauses[at(number).1.clause]);
            for (_, premise) in needed(clause) {
                match premise {
                    Premise::Fact(fact) => reader.formula(fact, here)?,
                    Premise::Extra(var, site) => {
                        let basis = [Term::Int(1)]
                            .iter()
                            .chain(&obligations.sites[*site].basis)
                            .map(|term| reader.number(term, here))
                            .collect::<Option<_>>()?;
                        let extra = reader.number(&(*var).into(), here)?;
                        reader.path.templates.push((extra, *site, basis));
                    }
                    _ => {}
                }
            }
            let Some(((parent, index), head)) = node.parent.zip(clause.head.as_ref()) else {
                continue;
            };
            let used = obligations.clauses[at(parent).1.clause].premises[index].atom()?;
            for ((this, that), &var) in
                head.args.iter().zip(&used.args).zip(&obligations.predicates[head.predicate].vars)
            {
                if obligations.vars[var].is_bool {
                    reader.formula(this, here).and(reader.formula(that, at(parent)))?;
                } else {
                    let difference =
                        reader.number(this, here)?.plus(-1, &reader.number(that, at(parent))?)?;
                    reader.path.rows.push((difference, true));
                }
            }
        }
        reader.path.eliminated().map(Path::without_loose_rows)
    }

    /// Solves the equations, which leaves a few variables of hundreds.
    fn eliminated(mut self) -> Option<Path> {
        let pivot = |(row, is_equation): &(Linear, bool)| {
            let unit = row.coefficients.iter().rev().find(|(_, factor)| factor.abs() == 1);
            unit.filter(|_| *is_equation).map(|(&var, &factor)| (var, factor))
        };
        while let Some((index, (var, sign))) =
            self.rows.iter().enumerate().find_map(|(index, row)| Some((index, pivot(row)?)))
        {
            let (equation, _) = self.rows.swap_remove(index);
            let in_templates = self
                .templates
                .iter_mut()
                .flat_map(|(extra, _, basis)| basis.iter_mut().chain([extra]));
            for sum in self.rows.iter_mut().map(|(row, _)| row).chain(in_templates) {
                if let Some(&factor) = sum.coefficients.get(&var) {
                    *sum = std::mem::take(sum).plus(factor.checked_mul(-sign)?, &equation)?;
                }
            }
        }
        self.rows.retain(|(row, _)| !row.coefficients.is_empty());
        self.rows.sort();
        self.rows.dedup();
        self.templates.sort();
        self.templates.dedup();
        Some(self)
    }

    /// A row with a variable that nothing can cancel is of no use in a refutation.
    fn without_loose_rows(mut self) -> Path {
        loop {
            // How many places let each variable count upwards, and how many downwards.
            let mut uses: FxHashMap<Var, [usize; 2]> = FxHashMap::default();
            let in_templates = self
                .templates
                .iter()
                .flat_map(|(extra, _, basis)| basis.iter().chain([extra]))
                .map(|sum| (sum, true));
            for (sum, is_free) in
                self.rows.iter().map(|(row, is_equation)| (row, *is_equation)).chain(in_templates)
            {
                for (&var, &factor) in &sum.coefficients {
                    let counts = uses.entry(var).or_default();
                    *counts = [
                        counts[0] + usize::from(is_free || factor > 0),
                        counts[1] + usize::from(is_free || factor < 0),
                    ];
                }
            }
            let is_loose = |sum: &Linear, is_free: bool| {
                sum.coefficients
                    .keys()
                    .any(|var| uses[var].contains(&0) || (is_free && uses[var] == [1, 1]))
            };
            let size = self.rows.len() + self.templates.len();
            self.rows.retain(|(row, is_equation)| !is_loose(row, *is_equation));
            self.templates.retain(|(extra, ..)| !is_loose(extra, true));
            if size == self.rows.len() + self.templates.len() {
                return self;
            }
        }
    }
}

impl Reader<'_> {
    fn number(&mut self, term: &Term, at: At) -> Option<Linear> {
        Linear::read(term, &mut |part| match part {
            Term::Var(var) => {
                let next = Var(self.columns.len() as u32);
                Some(Linear::var(*self.columns.entry((at.0, *var)).or_insert(next)))
            }
            Term::Apply(Op::Ite, parts) => {
                self.formula(&parts[0], at)?;
                self.number(&parts[if at.1.value(&parts[0])? == 1 { 1 } else { 2 }], at)
            }
            _ => None,
        })
    }

    /// Adds rows that give the formula the value that it has in the step.
    fn formula(&mut self, term: &Term, at: At) -> Option<()> {
        let Term::Apply(op, parts) = term else { return Some(()) };
        let truth = at.1.value(term)?;
        match op {
            Op::And | Op::Or if (*op == Op::And) == (truth == 0) => {
                self.formula(parts.iter().find(|part| at.1.value(part) == Some(truth))?, at)
            }
            Op::Ite => self
                .formula(&parts[0], at)
                .and(self.formula(&parts[if at.1.value(&parts[0])? == 1 { 1 } else { 2 }], at)),
            Op::And | Op::Or | Op::Not | Op::Implies => {
                parts.iter().try_for_each(|part| self.formula(part, at))
            }
            Op::Eq if self.obligations.is_bool(&parts[0]) => {
                parts.iter().try_for_each(|part| self.formula(part, at))
            }
            _ => {
                let difference =
                    self.number(&parts[0], at)?.plus(-1, &self.number(&parts[1], at)?)?;
                let (sign, is_strict) = match (op, truth == 1) {
                    (Op::Eq, true) => (1, false),
                    (Op::Eq, false) => {
                        (if at.1.value(&parts[0])? > at.1.value(&parts[1])? { 1 } else { -1 }, true)
                    }
                    (Op::Ge, true) | (Op::Lt, false) => (1, false),
                    (Op::Gt, true) | (Op::Le, false) => (1, true),
                    (Op::Le, true) | (Op::Gt, false) => (-1, false),
                    _ => (-1, true),
                };
                self.path.rows.push((
                    Linear::constant(-i64::from(is_strict)).plus(sign, &difference)?,
                    (*op, truth) == (Op::Eq, 1),
                ));
                Some(())
            }
        }
    }
}
