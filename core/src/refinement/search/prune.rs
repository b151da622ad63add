//! Keeps only the parts of a solution that the proof needs, so that its types can be read.

use std::collections::BTreeSet;
use std::fmt::Write;

use super::horn::Horn;
use crate::budget::{Budget, SolverError};
use crate::ids::Table;
use crate::refinement::formula::Term;
use crate::refinement::rules::obligations::{PredicateId, Solution};
use crate::refinement::smt;

const EFFORT: u64 = 5_000_000;

/// Goes back from the failures, by unsatisfiable cores. `None` if it is no solution.
pub fn pruned(
    horn: &Horn,
    solution: &Solution,
    budget: &mut Budget,
) -> Result<Option<Solution>, SolverError> {
    let conjuncts: Table<PredicateId, Vec<Term>> = solution.values().map(Term::conjuncts).collect();
    let mut needed: Table<PredicateId, BTreeSet<usize>> =
        Table::filled(solution.len(), BTreeSet::new());
    let definition = |id: PredicateId, needed: &BTreeSet<usize>| {
        Term::all(needed.iter().map(|&index| conjuncts[id][index].clone()))
    };
    let options = "(set-option :produce-unsat-cores true)(set-option :smt.core.minimize true)";
    smt::ask(budget, &(smt::afresh(EFFORT) + options + &horn.obligations.declarations()))?;
    let mut pending: BTreeSet<usize> =
        (0..horn.rules.len()).filter(|&index| horn.rules[index].head.is_none()).collect();
    while let Some(index) = pending.pop_last() {
        let rule = &horn.rules[index];
        let goal = rule.head.as_ref().map_or(Term::Bool(false), |head| {
            horn.obligations.applied(&definition(head.predicate, &needed[head.predicate]), head)
        });
        let (mut query, mut optional) =
            (format!("(push)(assert {})(assert (not {goal}))", rule.facts), Vec::new());
        for atom in &rule.atoms {
            for (part, conjunct) in conjuncts[atom.predicate].iter().enumerate() {
                let conjunct = horn.obligations.applied(conjunct, atom);
                if needed[atom.predicate].contains(&part) {
                    let _ = write!(query, "(assert {conjunct})");
                } else {
                    let _ = write!(
                        query,
                        "(declare-const k{0} Bool)(assert (=> k{0} {conjunct}))",
                        optional.len()
                    );
                    optional.push((atom.predicate, part));
                }
            }
        }
        let assumptions: String = (0..optional.len()).map(|number| format!(" k{number}")).collect();
        if smt::ask(budget, &format!("{query}(check-sat-assuming ({assumptions}))"))?.status()
            != "unsat"
        {
            return Ok(None);
        }
        let core = smt::ask(budget, "(get-unsat-core)(pop)")?;
        for &name in core.answers.first().map_or(&[][..], |&first| core.list(first)) {
            let Some(&(id, part)) = core
                .word(name)
                .strip_prefix('k')
                .and_then(|number| optional.get(number.parse::<usize>().ok()?))
            else {
                return Ok(None);
            };
            needed[id].insert(part);
            pending.extend((0..horn.rules.len()).filter(|&maker| {
                horn.rules[maker].head.as_ref().is_some_and(|head| head.predicate == id)
            }));
        }
    }
    Ok(Some(needed.iter().map(|(id, needed)| definition(id, needed)).collect()))
}
