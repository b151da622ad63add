//! Picks the method for a program, and checks saved evidence.

use serde::{Deserialize, Serialize};

use super::Program;
use super::finite::{self, Infinite, Integers};
use crate::boolean;
use crate::budget::{Budget, Stop};
use crate::check::Options;
use crate::hors::checker::Refusal;
use crate::refinement::{self, certificate::Refinements, encode::encode};
use crate::report::{Engine, Reason, Report};
use crate::runs::{self, Evidence};
use crate::source::Source;

/// The passes over a Boolean program recurse as deep as it is high.
const HIGHEST: u32 = 500;

#[derive(Serialize, Deserialize)]
#[serde(untagged)]
pub enum Proof {
    Refinements { refinements: Refinements },
    Finite(boolean::certificate::Proof),
}

impl Program {
    /// The Boolean program with the same runs, or why there is none.
    pub fn as_boolean(
        &self,
        budget: &mut Budget,
    ) -> Result<Result<boolean::syntax::Program, Infinite>, Stop> {
        let integers = match Integers::of(&self.simple) {
            Ok(integers) => integers,
            Err(infinite) => return Ok(Err(infinite)),
        };
        let program = finite::translate(&self.simple, &integers, budget)?;
        let too_high = program.terms.values().find(|term| term.height > HIGHEST);
        let cause = "nests its functions too deep";
        Ok(too_high.map(|term| Infinite { span: term.span, cause }).map_or(Ok(program), Err))
    }
}

pub fn check(source: &Source, options: &Options, budget: &mut Budget) -> Report {
    let program = match Program::read(source) {
        Ok(program) => program,
        Err(diagnostics) => return Report::faulty(diagnostics),
    };
    let refine = |budget: &mut Budget| {
        refinement::verify::check(source, &program, &encode(&program.simple), options, budget).0
    };
    if options.engine == Engine::Refinement {
        return refine(budget);
    }
    match program.as_boolean(budget) {
        Err(stop) => Report::stopped(stop),
        Ok(Err(_)) if options.engine == Engine::Auto => refine(budget),
        Ok(Err(infinite)) => beyond_finite(source, &infinite),
        Ok(Ok(finite)) => {
            boolean::verify::conclude(source, &finite, options, budget, |all, budget| {
                let mut choices = all.iter();
                let arguments = finite::arguments(&program.parameters, &mut choices);
                runs::refute(
                    source,
                    &program,
                    &arguments,
                    choices.as_slice(),
                    options.certificate,
                    budget,
                )
            })
        }
    }
}

fn beyond_finite(source: &Source, infinite: &Infinite) -> Report {
    let summary = format!("{} The default engine takes it.", infinite.sentence(source));
    Report::unknown(Reason::Incomplete, summary)
}

pub fn confirm(
    source: &Source,
    program: &Program,
    certificate: &Source,
    budget: &mut Budget,
) -> Result<Report, Refusal> {
    match Evidence::<Proof>::read(certificate)? {
        Evidence::Run { arguments, choices } => {
            runs::confirm(source, program, &arguments, &choices, budget)
        }
        Evidence::Proof(Proof::Refinements { refinements }) => {
            refinements.confirm(source, program, budget)
        }
        Evidence::Proof(Proof::Finite(proof)) => match program.as_boolean(budget)? {
            Ok(finite) => proof.confirm(&finite, budget),
            Err(_) => Err(Refusal::Invalid("it is for a program whose data is finite".to_owned())),
        },
    }
}
