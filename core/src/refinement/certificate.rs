//! Refinement types as a file.

use serde::{Deserialize, Serialize};

use super::checker::{self, Proof};
use super::formula::{Term, Var};
use super::rules::obligations::Obligations;
use super::rules::{self, Layout};
use super::smt::Reply;
use super::{encode, verify};
use crate::budget::{Budget, SolverError};
use crate::hors::checker::Refusal;
use crate::programs::Program;
use crate::report::{Report, Verdict};
use crate::source::Source;

/// The predicates and the sites come in the order in which the rules make them.
#[derive(Serialize, Deserialize)]
pub struct Refinements {
    #[serde(flatten)]
    layout: Layout,
    instantiations: Vec<Vec<i64>>,
    /// In SMT-LIB, over `v0`, `v1` and so on.
    predicates: Vec<String>,
}

fn renamed(term: &Term, from: &[Var], to: &[Var]) -> Term {
    term.substitute(&|var| {
        from.iter().position(|&own| own == var).map_or(var, |index| to[index]).into()
    })
}

fn numbered(vars: &[Var]) -> Vec<Var> {
    (0..vars.len() as u32).map(Var).collect()
}

impl Refinements {
    pub fn new(obligations: &Obligations, proof: &Proof) -> Self {
        let predicates = obligations.predicates.iter().map(|(id, predicate)| {
            renamed(&proof.solution[id], &predicate.vars, &numbered(&predicate.vars)).to_string()
        });
        Refinements {
            layout: proof.layout,
            instantiations: proof.instantiation.values().cloned().collect(),
            predicates: predicates.collect(),
        }
    }

    fn proof(self, obligations: &Obligations) -> Option<Proof> {
        let fits = self.predicates.len() == obligations.predicates.len()
            && self
                .instantiations
                .iter()
                .map(Vec::len)
                .eq(obligations.sites.values().map(|site| 1 + site.basis.len()));
        let solution =
            obligations.predicates.values().zip(&self.predicates).map(|(predicate, text)| {
                let numbers = numbered(&predicate.vars);
                let term = renamed(&Reply::formula(text, &numbers)?, &numbers, &predicate.vars);
                Some(term)
                    .filter(|term| obligations.is_well_sorted(term) && obligations.is_bool(term))
            });
        let solution = solution.collect::<Option<_>>().filter(|_| fits)?;
        Some(Proof {
            layout: self.layout,
            instantiation: self.instantiations.into_iter().collect(),
            solution,
        })
    }

    /// Without a solver the outcome is `unknown`.
    pub fn confirm(
        self,
        source: &Source,
        program: &Program,
        budget: &mut Budget,
    ) -> Result<Report, Refusal> {
        let invalid = |cause: String| Err(Refusal::Invalid(cause));
        let Ok(obligations) = rules::obligations(&encode::encode(&program.simple), self.layout)
        else {
            return invalid("its types are too large".to_owned());
        };
        let Some(proof) = self.proof(&obligations) else {
            return invalid("its predicates do not fit the program's types".to_owned());
        };
        budget.enter("checking the evidence");
        match checker::first_invalid(&obligations, &proof, budget) {
            Ok(None) => Ok(Report::new(
                Verdict::Holds,
                format!(
                    "The certificate is valid: {}. {}",
                    verify::confirmation(&obligations),
                    verify::SAFE
                ),
            )),
            Ok(Some(clause)) => invalid(format!(
                "an obligation from line {} is not valid",
                source.locate(clause.span).start.line
            )),
            Err(SolverError::Stopped(stop)) => Err(stop.into()),
            Err(error) => Ok(error.report()),
        }
    }
}
