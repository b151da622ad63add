//! A local solver for the question "is this closed term accepted from this state?".
//!
//! Every goal is taken to be accepted until it is rejected. A goal that is not rejected has a
//! *support*: subgoals that are enough to accept it. When one of them is rejected, the goal looks
//! for another support, and is rejected if it finds none. When every support has been explored,
//! the goals that are left support one another, and so are accepted.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::reducer::Reducer;
use crate::engines::lists::{List, Lists};
use crate::hors::automaton::{Automaton, State};
use crate::hors::evidence::{Atom, Claim, TermId};
use crate::hors::scheme::Head;
use crate::ids::{Table, id};

id!(GoalId);

/// A term with a state; or data with a constant, which is "rejected" if the data can give it.
pub type Fact = (TermId, Atom);

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Order {
    /// Finds the shallowest counterexample, and never gets lost down an infinite branch.
    BreadthFirst,
    /// Settles a condition before it looks at what depends on it, like a lazy `if`.
    DepthFirst,
}

struct Goal {
    fact: Fact,
    /// Counts this goal's supports, so that what belongs to an old one is known to be void.
    generation: u32,
    /// Its place in the order of rejection, from 1; 0 while it stands.
    rejected_at: u32,
    dependents: List,
}

/// One support of one goal.
#[derive(Clone, Copy)]
struct Support {
    goal: GoalId,
    generation: u32,
}

pub struct Search<'a> {
    automaton: &'a Automaton,
    order: Order,
    ids: FxHashMap<Fact, GoalId>,
    goals: Table<GoalId, Goal>,
    dependents: Lists<Support>,
    unexplored: VecDeque<(Support, Fact)>,
    broken: Vec<Support>,
    rejections: Vec<Fact>,
    subgoals: Vec<Fact>,
}

impl<'a> Search<'a> {
    pub fn new(automaton: &'a Automaton, order: Order, reducer: &mut Reducer) -> Self {
        let mut search = Search {
            automaton,
            order,
            ids: FxHashMap::default(),
            goals: Table::default(),
            dependents: Lists::default(),
            unexplored: VecDeque::new(),
            broken: Vec::new(),
            rejections: Vec::new(),
            subgoals: Vec::new(),
        };
        search.goal((reducer.start(), Automaton::INITIAL.0));
        search
    }

    /// Does a little work, and gives the answer once there is one.
    pub fn step(&mut self, reducer: &mut Reducer) -> Option<Claim> {
        if let Some(support) = self.broken.pop() {
            if self.is_current(support) {
                self.find_support(support.goal, reducer);
            }
            return (self.goals[GoalId(0)].rejected_at > 0).then_some(Claim::Rejected);
        }
        let Some((support, fact)) = self.unexplored.pop_front() else {
            return Some(Claim::Accepted);
        };
        if self.is_current(support) {
            let subgoal = self.goal(fact);
            if self.goals[subgoal].rejected_at > 0 {
                self.broken.push(support);
            } else {
                self.dependents.push(&mut self.goals[subgoal].dependents, support);
            }
        }
        None
    }

    /// A new goal has no support yet, which is the same as a broken one.
    fn goal(&mut self, fact: Fact) -> GoalId {
        *self.ids.entry(fact).or_insert_with(|| {
            let goal = Goal { fact, generation: 0, rejected_at: 0, dependents: List::EMPTY };
            let goal = self.goals.push(goal);
            self.broken.push(Support { goal, generation: 0 });
            goal
        })
    }

    fn is_current(&self, support: Support) -> bool {
        self.goals[support.goal].generation == support.generation
    }

    fn find_support(&mut self, goal: GoalId, reducer: &mut Reducer) {
        let (fact @ (term, _), first_try) =
            (self.goals[goal].fact, self.goals[goal].generation == 0);
        self.goals[goal].generation += 1;
        if let Head::NonTerminal(head) = reducer.terms.head(term) {
            reducer.reduce(term, head);
        }
        let mut subgoals = std::mem::take(&mut self.subgoals);
        subgoals.clear();
        // A first try hopes for the best without a look: exploring its subgoals will tell.
        let stands = |fact: Fact| first_try || self.rejected_at(fact).is_none();
        if support(self.automaton, reducer, fact, stands, &mut subgoals) {
            let support = Support { goal, generation: self.goals[goal].generation };
            // Reduction goes first in either order, since it does not lead deeper into the tree.
            if self.order == Order::BreadthFirst && self.deepens(reducer, term) {
                self.unexplored.extend(subgoals.iter().map(|&fact| (support, fact)));
            } else {
                subgoals.iter().rev().for_each(|&fact| self.unexplored.push_front((support, fact)));
            }
        } else {
            self.rejections.push(fact);
            self.goals[goal].rejected_at = self.rejections.len() as u32;
            self.broken.extend(self.dependents.iter(self.goals[goal].dependents));
        }
        reducer.work += 2 * subgoals.len();
        self.subgoals = subgoals;
    }

    /// Now and then a reduction counts as well, or one that diverges would hold up all the rest.
    fn deepens(&self, reducer: &Reducer, term: TermId) -> bool {
        const PATIENCE: usize = 256;
        matches!(reducer.terms.head(term), Head::Terminal(_))
            || self.goals.len().is_multiple_of(PATIENCE)
    }

    pub fn rejected_at(&self, fact: Fact) -> Option<u32> {
        self.ids.get(&fact).map(|&goal| self.goals[goal].rejected_at).filter(|&time| time > 0)
    }

    /// The facts behind an answer.
    pub fn into_facts(self, claim: Claim) -> Vec<Fact> {
        let standing = self.goals.values().filter(|goal| goal.rejected_at == 0);
        match claim {
            Claim::Accepted => standing.map(|goal| goal.fact).collect(),
            Claim::Rejected => self.rejections,
        }
    }
}

/// Lists subgoals that stand and are enough to accept the goal; false if there are none such.
fn support(
    automaton: &Automaton,
    reducer: &Reducer,
    (term, atom): Fact,
    stands: impl Fn(Fact) -> bool,
    subgoals: &mut Vec<Fact>,
) -> bool {
    let args = reducer.terms.list(term);
    match reducer.terms.head(term) {
        Head::Constant(constant) => return constant != atom,
        Head::Terminal(terminal) => {
            let formula = automaton.delta(State(atom), terminal);
            let child = |child: u32, state: State| (args[child as usize], state.0);
            let accepted = |index: u32, state: State| stands(child(index, state));
            let holds = formula.holds(&accepted);
            if holds {
                formula.reasons(true, &accepted, &mut |index, state| {
                    subgoals.push(child(index, state))
                });
            }
            return holds;
        }
        Head::NonTerminal(_) => {
            subgoals.extend(reducer.reducts(term).iter().map(|&reduct| (reduct, atom)))
        }
        Head::Case => subgoals.extend((0..).zip(&args[1..]).map(|(constant, &branch)| {
            if stands((args[0], constant)) { (args[0], constant) } else { (branch, atom) }
        })),
        Head::Param(_) => unreachable!("the term is closed"),
    }
    subgoals.iter().all(|&fact| stands(fact))
}
