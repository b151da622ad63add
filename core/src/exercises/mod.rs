//! Exercises, and their marking by the real checkers. The page and `horseplay grade` share all of it.
//! The file formats are promised, and `docs/classroom.md` describes them; these types are not.

#![allow(missing_docs, reason = "fields are described where their names fall short")]

mod answers;
mod automaton;
mod difference;
mod format;
mod marking;
mod repair;
mod scheme;
mod sections;
mod sketch;
mod steps;
mod text;
mod typing;

pub use answers::{Answer, Answers};
pub use format::{ExerciseKind, Sheet};
pub use marking::{Grade, Marking};
pub use sketch::SketchNode;
pub use steps::PastStep;

use crate::budget::Host;
use crate::report::Report;
use crate::source::{Diagnostic, Language, Source};

/// The largest exercise or answer, in bytes. Reading one is not counted against the time limit.
const LONGEST_TEXT: usize = 1 << 20;

pub struct Exercise {
    pub sheet: Sheet,
    task: Task,
}

enum Task {
    Automaton(automaton::Task),
    Scheme(scheme::Task),
    Repair(repair::Task),
    Types(Box<typing::Task>),
    Steps(steps::Task),
}

impl Exercise {
    /// Reads an exercise file, and the schemes and programs in it.
    pub fn read(source: &Source, host: &mut dyn Host) -> Result<Exercise, Vec<Diagnostic>> {
        let (mut sheet, written) = format::read(source)?;
        let (filled, written) = (&mut sheet, &written);
        let task = match filled.kind {
            ExerciseKind::Automaton => Task::Automaton(automaton::Task::new(written, filled)?),
            ExerciseKind::Scheme => Task::Scheme(scheme::Task::new(written, filled, host)?),
            ExerciseKind::Repair => Task::Repair(repair::Task::new(written, filled)?),
            ExerciseKind::Types => Task::Types(Box::new(typing::Task::new(written)?)),
            ExerciseKind::Steps => Task::Steps(steps::Task::new(written, filled, host)?),
        };
        Ok(Exercise { sheet, task })
    }

    pub fn mark(&self, answer: &Source, host: &mut dyn Host) -> Marking {
        let answer = answer.text().trim_end_matches(|c: char| c.is_whitespace() || c == '\u{1A}');
        if answer.len() > LONGEST_TEXT {
            return Marking::error(format!("The answer is larger than {} MB.", LONGEST_TEXT >> 20));
        }
        if answer.contains('\0') {
            return Marking::error("The answer is not a text file.");
        }
        let code = match self.sheet.language {
            Language::Scheme => text::without_comments(answer, text::SCHEME_COMMENT),
            _ => text::without_comments(answer, text::ML_COMMENT),
        };
        if code.trim().is_empty() {
            return Marking::wrong("The answer is empty.");
        }
        let marked = match &self.task {
            Task::Automaton(task) => task.mark(answer, host),
            Task::Scheme(task) => task.mark(answer, host),
            Task::Repair(task) => task.mark(answer, host),
            Task::Types(task) => task.mark(answer, host),
            Task::Steps(task) => Ok(task.mark(answer)),
        };
        marked.unwrap_or_else(|stop| Marking::unknown(Report::stopped(stop).summary))
    }
}
