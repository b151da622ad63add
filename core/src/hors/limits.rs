//! The limits of the scheme language. Terms may nest to any depth; `docs/schemes.md` lists these.

/// The greatest order of a sort. Subtyping recurses this deep.
pub const ORDER: u32 = 200;

/// The most arguments that any function or terminal takes.
pub const ARITY: u32 = 10_000;

/// The most constants of one data sort.
pub const CONSTANTS: u32 = 10_000;

/// How deep the brackets of a transition's formula nest. Reading a formula recurses this deep.
pub const FORMULA_DEPTH: usize = 200;

/// The most nodes in all rules, once `_fun` is lifted and every rule has all its parameters.
pub const NODES: usize = 20_000_000;

/// After this many errors the rest are more likely echoes than news.
pub const ERRORS: usize = 20;

/// How deep the brackets of a pattern nest, and how many arguments one non-terminal matches on.
pub const PATTERN_DEPTH: usize = 32;

/// The most combinations of constants that constructors and patterns are lowered to.
pub const COMBINATIONS: usize = 1_000_000;
