//! An automaton of the user's own, over the generated code. It reads each constructor as a terminal
//! with a small first letter, and every symbol as `var`.

use super::automata::{Transition, all, any};
use super::emit;
use crate::hors::automaton::{Automaton, Formula, State};
use crate::hors::scheme::TerminalId;
use crate::hors::{Problem, faults_in_sections};
use crate::ids::Table;
use crate::ml::syntax::{ConstructorId, Program};
use crate::source::{Diagnostic, Fault, Source, nearest, plural, quoted};

pub struct UserAutomaton {
    pub automaton: Automaton,
    names: Table<TerminalId, String>,
    /// The terminal for each constructor and for symbols, if the automaton knows it.
    pub constructors: Table<ConstructorId, Option<TerminalId>>,
    pub symbol: Option<TerminalId>,
}

impl UserAutomaton {
    /// Reads the text from `start` on with the parser of schemes. Returns any warnings too.
    pub fn read(
        source: &Source,
        start: usize,
        program: &Program,
    ) -> Result<(UserAutomaton, Vec<Diagnostic>), Vec<Diagnostic>> {
        let (terminals, (before, written)) =
            (emit::terminals(program), source.text().split_at(start));
        let ranks: Vec<(&str, usize)> = terminals
            .values()
            .map(String::as_str)
            .zip(program.constructors.values().map(|c| c.arity()))
            .chain([("var", 0)])
            .collect();
        // Blanking the program keeps every line and column; all that is added comes after them.
        let mut text: String =
            before.chars().map(|letter| if letter == '\n' { letter } else { ' ' }).collect();
        text += written;
        // An unfinished section would run on into what is added, and its error would speak of that.
        let faults = faults_in_sections(&text);
        if !faults.is_empty() {
            return Err(Source::new(&text).locate_all(faults));
        }
        text += "\n%BEGING S -> S. %ENDG";
        if !written.contains("%BEGINR") {
            let ranks: String =
                ranks.iter().map(|(name, arity)| format!("{name} -> {arity}. ")).collect();
            text += &format!("%BEGINR {ranks}%ENDR");
        }
        let (blanked, last_line) = (Source::new(&text), source.text().lines().count() as u32);
        let within_file = |mut diagnostics: Vec<Diagnostic>| {
            diagnostics.iter_mut().for_each(|diagnostic| {
                diagnostic.related.retain(|label| label.location.start.line <= last_line)
            });
            diagnostics
        };
        let Problem { scheme, automaton, warnings, .. } =
            Problem::read(&blanked).map_err(within_file)?;
        for &(_, terminal, span) in &automaton.written {
            let (name, arity) = (
                scheme.terminals[terminal].name.as_str(),
                scheme.terminals[terminal].arity as usize,
            );
            let (message, hint) = match ranks.iter().find(|&&(known, _)| known == name) {
                Some(&(_, rank)) if rank == arity => continue,
                Some(&(_, rank)) => (
                    format!("{} has {}", quoted(name), plural(rank, "child")),
                    "a binder's first child is its symbol".to_owned(),
                ),
                None => {
                    let hint = nearest(name, ranks.iter().map(|&(name, _)| name))
                        .map(|other| format!("did you mean {}?", quoted(other)));
                    let general =
                        "write a constructor with a small first letter, and `var` for a symbol";
                    (
                        format!("generated code has no node {}", quoted(name)),
                        hint.unwrap_or(general.to_owned()),
                    )
                }
            };
            return Err(vec![Fault::error(span, message, hint).locate(&blanked)]);
        }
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
