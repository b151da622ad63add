//! What an engine hands to the checker.
//!
//! Types and facts speak of *atoms*. For a tree an atom is a state, and for data it is a constant.
//! What having an atom means depends on the [`Claim`]:
//!
//! | Claim | A tree has `q` | Data has `b` |
//! |---|---|---|
//! | `Accepted` | every tree it makes is accepted from `q` | it never gives `b` |
//! | `Rejected` | some tree it makes is rejected from `q` | it can give `b` |
//!
//! So the union type `b1 ∨ b2` of the traversal paper is the set of all the other constants.

pub mod certificate;
pub mod subtyping;

use super::scheme::{Head, NonTerminalId, TerminalId};
use crate::ids::{Interner, Table, id};
use crate::report::Verdict;

pub type Atom = u32;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Claim {
    /// Entries may rely on one another in circles: a tree that never gets stuck is accepted.
    Accepted,
    /// Each entry may rely only on those before it: rejection happens at a finite depth.
    Rejected,
}

impl Claim {
    pub fn verdict(self) -> Verdict {
        match self {
            Claim::Accepted => Verdict::Holds,
            Claim::Rejected => Verdict::Violated,
        }
    }
}

#[derive(Debug, Clone)]
pub enum Evidence {
    Types(Claim, Environment),
    Facts(Claim, Facts),
    Counterexample(Witness),
}

impl Evidence {
    pub fn claim(&self) -> Claim {
        match self {
            Evidence::Types(claim, _) | Evidence::Facts(claim, _) => *claim,
            Evidence::Counterexample(_) => Claim::Rejected,
        }
    }
}

id!(TypeId);
id!(IntersectionId);
id!(AtomsId);

/// Intersection types, each stored once.
#[derive(Debug, Clone, Default)]
pub struct Types {
    /// `σ1 → … → σn → a`, for each atom `a` of a set.
    pub arrows: Interner<TypeId, AtomsId, IntersectionId>,
    pub intersections: Interner<IntersectionId, (), TypeId>,
    pub atoms: Interner<AtomsId, (), Atom>,
}

impl Types {
    pub fn arrow(
        &mut self,
        args: &[IntersectionId],
        atoms: impl IntoIterator<Item = Atom>,
    ) -> TypeId {
        let atoms = self.atoms.intern((), &sorted(atoms)).0;
        self.arrows.intern(atoms, args).0
    }

    pub fn intersection(&mut self, conjuncts: impl IntoIterator<Item = TypeId>) -> IntersectionId {
        self.intersections.intern((), &sorted(conjuncts)).0
    }

    /// The intersection of ground types that is a set of atoms.
    pub fn ground(&mut self, atoms: impl IntoIterator<Item = Atom>) -> IntersectionId {
        let mut atoms = atoms.into_iter().peekable();
        let conjunct = atoms.peek().is_some().then(|| self.arrow(&[], atoms));
        self.intersection(conjunct)
    }

    pub fn args(&self, arrow: TypeId) -> &[IntersectionId] {
        self.arrows.list(arrow)
    }

    pub fn result(&self, arrow: TypeId) -> &[Atom] {
        self.atoms.list(self.arrows.head(arrow))
    }

    pub fn conjuncts(&self, intersection: IntersectionId) -> &[TypeId] {
        self.intersections.list(intersection)
    }
}

fn sorted<T: Ord + Copy>(items: impl IntoIterator<Item = T>) -> smallvec::SmallVec<[T; 8]> {
    let mut items: smallvec::SmallVec<[T; 8]> = items.into_iter().collect();
    items.sort_unstable();
    items.dedup();
    items
}

/// Types for non-terminals.
#[derive(Debug, Clone, Default)]
pub struct Environment {
    pub types: Types,
    pub bindings: Vec<(NonTerminalId, TypeId)>,
}

id!(TermId);

/// Closed terms, each stored once and after its arguments. No head is a parameter, and no case
/// has a constant as its scrutinee: such a case is written as the branch that it takes.
pub type Terms = Interner<TermId, Head, TermId>;

/// Atoms for closed terms of ground sort.
#[derive(Debug, Clone, Default)]
pub struct Facts {
    pub terms: Terms,
    pub facts: Vec<(TermId, Atom)>,
}

id!(WitnessId);

/// A finite top part of one tree of the scheme. The root is first, and each node follows its parent.
pub type Witness = Table<WitnessId, WitnessNode>;

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct WitnessNode {
    pub terminal: TerminalId,
    /// The rule to use at each choice between the parent's terminal and this one, from 0.
    pub choices: Vec<u32>,
    pub children: Vec<Option<WitnessId>>,
}
