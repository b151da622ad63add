//! A quick way to a counterexample. The Horn solver refutes about seven times faster if it may inline
//! predicates, but its proof then has no facts about those. One more query finds them: it gives each
//! such predicate a few unknown facts, and asks for a derivation of the failure among all of them.

use std::fmt::Write;

use super::counterexample::one_of;
use super::horn::{Fact, Horn, Rule};
use crate::budget::{Budget, SolverError};
use crate::ids::Table;
use crate::refinement::formula::{Op, Term, Var};
use crate::refinement::rules::obligations::{Atom, PredicateId};
use crate::refinement::smt;

/// How many unknown facts each predicate gets, in each try.
const WIDTHS: [usize; 3] = [1, 2, 4];
const MOST_VARIABLES: u32 = 10_000;
/// Z3's older solver for arithmetic is the faster one on these queries.
const CHECK: &str = "(check-sat-using (using-params smt :arith.solver 2))";

/// A fact that the derivation may use. It follows from facts of lower rank.
struct Slot {
    is_used: Term,
    rank: Term,
    atom: Atom,
}

struct Query<'a> {
    horn: &'a Horn<'a>,
    script: String,
    vars: u32,
}

/// The facts of some derivation of a failure, if one is quickly found.
pub fn refutation(
    horn: &Horn,
    effort: u64,
    budget: &mut Budget,
) -> Result<Option<Vec<Fact>>, SolverError> {
    let Some(known) = horn.refute_with_inlining(effort, budget)? else { return Ok(None) };
    for width in WIDTHS {
        let mut query = Query { horn, script: smt::afresh(16 * effort), vars: 0 };
        let slots: Table<PredicateId, Vec<Slot>> =
            horn.predicates.ids().map(|id| query.slots(id, &known, width)).collect();
        for goal in slots.values().flatten().map(Some).chain([None]) {
            query.derive(goal, &slots);
            if query.vars > MOST_VARIABLES {
                return Ok(None);
            }
        }
        match smt::ask(budget, &(query.script + CHECK))?.status() {
            "sat" => return used_facts(slots.values().flatten().collect(), budget),
            "unsat" => {}
            _ => break,
        }
    }
    Ok(None)
}

fn used_facts(slots: Vec<&Slot>, budget: &mut Budget) -> Result<Option<Vec<Fact>>, SolverError> {
    let terms: Vec<Term> = slots
        .iter()
        .flat_map(|slot| [&slot.is_used].into_iter().chain(&slot.atom.args))
        .cloned()
        .collect();
    let Some(mut values) = super::values(&terms, budget)?.map(Vec::into_iter) else {
        return Ok(None);
    };
    let mut facts = Vec::new();
    for Slot { atom, .. } in slots {
        let (is_used, fact) = (
            values.next() == Some(1),
            (atom.predicate, values.by_ref().take(atom.args.len()).collect()),
        );
        facts.extend(Some(fact).filter(|fact| is_used && !facts.contains(fact)));
    }
    Ok(Some(facts))
}

fn equal(these: &[Term], those: &[Term]) -> Term {
    Term::all(these.iter().zip(those).map(|(this, that)| this.clone().equals(that.clone())))
}

impl Query<'_> {
    fn var(&mut self, sort: &str) -> Term {
        self.vars += 1;
        let _ = write!(self.script, "(declare-const {} {sort})", Var(self.vars));
        Var(self.vars).into()
    }

    fn slots(&mut self, predicate: PredicateId, known: &[Fact], width: usize) -> Vec<Slot> {
        let (horn, own): (_, Vec<&Fact>) =
            (self.horn, known.iter().filter(|(of, _)| *of == predicate).collect());
        let slot = |index: usize| {
            let atom = Atom {
                predicate,
                args: horn
                    .vars(predicate)
                    .iter()
                    .map(|&var| self.var(horn.obligations.sort(var)))
                    .collect(),
            };
            if let Some((_, values)) = own.get(index) {
                let _ = write!(
                    self.script,
                    "(assert {})",
                    one_of(horn.obligations, &atom, [values].into_iter())
                );
            }
            Slot { is_used: self.var("Bool"), rank: self.var("Int"), atom }
        };
        (0..if own.is_empty() { width } else { own.len() }).map(slot).collect()
    }

    /// Asserts that some rule concludes the slot if it is used, or else the failure.
    fn derive(&mut self, goal: Option<&Slot>, slots: &Table<PredicateId, Vec<Slot>>) {
        let concludes = |rule: &&Rule| {
            rule.head.as_ref().map(|head| head.predicate) == goal.map(|goal| goal.atom.predicate)
        };
        let derived = Term::any(
            self.horn.rules.iter().filter(concludes).map(|rule| self.applied(rule, goal, slots)),
        );
        let _ = writeln!(
            self.script,
            "(assert {})",
            goal.map_or(Term::Bool(true), |goal| goal.is_used.clone()).implies(derived)
        );
    }

    fn applied(
        &mut self,
        rule: &Rule,
        goal: Option<&Slot>,
        slots: &Table<PredicateId, Vec<Slot>>,
    ) -> Term {
        let (obligations, vars) = (self.horn.obligations, rule.vars());
        let copies: Vec<Term> = vars.iter().map(|&var| self.var(obligations.sort(var))).collect();
        let copy = |term: &Term| {
            term.substitute(&|var| {
                vars.binary_search(&var).map_or(var.into(), |index| copies[index].clone())
            })
        };
        let args = |atom: &Atom| atom.args.iter().map(copy).collect::<Vec<Term>>();
        let head =
            rule.head.iter().zip(goal).map(|(head, goal)| equal(&args(head), &goal.atom.args));
        let body = rule.atoms.iter().map(|atom| {
            Term::any(slots[atom.predicate].iter().map(|slot| {
                let is_earlier = goal.map(|goal| Op::Lt.of([slot.rank.clone(), goal.rank.clone()]));
                Term::all(
                    [slot.is_used.clone(), equal(&args(atom), &slot.atom.args)]
                        .into_iter()
                        .chain(is_earlier),
                )
            }))
        });
        Term::all(head.chain(body).chain([copy(&rule.facts)]))
    }
}
