//! `suite`: checks the files that a table lists, and compares with the verdicts that it expects.

use std::io::{self, Write};
use std::path::Path;
use std::time::Duration;

use horseplay_core::Verdict;
use serde::{Deserialize, Serialize};

use crate::args::SuiteArgs;
use crate::commands::{Checked, check_file};
use crate::render::{self, BAD, DIM, GOOD};
use crate::{host, input};

#[derive(Deserialize)]
struct Row {
    file: String,
    verdict: Verdict,
    #[serde(default)]
    tags: String,
}

#[derive(Serialize)]
struct Compared {
    #[serde(flatten)]
    checked: Checked,
    expected: Verdict,
    agrees: bool,
}

pub fn run(args: &SuiteArgs) -> io::Result<u8> {
    let table = args.dir.join("expected.tsv");
    let mut rows = read_table(&table)?;
    rows.retain(|row| args.only.is_empty() || args.only.iter().any(|text| row.mentions(text)));
    if rows.is_empty() {
        return Err(io::Error::other(format!("{} has no row to check", input::name(&table))));
    }
    let (options, mut agreed, mut total) = (args.search.options()?, 0, Duration::ZERO);
    for row in rows.iter().take_while(|_| !host::interrupted()) {
        let mut checked = check_file(&args.dir.join(&row.file), &options, &args.common);
        checked.file = input::name(Path::new(&row.file));
        // A file that is missing is not the faulty input that a row may expect.
        let agrees = checked.report.verdict == row.verdict && checked.source.is_some();
        agreed += usize::from(agrees);
        total += checked.elapsed;
        let compared = Compared { checked, expected: row.verdict, agrees };
        if args.common.json { render::json(&compared)? } else { print_row(&compared)? }
    }
    if !args.common.json {
        let style = if agreed == rows.len() { GOOD } else { BAD };
        let (count, time) = (rows.len(), render::duration(total));
        writeln!(
            anstream::stdout(),
            "\n{style}{agreed} of {count} as expected{style:#}, in {time}"
        )?;
    }
    Ok(u8::from(agreed < rows.len()))
}

impl Row {
    fn mentions(&self, text: &str) -> bool {
        self.file.contains(text) || self.tags.split(',').any(|tag| tag.trim() == text)
    }
}

fn read_table(path: &Path) -> io::Result<Vec<Row>> {
    let source = input::text(path)?;
    let fault = |line: u64, cause: &str| {
        let hint = "the first row names tab-separated columns, among them `file` and `verdict`; \
                    a verdict is holds, violated, error or unknown";
        io::Error::other(format!("{}, line {line}: {cause}\n  hint: {hint}", input::name(path)))
    };
    let mut builder = csv::ReaderBuilder::new();
    let mut reader = builder
        .delimiter(b'\t')
        .flexible(true)
        .trim(csv::Trim::All)
        .from_reader(source.text().as_bytes());
    let headers: csv::StringRecord = reader.headers()?.iter().map(str::to_lowercase).collect();
    let mut rows = Vec::new();
    for record in reader.records() {
        let mut record = record?;
        let line = record.position().map_or(0, csv::Position::line);
        if record.iter().all(str::is_empty) {
            continue;
        }
        (record.len()..headers.len()).for_each(|_| record.push_field(""));
        rows.push(record.deserialize(Some(&headers)).map_err(|error| match error.kind() {
            csv::ErrorKind::Deserialize { err, .. } => fault(line, &err.kind().to_string()),
            _ => fault(line, &error.to_string()),
        })?);
    }
    Ok(rows)
}

fn print_row(Compared { checked, expected, agrees }: &Compared) -> io::Result<()> {
    let (verdict, time, file) =
        (checked.report.verdict.name(), render::duration(checked.elapsed), &checked.file);
    let mut out = anstream::stdout();
    if *agrees {
        writeln!(out, "{GOOD}ok  {GOOD:#}  {verdict:8} {DIM}{time:>9}{DIM:#}  {file}")
    } else {
        writeln!(out, "{BAD}FAIL{BAD:#}  {verdict:8} {DIM}{time:>9}{DIM:#}  {file}")?;
        writeln!(out, "      expected {}. {}", expected.name(), checked.report.summary)
    }
}
