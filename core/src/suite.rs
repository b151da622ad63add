//! A table of files with the verdicts that they should get, as the command and the page read it.

use serde::{Deserialize, Serialize};

use crate::report::Verdict;
use crate::source::Source;

/// The name of the table in its folder.
pub const TABLE: &str = "expected.tsv";

/// One row of the table.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Expectation {
    /// The file's path from the table's folder.
    pub file: String,
    /// What it should get.
    pub verdict: Verdict,
    /// Words with commas between them.
    #[serde(default)]
    pub tags: String,
}

impl Expectation {
    /// The answer is absent if the file could not be read, which is not the faulty input that a row
    /// may expect.
    pub fn is_met_by(&self, answer: Option<Verdict>) -> bool {
        answer == Some(self.verdict)
    }

    fn mentions(&self, text: &str) -> bool {
        self.file.contains(text) || self.tags.split(',').any(|tag| tag.trim() == text)
    }
}

/// The rows that mention one of `only`, or all if that is empty. An error calls the table `name`.
pub fn read(table: &Source, name: &str, only: &[String]) -> Result<Vec<Expectation>, String> {
    let mut rows = rows(table.text()).map_err(|(line, cause)| {
        let hint = "the first row names tab-separated columns, among them `file` and `verdict`; \
                    a verdict is holds, violated, error or unknown";
        format!("{name}, line {line}: {cause}\n  hint: {hint}")
    })?;
    rows.retain(|row| only.is_empty() || only.iter().any(|text| row.mentions(text)));
    if rows.is_empty() { Err(format!("{name} has no row to check")) } else { Ok(rows) }
}

fn rows(text: &str) -> Result<Vec<Expectation>, (u64, String)> {
    let fault = |error: csv::Error| {
        let cause = match error.kind() {
            csv::ErrorKind::Deserialize { err, .. } => err.kind().to_string(),
            _ => error.to_string(),
        };
        // A record's position is that of the empty lines before it.
        let line = error.position().map_or(1, |position| {
            let rest = text.bytes().skip(position.byte() as usize);
            position.line() + rest.take_while(|&byte| byte == b'\n').count() as u64
        });
        (line, cause.replace(char::is_control, "\u{FFFD}"))
    };
    let mut builder = csv::ReaderBuilder::new();
    let mut reader =
        builder.delimiter(b'\t').flexible(true).trim(csv::Trim::All).from_reader(text.as_bytes());
    let headers = reader.headers().map_err(fault)?;
    let headers: csv::StringRecord = headers.iter().map(str::to_lowercase).collect();
    let mut rows = Vec::new();
    for record in reader.records() {
        let mut record = record.map_err(fault)?;
        if record.iter().all(str::is_empty) {
            continue;
        }
        (record.len()..headers.len()).for_each(|_| record.push_field(""));
        rows.push(record.deserialize(Some(&headers)).map_err(fault)?);
    }
    Ok(rows)
}
