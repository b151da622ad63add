//! The Reproduce page's requests.

use std::collections::BTreeMap;

use horseplay_core::reproduction::export::{self, ExportFormat};
use horseplay_core::reproduction::{self, Finding, PAPERS, Paper, PaperTable, Task, folder};
use horseplay_core::suite::{self, Expectation};
use horseplay_core::{Source, Stop};
use serde::{Deserialize, Serialize};

use crate::limits::Limits;

/// What one row is to be computed from.
#[derive(Debug, Deserialize)]
#[cfg_attr(feature = "bindings", derive(ts_rs::TS))]
#[serde(tag = "kind", rename_all = "lowercase")]
pub enum Trial {
    Task {
        task: Box<Task>,
    },
    /// A file of a folder.
    File {
        expected: Expectation,
        #[serde(with = "serde_bytes")]
        #[cfg_attr(feature = "bindings", ts(type = "Uint8Array"))]
        bytes: Vec<u8>,
    },
    Unreadable {
        expected: Expectation,
        cause: String,
    },
    /// Its worker had to be ended at the limit of memory, or else of time.
    Stopped {
        expected: Expectation,
        by_memory: bool,
    },
}

#[derive(Debug, Serialize)]
#[cfg_attr(feature = "bindings", derive(ts_rs::TS))]
pub struct Suite {
    paper: Paper,
    /// One for each of the paper's rows.
    expectations: Vec<Expectation>,
}

#[derive(Debug, Deserialize)]
#[cfg_attr(feature = "bindings", derive(ts_rs::TS))]
#[serde(tag = "kind", rename_all = "lowercase")]
pub enum Exported {
    Results { papers: Vec<Paper>, format: ExportFormat },
    Plot { table: PaperTable },
}

pub fn papers(files: &BTreeMap<String, String>) -> Result<Vec<Paper>, String> {
    let read = |name| reproduction::read(name, &|path| files.get(path).map(String::as_str));
    PAPERS.into_iter().map(read).collect()
}

pub fn suite(name: &str, table: &[u8]) -> Result<Suite, String> {
    let expectations =
        suite::read(&Source::decode(table), &format!("{name}/{}", suite::TABLE), &[])?;
    Ok(Suite { paper: folder::paper(name, &expectations), expectations })
}

pub fn attempt(trial: Trial, certificate: bool, seconds: Option<f64>) -> (Finding, Option<String>) {
    let limits = &mut Limits::new(seconds);
    let (finding, certificate) = match trial {
        Trial::Task { task } => reproduction::recompute(&task, certificate, limits),
        Trial::File { expected, bytes } => folder::compare(&expected, &bytes, certificate, limits),
        Trial::Unreadable { expected, cause } => {
            return (folder::unreadable(&expected, &cause), None);
        }
        Trial::Stopped { expected, by_memory } => {
            let stop = if by_memory { Stop::Memory } else { Stop::Time };
            return (folder::stopped(&expected, stop), None);
        }
    };
    (Finding { seconds: Some(limits.elapsed()), ..finding }, certificate)
}

pub fn export(what: &Exported, machine: &str) -> Option<String> {
    match what {
        Exported::Results { papers, format } => Some(format.write(papers, machine)),
        Exported::Plot { table } => export::plot(table, machine),
    }
}
