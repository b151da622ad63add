//! Finds the exercises and the answers that the command line names.

use std::path::{Path, PathBuf};
use std::{fs, io};

use horseplay_core::exercises::Exercise;

use crate::args::Common;
use crate::host::Terminal;
use crate::{input, render};

/// A file, or why it cannot be read.
pub type Found = (PathBuf, io::Result<()>);

/// The files at or under a path, by name. Hidden ones are what archives and editors leave behind.
pub fn under(path: &Path) -> Vec<Found> {
    if !path.is_dir() {
        return vec![(path.to_owned(), Ok(()))];
    }
    let listing = fs::read_dir(path).and_then(|entries| entries.collect::<io::Result<Vec<_>>>());
    let mut entries = match listing {
        Ok(entries) => entries,
        Err(error) => return vec![(path.to_owned(), Err(error))],
    };
    entries.retain(|entry| !entry.file_name().to_string_lossy().starts_with('.'));
    entries.sort_by_key(fs::DirEntry::file_name);
    // A link to a folder could lead in a circle, and a pipe could keep the reader waiting.
    let visit = |path: PathBuf| match path.is_file() || (path.is_dir() && !path.is_symlink()) {
        true => under(&path),
        false => vec![(path, Err(io::Error::other("it is no ordinary file")))],
    };
    entries.iter().map(fs::DirEntry::path).flat_map(visit).collect()
}

pub fn stem(path: &Path) -> String {
    path.file_stem().unwrap_or_default().to_string_lossy().to_lowercase()
}

/// Each exercise with its file. A faulty one ends the command, before anything is marked.
pub fn exercises(path: &Path, limits: &Common) -> io::Result<Vec<(PathBuf, Exercise)>> {
    let is_wanted = |file: &Path| {
        file == path || file.extension().is_some_and(|it| it.eq_ignore_ascii_case("exercise"))
    };
    let mut exercises: Vec<(PathBuf, Exercise)> = Vec::new();
    for (file, found) in under(path).into_iter().filter(|(file, _)| is_wanted(file)) {
        let name = input::name(&file);
        found.map_err(|error| io::Error::other(format!("cannot read {name}: {error}")))?;
        let source = input::text(&file)?;
        let read = Exercise::read(&source, &mut Terminal::new(&name, limits));
        let exercise = read.map_err(|diagnostics| {
            render::diagnostics(&name, &source, &diagnostics);
            io::Error::other(format!("nothing was marked, since {name} is faulty"))
        })?;
        let id = &exercise.sheet.id;
        if let Some((other, _)) = exercises.iter().find(|(_, other)| other.sheet.id == *id) {
            let other = input::name(other);
            let cause =
                format!("{other} and {name} both have the id `{id}`; give each its own `id:`");
            return Err(io::Error::other(cause));
        }
        exercises.push((file, exercise));
    }
    if exercises.is_empty() {
        return Err(io::Error::other(format!("{} has no .exercise file", input::name(path))));
    }
    Ok(exercises)
}
