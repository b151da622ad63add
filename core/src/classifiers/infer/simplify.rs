//! Shrinks the constraints of a `let` before they are generalised, and loses no use of it.
//!
//! Weakening is implicit, so a classifier that is only given out can be as low as its one lower bound,
//! and one that is only taken in as high as its one upper bound. That turns
//! `∀γ₁. ∀γ₂ ≻ γ₁. ⟨int⟩γ₁ → ⟨int⟩γ₂` into the paper's `∀γ. ⟨int⟩γ → ⟨int⟩γ`.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::FxHashMap;

use super::order::{Kind, Order};
use crate::classifiers::types::{Classifier, OUTERMOST};

/// Any solution is sound, so these only bound the work.
const MOST_ROUNDS: usize = 4;
const MOST_VISITS: usize = 64;

#[derive(Debug, Clone, Copy, Default)]
pub struct Polarity {
    pub is_given: bool,
    pub is_taken: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Direction {
    Outward,
    Inward,
}

pub struct Simplifier<'a> {
    pub order: &'a mut Order,
    /// The unknowns from this one on are the `let`'s own.
    pub first: Classifier,
    /// Those that occur in its type, in the order of their first occurrences.
    pub visible: Vec<Classifier>,
    pub polarities: FxHashMap<Classifier, Polarity>,
    /// Each is `(inner, outer)`.
    pub edges: Vec<(Classifier, Classifier)>,
}

impl Simplifier<'_> {
    pub fn is_own(&self, classifier: Classifier) -> bool {
        classifier >= self.first && self.order.nodes[classifier].kind == Kind::Unknown
    }

    pub fn run(&mut self) {
        for _ in 0..MOST_ROUNDS {
            if self.pass(Direction::Outward) + self.pass(Direction::Inward) == 0 {
                break;
            }
        }
    }

    /// Moves each unknown that may move that way onto its bound. Returns how many were merged.
    fn pass(&mut self, direction: Direction) -> usize {
        let oriented = |(a, b): (Classifier, Classifier)| {
            if direction == Direction::Outward { (a, b) } else { (b, a) }
        };
        let graph = self.graph(oriented);
        let mut bounds: FxHashMap<Classifier, Vec<Classifier>> = FxHashMap::default();
        let (mut alike, mut merged) = (FxHashMap::<Vec<Classifier>, Classifier>::default(), 0);
        // A cycle's members are equal. Its bounds come before it.
        for cycle in kosaraju_scc(&graph) {
            let members = cycle.iter().map(|&node| graph[node]);
            let chief = members
                .clone()
                .max_by_key(|&member| (!self.is_own(member), self.order.nodes[member].role.cell));
            let Some(chief) = chief else { continue };
            for member in members.filter(|&member| member != chief) {
                if self.is_own(member) {
                    merged += self.merge(member, chief);
                } else {
                    self.edges.extend([(member, chief), (chief, member)]);
                }
            }
            let neighbours = cycle.iter().flat_map(|&node| graph.neighbors(node));
            let mut own: Vec<Classifier> =
                neighbours.map(|node| self.order.value(graph[node])).collect();
            own.retain(|&bound| bound != chief && oriented((chief, bound)).1 != OUTERMOST);
            own.sort_unstable();
            own.dedup();
            drop_implied(&mut own, &bounds);
            let polarity = self.polarities.get(&chief).copied().unwrap_or_default();
            let is_pinned =
                if direction == Direction::Outward { polarity.is_taken } else { polarity.is_given };
            let target = match own[..] {
                _ if is_pinned || !self.is_own(chief) => chief,
                [] if direction == Direction::Outward => OUTERMOST,
                [] => chief,
                [only] => only,
                _ => *alike.entry(own.clone()).or_insert(chief),
            };
            if target == chief {
                self.edges.extend(own.iter().map(|&bound| oriented((chief, bound))));
                bounds.insert(chief, own);
            } else {
                merged += self.merge(chief, target);
            }
        }
        merged
    }

    /// Takes the edges, each from a classifier to its bound.
    fn graph(
        &mut self,
        oriented: impl Fn((Classifier, Classifier)) -> (Classifier, Classifier),
    ) -> DiGraph<Classifier, ()> {
        let (mut graph, mut nodes) =
            (DiGraph::new(), FxHashMap::<Classifier, NodeIndex>::default());
        let mut node = |graph: &mut DiGraph<Classifier, ()>, classifier: Classifier| {
            let classifier = self.order.value(classifier);
            *nodes.entry(classifier).or_insert_with(|| graph.add_node(classifier))
        };
        self.visible.iter().for_each(|&classifier| _ = node(&mut graph, classifier));
        for (from, to) in self.edges.drain(..).map(oriented) {
            let (from, to) = (node(&mut graph, from), node(&mut graph, to));
            graph.add_edge(from, to, ());
        }
        graph
    }

    fn merge(&mut self, unknown: Classifier, into: Classifier) -> usize {
        self.order.equate(unknown, into);
        if let Some(moved) = self.polarities.remove(&unknown) {
            let polarity = self.polarities.entry(into).or_default();
            polarity.is_given |= moved.is_given;
            polarity.is_taken |= moved.is_taken;
        }
        1
    }
}

/// Drops each bound that is a bound of another one.
fn drop_implied(own: &mut Vec<Classifier>, bounds: &FxHashMap<Classifier, Vec<Classifier>>) {
    if own.len() < 2 {
        return;
    }
    let of = |classifier: Classifier| {
        bounds.get(&classifier).into_iter().flatten().copied().take(MOST_VISITS)
    };
    let (mut implied, mut next): (Vec<Classifier>, _) =
        (own.iter().copied().flat_map(of).take(MOST_VISITS).collect(), 0);
    while next < implied.len() && implied.len() < MOST_VISITS {
        implied.extend(of(implied[next]));
        next += 1;
    }
    own.retain(|bound| !implied.contains(bound));
}
