//! "Repair the program": the answer stands between fixed parts, which state the property.
//!
//! A program that does nothing is safe, so the checker's `holds` is not enough. The answer must also
//! keep to its own part (`fences`), and the whole must have the required `runs`.

mod fences;
mod runs;

use runs::Run;

use super::format::{Sheet, Written};
use super::{Marking, text};
use crate::budget::{Host, Stop};
use crate::check::{Options, check};
use crate::report::{Explanation, Reason, Report, Verdict};
use crate::source::{Diagnostic, Language, Source, Span, plural};

pub struct Task {
    language: Language,
    given: String,
    after: String,
    /// What stands before and after the answer.
    frame: (String, String),
    /// The names that the fixed part takes from the answer, as it does from the starter.
    wanted: Vec<String>,
    runs: Vec<Run>,
}

/// A whole program, and where the answer lies in it.
struct Assembled {
    source: Source,
    answer: Span,
}

impl Task {
    pub fn new(written: &Written, sheet: &mut Sheet) -> Result<Task, Vec<Diagnostic>> {
        let [given, starter, after] = ["given", "starter", "after"].map(|it| written.section(it));
        let language = sheet.language;
        // `;;` keeps an answer from continuing the text before it, or swallowing that after it.
        let fence = if language == Language::Boolean { "\n\n" } else { "\n;;\n" };
        let before = if given.text.is_empty() { String::new() } else { given.text.clone() + fence };
        let mut task = Task {
            language,
            given: given.text.clone(),
            after: after.text.clone(),
            frame: (before, format!("{fence}{}\n", after.text)),
            wanted: Vec::new(),
            runs: runs::read(written, language)?,
        };
        sheet.first_line = text::line_count(&task.frame.0);
        let last_part = sheet.first_line + text::line_count(&starter.text) + 1;
        let parts = [(last_part, after.line), (sheet.first_line, starter.line), (1, given.line)];
        let program = task.assemble(&starter.text);
        task.wanted = fences::outline(&program).map_err(|mut error| {
            let (from, to) =
                parts.into_iter().find(|it| it.0 <= error.location.start.line).unwrap_or((1, 1));
            error.related.clear();
            text::moved(vec![*error], from, to)
        })?;
        sheet.frame = Some(task.frame.clone());
        sheet.runs = task.runs.iter().map(|run| run.written.clone()).collect();
        Ok(task)
    }

    fn assemble(&self, answer: &str) -> Assembled {
        let (before, after) = &self.frame;
        let source = Source::new(&format!("{before}{answer}{after}")).in_language(self.language);
        // From the end, since a source drops any byte-order mark at its start.
        let end = source.text().len().saturating_sub(after.len());
        Assembled { source, answer: Span::new(end.saturating_sub(answer.len()), end) }
    }

    /// A whole program does as an answer, if its fixed parts are as they were.
    fn own_part(&self, answer: &str) -> String {
        let trimmed = answer.lines().map(str::trim_end).collect::<Vec<_>>().join("\n");
        let inner = trimmed.trim_start().strip_prefix(self.given.trim_start());
        let Some(inner) = inner.and_then(|rest| rest.strip_suffix(&self.after)) else {
            return answer.to_owned();
        };
        let inner = inner.strip_prefix("\n;;\n").unwrap_or(inner);
        inner.strip_suffix("\n;;\n").unwrap_or(inner).trim_matches('\n').to_owned()
    }

    pub fn mark(&self, answer: &str, host: &mut dyn Host) -> Result<Marking, Stop> {
        let program = self.assemble(&self.own_part(answer));
        if let Err(error) = fences::keeps_within(&program, &self.wanted) {
            return Ok(Marking::faulty(vec![*error]));
        }
        let report = check(&program.source, &Options::default(), host);
        let is_stopped =
            matches!(report.reason, Some(Reason::Time | Reason::Memory | Reason::Cancelled));
        match report.verdict {
            Verdict::Violated | Verdict::Error => return Ok(refuted(report)),
            Verdict::Unknown if is_stopped => return Ok(Marking::unknown(report.summary)),
            Verdict::Unknown | Verdict::Holds => {}
        }
        for run in &self.runs {
            if let Some(reason) = run.shortfall(&program.source, host)? {
                return Ok(Marking::wrong(reason));
            }
        }
        let runs = plural(self.runs.len(), "required run");
        Ok(match report.verdict {
            Verdict::Holds => Marking::correct(format!("{} It has the {runs}.", report.summary)),
            _ => Marking::unknown(format!(
                "It has the {runs}, but is not proved. {}",
                report.summary
            )),
        })
    }
}

fn refuted(Report { summary, diagnostics, explanation, .. }: Report) -> Marking {
    let listing = match explanation {
        Some(Explanation::Generator { code, .. }) => code.map(|code| code.text),
        Some(Explanation::Run { first_choices, .. }) if !first_choices.is_empty() => {
            let choices = first_choices.iter().map(|choice| {
                let line = choice.location.map(|at| format!(" on line {}", at.start.line));
                format!("choose {}{}", choice.chosen.replace('`', ""), line.unwrap_or_default())
            });
            Some(choices.collect::<Vec<_>>().join("\n"))
        }
        _ => None,
    };
    Marking { diagnostics, listing, ..Marking::wrong(summary) }
}
