//! Checks refinement types: with the predicates filled in, each obligation of the `rules` is one
//! validity query. No Horn solver has a part in it, and nothing here comes from `search`.

use std::fmt::Write;

use super::formula::Term;
use super::rules::Layout;
use super::rules::obligations::{Clause, Instantiation, Obligations, Premise, Solution};
use super::smt;
use crate::budget::{Budget, SolverError};

/// For each query. One that needs more is not proved.
const EFFORT: u64 = 20_000_000;
const QUERIES_AT_ONCE: usize = 50;

/// The type environment Δ, with the instantiations of its derivation.
#[derive(Clone)]
pub struct Proof {
    pub layout: Layout,
    pub instantiation: Instantiation,
    pub solution: Solution,
}

/// The first obligation that is not valid, if there is one.
pub fn first_invalid<'a>(
    obligations: &'a Obligations,
    proof: &Proof,
    budget: &mut Budget,
) -> Result<Option<&'a Clause>, SolverError> {
    let mut definitions = smt::afresh(EFFORT);
    for (id, predicate) in obligations.predicates.iter() {
        let _ = writeln!(
            definitions,
            "(define-fun p{} ({}) Bool {})",
            id.0,
            obligations.sorted(&predicate.vars),
            proof.solution[id]
        );
    }
    // The constants come last, so that no definition can mention one.
    smt::ask(budget, &(definitions + &obligations.declarations()))?;
    for clauses in obligations.clauses.chunks(QUERIES_AT_ONCE) {
        let mut queries = String::new();
        for Clause { premises, head, .. } in clauses {
            let atoms: String =
                premises.iter().filter_map(Premise::atom).map(|atom| format!(" {atom}")).collect();
            let head = head.as_ref().map_or(Term::Bool(false).to_string(), ToString::to_string);
            let facts = obligations.facts(premises, &proof.instantiation);
            let _ = writeln!(
                queries,
                "(push)(assert (and {facts}{atoms} (not {head})))(check-sat)(pop)"
            );
        }
        let reply = smt::ask(budget, &queries)?;
        let is_valid = |index: usize| {
            reply.answers.len() == clauses.len() && reply.word(reply.answers[index]) == "unsat"
        };
        if let Some(index) = (0..clauses.len()).find(|&index| !is_valid(index)) {
            return Ok(Some(&clauses[index]));
        }
    }
    Ok(None)
}
