//! The automaton, for a diagram.

use rustc_hash::FxHashMap;

use super::data::{AutomatonView, TransitionView};
use crate::hors::automaton::Formula;
use crate::source::Source;

const MOST_WAYS: usize = 16;

type Way = Vec<(u32, u32)>;

/// `None` if the text is faulty or has no automaton.
pub fn automaton(source: &Source) -> Option<AutomatonView> {
    let lowered = crate::hors::read(source).ok()?;
    let (scheme, automaton) = (lowered.scheme, lowered.automaton?);
    let mut states: Vec<String> = automaton.states.values().cloned().collect();
    let top = states.iter().position(|state| state == "top").unwrap_or(states.len()) as u32;
    let (mut transitions, mut indices) = (Vec::<TransitionView>::new(), FxHashMap::default());
    for &(state, terminal, span) in &automaton.written {
        let text = &source.text()[span.range()];
        if let Some(&index) = indices.get(&(state, terminal)) {
            let first: &mut TransitionView = &mut transitions[index];
            first.text += &format!(" {text}");
            continue;
        }
        indices.insert((state, terminal), transitions.len());
        let mut ways = ways(automaton.delta(state, terminal));
        let more_ways = ways.len() > MOST_WAYS;
        ways.truncate(MOST_WAYS);
        // A child that goes to `top` is left out of the formula.
        for way in ways.iter_mut().filter(|_| !automaton.is_alternating) {
            let state_of = |child: u32| {
                way.iter().find(|&&(c, _)| c == child).copied().unwrap_or((child, top))
            };
            *way = (1..=scheme.terminals[terminal].arity).map(state_of).collect();
        }
        let (terminal, location) = (scheme.terminals[terminal].name.clone(), source.locate(span));
        transitions.push(TransitionView {
            state: state.0,
            terminal,
            ways,
            more_ways,
            text: text.to_owned(),
            location,
        });
    }
    let mut targets = transitions.iter().flat_map(|transition| transition.ways.iter().flatten());
    if targets.any(|&(_, state)| state as usize == states.len()) {
        states.push("top".to_owned());
    }
    Some(AutomatonView { states, transitions })
}

/// The first disjuncts of the disjunctive normal form: one more than are shown, if there are more.
fn ways(formula: &Formula) -> Vec<Way> {
    match formula {
        Formula::Child(child, state) => vec![vec![(child + 1, state.0)]],
        Formula::Any(parts) => parts.iter().flat_map(ways).take(MOST_WAYS + 1).collect(),
        Formula::All(parts) => parts.iter().map(ways).fold(vec![Way::new()], |left, right| {
            let pairs = left
                .iter()
                .flat_map(|left| right.iter().map(move |right| [&left[..], right].concat()));
            pairs.take(MOST_WAYS + 1).collect()
        }),
    }
}
