//! Constraints `inner ≻ outer` on classifiers, and their least solution.
//!
//! A *rigid* classifier belongs to a binder, or stands for one that a signature quantifies. The others
//! are unknowns. Each unknown takes the innermost rigid classifier that flows into it. Any other that
//! does must then enclose that one, and so flows on to its parent. Going from the innermost binder
//! outwards, each unknown is settled once, and union-find skips those that are.

use crate::classifiers::types::{Classifier, OUTERMOST};
use crate::ids::{Id, Table};
use crate::ml::syntax::ExprId;

/// An assignment that code flows into, and the use of the function that has it, if any.
#[derive(Debug, Clone, Copy)]
pub struct Store {
    pub at: ExprId,
    pub through: Option<ExprId>,
}

/// Whether an unknown lies in the type of a cell.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Cell {
    #[default]
    No,
    Some,
    MadeAt(ExprId),
}

/// What a message needs to know of an unknown, or of a type variable that stands for some.
#[derive(Debug, Clone, Copy, Default)]
pub struct Role {
    pub cell: Cell,
    pub store: Option<Store>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Unknown,
    /// A `forall` binds it.
    Quantified,
    /// Its scope holds the classifiers that were made after it and before `end`.
    Rigid {
        parent: Classifier,
        end: Classifier,
    },
}

pub struct Node {
    pub kind: Kind,
    /// What an unknown has been solved as; itself until then.
    value: Classifier,
    /// Towards where whatever flows in has to go.
    onward: Classifier,
    /// The last edge that has it as its outer end.
    last_edge: Option<u32>,
    pub role: Role,
}

#[derive(Clone, Copy)]
pub struct Edge {
    pub inner: Classifier,
    pub outer: Classifier,
    pub at: ExprId,
    previous: Option<u32>,
}

/// A rigid classifier that would have to be seen outside its scope.
#[derive(Clone, Copy)]
pub struct Escape {
    pub rigid: Classifier,
    pub at: ExprId,
}

#[derive(Clone, Copy)]
pub struct Mark {
    pub first: Classifier,
    edges: usize,
    rigids: usize,
}

#[derive(Default)]
pub struct Order {
    pub nodes: Table<Classifier, Node>,
    edges: Vec<Edge>,
    /// Those that are not solved yet, outermost first.
    rigids: Vec<Classifier>,
    twins: Vec<(Classifier, Classifier)>,
}

impl Order {
    pub fn new() -> Order {
        let mut order = Order::default();
        order.add(Kind::Rigid { parent: OUTERMOST, end: Classifier(u32::MAX) });
        order
    }

    pub fn add(&mut self, kind: Kind) -> Classifier {
        let id = self.nodes.next_id();
        self.nodes.push(Node {
            kind,
            value: id,
            onward: id,
            last_edge: None,
            role: Role::default(),
        })
    }

    pub fn enter(&mut self, parent: Classifier) -> Classifier {
        let rigid = self.add(Kind::Rigid { parent, end: Classifier(u32::MAX) });
        self.rigids.push(rigid);
        rigid
    }

    pub fn leave(&mut self, rigid: Classifier) {
        let next = self.nodes.next_id();
        if let Kind::Rigid { end, .. } = &mut self.nodes[rigid].kind {
            *end = next;
        }
    }

    pub fn require(&mut self, inner: Classifier, outer: Classifier, at: ExprId) {
        let (inner, outer) = (self.value(inner), self.value(outer));
        if inner != outer && outer != OUTERMOST {
            let previous = self.nodes[outer].last_edge.replace(self.edges.len() as u32);
            self.edges.push(Edge { inner, outer, at, previous });
        }
    }

    /// An unknown that must equal another classifier.
    pub fn twin(&mut self, of: Classifier, at: ExprId) -> Classifier {
        let twin = self.add(Kind::Unknown);
        self.require(twin, of, at);
        self.require(of, twin, at);
        self.twins.push((twin, of));
        twin
    }

    /// An escape can leave twins apart, where it is some other step that should fail.
    pub fn reunite_twins(&mut self) {
        for (twin, of) in std::mem::take(&mut self.twins) {
            if self.value(twin) != self.value(of) {
                self.equate(twin, self.value(of));
            }
        }
    }

    pub fn value(&self, mut classifier: Classifier) -> Classifier {
        while self.nodes[classifier].value != classifier {
            classifier = self.nodes[classifier].value;
        }
        classifier
    }

    /// An unknown that nothing flows into is γ₀.
    pub fn solution(&self, classifier: Classifier) -> Classifier {
        Some(self.value(classifier))
            .filter(|&value| self.nodes[value].kind != Kind::Unknown)
            .unwrap_or(OUTERMOST)
    }

    pub fn equate(&mut self, unknown: Classifier, value: Classifier) {
        (self.nodes[unknown].value, self.nodes[unknown].onward) = (value, value);
    }

    pub fn sees(&self, unknown: Classifier, rigid: Classifier) -> bool {
        matches!(self.nodes[rigid].kind, Kind::Rigid { end, .. } if (rigid..end).contains(&unknown))
    }

    pub fn edges_from(&self, outer: Classifier) -> impl Iterator<Item = Edge> {
        let edge = |index: Option<u32>| index.map(|index| self.edges[index as usize]);
        std::iter::successors(edge(self.nodes[outer].last_edge), move |last| edge(last.previous))
    }

    fn onward(&mut self, mut classifier: Classifier) -> Classifier {
        while self.nodes[classifier].onward != classifier {
            let skipped = self.nodes[self.nodes[classifier].onward].onward;
            self.nodes[classifier].onward = skipped;
            classifier = skipped;
        }
        classifier
    }

    pub fn mark(&self) -> Mark {
        Mark {
            first: Classifier::from_index(self.nodes.len()),
            edges: self.edges.len(),
            rigids: self.rigids.len(),
        }
    }

    /// Lets each rigid classifier since the mark flow as far as it must. Of those that would leave
    /// their scope, it returns the first.
    pub fn solve(&mut self, mark: Mark) -> Option<Escape> {
        let mut escape = None;
        for rigid in self.rigids.split_off(mark.rigids).into_iter().rev() {
            let mut pending: Vec<Edge> = self.edges_from(rigid).collect();
            while let Some(Edge { inner, at, .. }) = pending.pop() {
                let target = self.onward(inner);
                if self.nodes[target].kind == Kind::Unknown && self.sees(target, rigid) {
                    self.equate(target, rigid);
                    pending.extend(self.edges_from(target));
                } else if target != rigid {
                    escape = Some(Escape { rigid, at });
                }
            }
            if let Kind::Rigid { parent, .. } = self.nodes[rigid].kind {
                self.nodes[rigid].onward = parent;
            }
        }
        escape
    }

    /// Takes out the constraints since the mark that solving has not met.
    pub fn take_unsolved(&mut self, mark: Mark) -> Vec<Edge> {
        let mut unsolved = Vec::new();
        for edge in self.edges.split_off(mark.edges).into_iter().rev() {
            self.nodes[edge.outer].last_edge = edge.previous;
            let (inner, outer) = (self.onward(edge.inner), self.value(edge.outer));
            let is_met = outer >= mark.first && self.nodes[outer].kind != Kind::Unknown;
            unsolved.extend((!is_met && inner != outer).then_some(Edge { inner, outer, ..edge }));
        }
        unsolved.reverse();
        unsolved
    }
}
