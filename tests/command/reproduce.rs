//! `horseplay reproduce`, from a folder that has no examples.

use std::fs;
use std::process::Command;

use serde_json::Value;
use tempfile::TempDir;

use crate::horseplay;

fn agreements(rows: &[Value], word: &str) -> usize {
    rows.iter().filter(|row| row["agreement"] == word).count()
}

#[test]
fn every_row_that_needs_no_solver_agrees_with_checked_evidence_or_has_no_input() {
    // The wider Flow programs and the race on G(4,1) take seconds without optimisation. The page's
    // tests run them.
    let narrow = "--only Flow-2 --only Flow-6 --only Worked --only MoCHi";
    for (call, agreeing, without_input) in [
        ("traversals --only Table --only Example --only towers", 21, 31),
        ("generators", 26, 0),
        ("classifiers", 21, 0),
        (&format!("direct-style {narrow}"), 8, 2),
    ] {
        let output = horseplay(TempDir::new().unwrap(), &format!("reproduce {call} --json"));
        let rows = output.lines();
        let counts = (agreements(&rows, "agrees"), agreements(&rows, "no-input"), rows.len());
        assert_eq!(
            counts,
            (agreeing, without_input, agreeing + without_input),
            "{}",
            output.stdout
        );
        assert_eq!(output.code, 0);
        for row in rows {
            let is_decided = row["verdict"] == "holds" || row["verdict"] == "violated";
            assert!(row["schema"] == 1 && row["evidence"].is_string() == is_decided, "{row}");
        }
    }
}

#[test]
fn rows_with_the_solver_agree_or_depart_and_without_it_have_no_answer() {
    let call = "reproduce refinement --only fhnhn --only app-succ0";
    let output = horseplay(TempDir::new().unwrap(), &format!("{call} --json"));
    let rows = output.lines();
    assert_eq!((output.code, agreements(&rows, "agrees"), agreements(&rows, "departs")), (0, 3, 1));

    let empty = TempDir::new().unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_horseplay"));
    command.args(call.split(' ')).env("HORSEPLAY_Z3", empty.path().join("z3"));
    let output = command.env_remove("CLICOLOR_FORCE").output().unwrap();
    let text = String::from_utf8(output.stdout).unwrap();
    assert_eq!(output.status.code(), Some(1));
    assert!(
        text.contains("4 rows: 4 without answer\nNo answer: This program needs the solver Z3"),
        "{text}"
    );
}

#[test]
fn the_folder_has_each_export_and_certificates_that_check() {
    let folder = TempDir::new().unwrap();
    let output =
        horseplay(&folder, "reproduce --only geniprod --only lock2 --only Flow-4 --out a/b");
    assert!(output.code == 0 && output.stdout.ends_with("6 rows: 5 agree, 1 without input\n"));
    assert!(output.stdout.contains("no input   lock2  4  11  Y  10  –  64  23  132\n"));
    let out = folder.path().join("a/b");
    let read = |name: &str| fs::read_to_string(out.join(name)).unwrap();
    let json: Value = serde_json::from_str(&read("results.json")).unwrap();
    assert_eq!((&json["schema"], json["rows"].as_array().unwrap().len()), (&1.into(), 6));
    assert_eq!(read("results.csv").lines().count(), 7);
    for name in ["results.csv", "results.json", "results.tex", "flow.svg", "candidates.svg"] {
        let text = read(name);
        assert!(text.contains(env!("CARGO_PKG_VERSION")) && text.contains(std::env::consts::OS));
    }
    for file in ["05-geniprod.gen", "flow-4.bool"] {
        assert_eq!(horseplay(out.join("evidence"), &format!("certify {file} {file}.cert")).code, 0);
    }
}

#[test]
fn a_wrong_call_is_an_error_and_a_limit_is_no_agreement() {
    let folder = crate::folder();
    for (call, code, words) in [
        ("nonesuch", 2, "direct-style"),
        ("--only nonesuch", 2, "no row"),
        ("classifiers --out holds.hrs", 2, "cannot write holds.hrs"),
        ("--only Flow-4 --timeout 0", 1, "2 without answer"),
    ] {
        let output = horseplay(&folder, &format!("reproduce {call}"));
        assert!(output.code == code && (output.stderr + &output.stdout).contains(words), "{call}");
    }
}
