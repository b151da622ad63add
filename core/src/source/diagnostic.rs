//! The one diagnostic record, and helpers for wording it.

use serde::Serialize;

use super::{Source, Span};

/// A place in the text. Both numbers count from 1, and columns count Unicode scalar values.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Position {
    /// The line.
    pub line: u32,
    /// The column.
    pub column: u32,
}

/// A stretch of the text.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Location {
    /// Its first character.
    pub start: Position,
    /// Just past its last character.
    pub end: Position,
}

/// How much a diagnostic matters.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Severity {
    /// The input cannot be checked.
    Error,
    /// The input is checked, but may not say what its author meant.
    Warning,
}

/// A remark on a stretch of the text.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Label {
    /// Where it applies.
    pub location: Location,
    /// The remark.
    pub message: String,
}

/// Something wrong or doubtful in the input.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Diagnostic {
    /// Whether it stops the check.
    pub severity: Severity,
    /// Where it is.
    pub location: Location,
    /// The cause, in the user's own names.
    pub message: String,
    /// What to do about it.
    pub hint: String,
    /// Other places that have a part in it.
    pub related: Vec<Label>,
}

/// A [`Diagnostic`] whose places are still byte offsets.
#[derive(Debug, Clone)]
pub(crate) struct Fault {
    pub severity: Severity,
    pub span: Span,
    message: String,
    hint: String,
    related: Vec<(Span, String)>,
}

impl Fault {
    pub fn error(span: Span, message: impl Into<String>, hint: impl Into<String>) -> Self {
        let (message, hint) = (message.into(), hint.into());
        Fault { severity: Severity::Error, span, message, hint, related: Vec::new() }
    }

    pub fn warning(span: Span, message: impl Into<String>, hint: impl Into<String>) -> Self {
        Fault { severity: Severity::Warning, ..Fault::error(span, message, hint) }
    }

    /// The error for the character at the start of a span, which begins no token.
    pub fn stray_character(text: &str, span: Span, hint: &str) -> Self {
        let found = text[span.start as usize..].chars().next().unwrap_or_default();
        let span = Span { end: span.start + found.len_utf8() as u32, ..span };
        match found {
            char::REPLACEMENT_CHARACTER => {
                let hint = "save the file as UTF-8; other encodings are read only in comments";
                Fault::error(span, "these bytes are not UTF-8 text", hint)
            }
            _ if found.is_ascii_graphic() => {
                Fault::error(span, format!("unexpected character `{found}`"), hint)
            }
            _ => {
                Fault::error(span, format!("unexpected character U+{:04X}", u32::from(found)), hint)
            }
        }
    }

    pub fn with(mut self, span: Span, message: impl Into<String>) -> Self {
        self.related.push((span, message.into()));
        self
    }

    pub fn locate(self, source: &Source) -> Diagnostic {
        let label = |(span, message)| Label { location: source.locate(span), message };
        Diagnostic {
            severity: self.severity,
            location: source.locate(self.span),
            message: self.message,
            hint: self.hint,
            related: self.related.into_iter().map(label).collect(),
        }
    }
}

/// The user's text in backquotes, on one line and short enough for a message.
pub(crate) fn quoted(text: &str) -> String {
    format!("`{}`", shortened(text))
}

pub(crate) fn shortened(text: &str) -> String {
    const LONGEST: usize = 48;
    let mut words =
        text.split_whitespace().flat_map(|word| " ".chars().chain(word.chars())).skip(1);
    let start: String = words.by_ref().take(LONGEST).filter(|c| !c.is_control()).collect();
    if words.next().is_some() { start + "…" } else { start }
}

/// `1 rule`, `2 rules`.
pub(crate) fn plural(count: usize, noun: &str) -> String {
    match (count, noun) {
        (1, _) => format!("1 {noun}"),
        (_, "child") => format!("{count} children"),
        (_, "branch") => format!("{count} branches"),
        _ => format!("{count} {noun}s"),
    }
}

/// The candidate that `name` is most likely a misspelling of.
pub(crate) fn nearest<'a>(
    name: &str,
    candidates: impl Iterator<Item = &'a str>,
) -> Option<&'a str> {
    const LONGEST: usize = 64;
    let tolerance = name.len().div_ceil(4).min(2);
    candidates
        .filter(|other| name.len() <= LONGEST && other.len().abs_diff(name.len()) <= tolerance)
        .map(|other| (strsim::osa_distance(name, other), other))
        .filter(|&(distance, _)| distance <= tolerance && distance < name.len())
        .min()
        .map(|(_, other)| other)
}
