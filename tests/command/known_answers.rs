//! The examples, and the public corpus if it is at hand.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::{env, fs};

use tempfile::TempDir;

use crate::horseplay;

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

pub fn corpus() -> PathBuf {
    env::var_os("HORSEPLAY_CORPUS").map_or(root().join("../shared/corpus"), PathBuf::from)
}

/// Saves the evidence for a file, and has it read back.
fn round_trip(folder: &Path, file: &str, verdict: &str) {
    let scratch = TempDir::new().unwrap();
    // The content tells the language, except that a bracket program is in two.
    let input = if file.ends_with("model-checker.nj") { "input.nj" } else { "input" };
    fs::copy(folder.join(file), scratch.path().join(input)).unwrap();
    let checked = horseplay(&scratch, &format!("check {input} --json --certificate saved"));
    assert_eq!(checked.lines()[0]["verdict"], verdict, "{file}: {}", checked.lines()[0]["summary"]);
    if verdict == "holds" || verdict == "violated" {
        let is_type_error = verdict == "violated" && file.ends_with(".nj");
        assert_eq!(checked.lines()[0]["evidence"].is_string(), !is_type_error, "{file}");
        let certified = horseplay(&scratch, &format!("certify {input} saved --json"));
        assert_eq!(
            (certified.code, &certified.lines()[0]["verdict"]),
            (0, &verdict.into()),
            "{file}"
        );
    }
}

#[test]
fn every_example_gives_the_verdict_in_its_header() {
    let folders = fs::read_dir(root().join("examples")).unwrap();
    // Exercises have no verdict, and are marked in the core's tests.
    for language in folders.filter(|it| it.as_ref().unwrap().file_name() != "exercises") {
        let folder = language.unwrap().path();
        // Those are the tables of `reproduce`, which has its own tests.
        if folder.ends_with("papers") {
            continue;
        }
        let files: Vec<_> =
            fs::read_dir(&folder).unwrap().map(|entry| entry.unwrap().file_name()).collect();
        assert!(files.len() >= 5);
        for file in files {
            let text = fs::read_to_string(folder.join(&file)).unwrap();
            let expected =
                text.split_once("expect:").and_then(|(_, rest)| rest.split_whitespace().next());
            round_trip(&folder, file.to_str().unwrap(), expected.unwrap());
        }
    }
}

#[test]
fn every_file_of_the_corpus_gets_its_verdict_with_evidence() {
    let corpus = corpus();
    let Ok(table) = fs::read_to_string(corpus.join("expected.tsv")) else {
        // Written past the test harness, which would hide it.
        let _ =
            writeln!(std::io::stderr(), "skipped the corpus: {} is not there", corpus.display());
        return;
    };
    let rows = table.lines().map(|line| line.split('\t').collect::<Vec<_>>());
    let schemes: Vec<_> = rows
        .clone()
        .filter(|row| [".hrs", ".hors", ".bool"].iter().any(|it| row[0].ends_with(it)))
        .collect();
    assert!(!schemes.is_empty());
    schemes.iter().for_each(|row| round_trip(&corpus, row[0], row[1]));

    // No linear extra parameters type l-isort, so it only spends its time.
    let programs = rows.filter(|row| row[0].ends_with(".ml") && !row[0].ends_with("/l-isort.ml"));
    programs.for_each(|row| round_trip(&corpus, row[0], row[1]));

    let output = horseplay(&corpus, "suite . --only traversal-paper --engine traversal --json");
    assert_eq!(output.code, 0, "{}", output.stdout);
    assert!(output.lines().iter().all(|line| line["evidence"].is_string()));
}
