//! The candidate types 𝒯 of Section 3.3. The paper asks the user for them; here they are read off
//! sample outputs, and widened while the scheme is rejected.

use std::collections::BTreeSet;

use super::inputs::Output;
use super::inspect::typing::{self, Judged, Scoping};
use crate::budget::{Budget, Stop};
use crate::ml::syntax::{Program, Type};

/// Inference stops at so many. The check costs more with each, and some generators need no end of them.
const MOST_INFERRED: usize = 32;

/// The types with all their parts, smallest first.
pub fn with_parts(types: impl IntoIterator<Item = Type>) -> Vec<Type> {
    let (mut all, mut pending) = (BTreeSet::new(), Vec::from_iter(types));
    while let Some(next) = pending.pop() {
        pending.extend(next.args.iter().cloned());
        all.insert((next.size(), !next.is("int"), next));
    }
    all.into_iter().map(|(.., candidate)| candidate).collect()
}

/// Adds the types that the outputs need. With no output to go by, `int` is a start.
pub fn extended(
    known: &[Type],
    program: &Program,
    outputs: &[Output],
    budget: &mut Budget,
) -> Result<Vec<Type>, Stop> {
    let mut candidates = known.to_vec();
    for output in outputs {
        if let Judged::Typed(mut derivation) =
            typing::judge(program, &output.code, Scoping::BySymbol, budget)?
        {
            let more = with_parts(
                derivation
                    .ground_types()
                    .into_iter()
                    .map(|(of, _)| of)
                    .chain(candidates.iter().cloned()),
            );
            if more.len() <= MOST_INFERRED || candidates.is_empty() {
                candidates = more;
            }
        }
    }
    Ok(if candidates.is_empty() { vec![Type::new("int", [])] } else { candidates })
}

/// Adds each type with another known base type for its `int`s, since a sample has `int` wherever its own
/// code would allow any type, and other runs may not.
pub fn widened(known: &[Type]) -> Vec<Type> {
    fn replace(of: &Type, base: &Type) -> Type {
        if of.is("int") {
            base.clone()
        } else {
            Type::new(&of.name, of.args.iter().map(|arg| replace(arg, base)).collect::<Vec<_>>())
        }
    }
    let mut candidates = known.to_vec();
    for base in known.iter().filter(|of| of.args.is_empty()) {
        let more =
            with_parts(known.iter().map(|of| replace(of, base)).chain(candidates.iter().cloned()));
        if more.len() <= MOST_INFERRED {
            candidates = more;
        }
    }
    candidates
}
