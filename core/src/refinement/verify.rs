//! From the search, through the checker, to a report.

use super::certificate::Refinements;
use super::checker::{self, Proof};
use super::notation::Notation;
use super::rules::obligations::Obligations;
use super::search::{Found, Obstacle, Round, Search};
use crate::budget::{Budget, SolverError};
use crate::check::Options;
use crate::hors::checker::Refusal;
use crate::programs::simple::Simple;
use crate::programs::{self, Program};
use crate::report::{Engine, Explanation, Reason, Report, Typing, Verdict};
use crate::runs::{self, Evidence};
use crate::source::{Source, plural};

pub const SAFE: &str = "No run of the program fails.";

const MOST_TYPINGS: usize = 500;

pub fn confirmation(obligations: &Obligations) -> String {
    format!(
        "refinement types, with {} proved valid",
        plural(obligations.clauses.len(), "obligation")
    )
}

impl SolverError {
    pub(crate) fn report(self) -> Report {
        match self {
            SolverError::Stopped(stop) => Report::stopped(stop),
            SolverError::Missing(advice) => Report::unknown(
                Reason::Solver,
                format!("This program needs the solver Z3, which is missing. {advice}"),
            ),
            SolverError::Failed(cause) => Report::unknown(
                Reason::Solver,
                format!("The solver Z3 failed, so there is no verdict: {cause}."),
            ),
        }
    }
}

/// `encoded` is the program without its lists. The rounds are returned for the playground.
pub fn check(
    source: &Source,
    program: &Program,
    encoded: &Simple,
    options: &Options,
    budget: &mut Budget,
) -> (Report, Vec<Round>) {
    let mut search = Search {
        source,
        program,
        encoded,
        has_extra_parameters: options.extra_parameters,
        rounds: Vec::new(),
    };
    let report = search.run(budget).and_then(|found| match found {
        Found::Proof(obligations, proof) => {
            proved(source, encoded, &obligations, &proof, options, budget)
        }
        Found::Run(run) => Ok(runs::refute(
            source,
            program,
            &run.arguments,
            &run.choices,
            options.certificate,
            budget,
        )
        .unwrap_or_else(Report::refused)),
        Found::Nothing(obstacle) => {
            Ok(Report::unknown(Reason::Incomplete, excuse(obstacle, options).to_owned()))
        }
    });
    let mut report = report.unwrap_or_else(SolverError::report);
    report.engine = (report.verdict != Verdict::Unknown).then_some(Engine::Refinement);
    (report, search.rounds)
}

fn excuse(obstacle: Obstacle, options: &Options) -> &'static str {
    match obstacle {
        Obstacle::TooLarge => {
            "No failing run was found, and the program's refinement types would be too large to infer."
        }
        Obstacle::Untypable if !options.extra_parameters => {
            "No failing run was found, but without extra parameters the program has no refinement types."
        }
        Obstacle::Untypable => {
            "No failing run was found, and no linear extra parameters that give the program refinement types. It may need non-linear arithmetic, or facts that these types cannot state."
        }
        Obstacle::Undecided => {
            "The solver found neither refinement types nor a failing run within its allowance."
        }
    }
}

fn proved(
    source: &Source,
    encoded: &Simple,
    obligations: &Obligations,
    proof: &Proof,
    options: &Options,
    budget: &mut Budget,
) -> Result<Report, SolverError> {
    let mut report = Report::new(Verdict::Holds, SAFE.to_owned());
    if !(options.evidence || options.certificate) {
        return Ok(report);
    }
    budget.enter("checking the evidence");
    if checker::first_invalid(obligations, proof, budget)?.is_some() {
        return Ok(Report::refused(Refusal::Invalid("an obligation is not valid".to_owned())));
    }
    if proof.layout.extra_parameters > 0 {
        report.summary += &format!(
            " Its types have {} before each function{}.",
            plural(proof.layout.extra_parameters, "extra parameter"),
            if proof.layout.extra_results > 0 {
                " that is passed or returned"
            } else {
                " parameter"
            }
        );
    }
    let typings = Notation::new(source.text(), encoded, obligations)
        .typings(&proof.solution)
        .into_iter()
        .flat_map(|(span, subject, types)| {
            types.into_iter().map(move |r#type| Typing {
                subject: subject.clone(),
                r#type,
                location: Some(source.locate(span)),
            })
        });
    let mut typings: Vec<Typing> = typings.collect();
    let omitted = typings.split_off(typings.len().min(MOST_TYPINGS)).len() as u32;
    report.explanation = (!typings.is_empty()).then_some(Explanation::Types {
        typings,
        abbreviations: Vec::new(),
        omitted,
    });
    report.evidence = Some(confirmation(obligations));
    report.certificate = options.certificate.then(|| {
        Evidence::Proof(programs::verify::Proof::Refinements {
            refinements: Refinements::new(obligations, proof),
        })
        .into_text()
    });
    Ok(report)
}
