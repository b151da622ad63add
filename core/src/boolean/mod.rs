//! Higher-order Boolean programs, after Terao, Tsukada and Kobayashi, *Higher-Order Model Checking
//! in Direct Style* (APLAS 2016). The question is whether a call-by-value program can reach `fail`.
//!
//! ```text
//!           ┌ direct: 0-CFA, saturation ─ environments ─ checker ┐
//! program ──┤                           └ choices ─ interpreter  ├─ report
//!           └ indirect: CPS, a scheme engine ─ either evidence   ┘
//! ```

pub mod certificate;
mod checker;
pub mod cps;
pub mod direct;
mod interpret;
pub mod notation;
mod parser;
pub mod sorts;
pub mod syntax;
pub mod types;
pub mod verify;

use crate::source::{Diagnostic, Source, Span};
use syntax::{Kind, Program};

pub fn read(source: &Source) -> Result<Program, Vec<Diagnostic>> {
    let text = source.within_limit().map_err(|faults| source.locate_all(faults))?;
    parser::parse(text).map_err(|fault| vec![fault.locate(source)])
}

/// The sort of each name, in the order of the text.
pub fn hovers(program: &Program) -> Vec<(Span, String)> {
    let variables = program.variables.values().chain(program.functions.values().map(|f| &f.symbol));
    let uses = program.terms.values().filter_map(|term| match term.kind {
        Kind::Variable(variable) => Some((term.span, &program.variables[variable])),
        Kind::Function(function) => Some((term.span, &program.functions[function].symbol)),
        _ => None,
    });
    let mut all: Vec<_> = variables.map(|symbol| (symbol.span, symbol)).chain(uses).collect();
    all.sort_by_key(|(span, _)| span.start);
    all.into_iter()
        .map(|(span, symbol)| {
            (span, format!("{} : {}", symbol.name, program.sorts.show(symbol.sort)))
        })
        .collect()
}
