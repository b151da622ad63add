//! Small integer ids, and the tables that they index.

use std::hash::{BuildHasher, Hash};
use std::marker::PhantomData;
use std::ops::{Index, IndexMut};

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

pub trait Id: Copy {
    fn from_index(index: usize) -> Self;
    fn index(self) -> usize;
}

/// Declares a `u32` newtype that indexes a [`Table`].
macro_rules! id {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(pub u32);

        impl $crate::ids::Id for $name {
            #[inline]
            fn from_index(index: usize) -> Self {
                $name(index as u32)
            }

            #[inline]
            fn index(self) -> usize {
                self.0 as usize
            }
        }
    };
}
pub(crate) use id;

/// A vector that is indexed by one kind of id.
#[derive(Debug, Clone)]
pub struct Table<I, T> {
    items: Vec<T>,
    id: PhantomData<I>,
}

impl<I, T> Default for Table<I, T> {
    fn default() -> Self {
        Table { items: Vec::new(), id: PhantomData }
    }
}

impl<I: Id, T> Table<I, T> {
    pub fn filled(len: usize, item: T) -> Self
    where
        T: Clone,
    {
        Table { items: vec![item; len], id: PhantomData }
    }

    pub fn push(&mut self, item: T) -> I {
        self.items.push(item);
        I::from_index(self.items.len() - 1)
    }

    pub fn clear(&mut self) {
        self.items.clear();
    }

    pub fn next_id(&self) -> I {
        I::from_index(self.items.len())
    }

    pub fn len(&self) -> usize {
        self.items.len()
    }

    pub fn get(&self, id: I) -> Option<&T> {
        self.items.get(id.index())
    }

    pub fn ids(&self) -> impl DoubleEndedIterator<Item = I> + use<I, T> {
        (0..self.items.len()).map(I::from_index)
    }

    pub fn values(&self) -> std::slice::Iter<'_, T> {
        self.items.iter()
    }

    pub fn values_mut(&mut self) -> std::slice::IterMut<'_, T> {
        self.items.iter_mut()
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = (I, &T)> {
        self.items.iter().enumerate().map(|(index, item)| (I::from_index(index), item))
    }
}

impl<I: Id, T> Index<I> for Table<I, T> {
    type Output = T;

    #[inline]
    fn index(&self, id: I) -> &T {
        &self.items[id.index()]
    }
}

impl<I: Id, T> IndexMut<I> for Table<I, T> {
    #[inline]
    fn index_mut(&mut self, id: I) -> &mut T {
        &mut self.items[id.index()]
    }
}

impl<I, T> FromIterator<T> for Table<I, T> {
    fn from_iter<Items: IntoIterator<Item = T>>(items: Items) -> Self {
        Table { items: items.into_iter().collect(), id: PhantomData }
    }
}

/// A stretch of a shared vector, which saves each short list an allocation of its own.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Run {
    pub start: u32,
    pub len: u32,
}

impl Run {
    pub fn append<T>(store: &mut Vec<T>, items: impl IntoIterator<Item = T>) -> Run {
        let start = store.len();
        store.extend(items);
        Run::between(start, store.len())
    }

    pub fn between(start: usize, end: usize) -> Run {
        Run { start: start as u32, len: (end - start) as u32 }
    }

    #[inline]
    pub fn range(self) -> std::ops::Range<usize> {
        self.start as usize..self.start as usize + self.len as usize
    }

    pub fn ids<I: Id>(self) -> impl DoubleEndedIterator<Item = I> {
        self.range().map(I::from_index)
    }
}

/// Gives each distinct pair of a head and a list one id, counting from 0.
#[derive(Debug, Clone)]
pub struct Interner<I, H, T> {
    entries: Table<I, (H, Run)>,
    items: Vec<T>,
    /// Each id with its hash, so that a probe or a resize need not touch the lists.
    index: HashTable<(u32, I)>,
}

impl<I, H, T> Default for Interner<I, H, T> {
    fn default() -> Self {
        Interner { entries: Table::default(), items: Vec::new(), index: HashTable::new() }
    }
}

impl<I: Id, H: Copy + Eq + Hash, T: Copy + Eq + Hash> Interner<I, H, T> {
    /// The id, and whether it is new.
    #[inline]
    pub fn intern(&mut self, head: H, list: &[T]) -> (I, bool) {
        let hash = Self::hash(head, list);
        if let Some(id) = self.find(hash, head, list) {
            return (id, false);
        }
        let id = self.entries.push((head, Run::append(&mut self.items, list.iter().copied())));
        self.index.insert_unique(widen(hash), (hash, id), |&(hash, _)| widen(hash));
        (id, true)
    }

    pub fn lookup(&self, head: H, list: &[T]) -> Option<I> {
        self.find(Self::hash(head, list), head, list)
    }

    #[inline]
    pub fn head(&self, id: I) -> H {
        self.entries[id].0
    }

    #[inline]
    pub fn list(&self, id: I) -> &[T] {
        &self.items[self.entries[id].1.range()]
    }

    pub fn len(&self) -> usize {
        self.entries.len()
    }

    pub fn ids(&self) -> impl DoubleEndedIterator<Item = I> + use<I, H, T> {
        self.entries.ids()
    }

    #[inline]
    fn hash(head: H, list: &[T]) -> u32 {
        FxBuildHasher.hash_one((head, list)) as u32
    }

    #[inline]
    fn find(&self, hash: u32, head: H, list: &[T]) -> Option<I> {
        let same =
            |&(h, id): &(u32, I)| h == hash && self.head(id) == head && self.list(id) == list;
        self.index.find(widen(hash), same).map(|&(_, id)| id)
    }
}

/// The hash table reads both the lowest and the highest bits.
#[inline]
pub fn widen(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}
