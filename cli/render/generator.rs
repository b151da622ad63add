//! Generated code, with its faulty part underlined.

use std::io::{self, Write};

use horseplay_core::{GeneratedCode, Generation, PropertyCheck, Severity};

use super::{BAD, DIM, DOUBTFUL, STATE, error, style};

/// How much of the code is shown on each side of the start of its faulty part.
const CONTEXT: usize = 90;

pub fn write(
    out: &mut impl Write,
    checks: &[PropertyCheck],
    code: Option<&GeneratedCode>,
    file: &str,
) -> io::Result<()> {
    if let Some(code) = code {
        write_fault(out, code, file)?;
        writeln!(out)?;
    }
    for PropertyCheck { property, verdict, summary, candidates, .. } in checks {
        let style = style(*verdict);
        writeln!(out, "  {:9} {style}{:8}{style:#} {summary}", property.name(), verdict.name())?;
        if !candidates.is_empty() {
            writeln!(out, "  {DIM}candidates:{DIM:#} {STATE}{}{STATE:#}", candidates.join(", "))?;
        }
    }
    Ok(())
}

fn write_fault(out: &mut impl Write, code: &GeneratedCode, file: &str) -> io::Result<()> {
    let letters: Vec<(char, bool)> = code
        .pieces
        .iter()
        .flat_map(|piece| piece.text.chars().map(|letter| (letter, piece.marked)))
        .collect();
    let start = letters.iter().position(|&(_, marked)| marked).unwrap_or(0);
    let shown = start.saturating_sub(CONTEXT)..letters.len().min(start + CONTEXT);
    let (before, after) = (
        if shown.start > 0 { "… " } else { "" },
        if shown.end < letters.len() { " …" } else { "" },
    );
    let text: String = letters[shown.clone()].iter().map(|&(letter, _)| letter).collect();
    writeln!(out, "  {before}{text}{after}")?;
    if let Some(fault) = &code.fault {
        let (gap, marks) = (
            before.chars().count() + start - shown.start,
            letters[shown].iter().filter(|(_, marked)| *marked).count(),
        );
        let style = if code.is_real { BAD } else { DOUBTFUL };
        let origin = code.origin.map_or(String::new(), |at| {
            format!(". It was made at {file}:{}:{}", at.start.line, at.start.column)
        });
        writeln!(out, "  {:gap$}{style}{}{style:#}\n  {fault}{origin}", "", "^".repeat(marks))?;
    }
    Ok(())
}

/// The result alone goes to standard output, so that it can be piped on. That is the code, unless some
/// of the `arguments` were for it.
pub fn generation(generation: &Generation, arguments: usize) -> io::Result<()> {
    let (mut out, mut notes) = (io::stdout(), anstream::stderr());
    match &generation.code {
        Some(code) => {
            let is_applied = code.arguments.len() < arguments;
            if is_applied {
                writeln!(notes, "{DIM}{}{DIM:#}", code.text)?
            } else {
                writeln!(out, "{}", code.text)?
            }
            let style = if code.fault.is_some() { DOUBTFUL } else { DIM };
            writeln!(notes, "{style}{}{style:#}", generation.summary)?;
            match (&generation.value, &generation.failure) {
                (Some(value), _) if is_applied => writeln!(out, "{value}"),
                (Some(value), _) => writeln!(notes, "{DIM}Its value is {value}.{DIM:#}"),
                (_, Some(failure)) => writeln!(notes, "{DOUBTFUL}{failure}{DOUBTFUL:#}"),
                _ => Ok(()),
            }
        }
        None if generation.value.is_some() => {
            writeln!(out, "{}", generation.value.as_deref().unwrap_or_default())?;
            writeln!(notes, "{DIM}{}{DIM:#}", generation.summary)
        }
        None if generation.stopped => {
            writeln!(anstream::stderr(), "{DOUBTFUL}unknown{DOUBTFUL:#}: {}", generation.summary)
        }
        None => {
            if generation.diagnostics.iter().all(|found| found.severity != Severity::Error) {
                error(&generation.summary);
            }
            Ok(())
        }
    }
}
