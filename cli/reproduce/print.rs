//! The tables in a terminal. A row's first line is the paper's, and the lines under it are ours.

use std::io::{self, Write};
use std::path::Path;
use std::time::Duration;

use anstyle::Style;
use horseplay_core::reproduction::export::{STAND_IN, provenance};
use horseplay_core::reproduction::{Agreement, Paper, PaperRow, PaperTable, tally};
use terminal_size::{Width, terminal_size};

use crate::input;
use crate::render::{self, BAD, DIM, DOUBTFUL, GOOD};

const WIDEST: usize = 110;
/// The width of the column of agreements.
const MARGIN: usize = 11;
/// A table with a longer figure has sentences, which are not set in columns.
const LONGEST_FIGURE: usize = 20;
const BOLD: Style = Style::new().bold();
const PLAIN: Style = Style::new();

pub fn paper(Paper { title, credit, machine, .. }: &Paper) -> io::Result<()> {
    paragraph("", 0, BOLD.underline(), title)?;
    paragraph("", 0, PLAIN, &format!("{credit}. The paper's machine: {machine}."))?;
    writeln!(anstream::stdout())
}

/// The widths of a table's names and figures, if it has columns.
pub struct Layout(Option<Vec<usize>>);

impl Layout {
    pub fn of(table: &PaperTable) -> Layout {
        let heading = [String::new()].into_iter().chain(table.columns.iter().cloned());
        let mut widths: Vec<usize> = heading.map(|text| text.chars().count()).collect();
        for row in &table.rows {
            for (width, cell) in widths.iter_mut().zip([&row.name].into_iter().chain(&row.figures))
            {
                *width = cell.chars().count().max(*width);
            }
        }
        let has_columns = widths.len() > 2 && widths[1..].iter().all(|&it| it <= LONGEST_FIGURE);
        Layout(has_columns.then_some(widths))
    }

    pub fn heading(&self, table: &PaperTable) -> io::Result<()> {
        paragraph("", 0, BOLD, &table.title)?;
        paragraph("", 0, DIM, &table.note)?;
        writeln!(anstream::stdout())?;
        let Some(line) = self.columns("", &table.columns) else { return Ok(()) };
        writeln!(anstream::stdout(), "{:MARGIN$}{BOLD}{line}{BOLD:#}", "")
    }

    pub fn row(
        &self,
        PaperRow { name, figures, note, task, finding, .. }: &PaperRow,
    ) -> io::Result<()> {
        let style = match finding.agreement {
            Agreement::Agrees => GOOD,
            Agreement::Differs => BAD,
            Agreement::Departs | Agreement::NoAnswer => DOUBTFUL,
            Agreement::NotRun | Agreement::NoInput => DIM,
        };
        let margin = format!("{style}{:MARGIN$}{style:#}", finding.agreement.words());
        match self.columns(name, figures) {
            Some(line) => writeln!(anstream::stdout(), "{margin}{line}")?,
            None => paragraph(&margin, MARGIN, PLAIN, &format!("{name}: {}", figures.join("; ")))?,
        }
        let below = |style, text: &str| paragraph(&" ".repeat(MARGIN + 2), MARGIN + 2, style, text);
        if let Some((task, seconds)) = task.as_ref().zip(finding.seconds) {
            let time = render::duration(Duration::from_secs_f64(seconds));
            let (file, mark) = (&task.input.file, if task.is_stand_in { "†" } else { "" });
            let evidence = finding.evidence.as_ref().map(|it| format!(" Checked: {it}."));
            below(render::STATE, &format!("Ours: {}", finding.ours))?;
            below(PLAIN, &finding.remark)?;
            below(DIM, &format!("{file}{mark}, {time}.{}", evidence.unwrap_or_default()))?;
        }
        below(DIM, note)
    }

    fn columns(&self, name: &str, figures: &[String]) -> Option<String> {
        let (&first, widths) = self.0.as_ref()?.split_first()?;
        let figures = figures.iter().zip(widths).map(|(text, &width)| format!("  {text:>width$}"));
        Some((format!("{name:first$}") + &figures.collect::<String>()).trim_end().to_owned())
    }
}

pub fn gap() -> io::Result<()> {
    writeln!(anstream::stdout())
}

pub fn summary(papers: &[Paper], machine: &str, out: Option<&Path>) -> io::Result<()> {
    let rows = || papers.iter().flat_map(Paper::rows);
    if rows().flat_map(|row| &row.task).any(|task| task.is_stand_in) {
        paragraph("", 0, DIM, STAND_IN)?;
    }
    let times = "Times are not compared with those of the papers' machines.";
    paragraph("", 0, DIM, &format!("{}. {times}", provenance(machine)))?;
    if let Some(out) = out {
        paragraph("", 0, DIM, &format!("The exports are in {}.", input::name(out)))?;
    }
    gap()?;
    let mut stdout = anstream::stdout();
    if papers.len() > 1 {
        for paper in papers.chunks(1) {
            writeln!(stdout, "{:14}{}", paper[0].name, tally(paper))?;
        }
    }
    let unexpected = || rows().filter(|row| !row.finding.agreement.is_as_expected());
    let style = if unexpected().next().is_none() { GOOD } else { BAD };
    writeln!(stdout, "{style}{}{style:#}", tally(papers))?;
    // Each cause once, since a missing solver is that of many rows.
    let unanswered = unexpected().filter(|row| row.finding.agreement == Agreement::NoAnswer);
    let mut causes: Vec<&str> = unanswered.map(|row| row.finding.remark.as_str()).collect();
    causes.sort_unstable();
    causes.dedup();
    causes.iter().try_for_each(|cause| paragraph("", 0, PLAIN, &format!("No answer: {cause}")))
}

/// The first line begins with `lead`, which shows as `indent` columns. An empty text has no lines.
fn paragraph(lead: &str, indent: usize, style: Style, text: &str) -> io::Result<()> {
    let width = terminal_size().map_or(WIDEST, |(Width(width), _)| WIDEST.min(width.into()));
    let mut lines: Vec<String> = Vec::new();
    for word in text.split_whitespace() {
        match lines.last_mut() {
            Some(line) if indent + line.chars().count() + word.chars().count() < width => {
                line.extend([" ", word]);
            }
            _ => lines.push(word.to_owned()),
        }
    }
    let (mut out, blank) = (anstream::stdout(), " ".repeat(indent));
    lines.iter().enumerate().try_for_each(|(index, line)| {
        writeln!(out, "{}{style}{line}{style:#}", if index == 0 { lead } else { &blank })
    })
}
