//! Staged programs with mutable cells: the calculus ⟨NJ⟩ of Kiselyov, Kameyama and Sudo, *Refined
//! Environment Classifiers* (APLAS 2016).
//!
//! ```text
//! text → combinators → plain types → classifiers → checked derivation
//!          sugar        ml::infer       infer           checker
//! ```
//!
//! The `machine` runs a program by the paper's reductions, whether it is well typed or not.

pub mod certificate;
pub mod checker;
mod evidence;
mod infer;
pub mod machine;
pub mod notation;
pub mod run;
mod sugar;
pub mod types;
pub mod verify;

use checker::{Derivation, Refusal};
use evidence::Evidence;
use infer::{Attempt, Failure};
use notation::Names;

use crate::budget::{Budget, Stop};
use crate::ml::syntax::Program;
use crate::ml::{self, Dialect, parser};
use crate::source::{Diagnostic, Fault, Source};

pub(crate) struct Staged {
    /// With its sugar removed.
    pub program: Program,
}

/// What the type system says of a program.
pub(crate) struct Judged {
    pub error: Option<Fault>,
    /// Absent if the error is not one of classifiers. With a leak, some step of it fails.
    pub typed: Option<Typed>,
}

pub(crate) struct Typed {
    pub evidence: Evidence,
    pub derivation: Derivation,
    pub names: Names,
}

pub(crate) enum Unjudged {
    Limit(Box<Fault>),
    Stopped(Stop),
    /// Inference and the checker disagree.
    Internal(&'static str),
}

impl Staged {
    pub fn read(source: &Source) -> Result<Staged, Vec<Diagnostic>> {
        let locate = |fault: Box<Fault>| vec![fault.locate(source)];
        let text = source.within_limit().map_err(|faults| source.locate_all(faults))?;
        let mut program = parser::parse(text, Dialect::Staged).map_err(locate)?;
        sugar::remove(&mut program).map_err(locate)?;
        Ok(Staged { program })
    }

    /// The checker must accept the derivation of a well-typed program, and refuse the best attempt
    /// for one that leaks.
    pub fn judge(&self, source: &Source, budget: &mut Budget) -> Result<Judged, Unjudged> {
        budget.enter("inferring types");
        let ill_typed = |error: Box<Fault>| Ok(Judged { error: Some(*error), typed: None });
        let mut shapes = match ml::infer::judge(&self.program).map_err(Unjudged::Limit)? {
            Ok(shapes) => shapes,
            Err(error) => return ill_typed(error),
        };
        let Attempt { evidence, names, leak } =
            match infer::infer(&self.program, source.text(), &mut shapes, budget) {
                Ok(attempt) => attempt,
                Err(Failure::IllTyped(error)) => return ill_typed(error),
                Err(Failure::Limit(limit)) => return Err(Unjudged::Limit(limit)),
                Err(Failure::Stopped(stop)) => return Err(Unjudged::Stopped(stop)),
            };
        budget.enter("checking the evidence");
        let derivation = match checker::check(&self.program, &evidence, budget) {
            Ok(derivation) => derivation,
            Err(Refusal::Stopped(stop)) => return Err(Unjudged::Stopped(stop)),
            Err(Refusal::Invalid(_, cause)) => return Err(Unjudged::Internal(cause)),
        };
        match (&leak, derivation.first_failure()) {
            (None, Some(_)) => Err(Unjudged::Internal("a step of the derivation does not hold")),
            (Some(_), None) => {
                Err(Unjudged::Internal("a program that was said to leak has a derivation"))
            }
            _ => Ok(Judged { error: leak, typed: Some(Typed { evidence, derivation, names }) }),
        }
    }
}
