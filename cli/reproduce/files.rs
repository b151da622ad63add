//! The folder of `--out`.

use std::path::Path;
use std::{fs, io};

use horseplay_core::reproduction::export::{self, ExportFormat};
use horseplay_core::reproduction::{Paper, Task};

use crate::input;

pub struct Folder<'a>(&'a Path);

impl<'a> Folder<'a> {
    pub fn create(path: &'a Path) -> io::Result<Self> {
        fs::create_dir_all(path.join("evidence"))
            .map_err(|error| input::unwritable(path, error))?;
        Ok(Folder(path))
    }

    /// Rows that share an input may differ in method, but any certificate of theirs is valid for it.
    pub fn add_evidence(&self, task: &Task, certificate: Option<&str>) -> io::Result<()> {
        let name = task.input.file.rsplit('/').next().unwrap_or_default();
        self.write(&format!("evidence/{name}"), &task.input.text)?;
        certificate.map_or(Ok(()), |text| self.write(&format!("evidence/{name}.cert"), text))
    }

    pub fn add_results(&self, papers: &[Paper], machine: &str) -> io::Result<()> {
        let formats =
            [("csv", ExportFormat::Csv), ("json", ExportFormat::Json), ("tex", ExportFormat::Tex)];
        for (extension, format) in formats {
            self.write(&format!("results.{extension}"), &format.write(papers, machine))?;
        }
        for table in papers.iter().flat_map(|paper| &paper.tables) {
            if let Some((labels, svg)) = table.plot.as_ref().zip(export::plot(table, machine)) {
                self.write(&format!("{}.svg", labels.name), &svg)?;
            }
        }
        Ok(())
    }

    fn write(&self, name: &str, text: &str) -> io::Result<()> {
        input::write(&self.0.join(name), text)
    }
}
