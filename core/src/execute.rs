//! Runs a `.bool` or `.ml` program once.

use serde::Serialize;

use crate::boolean;
use crate::budget::{Budget, Host};
use crate::programs::Program;
use crate::report::{Report, SCHEMA};
use crate::runs::{self, MOST_STEPS, Runnable, Script};
use crate::source::{Diagnostic, Language, Location, Source};
use crate::trace::{Ending, Trace};

/// How a run ended.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Outcome {
    /// The program gave a value.
    Returned,
    /// The run is a violation.
    Failed,
    /// An assumption was false, or the run reached `omega`.
    Blocked,
    /// A limit ended the run.
    Stopped,
    /// The program or its arguments are wrong.
    Error,
}

/// What came of running a program.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Execution {
    /// The version of this format.
    pub schema: u32,
    /// How the run ended.
    pub outcome: Outcome,
    /// The same as a sentence.
    pub summary: String,
    /// The result, if there is one. A long one is cut.
    pub value: Option<String>,
    /// Where a run without a result ended.
    pub location: Option<Location>,
    /// The choices that were made, in order; none if a limit ended the run.
    pub choices: Vec<i64>,
    /// The errors of the program.
    pub diagnostics: Vec<Diagnostic>,
}

impl Execution {
    fn new(outcome: Outcome, summary: String) -> Self {
        Execution {
            schema: SCHEMA,
            outcome,
            summary,
            value: None,
            location: None,
            choices: Vec::new(),
            diagnostics: Vec::new(),
        }
    }
}

pub(crate) fn read(source: &Source) -> Result<Box<dyn Runnable>, Box<Report>> {
    match source.language() {
        Language::Boolean => Ok(Box::new(boolean::read(source).map_err(Report::faulty)?)),
        Language::Program => Ok(Box::new(Program::read(source).map_err(Report::faulty)?)),
        _ => Err(Report::error("Only a `.bool` or `.ml` program can be executed.").into()),
    }
}

/// Runs the `.bool` or `.ml` program in `source`. Each argument is a value in OCaml's syntax, and the
/// `seed` decides the choices.
pub fn execute(source: &Source, arguments: &[String], seed: u64, host: &mut dyn Host) -> Execution {
    let program = match read(source) {
        Ok(program) => program,
        Err(report) => {
            let Report { summary, diagnostics, .. } = *report;
            return Execution { diagnostics, ..Execution::new(Outcome::Error, summary) };
        }
    };
    let arguments = match runs::arguments(&*program, arguments) {
        Ok(arguments) => arguments,
        Err(cause) => {
            return Execution::new(Outcome::Error, format!("The arguments are wrong: {cause}."));
        }
    };
    let (mut budget, mut script) = (Budget::new(host), Script::new(&[], seed));
    budget.enter("running");
    let ending = budget.capped(MOST_STEPS, |budget| {
        program.run(source, &arguments, &mut script, &mut Trace::default(), budget)
    });
    let at = |outcome, span, summary| Execution {
        location: runs::place(source, span),
        ..Execution::new(outcome, summary)
    };
    let execution = match ending.and_then(Option::transpose) {
        Err(stop) => return Execution::new(Outcome::Stopped, Report::stopped(stop).summary),
        Ok(None) => {
            let steps = MOST_STEPS / 1_000_000;
            let summary = format!("The run did not end within {steps} million steps.");
            return Execution::new(Outcome::Stopped, summary);
        }
        Ok(Some(Ending::Value(value))) => Execution {
            value: Some(value),
            ..Execution::new(Outcome::Returned, "The run ends without failing.".to_owned())
        },
        Ok(Some(Ending::Violation(span, cause))) => {
            at(Outcome::Failed, span, format!("In this run, {cause}."))
        }
        Ok(Some(Ending::Blocked(span, cause))) => {
            at(Outcome::Blocked, span, format!("The run goes no further, because {cause}."))
        }
        Ok(Some(Ending::Unsupported(span, cause))) => {
            at(Outcome::Stopped, span, format!("The run was stopped, because {cause}."))
        }
    };
    Execution { choices: script.made, ..execution }
}
