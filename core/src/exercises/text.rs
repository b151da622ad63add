//! Small tools for texts that are part of a larger one.

use crate::source::{Diagnostic, Location, Position, Span, skip_nested_comment};

pub const SCHEME_COMMENT: [&str; 2] = ["/*", "*/"];
pub const ML_COMMENT: [&str; 2] = ["(*", "*)"];

/// Comments become spaces, so every offset stays. One that never ends is left as it is.
pub fn without_comments(mut text: &str, [open, close]: [&str; 2]) -> String {
    let pair = |marker: &str| [marker.as_bytes()[0], marker.as_bytes()[1]];
    let mut code = String::new();
    while let Some((before, rest)) = text.split_once(open) {
        let Some(length) = skip_nested_comment(rest, pair(open), pair(close)) else { break };
        code.extend([before, "  "]);
        code.extend(rest[..length].bytes().map(|byte| if byte == b'\n' { '\n' } else { ' ' }));
        text = &rest[length..];
    }
    code + text
}

/// Each line without its end, and the offset at which it begins.
pub fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    text.split('\n').scan(0, |next, line| {
        let start = std::mem::replace(next, *next + line.len() + 1);
        Some((start, line))
    })
}

pub fn line_count(text: &str) -> u32 {
    text.split('\n').count() as u32
}

/// Moves diagnostics from a text in which a part begins on line `from` to one in which it begins on
/// line `to`. Places before the part are dropped, or moved to its start.
pub fn moved(mut diagnostics: Vec<Diagnostic>, from: u32, to: u32) -> Vec<Diagnostic> {
    let position = |Position { line, column }| match line.checked_sub(from) {
        Some(down) => Position { line: to + down, column },
        None => Position { line: to, column: 1 },
    };
    let location =
        |Location { start, end }| Location { start: position(start), end: position(end) };
    for diagnostic in &mut diagnostics {
        diagnostic.location = location(diagnostic.location);
        diagnostic.related.retain(|label| label.location.start.line >= from);
        diagnostic.related.iter_mut().for_each(|label| label.location = location(label.location));
    }
    diagnostics
}

/// A name, or a symbol in the papers' spelling.
#[derive(Debug, Clone, Copy)]
pub struct Word<'a> {
    pub text: &'a str,
    pub span: Span,
}

/// The words of a line of types or judgements, which begins at `offset`.
pub fn words(line: &str, offset: usize) -> Vec<Word<'_>> {
    const TYPED: [(&str, &str); 6] =
        [("->", "→"), ("/\\", "∧"), ("&", "∧"), ("\\/", "∨"), ("|-", "⊢"), ("|", "∨")];
    let (mut words, mut rest) = (Vec::new(), line.trim_start());
    while let Some(first) = rest.chars().next() {
        let typed = TYPED.iter().find(|(spelling, _)| rest.starts_with(spelling));
        let length = match typed {
            Some((spelling, _)) => spelling.len(),
            None if is_in_name(first) => rest.find(|c| !is_in_name(c)).unwrap_or(rest.len()),
            None => first.len_utf8(),
        };
        let start = offset + line.len() - rest.len();
        let text = typed.map_or(&rest[..length], |&(_, symbol)| symbol);
        words.push(Word { text, span: Span::new(start, start + length) });
        rest = rest[length..].trim_start();
    }
    words
}

pub fn is_in_name(letter: char) -> bool {
    letter.is_alphanumeric() || letter == '_' || letter == '\''
}
