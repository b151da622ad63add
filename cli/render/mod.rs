//! Results as text for people, or as JSON. Diagnostics go to standard error.

mod diagnostic;
mod explanation;
mod generator;
mod run;
mod tree;

use std::io::{self, BufWriter, Write};
use std::time::Duration;

use anstyle::{AnsiColor, Style};
use horseplay_core::{Certification, Growth, Report, Severity, Unfolding, Verdict};
use serde::Serialize;

use crate::commands::Checked;
pub use diagnostic::diagnostics;
pub use generator::generation;
pub use run::execution;

pub const GOOD: Style = AnsiColor::Green.on_default().bold();
pub const BAD: Style = AnsiColor::Red.on_default().bold();
pub const DOUBTFUL: Style = AnsiColor::Yellow.on_default().bold();
pub const DIM: Style = Style::new().dimmed();
pub const STATE: Style = AnsiColor::Cyan.on_default();

pub fn json(value: &impl Serialize) -> io::Result<()> {
    let mut out = BufWriter::new(io::stdout());
    serde_json::to_writer(&mut out, value)?;
    writeln!(out)?;
    out.flush()
}

/// Nothing is left to do if standard error is closed.
pub fn error(message: &str) {
    let _ = writeln!(anstream::stderr(), "{BAD}error{BAD:#}: {message}");
}

pub fn duration(elapsed: Duration) -> String {
    match elapsed.as_secs_f64() {
        seconds if seconds < 1.0 => format!("{:.1} ms", seconds * 1000.0),
        seconds => format!("{seconds:.2} s"),
    }
}

fn style(verdict: Verdict) -> Style {
    match verdict {
        Verdict::Holds => GOOD,
        Verdict::Violated | Verdict::Error => BAD,
        Verdict::Unknown => DOUBTFUL,
    }
}

/// A report that is `alone` gets its explanation, and one of several gets one line. Several on `one_file`
/// also get their summaries.
pub fn checked(
    Checked { report, file, elapsed, source }: &Checked,
    alone: bool,
    one_file: bool,
) -> io::Result<()> {
    match source {
        Some(source) if report.verdict != Verdict::Error || !report.diagnostics.is_empty() => {
            diagnostics(file, source, &report.diagnostics)
        }
        _ => error(&report.summary),
    }
    let (style, verdict) = (style(report.verdict), report.verdict.name());
    let mut out = BufWriter::new(anstream::stdout());
    if !alone {
        writeln!(out, "{style}{verdict:8}{style:#} {DIM}{:>9}{DIM:#}  {file}", duration(*elapsed))?;
        if report.verdict == Verdict::Unknown || one_file {
            writeln!(out, "         {}", report.summary)?;
        }
    } else if report.verdict != Verdict::Error {
        writeln!(out, "{style}{verdict}{style:#}: {}", report.summary)?;
        if let Some(shown) = &report.explanation {
            writeln!(out)?;
            explanation::write(&mut out, shown, file)?;
            writeln!(out)?;
        }
        write_footer(&mut out, report, *elapsed)?;
    }
    out.flush()
}

fn write_footer(out: &mut impl Write, report: &Report, elapsed: Duration) -> io::Result<()> {
    if report.verdict == Verdict::Unknown {
        return Ok(());
    }
    let finder = report.engine.map_or(String::new(), |engine| format!(" by {}", engine.name()));
    let evidence = match &report.evidence {
        Some(evidence) => format!("Checked: {evidence}."),
        None if report.diagnostics.iter().any(|found| found.severity == Severity::Error) => {
            "The type error is the evidence.".to_owned()
        }
        None => "No evidence was checked.".to_owned(),
    };
    writeln!(out, "{DIM}Found{finder} in {}. {evidence}{DIM:#}", duration(elapsed))
}

pub fn certification(certification: &Certification) -> io::Result<()> {
    let (style, word) = match (certification.valid, certification.verdict) {
        (_, Verdict::Error) => return Ok(()),
        (Some(true), verdict) => (GOOD, format!("valid ({})", verdict.name())),
        (Some(false), _) => (BAD, "invalid".to_owned()),
        (None, verdict) => (DOUBTFUL, verdict.name().to_owned()),
    };
    writeln!(anstream::stdout(), "{style}{word}{style:#}: {}", certification.summary)
}

pub fn unfolding(unfolding: &Unfolding) -> io::Result<()> {
    let mut out = BufWriter::new(anstream::stdout());
    let nodes = unfolding.nodes.iter().map(|node| {
        let label = match node.growth {
            Growth::Terminal => node.label.clone(),
            Growth::Choice => {
                format!("{DOUBTFUL}one of{DOUBTFUL:#} {DIM}the rules of {}{DIM:#}", node.label)
            }
            Growth::Diverges => format!("⊥ {DIM}diverges{DIM:#}"),
            Growth::Unfinished => format!("? {DIM}no terminal after many reductions{DIM:#}"),
            _ => "…".to_owned(),
        };
        let mut text = label + &tree::states(&node.states);
        if !node.stuck.is_empty() {
            text += &format!("  {BAD}no transition from {}{BAD:#}", node.stuck.join(", "));
        }
        tree::Node { text, children: node.children.iter().copied().map(Some).collect() }
    });
    tree::write(&mut out, &nodes.collect::<Vec<_>>(), "")?;
    if let Some(reason) = &unfolding.stopped {
        writeln!(out, "{DOUBTFUL}unknown{DOUBTFUL:#}: {reason}")?;
    } else if unfolding.nodes.iter().any(|node| node.growth == Growth::Cut) {
        writeln!(out, "{DIM}The tree goes on at each …; --depth and --nodes show more.{DIM:#}")?;
    }
    out.flush()
}
