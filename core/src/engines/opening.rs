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

/// A node read in a state, and the child and state that come next.
#[derive(Clone, Copy)]
pub struct Move {
    pub terminal: TerminalId,
    pub state: State,
    pub child: u32,
    next: State,
}

/// The automaton must be conjunctive and reject the scheme. Each move is checked like any verdict.
pub fn path_opening(
    scheme: &Scheme,
    automaton: &Automaton,
    budget: &mut Budget,
) -> Result<Vec<Move>, Stop> {
    let (program, until) = (Program::compile(scheme), budget.steps() + STEPS);
    let mut opening: Vec<Move> = Vec::new();
    'longer: while opening.len() < LONGEST {
        let state = opening.last().map_or(Automaton::INITIAL, |last| last.next);
        let mut moves = Vec::new();
        for terminal in scheme.terminals.ids() {
            automaton
                .delta(state, terminal)
                .children(&mut |child, next| moves.push(Move { terminal, state, child, next }));
        }
        for candidate in moves {
            opening.push(candidate);
            let guide = guided(automaton, &opening);
            budget.spend(guide.transitions.values().map(Vec::len).sum())?;
            let mut engine = Saturation::new(scheme, &guide, &program);
            let claim = engine.run(until, budget)?;
            if claim == Some(Claim::Rejected) {
                match checker::check(scheme, &guide, &engine.into_evidence(budget)?, budget) {
                    Ok(()) => continue 'longer,
                    Err(Refusal::Stopped(stop)) => return Err(stop),
                    Err(Refusal::Invalid(_)) => {}
                }
            }
            opening.pop();
            if claim.is_none() {
                break;
            }
        }
        break;
    }
    Ok(opening)
}

/// One state for each move comes first, and the real automaton's states after them.
fn guided(automaton: &Automaton, opening: &[Move]) -> Automaton {
    let shifted = |state: State| State(state.0 + opening.len() as u32);
    let row = |(terminal, real): (TerminalId, &Vec<(State, Formula)>)| {
        let along = (0..).zip(opening).map(|(index, step)| {
            let next = if index as usize + 1 == opening.len() {
                shifted(step.next)
            } else {
                State(index + 1)
            };
            (
                State(index),
                if step.terminal == terminal {
                    Formula::Child(step.child, next)
                } else {
                    Formula::TRUE
                },
            )
        });
        along
            .chain(real.iter().map(|(state, formula)| (shifted(*state), formula.renamed(&shifted))))
            .collect()
    };
    Automaton {
        states: Table::filled(opening.len() + automaton.states.len(), String::new()),
        transitions: automaton.transitions.iter().map(row).collect(),
    }
}
