//! Sets of atoms in one machine word. Large ones are interned, and the word names them.

use smallvec::SmallVec;

use crate::hors::evidence::Atom;
use crate::ids::{Interner, id};

id!(LargeId);

/// Equal sets are equal words, and the empty set is 0.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Set(pub u64);

/// The top bit is left for `Value`, and the next marks a large set.
const INLINE_ATOMS: u32 = 62;
const LARGE: u64 = 1 << INLINE_ATOMS;

impl Set {
    pub const EMPTY: Set = Set(0);

    #[inline]
    pub fn is_empty(self) -> bool {
        self == Set::EMPTY
    }
}

type Words = SmallVec<[u64; 4]>;

#[derive(Default)]
pub struct Sets {
    large: Interner<LargeId, (), u64>,
}

impl Sets {
    #[inline]
    pub fn single(&mut self, atom: Atom) -> Set {
        if atom < INLINE_ATOMS { Set(1 << atom) } else { self.collect([atom]) }
    }

    pub fn collect(&mut self, atoms: impl IntoIterator<Item = Atom>) -> Set {
        let mut words = Words::new();
        for atom in atoms {
            let index = atom as usize / 64;
            words.resize(words.len().max(index + 1), 0);
            words[index] |= 1 << (atom % 64);
        }
        self.store(words)
    }

    #[inline]
    pub fn contains(&self, set: Set, atom: Atom) -> bool {
        self.word(set, atom as usize / 64) >> (atom % 64) & 1 == 1
    }

    #[inline]
    pub fn includes(&self, set: Set, part: Set) -> bool {
        if set.0 | part.0 < LARGE {
            return part.0 & !set.0 == 0;
        }
        (0..self.width(part)).all(|index| self.word(part, index) & !self.word(set, index) == 0)
    }

    #[inline]
    pub fn union(&mut self, a: Set, b: Set) -> Set {
        self.combine(a, b, |a, b| a | b)
    }

    #[inline]
    pub fn intersection(&mut self, a: Set, b: Set) -> Set {
        self.combine(a, b, |a, b| a & b)
    }

    #[inline]
    pub fn difference(&mut self, a: Set, b: Set) -> Set {
        self.combine(a, b, |a, b| a & !b)
    }

    /// Adds to a set, and tells whether that changed it.
    #[inline]
    pub fn grow(&mut self, set: &mut Set, more: Set) -> bool {
        let grown = self.union(*set, more);
        std::mem::replace(set, grown) != grown
    }

    #[inline]
    pub fn insert(&mut self, set: &mut Set, atom: Atom) {
        let single = self.single(atom);
        self.grow(set, single);
    }

    /// The atoms in order. The iterator borrows nothing, so sets can be made while it runs.
    pub fn atoms(&self, set: Set) -> impl Iterator<Item = Atom> + use<> {
        let words: Words = (0..self.width(set)).map(|index| self.word(set, index)).collect();
        (0..).zip(words).flat_map(|(index, word): (u32, u64)| {
            let nonzero = |rest: u64| (rest != 0).then_some(rest);
            std::iter::successors(nonzero(word), move |rest| nonzero(rest & (rest - 1)))
                .map(move |rest| 64 * index + rest.trailing_zeros())
        })
    }

    #[inline]
    fn combine(&mut self, a: Set, b: Set, bits: fn(u64, u64) -> u64) -> Set {
        if a.0 | b.0 < LARGE { Set(bits(a.0, b.0)) } else { self.combine_large(a, b, bits) }
    }

    #[cold]
    fn combine_large(&mut self, a: Set, b: Set, bits: fn(u64, u64) -> u64) -> Set {
        let width = self.width(a).max(self.width(b));
        self.store((0..width).map(|index| bits(self.word(a, index), self.word(b, index))).collect())
    }

    fn store(&mut self, mut words: Words) -> Set {
        while words.last() == Some(&0) {
            words.pop();
        }
        match words[..] {
            [] => Set::EMPTY,
            [word] if word < LARGE => Set(word),
            _ => Set(LARGE | u64::from(self.large.intern((), &words).0.0)),
        }
    }

    #[inline]
    fn width(&self, set: Set) -> usize {
        if set.0 < LARGE { 1 } else { self.large.list(LargeId(set.0 as u32)).len() }
    }

    #[inline]
    fn word(&self, set: Set, index: usize) -> u64 {
        match (set.0 < LARGE, index) {
            (true, 0) => set.0,
            (true, _) => 0,
            (false, _) => self.large.list(LargeId(set.0 as u32)).get(index).copied().unwrap_or(0),
        }
    }
}
