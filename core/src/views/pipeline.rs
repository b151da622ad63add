//! The stages that a generator goes through.

use serde::Serialize;

use super::{Signature, staged_parameters};
use crate::budget::{Budget, Host};
use crate::generators::{Generator, Property, verify};
use crate::report::Report;
use crate::source::{Language, Source};

#[derive(Debug, Clone, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Pipeline {
    /// The properties that this generator has.
    pub properties: Vec<Property>,
    /// The rules of the gensym language. Declarations aside, they are a generator again.
    pub gensym_program: String,
    /// The scheme and the automaton for one property. Joined, they are a scheme file.
    pub scheme: String,
    pub automaton: String,
}

/// Without `candidates`, typing uses those of the text, or the first that are inferred.
pub fn pipeline(
    source: &Source,
    property: Property,
    candidates: Option<&str>,
    host: &mut dyn Host,
) -> Result<Pipeline, String> {
    let generator =
        Generator::read(source).map_err(|diagnostics| Report::faulty(diagnostics).summary)?;
    let [scheme, automaton] =
        verify::stages(&generator, property, candidates, &mut Budget::new(host))?;
    Ok(Pipeline {
        properties: generator.properties(),
        gensym_program: generator.gensym_program(),
        scheme,
        automaton,
    })
}

/// The types of a generator's or a staged program's arguments, unless its text is faulty.
pub fn parameters(source: &Source) -> Option<Signature> {
    if source.language() == Language::Staged {
        return staged_parameters(source);
    }
    let types = Generator::read(source).ok()?.parameters;
    Some(Signature {
        own: types.iter().map(|of| Some(of.to_string())).collect(),
        later: Vec::new(),
    })
}
