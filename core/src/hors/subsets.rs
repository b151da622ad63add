//! An automaton that tracks sets of states, for problems where both scheme and automaton choose.
//!
//! Reading a rule choice as "every rule is accepted" makes the automaton guess before the scheme
//! chooses. That is exact only for a separated automaton ([`Automaton::is_separated`]). Here the
//! state `{p,q}` accepts what `p` or `q` accepts. Its transition is the disjunction of theirs in
//! conjunctive normal form, where each clause names each child once, with a set of states. So the
//! result is separated, and accepts the same trees.

use std::collections::BTreeMap;

use super::automaton::{Automaton, Formula, State};
use crate::budget::{Budget, Stop};
use crate::ids::{Id, Interner, Table};

/// A disjunction of children with states, sorted.
type Clause = Vec<(u32, State)>;

pub fn track_subsets(automaton: &Automaton, budget: &mut Budget) -> Result<Automaton, Stop> {
    let mut subsets: Interner<State, (), State> = Interner::default();
    subsets.intern((), &[Automaton::INITIAL]);
    let transitions = Table::filled(automaton.transitions.len(), Vec::new());
    let mut tracked = Automaton { transitions, ..Automaton::default() };
    while tracked.states.len() < subsets.len() {
        let members = subsets.list(State::from_index(tracked.states.len())).to_vec();
        let names: Vec<&str> = members.iter().map(|&q| automaton.states[q].as_str()).collect();
        let name = if let [only] = names[..] {
            only.to_owned()
        } else {
            format!("{{{}}}", names.join(","))
        };
        let state = tracked.states.push(name);
        for terminal in automaton.transitions.ids() {
            let choices = members.iter().map(|&member| automaton.delta(member, terminal));
            let formula = Formula::all(disjunction(choices, budget)?.into_iter().map(|clause| {
                let mut by_child: BTreeMap<u32, Vec<State>> = BTreeMap::new();
                for (child, state) in clause {
                    by_child.entry(child).or_default().push(state);
                }
                let literal = |(child, states): (u32, Vec<State>)| {
                    Formula::Child(child, subsets.intern((), &states).0)
                };
                Formula::any(by_child.into_iter().map(literal))
            }));
            if !formula.is_false() {
                tracked.transitions[terminal].push((state, formula));
            }
        }
    }
    Ok(tracked)
}

fn clauses(formula: &Formula, budget: &mut Budget) -> Result<Vec<Clause>, Stop> {
    match formula {
        Formula::Child(child, state) => Ok(vec![vec![(*child, *state)]]),
        Formula::Any(parts) => disjunction(parts.iter(), budget),
        Formula::All(parts) => {
            let each: Result<Vec<_>, _> = parts.iter().map(|part| clauses(part, budget)).collect();
            without_weaker(each?.concat(), budget)
        }
    }
}

fn disjunction<'a>(
    parts: impl Iterator<Item = &'a Formula>,
    budget: &mut Budget,
) -> Result<Vec<Clause>, Stop> {
    let mut product = vec![Clause::new()];
    for part in parts {
        let mut next = Vec::new();
        for right in clauses(part, budget)? {
            for left in &product {
                budget.spend(left.len() + right.len())?;
                let mut clause = [left.as_slice(), &right].concat();
                clause.sort_unstable();
                clause.dedup();
                next.push(clause);
            }
        }
        product = without_weaker(next, budget)?;
    }
    Ok(product)
}

/// Drops each clause that a shorter one implies.
fn without_weaker(mut clauses: Vec<Clause>, budget: &mut Budget) -> Result<Vec<Clause>, Stop> {
    clauses.sort_by_key(Vec::len);
    let mut kept: Vec<Clause> = Vec::new();
    for clause in clauses {
        budget.spend(1 + kept.len())?;
        let implies =
            |other: &Clause| other.iter().all(|literal| clause.binary_search(literal).is_ok());
        if !kept.iter().any(implies) {
            kept.push(clause);
        }
    }
    Ok(kept)
}
