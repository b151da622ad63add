//! What the playground draws of a `.bool` or `.ml` program.

mod derivation;
mod flows;
mod methods;
mod print;
mod rounds;
mod run;

pub use derivation::direct_derivation;
pub use flows::with_flows;
pub use methods::{MethodProblem, method_problem};
pub use rounds::{RoundMember, RoundRow, Rounds, rounds};
pub use run::{RunStep, RunSteps, run_steps};

use crate::boolean::{self, syntax::Program};
use crate::budget::{Budget, Stop};
use crate::programs;
use crate::report::Report;
use crate::source::{Language, Source};

fn stopped(stop: Stop) -> String {
    Report::stopped(stop).summary
}

/// The Boolean program that the engines are given, or why there is none.
fn boolean_program(source: &Source, budget: &mut Budget) -> Result<Program, String> {
    let faulty = |diagnostics| Report::faulty(diagnostics).summary;
    if source.language() == Language::Boolean {
        return boolean::read(source).map_err(faulty);
    }
    let program = programs::Program::read(source).map_err(faulty)?;
    program.as_boolean(budget).map_err(stopped)?.map_err(|infinite| infinite.sentence(source))
}
