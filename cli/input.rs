//! Reads and writes files, and reads standard input.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::Path;

use horseplay_core::{Language, MAX_SOURCE_BYTES, Source};

/// Evidence can be far larger than the problem that it is about.
const MAX_CERTIFICATE_BYTES: usize = 2 << 30;

pub const STDIN: &str = "<stdin>";

pub fn is_stdin(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// The name to show, which cannot steer the terminal.
pub fn name(path: &Path) -> String {
    if is_stdin(path) {
        STDIN.to_owned()
    } else {
        path.to_string_lossy().replace(char::is_control, "\u{FFFD}")
    }
}

/// The extension picks the language. Without a known one, the content does.
pub fn problem(path: &Path) -> io::Result<Source> {
    let extension = path.extension().and_then(|extension| extension.to_str()).unwrap_or_default();
    Ok(Language::from_extension(extension).into_iter().fold(text(path)?, Source::in_language))
}

pub fn text(path: &Path) -> io::Result<Source> {
    read(path, MAX_SOURCE_BYTES)
}

pub fn certificate(path: &Path) -> io::Result<Source> {
    read(path, MAX_CERTIFICATE_BYTES)
}

fn read(path: &Path, limit: usize) -> io::Result<Source> {
    let mut bytes = Vec::new();
    let outcome = if is_stdin(path) {
        io::stdin().take(limit as u64 + 1).read_to_end(&mut bytes)
    } else {
        File::open(path).and_then(|file| {
            bytes.reserve(file.metadata()?.len().min(limit as u64) as usize);
            file.take(limit as u64 + 1).read_to_end(&mut bytes)
        })
    };
    let cause = match outcome {
        Ok(length) if length <= limit => return Ok(Source::decode(&bytes)),
        Ok(_) => format!("it is larger than the limit of {} MB", limit >> 20),
        Err(error) => error.to_string(),
    };
    Err(io::Error::other(format!("cannot read {}: {cause}", name(path))))
}

pub fn is_same_file(one: &Path, other: &Path) -> bool {
    fs::canonicalize(one).is_ok_and(|one| fs::canonicalize(other).is_ok_and(|other| one == other))
}

pub fn write(path: &Path, text: &str) -> io::Result<()> {
    fs::write(path, text).map_err(|error| unwritable(path, error))
}

pub fn unwritable(path: &Path, error: io::Error) -> io::Error {
    io::Error::other(format!("cannot write {}: {error}", name(path)))
}
