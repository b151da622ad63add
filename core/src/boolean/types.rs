//! The intersection types of Section 3, and the environments that are evidence of safety.
//!
//! A type is one machine word. A Boolean or a small tuple of them is its own bit pattern, which only
//! its sort can explain. Any other type is interned.

use super::sorts::{SortId, Sorts, WIDEST_PACKED};
use super::syntax::{FunId, TermId, VarId};
use crate::ids::{Interner, Table, id};

/// A term type τ. All but [`Ty::FAIL`] are value types σ.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Ty(pub u32);

id!(Index);

/// `σ → τ`.
pub type Arrow = (Ty, Ty);

const TUPLE: u32 = 1 << WIDEST_PACKED;
const FUNCTION: u32 = TUPLE | TUPLE >> 1;

impl Ty {
    pub const FALSE: Ty = Ty(0);
    pub const TRUE: Ty = Ty(1);
    /// The greatest type, which leaves the highest bit free.
    pub const FAIL: Ty = Ty(u32::MAX >> 1);

    pub fn is_function(self) -> bool {
        (FUNCTION..Ty::FAIL.0).contains(&self.0)
    }

    pub fn is_interned_tuple(self) -> bool {
        (TUPLE..FUNCTION).contains(&self.0)
    }
}

#[derive(Debug, Default)]
pub struct Types {
    tuples: Interner<Index, (), Ty>,
    /// The arrows of each are in order, without repeats.
    functions: Interner<Index, (), Arrow>,
}

impl Types {
    /// `⟨σ1, …, σk⟩`, of this sort.
    pub fn tuple(&mut self, sorts: &Sorts, sort: SortId, parts: &[Ty]) -> Ty {
        if sorts.width(sort).is_none() {
            return self.wide_tuple(parts);
        }
        let fields = sorts.fields(sort).iter().zip(parts);
        Ty(fields.fold(0, |bits, (field, part)| bits | part.0 << field.shift))
    }

    pub fn wide_tuple(&mut self, parts: &[Ty]) -> Ty {
        Ty(TUPLE + self.tuples.intern((), parts).0.0)
    }

    #[inline(always)]
    pub fn component(&self, sorts: &Sorts, sort: SortId, tuple: Ty, index: usize) -> Ty {
        match sorts.fields(sort).get(index) {
            Some(field) => Ty(tuple.0 >> field.shift & field.mask),
            None => self.wide_parts(tuple)[index],
        }
    }

    #[inline]
    pub fn wide_parts(&self, tuple: Ty) -> &[Ty] {
        self.tuples.list(Index(tuple.0 - TUPLE))
    }

    /// `⋀ (σ → τ)`.
    pub fn function(&mut self, mut arrows: Vec<Arrow>) -> Ty {
        arrows.sort_unstable();
        arrows.dedup();
        Ty(FUNCTION + self.functions.intern((), &arrows).0.0)
    }

    #[inline]
    pub fn arrows(&self, function: Ty) -> &[Arrow] {
        self.functions.list(Index(function.0 - FUNCTION))
    }

    /// The arrows that (App) can use for this argument.
    #[inline(always)]
    pub fn applied(&self, function: Ty, argument: Ty) -> &[Arrow] {
        let arrows = self.arrows(function);
        let rest = match arrows.len() {
            ..=8 => &arrows[arrows.iter().take_while(|arrow| arrow.0 < argument).count()..],
            _ => &arrows[arrows.partition_point(|arrow| arrow.0 < argument)..],
        };
        &rest[..rest.iter().take_while(|arrow| arrow.0 == argument).count()]
    }
}

/// The abstract cache Ĉ and the abstract environment ρ̂ of Section 4.2.
///
/// An abstract value is the λ-abstraction or the tuple that made a value, so a tuple's components
/// are found at their own labels. Values without a function in them are left out. Sets are in order.
#[derive(Debug, Clone)]
pub struct Flows {
    pub terms: Table<TermId, Vec<TermId>>,
    pub variables: Table<VarId, Vec<TermId>>,
}

/// What Theorem 3 asks for.
#[derive(Debug)]
pub struct Environments {
    pub types: Types,
    pub flows: Flows,
    /// Γ.
    pub global: Table<FunId, Ty>,
    /// δ̂: the types of each parameter's arguments, in order.
    pub arguments: Table<VarId, Vec<Ty>>,
}
