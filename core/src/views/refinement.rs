//! The rounds of refinement type inference, each with its program, counterexample and predicates.

use std::collections::BTreeMap;

use serde::Serialize;

use crate::budget::{Budget, Host};
use crate::check::Options;
use crate::programs::Program;
use crate::refinement::notation::Notation;
use crate::refinement::rules::obligations::{Obligations, Role};
use crate::refinement::search::counterexample::{Counterexample, Step};
use crate::refinement::search::{Ending, Round};
use crate::refinement::{encode, verify};
use crate::report::{Engine, Report, Typing};
use crate::runs::place;
use crate::source::{Location, Source, Span, plural, quoted};

#[derive(Debug, Clone, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Refinement {
    /// The verdict of the refinement engine. A failure on small inputs is found before any round.
    pub report: Report,
    pub rounds: Vec<RefinementRound>,
}

#[derive(Debug, Clone, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct RefinementRound {
    /// How many stand before each function parameter.
    pub extra_parameters: u32,
    /// The text with its extra parameters filled in.
    pub program: Vec<ProgramPiece>,
    pub outcome: RoundOutcome,
    pub sentence: String,
    /// What happens in the counterexample, in order, and how many later events are left out.
    pub counterexample: Vec<CounterexampleEvent>,
    pub hidden_events: u32,
    /// The predicates that this round found, with commas between those of one `subject`.
    pub predicates: Vec<Typing>,
}

#[derive(Debug, Clone, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct ProgramPiece {
    pub text: String,
    /// It is an extra parameter or its instantiation, and no part of the user's text.
    pub inserted: bool,
}

#[derive(Debug, Clone, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct CounterexampleEvent {
    pub sentence: String,
    pub location: Option<Location>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub enum RoundOutcome {
    Typed,
    Real,
    Refined,
    Unrefuted,
    Undecided,
}

/// Whether a check by `engine` goes to refinement types.
pub fn is_for_refinement(source: &Source, engine: Engine, host: &mut dyn Host) -> bool {
    let is_infinite =
        |program: Program| matches!(program.as_boolean(&mut Budget::new(host)), Ok(Err(_)));
    engine == Engine::Refinement
        || (engine == Engine::Auto && Program::read(source).is_ok_and(is_infinite))
}

/// `limit` is the most events of each counterexample.
pub fn refinement(
    source: &Source,
    extra_parameters: bool,
    limit: u32,
    host: &mut dyn Host,
) -> Refinement {
    let program = match Program::read(source) {
        Ok(program) => program,
        Err(diagnostics) => {
            return Refinement { report: Report::faulty(diagnostics), rounds: Vec::new() };
        }
    };
    let (encoded, options) =
        (encode::encode(&program.simple), Options { extra_parameters, ..Options::default() });
    let (report, rounds) =
        verify::check(source, &program, &encoded, &options, &mut Budget::new(host));
    let view = |round: &Round| {
        describe(
            source,
            &Notation::new(source.text(), &encoded, &round.obligations),
            round,
            limit as usize,
        )
    };
    Refinement { report, rounds: rounds.iter().map(view).collect() }
}

fn describe(source: &Source, notation: &Notation, round: &Round, limit: usize) -> RefinementRound {
    let (mut program, mut written) = (Vec::new(), 0);
    for (offset, text) in notation.insertions(&round.instantiation) {
        program.push(ProgramPiece {
            text: source.text()[written..offset as usize].to_owned(),
            inserted: false,
        });
        program.push(ProgramPiece { text, inserted: true });
        written = offset as usize;
    }
    program.push(ProgramPiece { text: source.text()[written..].to_owned(), inserted: false });
    let mut counterexample = round
        .counterexample
        .as_ref()
        .map_or(Vec::new(), |found| events(source, notation, &round.obligations, found));
    let hidden_events = counterexample.split_off(counterexample.len().min(limit)).len() as u32;
    let (outcome, sentence) = conclusion(round);
    RefinementRound {
        extra_parameters: round.layout.extra_parameters as u32,
        program,
        outcome,
        sentence,
        counterexample,
        hidden_events,
        predicates: predicates(source, notation, round),
    }
}

/// The copies of a function share one entry.
fn predicates(source: &Source, notation: &Notation, round: &Round) -> Vec<Typing> {
    let mut places: BTreeMap<(u32, String), (Span, Vec<String>)> = BTreeMap::new();
    for (id, term) in &round.predicates {
        let (predicate, formula) = (&round.obligations.predicates[*id], notation.formula(term));
        let part = if predicate.role == Role::Argument { "argument" } else { "result" };
        let key = (predicate.span.start, format!("the {part} of {}", predicate.owner));
        let (_, formulas) = places.entry(key).or_insert((predicate.span, Vec::new()));
        if !formulas.contains(&formula) {
            formulas.push(formula);
        }
    }
    let typing = |((_, subject), (span, formulas)): (_, (Span, Vec<String>))| Typing {
        subject,
        r#type: formulas.join(", "),
        location: place(source, span),
    };
    places.into_iter().map(typing).collect()
}

fn conclusion(round: &Round) -> (RoundOutcome, String) {
    let arguments: Vec<String> =
        round.arguments.iter().map(|data| quoted(&data.to_string())).collect();
    let run = if arguments.is_empty() {
        "The run with its choices".to_owned()
    } else {
        format!("The run with its choices, on {},", arguments.join(", "))
    };
    let spurious = format!(
        "No types fit: they cannot rule out the counterexample. {run} does not fail, so it is spurious."
    );
    match round.ending {
        Ending::Typed => (RoundOutcome::Typed, "These predicates give every function a refinement type, and no failure can be reached.".to_owned()),
        Ending::Real => (RoundOutcome::Real, "The counterexample leads to a run that really fails.".to_owned()),
        Ending::Refined => (RoundOutcome::Refined, format!("{spurious} Farkas' lemma gives instantiations that rule out this one and all before it.")),
        Ending::Unrefuted if round.layout.extra_parameters == 0 => (RoundOutcome::Unrefuted, format!("{spurious} There are no extra parameters that could rule it out.")),
        Ending::Unrefuted => {
            let count = plural(round.layout.extra_parameters, "extra parameter");
            (RoundOutcome::Unrefuted, format!("{spurious} With {count}, no instantiation was found that rules out all counterexamples."))
        }
        Ending::Undecided => (RoundOutcome::Undecided, "Within its allowance, the solver found neither types nor a counterexample.".to_owned()),
    }
}

/// Each fact follows from earlier ones. In a spurious counterexample they come from different runs.
fn events(
    source: &Source,
    notation: &Notation,
    obligations: &Obligations,
    found: &Counterexample,
) -> Vec<CounterexampleEvent> {
    let event = |step: &Step| {
        let clause = &obligations.clauses[step.clause];
        let Some(head) = &clause.head else {
            return Some(CounterexampleEvent {
                sentence: "This fails.".to_owned(),
                location: place(source, clause.span),
            });
        };
        let predicate = &obligations.predicates[head.predicate];
        let value = |(&var, arg)| {
            let value = step.value(arg).unwrap_or_default();
            format!(
                "{} = {}",
                notation.name(var),
                if obligations.vars[var].is_bool {
                    (value == 1).to_string()
                } else {
                    value.to_string()
                }
            )
        };
        let values: Vec<String> = predicate.vars.iter().zip(&head.args).map(value).collect();
        let values =
            if values.is_empty() { String::new() } else { format!(" with {}", values.join(", ")) };
        let verb = match predicate.role {
            Role::Argument => "may be called",
            Role::Result => "may return",
            Role::Join => return None,
        };
        let subject = if &*predicate.owner == "fun" {
            "A function".to_owned()
        } else {
            quoted(&predicate.owner)
        };
        Some(CounterexampleEvent {
            sentence: format!("{subject} {verb}{values}."),
            location: place(source, clause.span),
        })
    };
    found.used().into_iter().filter_map(event).collect()
}
