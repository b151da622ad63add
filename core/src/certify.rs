//! Checks saved evidence. No engine runs.

use std::borrow::Cow;

use serde::Serialize;

use crate::boolean;
use crate::budget::{Budget, Host};
use crate::classifiers::{self, Staged};
use crate::explain;
use crate::generators::{self, Generator};
use crate::hors::automaton::Automaton;
use crate::hors::checker::{self, Refusal};
use crate::hors::evidence::Evidence;
use crate::hors::evidence::certificate::{Certificate, read_versioned};
use crate::hors::scheme::Scheme;
use crate::hors::{Problem, subsets};
use crate::programs::{self, Program};
use crate::report::{Report, SCHEMA, Verdict};
use crate::source::{Diagnostic, Language, Source};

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
    let budget = &mut Budget::new(host);
    let outcome = match source.language() {
        Language::Scheme => Problem::read(source)
            .map(|problem| (confirm(&problem, certificate, budget), problem.warnings)),
        Language::Staged => Staged::read(source).map(|staged| {
            (classifiers::certificate::confirm(source, &staged, certificate, budget), Vec::new())
        }),
        Language::Boolean => boolean::read(source).map(|program| {
            (boolean::certificate::confirm(source, &program, certificate, budget), Vec::new())
        }),
        Language::Program => Program::read(source).map(|program| {
            (programs::verify::confirm(source, &program, certificate, budget), Vec::new())
        }),
        Language::Generator => Generator::read(source).map(|generator| {
            (
                generators::certificate::confirm(source, &generator, certificate, budget),
                generator.warnings,
            )
        }),
    };
    let (valid, report) = match outcome {
        Err(diagnostics) => (None, Report::faulty(diagnostics)),
        Ok((confirmation, warnings)) => {
            let (valid, report) = match confirmation {
                Ok(report) => (Some(true).filter(|_| report.reason.is_none()), report),
                Err(Refusal::Stopped(stop)) => (None, Report::stopped(stop)),
                Err(Refusal::Invalid(cause)) => (
                    Some(false),
                    Report::new(Verdict::Unknown, format!("The certificate is invalid: {cause}.")),
                ),
            };
            (valid, Report { diagnostics: warnings, ..report })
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
    let Confirmed { scheme, evidence, .. } = confirmed(problem, certificate, budget)?;
    let (claim, confirmed) = (evidence.claim(), explain::confirmation(scheme, &evidence));
    let summary =
        format!("The certificate is valid: {confirmed}. {}", explain::verdict(scheme, claim));
    Ok(Report::new(claim.verdict(), summary))
}

/// Evidence that the checker has accepted, with what it is about.
pub(crate) struct Confirmed<'a> {
    pub scheme: &'a Scheme,
    pub automaton: Cow<'a, Automaton>,
    pub evidence: Evidence,
}

pub(crate) fn confirmed<'a>(
    problem: &'a Problem,
    certificate: &Source,
    budget: &mut Budget,
) -> Result<Confirmed<'a>, Refusal> {
    budget.enter("checking the evidence");
    let certificate: Certificate = read_versioned(certificate.text()).map_err(Refusal::Invalid)?;
    let refutable = problem.certain.as_ref().filter(|_| certificate.verdict == Verdict::Violated);
    let scheme = refutable.unwrap_or(&problem.scheme);
    let mut automaton = Cow::Borrowed(&problem.automaton);
    if certificate.subsets {
        automaton = Cow::Owned(subsets::track_subsets(&automaton, budget)?);
    }
    let evidence = certificate.evidence(scheme, &automaton).map_err(Refusal::Invalid)?;
    checker::check(scheme, &automaton, &evidence, budget)?;
    Ok(Confirmed { scheme, automaton, evidence })
}
