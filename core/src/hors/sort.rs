//! Sorts, which the traversal paper calls kinds (Section 2): `o` for trees, finite data, and arrows.
//!
//! Two arrow sorts have the same id only if inference had to unify them. So a function can reach
//! only parameters with the id of its own sort, and the ids double as a flow analysis.

use crate::ids::{Table, id};

id!(SortId);
id!(DomainId);

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Sort {
    Tree,
    Data(DomainId),
    Arrow(SortId, SortId),
}

/// The constants of one data sort.
#[derive(Debug, Clone)]
pub struct Domain {
    pub name: String,
    pub size: u32,
    /// Empty if they are the numbers from 0.
    pub constants: Vec<String>,
}

#[derive(Debug, Clone, Copy)]
struct Entry {
    sort: Sort,
    arity: u32,
    order: u32,
    result: SortId,
}

#[derive(Debug, Clone)]
pub struct Sorts {
    entries: Table<SortId, Entry>,
    pub domains: Table<DomainId, Domain>,
}

impl Default for Sorts {
    fn default() -> Self {
        let (entries, domains) = (Table::default(), Table::default());
        let mut sorts = Sorts { entries, domains };
        sorts.add(Sort::Tree);
        sorts
    }
}

impl Sorts {
    pub const TREE: SortId = SortId(0);

    pub fn add(&mut self, sort: Sort) -> SortId {
        self.entries.push(match sort {
            Sort::Arrow(from, to) => {
                let Entry { arity, order, result, .. } = self.entries[to];
                let order = order.max(self.entries[from].order + 1);
                Entry { sort, arity: arity + 1, order, result }
            }
            _ => Entry { sort, arity: 0, order: 0, result: self.entries.next_id() },
        })
    }

    #[inline]
    pub fn arity(&self, sort: SortId) -> u32 {
        self.entries[sort].arity
    }

    pub fn order(&self, sort: SortId) -> u32 {
        self.entries[sort].order
    }

    /// The ground sort that is left once all arguments are given.
    pub fn result(&self, sort: SortId) -> SortId {
        self.entries[sort].result
    }

    pub fn domain_id(&self, sort: SortId) -> Option<DomainId> {
        if let Sort::Data(domain) = self.entries[sort].sort { Some(domain) } else { None }
    }

    pub fn domain(&self, sort: SortId) -> Option<&Domain> {
        self.domain_id(sort).map(|domain| &self.domains[domain])
    }

    pub fn params(&self, mut sort: SortId) -> impl Iterator<Item = SortId> {
        std::iter::from_fn(move || match self.entries[sort].sort {
            Sort::Arrow(from, to) => {
                sort = to;
                Some(from)
            }
            _ => None,
        })
    }

    pub fn show(&self, sort: SortId) -> String {
        show(sort, &|sort| match self.entries[sort].sort {
            Sort::Tree => Shape::Ground("o"),
            Sort::Data(domain) => Shape::Ground(&self.domains[domain].name),
            Sort::Arrow(from, to) => Shape::Arrow(from, to),
        })
    }
}

impl Domain {
    pub fn constant(&self, index: u32) -> String {
        self.constants.get(index as usize).map_or_else(|| index.to_string(), String::clone)
    }
}

/// The outermost layer of a sort, finished or not.
pub enum Shape<'a, S> {
    Ground(&'a str),
    Arrow(S, S),
}

/// Prints a sort. Sharing can make one exponentially long, so a long one is cut.
pub fn show<'a, S: Copy>(sort: S, shape: &impl Fn(S) -> Shape<'a, S>) -> String {
    const LONGEST: usize = 240;
    enum Piece<S> {
        Sort(S),
        Text(&'static str),
    }
    let (mut text, mut pending) = (String::new(), vec![Piece::Sort(sort)]);
    while let Some(piece) = pending.pop() {
        if text.len() > LONGEST {
            return text + "…";
        }
        match piece {
            Piece::Text(piece) => text += piece,
            Piece::Sort(sort) => match shape(sort) {
                Shape::Ground(name) => text += name,
                Shape::Arrow(from, to) => {
                    let bracketed = matches!(shape(from), Shape::Arrow(..));
                    text += if bracketed { "(" } else { "" };
                    let arrow = Piece::Text(if bracketed { ") → " } else { " → " });
                    pending.extend([Piece::Sort(to), arrow, Piece::Sort(from)]);
                }
            },
        }
    }
    text
}
