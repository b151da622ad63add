//! A folder with a table of expected verdicts, in the shape of a paper, so that it is shown and
//! exported as one.

use std::path::Path;

use super::sheet::{Agreement, Finding, Paper, PaperRow, PaperTable};
use crate::budget::{Host, Stop};
use crate::check::{Options, check};
use crate::report::Report;
use crate::source::{Language, Source};
use crate::suite::{self, Expectation};

/// What stands for a paper's name.
pub const NAME: &str = "suite";

pub fn paper(folder: &str, expectations: &[Expectation]) -> Paper {
    let rows = expectations.iter().map(|Expectation { file, verdict, tags }| PaperRow {
        name: file.clone(),
        figures: vec![verdict.name().to_owned(), tags.clone()],
        note: String::new(),
        point: None,
        task: None,
        finding: Finding::bare(Agreement::NotRun),
    });
    let table = PaperTable {
        title: suite::TABLE.to_owned(),
        note: String::new(),
        columns: vec!["Expected".to_owned(), "Tags".to_owned()],
        plot: None,
        rows: rows.collect(),
    };
    let (credit, machine) = Default::default();
    Paper { name: NAME.to_owned(), title: folder.to_owned(), credit, machine, tables: vec![table] }
}

/// The finding for a row's file, and the certificate if that is asked for and there is one.
pub fn compare(
    expected: &Expectation,
    bytes: &[u8],
    certificate: bool,
    host: &mut dyn Host,
) -> (Finding, Option<String>) {
    let extension = Path::new(&expected.file).extension().and_then(|it| it.to_str());
    let language = extension.and_then(Language::from_extension);
    let source = language.into_iter().fold(Source::decode(bytes), Source::in_language);
    let report = check(&source, &Options { certificate, ..Options::default() }, host);
    (judge(expected, &report, true), report.certificate)
}

pub fn unreadable(expected: &Expectation, cause: &str) -> Finding {
    judge(expected, &Report::error(format!("The file cannot be read: {cause}.")), false)
}

/// For a check that the host had to end by force.
pub fn stopped(expected: &Expectation, stop: Stop) -> Finding {
    judge(expected, &Report::stopped(stop), true)
}

fn judge(expected: &Expectation, report: &Report, was_read: bool) -> Finding {
    if expected.is_met_by(was_read.then_some(report.verdict)) {
        return Finding::of(report, Agreement::Agrees);
    }
    let remark = format!("Expected {}. {}", expected.verdict.name(), report.summary);
    Finding { remark, ..Finding::of(report, Agreement::Differs) }
}
