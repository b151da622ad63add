//! The languages and checkers of Horseplay. There are no files, clocks or threads here: text goes
//! in, plain data comes out, and a [`Host`] says when to stop.
//!
//! ```
//! use horseplay_core::{Options, Source, Verdict, check};
//!
//! let source = Source::new(
//!     "%BEGING  S -> F leaf.  F x -> fork x (F (twig x)).  %ENDG
//!      %BEGINA  q0 fork -> q1 q0.  q1 twig -> q1.  q1 leaf -> .  %ENDA",
//! );
//! let report = check(&source, &Options::default(), &mut |_| Ok(()));
//! assert_eq!(report.verdict, Verdict::Holds);
//! ```

mod boolean;
mod budget;
mod certify;
mod check;
mod classifiers;
mod editor;
mod engines;
mod execute;
#[doc(hidden)]
pub mod exercises;
mod explain;
mod generators;
mod hors;
#[doc(hidden)]
pub mod horsat2;
mod ids;
mod ml;
mod programs;
mod refinement;
mod report;
#[doc(hidden)]
pub mod reproduction;
mod runs;
mod source;
#[doc(hidden)]
pub mod spreadsheet;
#[doc(hidden)]
pub mod suite;
mod trace;
mod unfold;
#[doc(hidden)]
pub mod views;

pub use budget::{Host, Progress, SolverError, Stop};
pub use certify::{Certification, certify};
pub use check::{Options, check};
pub use editor::{Analysis, Hover, Parts, analyse, split};
pub use engines::traversal::Optimisations;
pub use execute::{Execution, Outcome, execute};
pub use generators::Property;
pub use generators::run::{Generation, generate};
pub use report::{
    Choice, CodePiece, Engine, Explanation, GeneratedCode, PathStep, PropertyCheck, Reason, Report,
    Size, TreeNode, Typing, Verdict,
};
pub use source::{
    Diagnostic, Label, Language, Location, MAX_SOURCE_BYTES, Position, Severity, Source,
};
pub use unfold::{Growth, UnfoldOptions, UnfoldedNode, Unfolding, unfold};
#[doc(hidden)]
pub use {check::check_scheme, editor::analyse_scheme};
