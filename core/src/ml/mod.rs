//! The ML front end: one parser, one type inference and one interpreter, for OCaml's syntax.

pub mod code;
pub mod data;
pub mod infer;
pub mod interpret;
pub mod lexer;
pub mod operators;
pub mod parser;
pub mod syntax;
pub mod types;

/// How deep expressions, patterns and types may nest. The passes recurse this deep. Chains of
/// `let`, of `;` and of arguments, and the elements of a list, are flat and do not count.
pub const DEEPEST: usize = 200;
