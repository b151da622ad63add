//! Higher-order recursion schemes with cases and choice, tree automata, and evidence about them.
//! Nothing here knows of any engine.

pub mod automaton;
pub mod bare;
pub mod checker;
pub mod evidence;
mod limits;
pub mod lower;
pub mod reduce;
pub mod scheme;
pub mod sort;
pub mod subsets;
mod syntax;

pub use syntax::automaton_start;

use crate::source::{Diagnostic, Fault, Source, Span};
use automaton::Automaton;
use lower::Lowered;
use scheme::Scheme;

/// A scheme, and the automaton that is to accept its trees.
pub struct Problem {
    pub scheme: Scheme,
    /// If the scheme has guesses, the part of it that needs none. Only that can be refuted.
    pub certain: Option<Scheme>,
    pub automaton: Automaton,
    pub warnings: Vec<Diagnostic>,
}

impl Problem {
    pub fn read(source: &Source) -> Result<Problem, Vec<Diagnostic>> {
        Problem::new(read(source)?, source)
    }

    fn new(lowered: Lowered, source: &Source) -> Result<Problem, Vec<Diagnostic>> {
        let Lowered { scheme, certain, automaton, warnings } = lowered;
        let Some(automaton) = automaton else {
            let end = source.text().trim_end().len();
            let hint = "add transitions such as `q0 a -> q0.` between `%BEGINA` and `%ENDA`";
            let fault =
                Fault::error(Span::new(end, end), "there is no automaton to check against", hint);
            return Err(vec![fault.locate(source)]);
        };
        Ok(Problem { scheme, certain, automaton, warnings: source.locate_all(warnings) })
    }
}

/// Reads a file that need not have an automaton.
pub fn read(source: &Source) -> Result<Lowered, Vec<Diagnostic>> {
    source.within_limit().and_then(lower::lower).map_err(|faults| source.locate_all(faults))
}
