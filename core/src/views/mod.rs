//! What the playground's views draw. The page and the core ship together, so this module is no
//! part of the stable interface, and may change in any release.

#![allow(missing_docs, reason = "fields are described where their names fall short")]

mod automaton;
mod boolean;
mod certificate;
mod data;
mod derivation;
mod pipeline;
mod refinement;
mod staged;
mod stepper;

pub use crate::engines::traversal::Procedure;
pub use crate::trace::Event as RunEvent;
pub use automaton::automaton;
pub use boolean::*;
pub use certificate::certificate;
pub use data::*;
pub use pipeline::{Pipeline, parameters, pipeline};
pub use refinement::*;
pub use staged::*;
pub use stepper::Stepper;
