//! Sorts, which are the simple types of Section 2.1. They are interned.

use std::ops::Index;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::ids::{Table, id};

id!(SortId);

/// A value of up to so many Booleans is kept as a bit pattern.
pub const WIDEST_PACKED: u32 = 30;
const LONGEST_SHOWN: usize = 400;

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum Sort {
    Bool,
    Tuple(Vec<SortId>),
    Arrow(SortId, SortId),
}

/// Where a component lies in the bit pattern of its tuple.
#[derive(Debug, Clone, Copy)]
pub struct Field {
    pub shift: u32,
    pub mask: u32,
}

/// What the values of a tuple sort stand for in an ML program. It changes only how they are shown.
#[derive(Debug)]
pub enum Look {
    /// The rank of one of these integers, or any integer if there are none.
    Integer(Vec<i64>),
    /// Whether a term raised, the exception, and the value. Each name comes with the place of its flag
    /// in the exception, and with whether a value follows that.
    Outcome(Vec<(Rc<str>, usize, bool)>),
}

#[derive(Debug)]
struct Entry {
    sort: Sort,
    width: Option<u32>,
    fields: Vec<Field>,
    order: u32,
    height: usize,
}

#[derive(Debug)]
pub struct Sorts {
    entries: Table<SortId, Entry>,
    ids: FxHashMap<Sort, SortId>,
    pub looks: FxHashMap<SortId, Look>,
}

impl SortId {
    pub const BOOL: SortId = SortId(0);
}

impl Default for Sorts {
    fn default() -> Self {
        let mut sorts = Sorts {
            entries: Table::default(),
            ids: FxHashMap::default(),
            looks: FxHashMap::default(),
        };
        sorts.intern(Sort::Bool);
        sorts
    }
}

impl Index<SortId> for Sorts {
    type Output = Sort;

    fn index(&self, id: SortId) -> &Sort {
        &self.entries[id].sort
    }
}

impl Sorts {
    pub fn intern(&mut self, sort: Sort) -> SortId {
        if let Some(&id) = self.ids.get(&sort) {
            return id;
        }
        let id = self.distinct(sort.clone());
        self.ids.insert(sort, id);
        id
    }

    /// A sort that is unlike every other, even one that is built in the same way.
    pub fn distinct(&mut self, sort: Sort) -> SortId {
        let (width, order, below) = match &sort {
            Sort::Bool => (Some(1), 0, 0),
            Sort::Arrow(from, to) => (
                None,
                (self.order(*from) + 1).max(self.order(*to)),
                self.height(*from).max(self.height(*to)),
            ),
            Sort::Tuple(parts) => (
                parts.iter().try_fold(0, |sum, &part| {
                    Some(sum + self.width(part)?).filter(|&sum| sum <= WIDEST_PACKED)
                }),
                parts.iter().map(|&part| self.order(part)).max().unwrap_or(0),
                parts.iter().map(|&part| self.height(part)).max().unwrap_or(0),
            ),
        };
        let mut fields = Vec::new();
        if let (Sort::Tuple(parts), Some(mut shift)) = (&sort, width) {
            for bits in parts.iter().filter_map(|&part| self.width(part)) {
                shift -= bits;
                fields.push(Field { shift, mask: (1 << bits) - 1 });
            }
        }
        self.entries.push(Entry { sort, width, fields, order, height: below + 1 })
    }

    /// How many bits its values take, if they are packed.
    #[inline]
    pub fn width(&self, id: SortId) -> Option<u32> {
        self.entries[id].width
    }

    /// One for each component of a packed tuple, and none for any other sort.
    #[inline]
    pub fn fields(&self, id: SortId) -> &[Field] {
        &self.entries[id].fields
    }

    /// The components of a tuple sort.
    pub fn parts(&self, id: SortId) -> &[SortId] {
        if let Sort::Tuple(parts) = &self[id] { parts } else { &[] }
    }

    /// 0 exactly if no function is a part of its values.
    pub fn order(&self, id: SortId) -> u32 {
        self.entries[id].order
    }

    pub fn height(&self, id: SortId) -> usize {
        self.entries[id].height
    }

    /// In the syntax of `.bool` files. Sharing can make a sort huge, so a long one is cut.
    pub fn show(&self, id: SortId) -> String {
        let mut text = String::new();
        self.write(id, &mut text);
        if text.len() > LONGEST_SHOWN {
            text.truncate(LONGEST_SHOWN);
            text.push('…');
        }
        text
    }

    fn write(&self, id: SortId, text: &mut String) {
        match &self[id] {
            _ if text.len() > LONGEST_SHOWN => {}
            Sort::Bool => text.push_str("Bool"),
            Sort::Tuple(parts) => {
                text.push('[');
                for (index, &part) in parts.iter().enumerate() {
                    text.push_str(if index > 0 { ", " } else { "" });
                    self.write(part, text);
                }
                text.push(']');
            }
            &Sort::Arrow(from, to) => {
                let is_bracketed = matches!(self[from], Sort::Arrow(..));
                text.push_str(if is_bracketed { "(" } else { "" });
                self.write(from, text);
                text.push_str(if is_bracketed { ") -> " } else { " -> " });
                self.write(to, text);
            }
        }
    }
}
