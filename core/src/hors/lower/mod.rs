//! From the syntax of a file to a sorted scheme and its automaton.

mod automaton;
mod builder;
mod finish;
mod hovers;
mod infer;
mod lift;
mod names;
mod patterns;
mod unify;

use patterns::Guessing;

use super::automaton::Automaton;
use super::scheme::Scheme;
use super::syntax;
use crate::source::{Fault, Span};

/// A file that makes sense. It may lack an automaton, since unfolding a scheme needs none.
pub struct Lowered {
    pub scheme: Scheme,
    /// If the scheme has guesses, the same with every guess diverging.
    pub certain: Option<Scheme>,
    pub automaton: Option<Automaton>,
    pub warnings: Vec<Fault>,
}

pub fn lower(text: &str) -> Result<Lowered, Vec<Fault>> {
    lower_file(&syntax::parse(text)?)
}

pub(super) fn lower_file(file: &syntax::File) -> Result<Lowered, Vec<Fault>> {
    let names = names::resolve(file)?;
    let sorting = infer::infer(file, &names)?;
    let lift = |sorting, guessing| {
        lift::lift(file, &names, sorting, guessing).map_err(|fault| vec![*fault])
    };
    let scheme = lift(sorting, Guessing::Anything)?;
    let certain = (!scheme.guesses.is_empty())
        .then(|| lift(infer::infer(file, &names)?, Guessing::Nothing))
        .transpose()?;
    let mut warnings = names.likely_misspellings(file);
    let automaton = automaton::build(file, &names, &scheme, &mut warnings)?;
    Ok(Lowered { scheme, certain, automaton, warnings })
}

/// The sort of each name in the text, if it can be sorted.
pub fn hovers(text: &str) -> Option<Vec<(Span, String)>> {
    let file = syntax::parse(text).ok()?;
    let names = names::resolve(&file).ok()?;
    Some(hovers::collect(&file, &names, &infer::infer(&file, &names).ok()?))
}

fn unless_faulty<T>(value: T, mut faults: Vec<Fault>) -> Result<T, Vec<Fault>> {
    faults.truncate(super::limits::ERRORS);
    if faults.is_empty() { Ok(value) } else { Err(faults) }
}
