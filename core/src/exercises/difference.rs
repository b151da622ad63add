//! Decides whether two automata accept the same finite and infinite trees.
//!
//! All that matters of a tree is the set of states that accept it. Those sets are computed from the
//! leaves up, smallest tree first, for both automata at once. Infinite trees need one idea more. An
//! automaton rejects at a finite depth, so a difference is a finite top that one rejects whatever
//! follows, and that can be continued so that the other accepts it.
//!
//! No tree diverges here. So a state without transitions is as good as a missing transition.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use crate::budget::{Budget, Stop};
use crate::hors::automaton::Formula;

/// For each label, the transition of each state. The first state is initial.
pub struct Recogniser {
    pub states: usize,
    pub transitions: Vec<Vec<Formula>>,
}

type States = FixedBitSet;

/// A tree whose children lie before it in a list.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Tree {
    pub size: u64,
    /// None for a hole, where the tree goes on in some way that keeps it accepted.
    pub label: Option<usize>,
    pub children: Vec<usize>,
}

pub struct Difference {
    /// Which of the two automata accepts.
    pub acceptor: usize,
    /// The last is the whole.
    pub trees: Vec<Tree>,
    /// It has holes, since the automata agree on every finite tree.
    pub is_infinite: bool,
}

impl Recogniser {
    fn everything(&self) -> States {
        (0..self.states).collect()
    }

    fn read<'a>(&self, label: usize, child: impl Fn(usize) -> &'a States) -> States {
        let mut accepting = States::with_capacity(self.states);
        for (state, formula) in self.transitions[label].iter().enumerate() {
            let holds = formula.holds(&|index, next| child(index as usize)[next.0 as usize]);
            accepting.set(state, holds);
        }
        accepting
    }

    /// The largest sets of states that accept some one tree together: a greatest fixpoint.
    fn inhabited(&self, arities: &[usize], budget: &mut Budget) -> Result<Vec<States>, Stop> {
        let mut sets = vec![self.everything()];
        loop {
            let mut next: Vec<States> = Vec::new();
            for (label, &arity) in arities.iter().enumerate() {
                each_tuple(&vec![0..sets.len(); arity], |children| {
                    let set = self.read(label, |child| &sets[children[child]]);
                    if !next.iter().any(|larger| set.is_subset(larger)) {
                        next.retain(|smaller| !smaller.is_subset(&set));
                        next.push(set);
                    }
                    budget.spend(arity + self.states + next.len())
                })?;
            }
            next.sort();
            if next == sets {
                return Ok(sets);
            }
            sets = next;
        }
    }
}

fn each_tuple(
    ranges: &[std::ops::Range<usize>],
    mut visit: impl FnMut(&[usize]) -> Result<(), Stop>,
) -> Result<(), Stop> {
    if ranges.iter().any(|range| range.is_empty()) {
        return Ok(());
    }
    let mut tuple: Vec<usize> = ranges.iter().map(|range| range.start).collect();
    loop {
        visit(&tuple)?;
        let Some(place) = (0..tuple.len()).rfind(|&at| tuple[at] + 1 < ranges[at].end) else {
            return Ok(());
        };
        tuple[place] += 1;
        (place + 1..tuple.len()).for_each(|at| tuple[at] = ranges[at].start);
    }
}

/// Knuth's generalisation of Dijkstra's algorithm, on pairs of sets of states.
struct Search<'a> {
    automata: [&'a Recogniser; 2],
    arities: &'a [usize],
    smallest: FxHashMap<[States; 2], u64>,
    pending: BinaryHeap<Reverse<(Tree, [States; 2])>>,
    trees: Vec<Tree>,
    accepting: Vec<[States; 2]>,
}

impl<'a> Search<'a> {
    fn new(automata: [&'a Recogniser; 2], arities: &'a [usize]) -> Self {
        let (smallest, pending, trees, accepting) = Default::default();
        let mut search = Search { automata, arities, smallest, pending, trees, accepting };
        let leaves = (0..arities.len()).filter(|&label| arities[label] == 0);
        leaves.for_each(|label| search.combine(label, &[]));
        search
    }

    fn offer(&mut self, tree: Tree, accepting: [States; 2]) {
        if self.smallest.get(&accepting).is_none_or(|&size| tree.size < size) {
            self.smallest.insert(accepting.clone(), tree.size);
            self.pending.push(Reverse((tree, accepting)));
        }
    }

    fn combine(&mut self, label: usize, children: &[usize]) {
        let accepting = [0, 1].map(|side| {
            self.automata[side].read(label, |child| &self.accepting[children[child]][side])
        });
        let size =
            children.iter().map(|&child| self.trees[child].size).fold(1, u64::saturating_add);
        self.offer(Tree { size, label: Some(label), children: children.to_vec() }, accepting);
    }

    /// The smallest tree that one of the `acceptors` alone accepts.
    fn run(mut self, acceptors: &[usize], budget: &mut Budget) -> Result<Option<Difference>, Stop> {
        let cost = self.automata[0].states + self.automata[1].states;
        while let Some(Reverse((tree, accepting))) = self.pending.pop() {
            if self.smallest[&accepting] < tree.size {
                continue;
            }
            let newest = self.trees.len();
            self.trees.push(tree);
            let alone = |&&side: &&usize| accepting[side][0] && !accepting[1 - side][0];
            if let Some(&acceptor) = acceptors.iter().find(alone) {
                let is_infinite = self.trees.iter().any(|tree| tree.label.is_none());
                return Ok(Some(Difference { acceptor, trees: self.trees, is_infinite }));
            }
            self.accepting.push(accepting);
            for (label, &arity) in self.arities.iter().enumerate() {
                // The newest tree first occurs at this place, so no tuple comes twice.
                for place in 0..arity {
                    let mut ranges = vec![0..newest + 1; arity];
                    ranges[..place].fill(0..newest);
                    ranges[place] = newest..newest + 1;
                    each_tuple(&ranges, |children| {
                        self.combine(label, children);
                        budget.spend(arity + cost)
                    })?;
                }
            }
        }
        Ok(None)
    }
}

/// A smallest finite tree on which the automata differ, or else the top of an infinite one.
pub fn find(
    automata: [&Recogniser; 2],
    arities: &[usize],
    budget: &mut Budget,
) -> Result<Option<Difference>, Stop> {
    budget.enter("comparing the automata");
    if let Some(finite) = Search::new(automata, arities).run(&[0, 1], budget)? {
        return Ok(Some(finite));
    }
    for acceptor in [0, 1] {
        let mut search = Search::new(automata, arities);
        for together in automata[acceptor].inhabited(arities, budget)? {
            let mut accepting = automata.map(Recogniser::everything);
            accepting[acceptor] = together;
            search.offer(Tree { size: 1, label: None, children: Vec::new() }, accepting);
        }
        if let Some(infinite) = search.run(&[acceptor], budget)? {
            return Ok(Some(infinite));
        }
    }
    Ok(None)
}
