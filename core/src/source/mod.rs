//! Text as users save it, places in it, and what we say about those places.

mod decode;
mod diagnostic;
mod language;
mod namer;
pub(crate) mod wide_names;

pub use diagnostic::{Diagnostic, Label, Location, Position, Severity};
pub(crate) use diagnostic::{Fault, nearest, plural, quoted, shortened};

pub use language::Language;
pub(crate) use namer::Namer;

use std::cell::{Cell, OnceCell};

/// The largest input that is read, in bytes.
pub const MAX_SOURCE_BYTES: usize = 64 << 20;

/// The text of one input, with `\n` ending every line.
#[derive(Debug, Clone)]
pub struct Source {
    text: String,
    language: Option<Language>,
    line_starts: OnceCell<Vec<u32>>,
    /// The last offset looked up, with its column: generated files can be one huge line.
    last_lookup: Cell<(u32, u32)>,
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
        let text = decode::normalise(text);
        Source {
            text,
            language: None,
            line_starts: OnceCell::new(),
            last_lookup: Cell::new((0, 1)),
        }
    }

    /// Decodes a file: UTF-8, UTF-16 or UTF-32, or a legacy encoding in its comments.
    pub fn decode(bytes: &[u8]) -> Self {
        Source::new(&decode::to_unicode(bytes))
    }

    /// Says which language the text is in. Without this, its content decides.
    pub fn in_language(self, language: Language) -> Self {
        Source { language: Some(language), ..self }
    }

    /// The language that the text is read in.
    pub fn language(&self) -> Language {
        self.language.unwrap_or_else(|| Language::of_text(&self.text))
    }

    /// The text that every [`Location`] refers to.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The bytes of [`Source::text`] that a location covers.
    pub fn byte_range(&self, location: Location) -> std::ops::Range<usize> {
        self.offset(location.start)..self.offset(location.end)
    }

    pub(crate) fn within_limit(&self) -> Result<&str, Vec<Fault>> {
        if self.text.len() <= MAX_SOURCE_BYTES {
            return Ok(&self.text);
        }
        let message = format!("the input is larger than {} MB", MAX_SOURCE_BYTES >> 20);
        Err(vec![Fault::error(
            Span::default(),
            message,
            "that is the limit; is this the right file?",
        )])
    }

    pub(crate) fn locate_all(&self, faults: Vec<Fault>) -> Vec<Diagnostic> {
        faults.into_iter().map(|fault| fault.locate(self)).collect()
    }

    pub(crate) fn locate(&self, span: Span) -> Location {
        Location { start: self.position(span.start), end: self.position(span.end) }
    }

    fn position(&self, offset: u32) -> Position {
        let starts = self.line_starts();
        let line = starts.partition_point(|&start| start <= offset);
        let width =
            |from: u32, to: u32| self.text[from as usize..to as usize].chars().count() as u32;
        let line_start = starts[line - 1];
        let column = match self.last_lookup.get() {
            (last, column) if (line_start..=offset).contains(&last) => column + width(last, offset),
            (last, column) if last > offset && starts.get(line).is_none_or(|&next| last < next) => {
                column - width(offset, last)
            }
            _ => 1 + width(line_start, offset),
        };
        self.last_lookup.set((offset, column));
        Position { line: line as u32, column }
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

/// The length of the rest of a comment, with all that nest in it. `None` if it never ends.
pub(crate) fn skip_nested_comment(rest: &str, open: [u8; 2], close: [u8; 2]) -> Option<usize> {
    let (rest, mut depth, mut index) = (rest.as_bytes(), 1, 0);
    while depth > 0 {
        match rest.get(index..index + 2)? {
            pair if pair == open => (depth, index) = (depth + 1, index + 2),
            pair if pair == close => (depth, index) = (depth - 1, index + 2),
            _ => index += 1,
        }
    }
    Some(index)
}
