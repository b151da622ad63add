//! The papers' tables and claims, recomputed.
//!
//! The host hands in the files of `examples/`. [`read`] makes a [`Paper`] of them, [`recompute`] fills
//! in one row, and [`export`] writes the result. A folder with a table of expected verdicts takes the
//! same way, from [`folder`].

#![allow(missing_docs, reason = "fields are described where their names fall short")]

mod catalogue;
pub mod export;
mod facts;
pub mod families;
pub mod folder;
mod plot;
mod recompute;
mod sheet;

pub use catalogue::{PAPERS, read};
pub use facts::Fact;
pub use plot::{Curve, Plot};
pub use recompute::recompute;
pub use sheet::*;
