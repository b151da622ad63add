//! Text as users save it, places in it, and what we say about those places.

mod decode;
mod diagnostic;

pub use diagnostic::{Diagnostic, Label, Location, Position, Severity};
pub(crate) use diagnostic::{Fault, listing, nearest, plural, quoted};

use std::cell::OnceCell;

/// The largest input that is read, in bytes.
pub const MAX_SOURCE_BYTES: usize = 64 << 20;

/// The text of one input, with `\n` ending every line.
#[derive(Debug, Clone)]
pub struct Source {
    text: String,
    line_starts: OnceCell<Vec<u32>>,
}

/// A range of bytes in a [`Source`].
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub fn new(start: usize, end: usize) -> Self {
        Span { start: start as u32, end: end as u32 }
    }

    pub fn to(self, other: Span) -> Span {
        Span { start: self.start.min(other.start), end: self.end.max(other.end) }
    }

    pub fn range(self) -> std::ops::Range<usize> {
        self.start as usize..self.end as usize
    }
}

impl Source {
    /// Takes text that is already decoded.
    pub fn new(text: &str) -> Self {
        Source { text: decode::normalise(text), line_starts: OnceCell::new() }
    }

    /// Decodes a file: UTF-8, UTF-16 or UTF-32, or a legacy encoding in its comments.
    pub fn decode(bytes: &[u8]) -> Self {
        Source::new(&decode::to_unicode(bytes))
    }

    /// The text that every [`Location`] refers to.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The bytes of [`Source::text`] that a location covers.
    pub fn byte_range(&self, location: Location) -> std::ops::Range<usize> {
        self.offset(location.start)..self.offset(location.end)
    }

    pub(crate) fn locate(&self, span: Span) -> Location {
        Location { start: self.position(span.start), end: self.position(span.end) }
    }

    fn position(&self, offset: u32) -> Position {
        let starts = self.line_starts();
        let line = starts.partition_point(|&start| start <= offset);
        let before = &self.text[starts[line - 1] as usize..offset as usize];
        Position { line: line as u32, column: before.chars().count() as u32 + 1 }
    }

    fn offset(&self, position: Position) -> usize {
        let line = position.line.saturating_sub(1) as usize;
        let Some(&start) = self.line_starts().get(line) else { return self.text.len() };
        let mut rest = self.text[start as usize..].char_indices();
        rest.nth(position.column.saturating_sub(1) as usize)
            .map_or(self.text.len(), |(index, _)| start as usize + index)
    }

    fn line_starts(&self) -> &[u32] {
        self.line_starts.get_or_init(|| {
            let breaks = self.text.match_indices('\n').map(|(index, _)| index as u32 + 1);
            std::iter::once(0).chain(breaks).collect()
        })
    }
}
