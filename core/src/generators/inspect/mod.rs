//! Finds fault with one piece of real code. A `violated` rests on this and on the interpreter, and
//! on nothing of the model checker.

pub mod typing;

use fixedbitset::FixedBitSet;

use typing::{Judged, Scoping};

use super::user_automaton::UserAutomaton;
use super::{Generator, Property};
use crate::budget::{Budget, Stop};
use crate::hors::automaton::{Automaton, State};
use crate::ids::{Id, Table};
use crate::ml::code::{Code, CodeId, Occurrence, Shape, SymbolId};
use crate::ml::syntax::{Form, Program};
use crate::source::quoted;

/// What is wrong with code, and where.
#[derive(Debug, Clone)]
pub struct Flaw {
    pub at: Occurrence,
    /// Completes a sentence that begins with the marked code.
    pub problem: String,
}

/// `None` if the code has the property, or if that cannot be told.
pub fn flaw(
    generator: &Generator,
    property: Property,
    code: &Code,
    budget: &mut Budget,
) -> Result<Option<Flaw>, Stop> {
    budget.spend(code.size() as usize)?;
    let program = &generator.program;
    Ok(match (property, &generator.automaton) {
        (Property::Closed, _) => scoping(program, code, true),
        (Property::Automaton, Some(automaton)) => rejection(automaton, code),
        (Property::Automaton, None) => None,
        (Property::Typed, _) => match typing::judge(program, code, Scoping::ByBinder, budget)? {
            Judged::IllTyped(flaw) => Some(flaw),
            Judged::Typed(_) | Judged::TooHard => None,
        },
    })
}

/// The first binder that binds no symbol or, if that matters, the first symbol that is free.
fn scoping(program: &Program, code: &Code, must_be_closed: bool) -> Option<Flaw> {
    enum Task {
        Visit(Occurrence),
        Unbind(SymbolId),
    }
    let (mut binders, mut tasks) =
        (Table::filled(code.store.symbols.len(), 0), vec![Task::Visit(code.top())]);
    while let Some(task) = tasks.pop() {
        let at = match task {
            Task::Visit(at) => at,
            Task::Unbind(symbol) => {
                binders[symbol] -= 1;
                continue;
            }
        };
        let children = code.children(at);
        match code.piece(at).shape {
            Shape::Symbol(symbol) if must_be_closed && binders[symbol] == 0 => {
                return Some(Flaw { at, problem: "is not bound".to_owned() });
            }
            Shape::Made(constructor, _)
                if program.constructors[constructor].form == Form::Binder =>
            {
                let Some(symbol) = code.store.symbol(children[0].piece) else {
                    let problem = format!(
                        "stands where {} binds a symbol",
                        quoted(&program.constructors[constructor].name)
                    );
                    return Some(Flaw { at: children[0], problem });
                };
                binders[symbol] += 1;
                tasks.extend([Task::Unbind(symbol), Task::Visit(children[1])]);
            }
            _ => tasks.extend(children.into_iter().rev().map(Task::Visit)),
        }
    }
    None
}

/// Where the user's automaton is stuck, if it has no run.
fn rejection(user: &UserAutomaton, code: &Code) -> Option<Flaw> {
    let (store, automaton) = (&code.store, &user.automaton);
    let formula = |piece: CodeId, state: State| {
        match store.pieces[piece].shape {
            Shape::Symbol(_) => user.symbol,
            Shape::Made(constructor, _) => user.constructors[constructor],
        }
        .map(|terminal| automaton.delta(state, terminal))
    };
    let mut accepting: Table<CodeId, FixedBitSet> = Table::default();
    for piece in store.pieces.ids() {
        let accepted = |child: u32, state: State| {
            accepting[store.children(piece)[child as usize]].contains(state.index())
        };
        let states = automaton
            .states
            .ids()
            .filter(|&state| formula(piece, state).is_some_and(|formula| formula.holds(&accepted)));
        let states = states.map(State::index).collect();
        accepting.push(states);
    }
    let (mut at, mut state) = Some((code.top(), Automaton::INITIAL))
        .filter(|(at, state)| !accepting[at.piece].contains(state.index()))?;
    loop {
        let (children, mut first) = (code.children(at), None);
        if let Some(formula) = formula(at.piece, state) {
            let accepted = |child: u32, state: State| {
                accepting[children[child as usize].piece].contains(state.index())
            };
            formula.reasons(false, &accepted, &mut |child, state| {
                first = first.or(Some((children[child as usize], state)))
            });
        }
        match first {
            Some(next) => (at, state) = next,
            None => {
                return Some(Flaw {
                    at,
                    problem: format!(
                        "cannot be read in the state {}",
                        quoted(&automaton.states[state])
                    ),
                });
            }
        }
    }
}
