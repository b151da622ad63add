//! How a counterexample path begins, when even its first nodes are too many reductions away.
//!
//! The model checker can tell without reducing. An automaton that accepts every path that leaves a
//! given opening, and runs the real automaton at its end, rejects just if a counterexample begins so.

use super::saturation::{Program, Saturation};
use crate::budget::{Budget, Stop};
use crate::hors::automaton::{Automaton, Formula, State};
use crate::hors::checker::{self, Refusal};
use crate::hors::evidence::Claim;
use crate::hors::scheme::{Scheme, TerminalId};
use crate::ids::Table;

const LONGEST: usize = 8;
const STEPS: u64 = 1_500_000;

/// A node read in a state.
#[derive(Clone, Copy)]
pub struct Move {
    pub terminal: TerminalId,
    pub state: State,
    /// The child and state that come next, unless the automaton is stuck.
    pub next: Option<(u32, State)>,
}

/// The automaton must be conjunctive and reject the scheme. Each move is checked like any verdict.
pub fn path_opening(
    scheme: &Scheme,
    automaton: &Automaton,
    budget: &mut Budget,
) -> Result<Vec<Move>, Stop> {
    let (program, until) = (Program::compile(scheme), budget.steps() + STEPS);
    let (mut opening, mut candidates) = (Vec::new(), moves(scheme, automaton, Automaton::INITIAL));
    while let Some(candidate) =
        candidates.pop().filter(|_| opening.len() < LONGEST && budget.steps() < until)
    {
        opening.push(candidate);
        if rejects(scheme, &program, &guided(automaton, &opening), until, budget)? {
            candidates =
                candidate.next.map_or(Vec::new(), |(_, state)| moves(scheme, automaton, state));
        } else {
            opening.pop();
        }
    }
    Ok(opening)
}

/// Those that end the path come last, to be tried first.
fn moves(scheme: &Scheme, automaton: &Automaton, state: State) -> Vec<Move> {
    let mut moves = Vec::new();
    for terminal in scheme.terminals.ids() {
        let formula = automaton.delta(state, terminal);
        formula.children(&mut |child, next| {
            moves.push(Move { terminal, state, next: Some((child, next)) })
        });
        moves.extend(formula.is_false().then_some(Move { terminal, state, next: None }));
    }
    moves.sort_by_key(|candidate| candidate.next.is_none());
    moves
}

fn rejects(
    scheme: &Scheme,
    program: &Program,
    guide: &Automaton,
    until: u64,
    budget: &mut Budget,
) -> Result<bool, Stop> {
    budget
        .spend(program.functions.len() + guide.transitions.values().map(Vec::len).sum::<usize>())?;
    let mut engine = Saturation::new(scheme, guide, program);
    if engine.run(until, budget)? != Some(Claim::Rejected) {
        return Ok(false);
    }
    match checker::check(scheme, guide, &engine.into_evidence(budget)?, budget) {
        Err(Refusal::Stopped(stop)) => Err(stop),
        outcome => Ok(outcome.is_ok()),
    }
}

/// One state for each move comes first, and the real automaton's states after them.
fn guided(automaton: &Automaton, opening: &[Move]) -> Automaton {
    let length = opening.len() as u32;
    let shifted = |state: State| State(state.0 + length);
    let row = |(terminal, real): (TerminalId, &Vec<(State, Formula)>)| {
        let along = (0..).zip(opening).filter_map(|(index, step)| {
            let formula = match step.next {
                _ if step.terminal != terminal => Formula::TRUE,
                Some((child, next)) if index + 1 == length => Formula::Child(child, shifted(next)),
                next => Formula::Child(next?.0, State(index + 1)),
            };
            Some((State(index), formula))
        });
        along
            .chain(real.iter().map(|(state, formula)| (shifted(*state), formula.renamed(&shifted))))
            .collect()
    };
    Automaton {
        states: Table::filled(opening.len() + automaton.states.len(), String::new()),
        transitions: automaton.transitions.iter().map(row).collect(),
        ..Automaton::default()
    }
}
