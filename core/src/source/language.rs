//! Which language a text is in.

use serde::{Deserialize, Serialize};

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
}

impl Language {
    /// The language of files with this extension, given without its dot.
    pub fn from_extension(extension: &str) -> Option<Language> {
        match extension.to_ascii_lowercase().as_str() {
            "hrs" | "hors" => Some(Language::Scheme),
            "gen" => Some(Language::Generator),
            "nj" => Some(Language::Staged),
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
        if (opens_as_ml || opens_as_staged)
            && !text.contains("%BEGIN")
            && has_outside_comments(text, &["%", ":=", " ref ", "(ref "])
        {
            return Language::Staged;
        }
        if opens_as_ml || may_be_rules { Language::Generator } else { Language::Scheme }
    }
}

fn has_outside_comments(mut text: &str, signs: &[&str]) -> bool {
    loop {
        let (code, comment) = text.split_once("(*").unwrap_or((text, ""));
        if signs.iter().any(|sign| code.contains(sign)) {
            return true;
        }
        let Some(length) = super::skip_nested_comment(comment, *b"(*", *b"*)") else {
            return false;
        };
        text = &comment[length..];
    }
}
