//! An automaton of the user's own, over the generated code. It reads each constructor as a terminal
//! with a small first letter, and every symbol as `var`.

use super::automata::{Transition, all, any};
use super::emit;
use crate::hors::Problem;
use crate::hors::automaton::{Automaton, Formula, State};
use crate::hors::bare::{self, Alphabet};
use crate::hors::scheme::TerminalId;
use crate::ids::Table;
use crate::ml::syntax::{ConstructorId, Program};
use crate::source::{Diagnostic, Fault, Source, nearest, quoted};

pub struct UserAutomaton {
    pub automaton: Automaton,
    names: Table<TerminalId, String>,
    /// The terminal for each constructor and for symbols, if the automaton knows it.
    pub constructors: Table<ConstructorId, Option<TerminalId>>,
    pub symbol: Option<TerminalId>,
}

impl UserAutomaton {
    /// Reads the text from `start` on. Returns any warnings too.
    pub fn read(
        source: &Source,
        start: usize,
        program: &Program,
    ) -> Result<(UserAutomaton, Vec<Diagnostic>), Vec<Diagnostic>> {
        let terminals = emit::terminals(program);
        let arities = program.constructors.values().map(|constructor| constructor.arity() as u32);
        let ranks: Vec<(String, u32)> =
            terminals.values().cloned().zip(arities).chain([("var".to_owned(), 0)]).collect();
        let refusal = |name: &str, span| {
            let general = "write a constructor with a small first letter, and `var` for a symbol";
            let hint = nearest(name, ranks.iter().map(|(name, _)| name.as_str()))
                .map_or(general.to_owned(), |other| format!("did you mean {}?", quoted(other)));
            Fault::error(span, format!("generated code has no node {}", quoted(name)), hint)
        };
        let Problem { scheme, automaton, warnings, .. } =
            bare::read(source, start, Some(Alphabet { ranks: &ranks, refusal: &refusal }))?;
        let names: Table<TerminalId, String> =
            scheme.terminals.values().map(|terminal| terminal.name.clone()).collect();
        let find = |name: &str| names.iter().find(|(_, known)| *known == name).map(|(id, _)| id);
        let (constructors, symbol) =
            (terminals.values().map(|name| find(name)).collect(), find("var"));
        Ok((UserAutomaton { automaton, names, constructors, symbol }, warnings))
    }

    /// The same automaton with formulas, and with a prefix that keeps its states apart from ours.
    pub fn transitions(&self) -> Vec<Transition> {
        let rows = self.automaton.transitions.iter().flat_map(|(terminal, row)| {
            row.iter().map(move |(state, formula)| (*state, terminal, formula))
        });
        let mut rows: Vec<_> = rows.collect();
        rows.sort_by_key(|&(state, terminal, _)| (state, terminal));
        let transition = |(state, terminal, formula)| Transition {
            state: self.state(state),
            terminal: self.names[terminal].clone(),
            formula: self.formula(formula),
        };
        rows.into_iter().map(transition).collect()
    }

    fn state(&self, state: State) -> String {
        format!("in_{}", self.automaton.states[state])
    }

    fn formula(&self, formula: &Formula) -> String {
        match formula {
            Formula::Child(child, state) => format!("({},{})", child + 1, self.state(*state)),
            Formula::Any(parts) => any(parts.iter().map(|part| self.formula(part))),
            Formula::All(parts) => all(parts.iter().map(|part| match part {
                Formula::Any(_) => format!("({})", self.formula(part)),
                _ => self.formula(part),
            })),
        }
    }
}
