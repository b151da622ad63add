//! Which language a text is in.

use serde::{Deserialize, Serialize};

use super::skip_nested_comment;

/// An input language.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Language {
    /// A recursion scheme with its automaton.
    Scheme,
    /// A code generator.
    Generator,
    /// A staged program with cells, in the calculus ⟨NJ⟩.
    Staged,
    /// A higher-order Boolean program.
    Boolean,
    /// An ML program with assertions.
    Program,
}

impl Language {
    /// The language of files with this extension, given without its dot.
    pub fn from_extension(extension: &str) -> Option<Language> {
        match extension.to_ascii_lowercase().as_str() {
            "hrs" | "hors" => Some(Language::Scheme),
            "gen" => Some(Language::Generator),
            "nj" => Some(Language::Staged),
            "bool" => Some(Language::Boolean),
            "ml" => Some(Language::Program),
            _ => None,
        }
    }

    /// A scheme opens with a comment or a section of its own, and so does no generator.
    pub(super) fn of_text(text: &str) -> Language {
        let start = text.trim_start();
        let opens_as_ml = ["(*", "let", "constructor", "candidates", "type", ".<", "⟨", "λ", "fun"]
            .iter()
            .any(|opener| start.starts_with(opener));
        let may_be_rules =
            !start.starts_with(['/', '%']) && !text.contains("%BEGING") && text.contains("gensym");
        let opens_as_staged =
            ["%", "fix", "if", "(", "!", "ref"].iter().any(|opener| start.starts_with(opener));
        if !start.starts_with('/') && !text.contains("%BEGIN") {
            let code = code(text);
            let is_staged = ["%", ":=", " ref ", "(ref "].iter().any(|sign| code.contains(sign));
            if (opens_as_ml || opens_as_staged) && is_staged {
                return Language::Staged;
            } else if is_boolean(&code) {
                return Language::Boolean;
            } else if is_program(&code) {
                return Language::Program;
            }
        }
        if opens_as_ml || may_be_rules { Language::Generator } else { Language::Scheme }
    }
}

/// The text without its ML comments.
fn code(mut text: &str) -> String {
    let mut code = String::new();
    while let Some((before, comment)) = text.split_once("(*") {
        code.extend([before, " "]);
        text = &comment[skip_nested_comment(comment, *b"(*", *b"*)").unwrap_or(comment.len())..];
    }
    code + text
}

/// Only a Boolean program writes sorts so, or gives `fail` one.
fn is_boolean(code: &str) -> bool {
    let dense: String = code.split_whitespace().collect();
    [":Bool", ":(Bool", "[Bool", "fail(Bool)", "fail([", "omega(Bool)", "omega(["]
        .iter()
        .any(|sign| dense.match_indices(sign).any(|(at, _)| !is_generator_code(&dense, at, sign)))
}

/// In `[Bool b]` and `x :: Bool b`, it is a constructor.
fn is_generator_code(dense: &str, at: usize, sign: &str) -> bool {
    sign.ends_with("Bool") && !dense[at + sign.len()..].starts_with([',', ']', ')', '-', '=', '→'])
}

/// A program can fail, and makes no code. Its only constructors are exceptions.
fn is_program(code: &str) -> bool {
    let words = || code.split(|c: char| !c.is_alphanumeric() && !"_'.".contains(c));
    let has = |any: &[&str]| words().any(|word| any.contains(&word));
    let is_constructor = |word: &str| word.starts_with(char::is_uppercase) && !word.contains('.');
    let makes_code =
        has(&["gensym", "constructor"]) || code.contains(['%', '⟨']) || code.contains(".<");
    has(&["exception", "raise", "failwith", "try"])
        || (has(&["assert", "assume"]) && !makes_code && !words().any(is_constructor))
}
