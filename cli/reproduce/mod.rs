//! `reproduce`: recomputes the papers' tables from the examples that are built into the command.

mod files;
mod machine;
mod print;

use std::io;
use std::path::PathBuf;

use clap::Args;
use clap::builder::PossibleValuesParser;
use horseplay_core::reproduction::export::Record;
use horseplay_core::reproduction::{self, PAPERS, Paper, PaperRow};
use include_dir::{Dir, include_dir};

use crate::args::Common;
use crate::host::{self, Terminal};
use crate::render;
use files::Folder;

static EXAMPLES: Dir = include_dir!("$CARGO_MANIFEST_DIR/examples");

#[derive(Args)]
pub struct ReproduceArgs {
    /// One paper; without it, all five
    #[arg(value_parser = PossibleValuesParser::new(PAPERS))]
    paper: Option<String>,
    /// Only rows whose name, or whose table's title, holds TEXT; may repeat
    #[arg(long, value_name = "TEXT")]
    only: Vec<String>,
    /// Write the results as CSV, JSON and LaTeX into DIR, with the plots, inputs and certificates
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    #[command(flatten)]
    common: Common,
}

pub fn run(args: &ReproduceArgs) -> io::Result<u8> {
    let (mut papers, machine) = (chosen(args)?, machine::describe());
    // A folder that cannot be made is reported before the work, and not after it.
    let folder = args.out.as_deref().map(Folder::create).transpose()?;
    let is_json = args.common.json;
    for paper in &mut papers {
        if !is_json {
            print::paper(paper)?;
        }
        for place in 0..paper.tables.len() {
            let layout = print::Layout::of(&paper.tables[place]);
            if !is_json {
                layout.heading(&paper.tables[place])?;
            }
            for index in 0..paper.tables[place].rows.len() {
                let certificate = fill(&mut paper.tables[place].rows[index], args);
                let (table, row) = (&paper.tables[place], &paper.tables[place].rows[index]);
                if is_json {
                    render::json(&Record::new(paper, table, row, &machine))?;
                } else {
                    layout.row(row)?;
                }
                if let Some((folder, task)) = folder.as_ref().zip(row.task.as_ref()) {
                    folder.add_evidence(task, certificate.as_deref())?;
                }
            }
            if !is_json {
                print::gap()?;
            }
        }
    }
    if let Some(folder) = &folder {
        folder.add_results(&papers, &machine)?;
    }
    if !is_json {
        print::summary(&papers, &machine, args.out.as_deref())?;
    }
    let mut rows = papers.iter().flat_map(Paper::rows);
    Ok(u8::from(!rows.all(|row| row.finding.agreement.is_as_expected())))
}

fn chosen(args: &ReproduceArgs) -> io::Result<Vec<Paper>> {
    let names = PAPERS.iter().filter(|name| args.paper.as_ref().is_none_or(|it| it == *name));
    let read =
        |name: &&str| reproduction::read(name, &|path| EXAMPLES.get_file(path)?.contents_utf8());
    let mut papers: Vec<Paper> =
        names.map(read).collect::<Result<_, _>>().map_err(io::Error::other)?;
    let is_wanted =
        |name: &str| args.only.is_empty() || args.only.iter().any(|it| name.contains(it));
    for paper in &mut papers {
        for table in paper.tables.iter_mut().filter(|table| !is_wanted(&table.title)) {
            table.rows.retain(|row| is_wanted(&row.name));
        }
        paper.tables.retain(|table| !table.rows.is_empty());
    }
    papers.retain(|paper| !paper.tables.is_empty());
    if papers.is_empty() {
        return Err(io::Error::other("no row or table has the text of --only in its name"));
    }
    Ok(papers)
}

/// Gives the row its finding. The certificate is made only if there is a folder for it.
fn fill(row: &mut PaperRow, args: &ReproduceArgs) -> Option<String> {
    let task = row.task.as_ref().filter(|_| !host::interrupted())?;
    let mut host = Terminal::new(&row.name, &args.common);
    let (finding, certificate) = reproduction::recompute(task, args.out.is_some(), &mut host);
    row.finding = finding;
    row.finding.seconds = Some(host.finish().as_secs_f64());
    certificate
}
