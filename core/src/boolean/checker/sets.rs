//! Sets of term types. Nearly every one holds a single value type, and is then just that type.

use crate::boolean::types::Ty;
use crate::ids::{Interner, id};

id!(Index);

const INTERNED: u32 = 1 << 31;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Set(u32);

impl Set {
    pub const EMPTY: Set = Set(u32::MAX);

    #[inline]
    pub fn of(ty: Ty) -> Set {
        Set(ty.0)
    }

    /// Its only member, if that is a value type.
    #[inline]
    pub fn value(self) -> Option<Ty> {
        (self.0 < Ty::FAIL.0).then_some(Ty(self.0))
    }
}

#[derive(Default)]
pub struct Sets {
    interned: Interner<Index, (), Ty>,
}

impl Sets {
    pub fn collect(&mut self, mut members: Vec<Ty>) -> Set {
        members.sort_unstable();
        members.dedup();
        match members[..] {
            [] => Set::EMPTY,
            [only] => Set::of(only),
            _ => Set(INTERNED + self.interned.intern((), &members).0.0),
        }
    }

    pub fn add_to(&self, members: &mut Vec<Ty>, set: Set) {
        match set {
            Set::EMPTY => {}
            Set(index @ INTERNED..) => members.extend(self.interned.list(Index(index - INTERNED))),
            Set(only) => members.push(Ty(only)),
        }
    }

    /// In order, so `fail` is last.
    pub fn members(&self, set: Set) -> Vec<Ty> {
        let mut members = Vec::new();
        self.add_to(&mut members, set);
        members
    }
}
