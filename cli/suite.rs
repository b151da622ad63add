//! `suite`: checks the files that a table lists, and compares with the verdicts that it expects.

use std::io::{self, Write};
use std::path::Path;
use std::time::Instant;

use horseplay_core::{Verdict, suite};
use serde::Serialize;

use crate::args::SuiteArgs;
use crate::commands::{Checked, check_file};
use crate::render::{self, BAD, DIM, GOOD};
use crate::{input, parallel};

#[derive(Serialize)]
struct Compared {
    #[serde(flatten)]
    checked: Checked,
    expected: Verdict,
    agrees: bool,
}

pub fn run(args: &SuiteArgs) -> io::Result<u8> {
    let table = args.dir.join(suite::TABLE);
    let rows = suite::read(&input::text(&table)?, &input::name(&table), &args.only)
        .map_err(io::Error::other)?;
    let (options, mut agreed, started) = (args.search.options()?, 0, Instant::now());
    let work =
        |row: &suite::Expectation| check_file(&args.dir.join(&row.file), &options, &args.common);
    let compare = |row: &suite::Expectation, mut checked: Checked| {
        checked.file = input::name(Path::new(&row.file));
        let agrees = row.is_met_by(checked.source.as_ref().map(|_| checked.report.verdict));
        agreed += usize::from(agrees);
        let compared = Compared { checked, expected: row.verdict, agrees };
        if args.common.json { render::json(&compared) } else { print_row(&compared) }
    };
    parallel::in_order(&rows, args.search.jobs, work, Checked::may_fare_better_alone, compare)?;
    if !args.common.json {
        let style = if agreed == rows.len() { GOOD } else { BAD };
        let (count, time) = (rows.len(), render::duration(started.elapsed()));
        writeln!(
            anstream::stdout(),
            "\n{style}{agreed} of {count} as expected{style:#}, in {time}"
        )?;
    }
    Ok(u8::from(agreed < rows.len()))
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
