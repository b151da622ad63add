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

/// The languages that share the syntax. Each adds a few forms, and refuses those of the others.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Dialect {
    /// `.gen`: brackets, constructors of code, and `gensym`.
    #[default]
    Generator,
    /// `.ml`: exceptions.
    Program,
    /// `.nj`: brackets, cells, the combinators with `%`, and classifiers in types.
    Staged,
}

/// How deep expressions, patterns and types may nest. The passes recurse this deep. Chains of
/// `let`, of `;` and of arguments, and the elements of a list, are flat and do not count.
pub const DEEPEST: usize = 200;
