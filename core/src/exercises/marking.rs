//! What marking says of one answer.

use serde::Serialize;

use super::SketchNode;
use crate::report::Report;
use crate::source::Diagnostic;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub enum Grade {
    Correct,
    Wrong,
    /// A limit was reached, or the checker cannot tell. The answer may be right or wrong.
    Unknown,
    /// The exercise is faulty, or the answer is no text.
    Error,
}

#[derive(Debug, Clone, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Marking {
    pub grade: Grade,
    /// A few sentences, which are enough by themselves.
    pub reason: String,
    /// Places in the answer, whose lines count from the sheet's `first_line`.
    pub diagnostics: Vec<Diagnostic>,
    /// The tree that the reason speaks of, if it speaks of one.
    pub tree: Vec<SketchNode>,
    /// The faulty code that was generated, or the choices of the run that fails.
    pub listing: Option<String>,
}

impl Marking {
    fn new(grade: Grade, reason: String) -> Marking {
        Marking { grade, reason, diagnostics: Vec::new(), tree: Vec::new(), listing: None }
    }

    pub fn error(reason: impl Into<String>) -> Marking {
        Marking::new(Grade::Error, reason.into())
    }

    pub(super) fn correct(reason: impl Into<String>) -> Marking {
        Marking::new(Grade::Correct, reason.into())
    }

    pub(super) fn wrong(reason: impl Into<String>) -> Marking {
        Marking::new(Grade::Wrong, reason.into())
    }

    pub(super) fn unknown(reason: impl Into<String>) -> Marking {
        Marking::new(Grade::Unknown, reason.into())
    }

    /// A wrong answer, whose first error is the reason.
    pub(super) fn faulty(diagnostics: Vec<Diagnostic>) -> Marking {
        let Report { summary, diagnostics, .. } = Report::faulty(diagnostics);
        Marking { diagnostics, ..Marking::wrong(summary) }
    }
}
