//! Any engine's certificate as derivations: one for each goal, linked where one assumes another.

mod facts;
mod typed_rule;
mod types;
mod witness;

use std::ops::Range;

use super::data::CertificateView;
use crate::budget::{Budget, Host};
use crate::certify::{Confirmed, confirmed};
use crate::explain::Subject;
use crate::hors::Problem;
use crate::hors::checker::{self, Refusal};
use crate::hors::evidence::Evidence;
use crate::report::Report;
use crate::source::Source;

const GOALS_LISTED: usize = 200;

/// Only a certificate that the checker accepts is drawn. A goal past the last is the last.
pub fn certificate(
    source: &Source,
    certificate: &Source,
    goal: u32,
    limit: u32,
    host: &mut dyn Host,
) -> Result<CertificateView, String> {
    let problem =
        Problem::read(source).map_err(|diagnostics| Report::faulty(diagnostics).summary)?;
    draw(source, &problem, certificate, goal as usize, limit, &mut Budget::new(host)).map_err(
        |refusal| match refusal {
            Refusal::Invalid(cause) => format!("The certificate is invalid: {cause}."),
            Refusal::Stopped(stop) => Report::stopped(stop).summary,
        },
    )
}

fn draw(
    source: &Source,
    problem: &Problem,
    certificate: &Source,
    goal: usize,
    limit: u32,
    budget: &mut Budget,
) -> Result<CertificateView, Refusal> {
    let Confirmed { scheme, automaton, evidence } = confirmed(problem, certificate, budget)?;
    let subject = Subject { source, scheme, automaton: &automaton };
    Ok(match evidence {
        Evidence::Types(claim, environment) => {
            types::draw(subject, claim, environment, goal, limit)
        }
        Evidence::Facts(claim, facts) => facts::draw(subject, claim, &facts, goal, limit),
        Evidence::Counterexample(tree) => {
            witness::draw(subject, &tree, &checker::replay(scheme, &tree, budget)?, limit)
        }
    })
}

/// The page of goals that holds this one.
pub(super) fn listed(goal: usize, count: usize) -> Range<usize> {
    let first = goal - goal % GOALS_LISTED;
    first..count.min(first + GOALS_LISTED)
}
