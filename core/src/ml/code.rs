//! Generated code, with the place in the generator that made each piece.

use super::syntax::{BinderId, ConstructorId, Literal};
use crate::ids::{Run, Table, id};
use crate::source::Span;

id!(CodeId);
id!(SymbolId);

/// The most nodes that a piece of code may have, counting what it shares each time.
pub const MOST_NODES: u32 = 200_000;

#[derive(Debug, Clone, Copy)]
pub enum Shape {
    Symbol(SymbolId),
    /// A literal has its value, unless an abstraction has forgotten that.
    Made(ConstructorId, Option<Literal>),
}

#[derive(Debug, Clone, Copy)]
pub struct Piece {
    pub shape: Shape,
    children: Run,
    pub origin: Span,
    size: u32,
}

/// Pieces come after their children, and may be shared.
#[derive(Debug, Clone, Default)]
pub struct Store {
    pub pieces: Table<CodeId, Piece>,
    children: Vec<CodeId>,
    /// For each symbol, the first variable that held it.
    pub symbols: Table<SymbolId, Option<BinderId>>,
}

/// One finished piece of code.
#[derive(Debug, Clone)]
pub struct Code {
    pub store: Store,
    pub root: CodeId,
}

impl Store {
    pub fn gensym(&mut self, origin: Span) -> CodeId {
        let shape = Shape::Symbol(self.symbols.push(None));
        self.pieces.push(Piece { shape, children: Run::default(), origin, size: 1 })
    }

    /// `None` if the code would be too large.
    pub fn make(&mut self, shape: Shape, children: &[CodeId], origin: Span) -> Option<CodeId> {
        let size = children.iter().try_fold(1, |size: u32, &child| {
            Some(size + self.pieces[child].size).filter(|&size| size <= MOST_NODES)
        })?;
        let children = Run::append(&mut self.children, children.iter().copied());
        Some(self.pieces.push(Piece { shape, children, origin, size }))
    }

    pub fn children(&self, piece: CodeId) -> &[CodeId] {
        &self.children[self.pieces[piece].children.range()]
    }

    pub fn symbol(&self, piece: CodeId) -> Option<SymbolId> {
        if let Shape::Symbol(symbol) = self.pieces[piece].shape { Some(symbol) } else { None }
    }

    /// Names a symbol after a variable, unless it has a name.
    pub fn name(&mut self, piece: CodeId, binder: BinderId) {
        if let Some(symbol) = self.symbol(piece) {
            self.symbols[symbol].get_or_insert(binder);
        }
    }
}

/// One occurrence of a piece. Occurrences are numbered in the order in which they are written.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Occurrence {
    pub piece: CodeId,
    pub number: u32,
}

impl Code {
    pub fn top(&self) -> Occurrence {
        Occurrence { piece: self.root, number: 0 }
    }

    pub fn size(&self) -> u32 {
        self.store.pieces[self.root].size
    }

    pub fn piece(&self, at: Occurrence) -> &Piece {
        &self.store.pieces[at.piece]
    }

    pub fn children(&self, at: Occurrence) -> Vec<Occurrence> {
        let mut next = at.number + 1;
        let place = |&piece: &CodeId| {
            let number = next;
            next += self.store.pieces[piece].size;
            Occurrence { piece, number }
        };
        self.store.children(at.piece).iter().map(place).collect()
    }

    /// Whether one occurrence lies within another, or is it.
    pub fn contains(&self, outer: Occurrence, inner: Occurrence) -> bool {
        (outer.number..outer.number + self.piece(outer).size).contains(&inner.number)
    }
}
