//! From written transitions to the transition function.

use super::names::{Meaning, Names};
use crate::hors::automaton::{Automaton, Formula, State};
use crate::hors::limits;
use crate::hors::scheme::{Scheme, Terminal, TerminalId};
use crate::hors::syntax::{self, File, Name, Symbol, Target, Transition};
use crate::ids::Table;
use crate::source::{Fault, plural, quoted};

/// In `%BEGINA`, the state that accepts every tree.
const TOP: &str = "top";

struct Builder<'a> {
    file: &'a File<'a>,
    automaton: Automaton,
    states: Table<Symbol, Option<State>>,
    faults: Vec<Fault>,
    /// A mention of `top` as a child's state in an alternating automaton.
    plain_top: Option<Name>,
}

pub fn build(
    file: &File,
    names: &Names,
    scheme: &Scheme,
    warnings: &mut Vec<Fault>,
) -> Result<Option<Automaton>, Vec<Fault>> {
    let Some(marker) = file.automaton else { return Ok(None) };
    if file.transitions.is_empty() {
        let hint = "write at least one: the first names the initial state";
        return Err(vec![Fault::error(marker, "the automaton has no transitions", hint)]);
    }
    let mut builder = Builder {
        file,
        automaton: Automaton { is_alternating: file.alternating, ..Automaton::default() },
        states: Table::filled(file.symbols.len(), None),
        faults: Vec::new(),
        plain_top: None,
    };
    let mut rows: Table<TerminalId, Vec<(State, Formula, &Transition)>> =
        Table::filled(scheme.terminals.len(), Vec::new());
    for transition in &file.transitions {
        let Meaning::Terminal(terminal) = names.meaning(transition.terminal.symbol) else {
            continue;
        };
        let state = builder.state(transition.state);
        let formula = builder.target(&transition.target, &scheme.terminals[terminal]);
        if !builder.is_top(transition.state) {
            rows[terminal].push((state, formula, transition));
            builder.automaton.written.push((state, terminal, transition.span));
        } else if formula != Formula::TRUE {
            let hint = "`top` accepts every tree; give this state another name";
            warnings.push(Fault::warning(transition.span, "this transition is never used", hint));
        }
    }
    if builder.is_top(file.transitions[0].state) {
        builder.automaton.transitions =
            Table::filled(rows.len(), vec![(Automaton::INITIAL, Formula::TRUE)]);
    } else {
        let merged =
            rows.values_mut().map(|row| merge_choices(file, std::mem::take(row), warnings));
        builder.automaton.transitions = merged.collect();
    }
    warnings.extend(builder.top_without_transitions());
    warnings.sort_by_key(|warning| warning.span.start);
    warnings.truncate(limits::ERRORS);
    super::unless_faulty(Some(builder.automaton), builder.faults)
}

/// Joins the transitions of one state on one terminal.
fn merge_choices(
    file: &File,
    mut row: Vec<(State, Formula, &Transition)>,
    warnings: &mut Vec<Fault>,
) -> Vec<(State, Formula)> {
    row.sort_by_key(|&(state, ..)| state);
    let merge = |choices: &mut [(State, Formula, &Transition)]| {
        let (state, first, written) = &choices[0];
        if let Some((.., other)) = choices.iter().find(|(_, formula, _)| formula != first) {
            let (state, terminal) = (file.spelling(written.state), file.spelling(written.terminal));
            let message =
                format!("{} has several transitions on {}", quoted(state), quoted(terminal));
            let hint = "Horseplay lets the automaton choose any of them; TRecS silently \
                        follows just the first, and HorSat2 requires them all";
            warnings
                .push(Fault::warning(other.span, message, hint).with(written.span, "the first"));
        }
        let state = *state;
        let formulas =
            choices.iter_mut().map(|(_, formula, _)| std::mem::replace(formula, Formula::TRUE));
        (state, Formula::any(formulas))
    };
    row.chunk_by_mut(|a, b| a.0 == b.0).map(merge).collect()
}

impl Builder<'_> {
    fn is_top(&self, state: Name) -> bool {
        !self.file.alternating && self.file.spelling(state) == TOP
    }

    fn state(&mut self, name: Name) -> State {
        let states = &mut self.automaton.states;
        *self.states[name.symbol]
            .get_or_insert_with(|| states.push(self.file.spelling(name).to_owned()))
    }

    fn target(&mut self, target: &Target, terminal: &Terminal) -> Formula {
        match target {
            Target::States(states) => Formula::all((0..).zip(states).map(|(child, &name)| {
                if self.is_top(name) {
                    Formula::TRUE
                } else {
                    Formula::Child(child, self.state(name))
                }
            })),
            Target::Formula(formula) => self.formula(formula, terminal),
        }
    }

    fn formula(&mut self, formula: &syntax::Formula, terminal: &Terminal) -> Formula {
        let mut each = |parts: &[syntax::Formula]| -> Vec<Formula> {
            parts.iter().map(|part| self.formula(part, terminal)).collect()
        };
        match *formula {
            syntax::Formula::All(ref parts) => Formula::all(each(parts)),
            syntax::Formula::Any(ref parts) => Formula::any(each(parts)),
            syntax::Formula::Child { index, state, span } => {
                if !(1..=terminal.arity).contains(&index) {
                    let (name, has) =
                        (quoted(&terminal.name), plural(terminal.arity as usize, "child"));
                    let message = format!("{name} has {has}, so there is no child {index}");
                    let hint = "children count from 1; `%BEGINR` says how many each terminal has";
                    self.faults.push(Fault::error(span, message, hint));
                }
                if self.file.spelling(state) == TOP {
                    self.plain_top.get_or_insert(state);
                }
                Formula::Child(index.saturating_sub(1), self.state(state))
            }
        }
    }

    fn top_without_transitions(&self) -> Option<Fault> {
        let top = self.plain_top?;
        let defined = self.file.transitions.iter().any(|t| t.state.symbol == top.symbol);
        let hint =
            "in `%BEGINATA` it is a state like any other, as in HorSat2; write `true` instead";
        (!defined)
            .then(|| Fault::warning(top.span, "`top` has no transitions, so it rejects", hint))
    }
}
