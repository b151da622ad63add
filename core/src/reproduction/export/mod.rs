//! Results as files. Each names the version of Horseplay and the machine.

mod latex;

use serde::{Deserialize, Serialize};

use super::plot::Plot;
use super::sheet::{Agreement, Paper, PaperRow, PaperTable, tally};
use crate::report::{SCHEMA, Verdict};

pub const VERSION: &str = env!("CARGO_PKG_VERSION");

/// What the mark after an input's name means.
pub const STAND_IN: &str =
    "† The input is ours, written from the paper's description. It is not the original.";

#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub enum ExportFormat {
    Csv,
    Json,
    Tex,
}

impl ExportFormat {
    pub fn write(self, papers: &[Paper], machine: &str) -> String {
        match self {
            ExportFormat::Csv => csv(papers, machine),
            ExportFormat::Json => json(papers, machine),
            ExportFormat::Tex => latex::document(papers, machine),
        }
    }
}

pub fn plot(table: &PaperTable, machine: &str) -> Option<String> {
    Some(Plot::of(table)?.svg(&provenance(machine)))
}

pub fn provenance(machine: &str) -> String {
    format!("Horseplay {VERSION} on {machine}")
}

/// One row with all that it takes to read it alone.
#[derive(Serialize)]
pub struct Record<'a> {
    schema: u32,
    paper: &'a str,
    table: &'a str,
    row: &'a str,
    paper_figures: Vec<Figure<'a>>,
    input: Option<&'a str>,
    stand_in: bool,
    verdict: Option<Verdict>,
    ours: &'a str,
    agreement: Agreement,
    evidence: Option<&'a str>,
    seconds: Option<f64>,
    remark: &'a str,
    note: &'a str,
    paper_machine: &'a str,
    version: &'a str,
    machine: &'a str,
}

#[derive(Serialize)]
struct Figure<'a> {
    column: &'a str,
    value: &'a str,
}

impl<'a> Record<'a> {
    pub fn new(
        paper: &'a Paper,
        table: &'a PaperTable,
        row: &'a PaperRow,
        machine: &'a str,
    ) -> Self {
        let (finding, figures) = (&row.finding, table.columns.iter().zip(&row.figures));
        Record {
            schema: SCHEMA,
            paper: &paper.name,
            table: &table.title,
            row: &row.name,
            paper_figures: figures.map(|(column, value)| Figure { column, value }).collect(),
            input: row.task.as_ref().map(|task| task.input.file.as_str()),
            stand_in: row.task.as_ref().is_some_and(|task| task.is_stand_in),
            verdict: finding.verdict,
            ours: &finding.ours,
            agreement: finding.agreement,
            evidence: finding.evidence.as_deref(),
            seconds: finding.seconds,
            remark: &finding.remark,
            note: &row.note,
            paper_machine: &paper.machine,
            version: VERSION,
            machine,
        }
    }

    fn cells(&self) -> [(&'static str, String); 17] {
        let figures = self.paper_figures.iter().filter(|figure| !figure.value.is_empty());
        let figures = figures.map(|Figure { column, value }| format!("{column}: {value}"));
        [
            ("paper", self.paper.into()),
            ("table", self.table.into()),
            ("row", self.row.into()),
            ("paper_figures", figures.collect::<Vec<_>>().join("; ")),
            ("input", self.input.unwrap_or_default().into()),
            ("stand_in", self.stand_in.to_string()),
            ("verdict", self.verdict.map_or("", Verdict::name).into()),
            ("ours", self.ours.into()),
            ("agreement", self.agreement.words().replace(' ', "-")),
            ("evidence", self.evidence.unwrap_or_default().into()),
            ("seconds", self.seconds.map_or(String::new(), |seconds| format!("{seconds:.6}"))),
            ("remark", self.remark.into()),
            ("note", self.note.into()),
            ("paper_machine", self.paper_machine.into()),
            ("version", self.version.into()),
            ("machine", self.machine.into()),
            ("schema", self.schema.to_string()),
        ]
    }
}

fn records<'a>(papers: &'a [Paper], machine: &'a str) -> impl Iterator<Item = Record<'a>> {
    let tables = papers.iter().flat_map(|paper| paper.tables.iter().map(move |it| (paper, it)));
    tables.flat_map(move |(paper, table)| {
        table.rows.iter().map(move |row| Record::new(paper, table, row, machine))
    })
}

fn json(papers: &[Paper], machine: &str) -> String {
    #[derive(Serialize)]
    struct Cited<'a> {
        name: &'a str,
        title: &'a str,
        credit: &'a str,
    }
    #[derive(Serialize)]
    struct Document<'a> {
        schema: u32,
        version: &'a str,
        machine: &'a str,
        summary: String,
        papers: Vec<Cited<'a>>,
        rows: Vec<Record<'a>>,
    }
    let cited =
        papers.iter().map(|Paper { name, title, credit, .. }| Cited { name, title, credit });
    let document = Document {
        schema: SCHEMA,
        version: VERSION,
        machine,
        summary: tally(papers),
        papers: cited.collect(),
        rows: records(papers, machine).collect(),
    };
    serde_json::to_string_pretty(&document).expect("it has only strings for keys") + "\n"
}

fn csv(papers: &[Paper], machine: &str) -> String {
    let rows: Vec<_> = records(papers, machine).map(|record| record.cells()).collect();
    let heading = rows.first().map(|cells| cells.each_ref().map(|(name, _)| (*name).to_owned()));
    let lines = heading.into_iter().chain(rows.into_iter().map(|row| row.map(|(_, cell)| cell)));
    crate::spreadsheet::write(lines)
}
