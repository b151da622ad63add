//! Checks saved evidence. No engine runs.

use serde::Serialize;

use crate::budget::{Budget, Host};
use crate::explain;
use crate::hors::checker::{self, Refusal};
use crate::hors::evidence::certificate::Certificate;
use crate::hors::{Problem, subsets};
use crate::report::{Report, SCHEMA, Verdict};
use crate::source::{Diagnostic, Source};

/// What came of checking a certificate.
#[derive(Debug, Clone, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Certification {
    /// The version of this format.
    pub schema: u32,
    /// Whether the certificate proves its verdict; absent if the check could not be made or ended.
    pub valid: Option<bool>,
    /// What is proved: `unknown` if nothing is, and `error` if the problem itself is faulty.
    pub verdict: Verdict,
    /// The outcome as a plain sentence or two.
    pub summary: String,
    /// Errors and warnings about the problem.
    pub diagnostics: Vec<Diagnostic>,
}

/// Checks that `certificate` proves its verdict for the problem in `source`.
pub fn certify(source: &Source, certificate: &Source, host: &mut dyn Host) -> Certification {
    let (valid, report) = match Problem::read(source) {
        Err(diagnostics) => (None, Report::faulty(diagnostics)),
        Ok(problem) => {
            let (valid, report) = match confirm(&problem, certificate, &mut Budget::new(host)) {
                Ok(report) => (Some(true), report),
                Err(Refusal::Stopped(stop)) => (None, Report::stopped(stop)),
                Err(Refusal::Invalid(cause)) => (
                    Some(false),
                    Report::new(Verdict::Unknown, format!("The certificate is invalid: {cause}.")),
                ),
            };
            (valid, Report { diagnostics: problem.warnings, ..report })
        }
    };
    let Report { verdict, summary, diagnostics, .. } = report;
    Certification { schema: SCHEMA, valid, verdict, summary, diagnostics }
}

fn confirm(
    problem: &Problem,
    certificate: &Source,
    budget: &mut Budget,
) -> Result<Report, Refusal> {
    let Problem { scheme, automaton, .. } = problem;
    budget.enter("checking the evidence");
    let certificate = Certificate::from_text(certificate.text()).map_err(Refusal::Invalid)?;
    let tracking =
        certificate.subsets.then(|| subsets::track_subsets(automaton, budget)).transpose()?;
    let judge = tracking.as_ref().unwrap_or(automaton);
    let evidence = certificate.evidence(scheme, judge).map_err(Refusal::Invalid)?;
    checker::check(scheme, judge, &evidence, budget)?;
    let (claim, confirmed) = (evidence.claim(), explain::confirmation(scheme, &evidence));
    let summary =
        format!("The certificate is valid: {confirmed}. {}", explain::verdict(scheme, claim));
    Ok(Report::new(claim.verdict(), summary))
}
