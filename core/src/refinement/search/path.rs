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
        Some(reader.path)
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
