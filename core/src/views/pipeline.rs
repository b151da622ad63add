//! The stages that a generator goes through.

use serde::Serialize;

use crate::budget::{Budget, Host};
use crate::generators::{Generator, Property, verify};
use crate::ml::syntax::Type;
use crate::report::Report;
use crate::source::Source;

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

/// The types of a generator's arguments, unless its text is faulty.
pub fn parameters(source: &Source) -> Option<Vec<String>> {
    Some(Generator::read(source).ok()?.parameters.iter().map(Type::to_string).collect())
}
