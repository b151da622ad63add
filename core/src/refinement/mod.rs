//! Programs over integers, after Unno, Terauchi and Kobayashi, *Automating Relatively Complete
//! Verification of Higher-Order Functional Programs* (POPL 2013).
//!
//! ```text
//! simple program → … without lists → obligations → predicates and instantiations → validity queries
//!                       encode          rules                  search                   checker
//! ```
//!
//! The solver is Z3, which the [`Host`](crate::Host) provides. A violation is a run of the interpreter.

pub mod certificate;
mod checker;
pub mod encode;
pub mod formula;
mod linear;
pub mod notation;
pub mod rules;
pub mod search;
mod smt;
pub mod verify;
