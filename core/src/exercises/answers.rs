//! The file of answers that a student downloads. It holds no marks, since none could be trusted.

use serde::{Deserialize, Serialize};

use super::sections::{self, Document, Entry, VERSION};
use crate::report::Report;
use crate::source::{Fault, Source, quoted};

const FORMAT: &str = "answers";
/// Keeps any line of an answer from reading as a heading.
const INDENT: &str = "    ";

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Answers {
    /// The student's, or empty.
    pub name: String,
    pub answers: Vec<Answer>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Answer {
    /// The exercise's id.
    pub exercise: String,
    pub text: String,
}

impl Answers {
    /// Whether a text is meant as a file of answers. Any other is one answer as it stands.
    pub fn is_claimed_by(source: &Source) -> bool {
        sections::is_headed(source.text(), FORMAT)
    }

    /// The error is a sentence or two.
    pub fn read(source: &Source) -> Result<Answers, String> {
        sections::read(source, FORMAT).and_then(Answers::of).map_err(|fault| {
            let diagnostic = fault.locate(source);
            let hint = diagnostic.hint.clone();
            format!("{} Hint: {hint}.", Report::faulty(vec![diagnostic]).summary)
        })
    }

    fn of(Document { fields, sections, .. }: Document) -> Result<Answers, Box<Fault>> {
        let name = fields.into_iter().find(|field| field.name == "name").unwrap_or_default().text;
        let (mut answers, mut seen) = (Vec::new(), rustc_hash::FxHashSet::default());
        for Entry { name: exercise, span, text, .. } in sections {
            if exercise.contains(char::REPLACEMENT_CHARACTER) {
                let message = "these bytes are not UTF-8 text";
                return Err(Fault::error(span, message, "save the file as UTF-8").into());
            }
            if !seen.insert(exercise.clone()) {
                let message = format!("{} is answered twice", quoted(&exercise));
                return Err(Fault::error(span, message, "keep one of the answers").into());
            }
            let lines = text.lines().map(|line| line.strip_prefix(INDENT).unwrap_or(line));
            answers.push(Answer { exercise, text: lines.collect::<Vec<_>>().join("\n") });
        }
        Ok(Answers { name, answers })
    }

    pub fn to_text(&self) -> String {
        let one_line = |text: &str| text.split_whitespace().collect::<Vec<_>>().join(" ");
        let mut lines = vec![format!("horseplay {FORMAT} {VERSION}")];
        lines.push(format!("name: {}", one_line(&self.name)));
        for Answer { exercise, text } in &self.answers {
            lines.push(format!("\n## {}\n", one_line(exercise)));
            let answer = Source::new(text);
            lines.extend(answer.text().trim_end().lines().map(|line| format!("{INDENT}{line}")));
        }
        lines.iter().map(|line| line.trim_end_matches(' ').to_owned() + "\n").collect()
    }
}
