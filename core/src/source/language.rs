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
}

impl Language {
    /// The language of files with this extension, given without its dot.
    pub fn from_extension(extension: &str) -> Option<Language> {
        match extension.to_ascii_lowercase().as_str() {
            "hrs" | "hors" => Some(Language::Scheme),
            "gen" => Some(Language::Generator),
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
        if opens_as_ml || may_be_rules { Language::Generator } else { Language::Scheme }
    }
}
