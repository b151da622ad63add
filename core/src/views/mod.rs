//! What the playground's views draw. The page and the core ship together, so this module is no
//! part of the stable interface, and may change in any release.

#![allow(missing_docs, reason = "fields are described where their names fall short")]

mod data;

pub use data::*;
