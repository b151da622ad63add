//! The problem that each method has to solve.

use serde::Serialize;

use super::{boolean_program, stopped};
use crate::boolean::cps;
use crate::budget::{Budget, Host};
use crate::hors;
use crate::report::{Engine, Report};
use crate::source::Source;

const LONGEST_SCHEME: usize = 1 << 20;

#[derive(Debug, Clone, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct MethodProblem {
    /// The nodes of its syntax tree.
    pub size: u32,
    /// The λ-abstractions of a program, or the rules of a scheme once its functions are lifted.
    pub functions: u32,
    pub order: u32,
    /// A scheme with its automaton, unless it is too long to show.
    pub text: Option<String>,
}

pub fn method_problem(
    source: &Source,
    engine: Engine,
    host: &mut dyn Host,
) -> Result<MethodProblem, String> {
    let budget = &mut Budget::new(host);
    let program = boolean_program(source, budget)?;
    if engine != Engine::Indirect {
        let functions = program.terms.ids().filter_map(|term| program.lambda(term)).count() as u32;
        let size = program.terms.len() as u32;
        return Ok(MethodProblem { size, functions, order: program.order(), text: None });
    }
    let text = cps::translate(&program, budget).map_err(stopped)?;
    let hors::Problem { scheme, .. } = hors::Problem::read(&Source::new(&text))
        .map_err(|faults| format!("The scheme is too large. {}", Report::faulty(faults).summary))?;
    Ok(MethodProblem {
        size: scheme.nodes.len() as u32,
        functions: scheme.nonterminals.len() as u32,
        order: scheme.order(),
        text: (text.len() <= LONGEST_SCHEME).then_some(text),
    })
}
