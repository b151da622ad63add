//! Runs of programs.

use std::io::{self, Write};

use horseplay_core::{Choice, Execution, Location, Outcome};

use super::{BAD, DIM, DOUBTFUL, STATE, error};

const MOST_CHOICES: usize = 40;

pub fn at(location: Option<Location>, file: &str) -> String {
    location.map_or(String::new(), |Location { start, .. }| {
        format!("{DIM}, at {file}:{}:{}{DIM:#}", start.line, start.column)
    })
}

pub fn write_inputs(
    out: &mut impl Write,
    arguments: &[String],
    first_choices: &[Choice],
    choice_count: usize,
    file: &str,
) -> io::Result<()> {
    for argument in arguments {
        writeln!(out, "  given {STATE}{argument}{STATE:#}")?;
    }
    for Choice { chosen, location, .. } in first_choices.iter().take(MOST_CHOICES) {
        let chosen = chosen.trim_matches('`');
        writeln!(out, "  choose {STATE}{chosen}{STATE:#}{}", at(*location, file))?;
    }
    match choice_count.saturating_sub(MOST_CHOICES) {
        0 => Ok(()),
        more => writeln!(out, "  {DIM}… and {more} more choices; --json lists them{DIM:#}"),
    }
}

/// The value alone goes to standard output, so that it can be piped on.
pub fn execution(execution: &Execution, file: &str) -> io::Result<()> {
    let (style, word) = match (execution.outcome, &execution.value) {
        (_, Some(value)) => return writeln!(io::stdout(), "{value}"),
        (Outcome::Error, _) => {
            if execution.diagnostics.is_empty() {
                error(&execution.summary);
            }
            return Ok(());
        }
        (Outcome::Failed, _) => (BAD, "failed"),
        (Outcome::Blocked, _) => (DOUBTFUL, "blocked"),
        _ => (DOUBTFUL, "stopped"),
    };
    let (summary, place) = (execution.summary.trim_end_matches('.'), at(execution.location, file));
    writeln!(anstream::stderr(), "{style}{word}{style:#}: {summary}{place}.")
}
