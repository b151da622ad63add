//! What an editor asks while the user types.

use serde::Serialize;

use crate::boolean;
use crate::generators::{self, Generator};
use crate::hors::{self, Problem};
use crate::programs::{self, Program};
use crate::source::{Diagnostic, Language, Location, Source, Span};

/// What the front end alone can say of a text.
#[derive(Debug, Clone, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Analysis {
    /// Errors and warnings.
    pub diagnostics: Vec<Diagnostic>,
    /// The sort of each name, in the order of the text.
    pub hovers: Vec<Hover>,
}

/// A note on one name.
#[derive(Debug, Clone, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Hover {
    /// Where the name stands.
    pub location: Location,
    /// The name with its sort.
    pub text: String,
}

/// A file cut in two. Joined, the parts are the file again.
#[derive(Debug, Clone, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Parts {
    /// All that comes before the automaton.
    pub scheme: String,
    /// The automaton's sections, with the comments that lead up to them.
    pub automaton: String,
}

/// Reads and sorts a text, without checking it.
pub fn analyse(source: &Source) -> Analysis {
    let (diagnostics, hovers) = match source.language() {
        Language::Scheme => return analyse_scheme(source),
        Language::Staged => {
            let (diagnostics, hovers) = crate::classifiers::verify::analyse(source);
            (Ok(diagnostics), Some(hovers))
        }
        Language::Boolean => match boolean::read(source) {
            Ok(program) => (Ok(Vec::new()), Some(boolean::hovers(&program))),
            Err(errors) => (Err(errors), None),
        },
        Language::Program => (Program::read(source).map(|_| Vec::new()), programs::hovers(source)),
        Language::Generator => (
            Generator::read(source).map(|generator| generator.warnings),
            generators::hovers(source),
        ),
    };
    analysis(source, diagnostics, hovers)
}

/// [`analyse`] for a scheme. A binary that calls only this links no other language.
pub fn analyse_scheme(source: &Source) -> Analysis {
    let hovers = source.within_limit().ok().and_then(hors::lower::hovers);
    analysis(source, Problem::read(source).map(|problem| problem.warnings), hovers)
}

fn analysis(
    source: &Source,
    diagnostics: Result<Vec<Diagnostic>, Vec<Diagnostic>>,
    hovers: Option<Vec<(Span, String)>>,
) -> Analysis {
    let (diagnostics, hovers) =
        (diagnostics.unwrap_or_else(|errors| errors), hovers.unwrap_or_default().into_iter());
    Analysis {
        diagnostics,
        hovers: hovers.map(|(span, text)| Hover { location: source.locate(span), text }).collect(),
    }
}

/// Cuts a scheme's file where its automaton begins; any other stays whole. The text need not be free of errors.
pub fn split(source: &Source) -> Parts {
    let text = source.text();
    let (scheme, automaton) = text.split_at(
        hors::automaton_start(text)
            .filter(|_| source.language() == Language::Scheme)
            .unwrap_or(text.len()),
    );
    Parts { scheme: scheme.to_owned(), automaton: automaton.to_owned() }
}
