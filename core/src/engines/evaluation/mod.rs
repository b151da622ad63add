//! The evaluation engine: lazy, by name, on interned closed terms with a memo table.
//!
//! It ends when finitely many terms matter or a counterexample is near, and then it is very fast.
//! It does not end where terms grow without bound; saturation is good there.

mod reducer;
mod search;

use reducer::Reducer;
use search::{Fact, Order, Search};

use super::witness::{self, Found, Refutation, Unfolded};
use crate::budget::{Budget, Stop};
use crate::hors::automaton::{Automaton, State};
use crate::hors::evidence::{Claim, Evidence, Facts, TermId};
use crate::hors::scheme::{Head, Scheme};

pub struct Evaluation<'a> {
    scheme: &'a Scheme,
    automaton: &'a Automaton,
    reducer: Reducer<'a>,
    /// One search, or two that take turns. The one that has answered is first.
    searches: Vec<Search<'a>>,
    rounds: usize,
}

/// When the automaton chooses, depth goes first, and breadth gets one round in so many.
const ROUNDS_PER_BREADTH: usize = 8;
const STEPS_PER_ROUND: usize = 64;

impl<'a> Evaluation<'a> {
    pub fn new(scheme: &'a Scheme, automaton: &'a Automaton) -> Self {
        let mut reducer = Reducer::new(scheme);
        let mut searches = vec![Search::new(automaton, Order::BreadthFirst, &mut reducer)];
        if !automaton.is_conjunctive() {
            searches.push(Search::new(automaton, Order::DepthFirst, &mut reducer));
        }
        Evaluation { scheme, automaton, reducer, searches, rounds: 0 }
    }

    /// Works until the answer, or until the budget has counted to `until`.
    pub fn run(&mut self, until: u64, budget: &mut Budget) -> Result<Option<Claim>, Stop> {
        budget.enter("evaluating");
        while budget.steps() < until {
            let turn = if self.rounds.is_multiple_of(ROUNDS_PER_BREADTH) {
                0
            } else {
                self.searches.len() - 1
            };
            self.rounds += 1;
            for _ in 0..STEPS_PER_ROUND {
                if let Some(claim) = self.searches[turn].step(&mut self.reducer) {
                    self.searches.swap(0, turn);
                    return Ok(Some(claim));
                }
                budget.spend(1 + std::mem::take(&mut self.reducer.work))?;
            }
        }
        Ok(None)
    }

    /// Whether terms have grown so deep that they will probably never stop.
    pub fn seems_endless(&self) -> bool {
        const DEEP: u32 = 64;
        self.reducer.deepest > DEEP
    }

    pub fn counterexample(&mut self, budget: &mut Budget) -> Result<Unfolded, Stop> {
        witness::unfold(self.scheme, self, budget)
    }

    pub fn into_evidence(mut self, claim: Claim) -> Evidence {
        let facts = self.searches.swap_remove(0).into_facts(claim);
        Evidence::Facts(claim, Facts { terms: self.reducer.terms, facts })
    }
}

/// Each rejection rests on earlier ones, so following those ends.
impl Refutation for Evaluation<'_> {
    type Subtree = TermId;

    fn root(&mut self) -> TermId {
        self.reducer.start()
    }

    fn follow(&mut self, term: TermId, state: State, fuel: &mut usize) -> Option<Found<TermId>> {
        let search = &self.searches[0];
        let (mut pending, mut choices) = (vec![(term, state.0)], Vec::new());
        loop {
            *fuel = fuel.checked_sub(1)?;
            let fact @ (term, atom) = pending.pop()?;
            let time = search.rejected_at(fact)?;
            let is_earlier =
                |fact: Fact| search.rejected_at(fact).is_some_and(|other| other < time);
            let args = self.reducer.terms.list(term);
            match self.reducer.terms.head(term) {
                Head::Constant(_) | Head::Param(_) => {}
                Head::NonTerminal(_) => {
                    let reducts = self.reducer.reducts(term);
                    let rule = reducts.iter().position(|&reduct| is_earlier((reduct, atom)))?;
                    choices.extend((reducts.len() > 1).then_some(rule as u32));
                    pending.push((reducts[rule], atom));
                }
                Head::Case => {
                    let mut ways =
                        (0..).zip(&args[1..]).map(|(b, &branch)| [(branch, atom), (args[0], b)]);
                    pending.extend(ways.find(|way| way.iter().copied().all(is_earlier))?);
                }
                Head::Terminal(terminal) => {
                    let accepted =
                        |child: u32, state: State| !is_earlier((args[child as usize], state.0));
                    let mut rejected = Vec::new();
                    let mut note = |child: u32, state: State| {
                        rejected.push((child, state, args[child as usize]))
                    };
                    self.automaton
                        .delta(State(atom), terminal)
                        .reasons(false, &accepted, &mut note);
                    return Some(Found { terminal, choices, rejected });
                }
            }
        }
    }
}
