//! The languages and checkers of Horseplay.

mod budget;
mod report;
mod source;

pub use budget::{Host, Progress, Stop};
pub use report::*;
pub use source::*;
