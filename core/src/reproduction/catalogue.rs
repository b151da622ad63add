//! Reads a paper's file in `examples/papers`, and finds or generates the inputs that it names.

use std::collections::BTreeMap;

use serde::Deserialize;

use super::facts::Fact;
use super::families;
use super::sheet::*;
use crate::source::Language;

/// In the order of the manual.
pub const PAPERS: [&str; 5] =
    ["traversals", "generators", "classifiers", "direct-style", "refinement"];

type Files<'a> = &'a dyn Fn(&str) -> Option<&'a str>;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct WrittenPaper {
    title: String,
    credit: String,
    machine: String,
    tables: Vec<WrittenTable>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct WrittenTable {
    title: String,
    note: String,
    columns: Vec<String>,
    plot: Option<PlotLabels>,
    rows: Vec<WrittenRow>,
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct WrittenRow {
    name: String,
    paper: Vec<String>,
    note: String,
    point: Option<(String, u32)>,
    input: Option<WrittenInput>,
    stand_in: bool,
    method: Method,
    most_steps: Option<u32>,
    arguments: Vec<String>,
    rival: Option<Method>,
    smaller: Option<WrittenInput>,
    expect: BTreeMap<Fact, String>,
    show: Vec<Fact>,
    departs: bool,
}

#[derive(Deserialize)]
#[serde(untagged)]
enum WrittenInput {
    File(String),
    Inline { name: String, text: String },
    Flow { flow: usize },
    Tower { tower: (usize, usize) },
}

/// `files` gives the text at a path in `examples/`.
pub fn read(name: &str, files: Files) -> Result<Paper, String> {
    let path = format!("papers/{name}.json");
    let written = serde_json::from_str(text(&path, files)?);
    let WrittenPaper { title, credit, machine, tables } =
        written.map_err(|error| format!("{path}: {error}"))?;
    let tables = tables.into_iter().map(|written| table(written, files));
    let tables = tables.collect::<Result<_, _>>().map_err(|cause| format!("{path}: {cause}"))?;
    Ok(Paper { name: name.to_owned(), title, credit, machine, tables })
}

fn text<'a>(path: &str, files: Files<'a>) -> Result<&'a str, String> {
    files(path).ok_or_else(|| format!("there is no example {path}"))
}

fn table(written: WrittenTable, files: Files) -> Result<PaperTable, String> {
    let WrittenTable { title, note, columns, plot, rows } = written;
    let rows = rows.into_iter().map(|written| {
        let name = written.name.clone();
        row(written, columns.len(), files).map_err(|cause| format!("row {name}: {cause}"))
    });
    Ok(PaperTable { rows: rows.collect::<Result<_, _>>()?, title, note, columns, plot })
}

fn row(written: WrittenRow, columns: usize, files: Files) -> Result<PaperRow, String> {
    let WrittenRow { name, paper: figures, note, point, .. } = written;
    if figures.len() != columns {
        return Err("it needs one figure for each column".to_owned());
    } else if written.input.is_some() == written.expect.is_empty() {
        return Err("it needs both an input and an expectation, or neither".to_owned());
    } else if written.departs && note.is_empty() {
        return Err("it needs a note on why it departs from the paper".to_owned());
    }
    let resolve = |written: Option<WrittenInput>| written.map(|it| input(it, files)).transpose();
    let smaller = resolve(written.smaller)?;
    let task = resolve(written.input)?.map(|input| Task {
        input,
        is_stand_in: written.stand_in,
        method: written.method,
        most_steps: written.most_steps,
        arguments: written.arguments,
        contest: written.rival.map(|rival| Contest { rival, smaller }),
        expected: written.expect.into_iter().collect(),
        shown: written.show,
        departs: written.departs,
    });
    let finding = Finding::bare(task.as_ref().map_or(Agreement::NoInput, |_| Agreement::NotRun));
    Ok(PaperRow { name, figures, note, point, task, finding })
}

fn input(written: WrittenInput, files: Files) -> Result<TaskInput, String> {
    let (text, file) = match written {
        WrittenInput::File(path) => (text(&path, files)?.to_owned(), path),
        WrittenInput::Inline { name, text } => (text + "\n", name),
        WrittenInput::Flow { flow } => (families::flow(flow), format!("flow-{flow}.bool")),
        WrittenInput::Tower { tower: (order, length) } => {
            (families::tower(order, length), format!("tower-{order}-{length}.hrs"))
        }
    };
    let language = file.rsplit('.').next().and_then(Language::from_extension);
    let language = language.ok_or_else(|| format!("{file} is in no known language"))?;
    Ok(TaskInput { file, language, text })
}
