//! `horseplay certify`, `run` and `suite`.

use std::fs;

use crate::{folder, horseplay};

#[test]
fn saved_evidence_is_valid_for_its_own_file_only() {
    let folder = folder();
    for (file, other, code) in
        [("holds.hrs", "violated.hors", 0), ("violated.hors", "holds.hrs", 1)]
    {
        assert_eq!(horseplay(&folder, &format!("check {file} --certificate c.json")).code, code);
        assert_eq!(horseplay(&folder, &format!("certify {file} c.json")).code, 0);
        let output = horseplay(&folder, &format!("certify {other} c.json"));
        assert!(output.code == 1 && output.stdout.starts_with("invalid"), "{}", output.stdout);
    }
    assert_eq!(
        horseplay(&folder, "certify violated.hors c.json --json").lines()[0]["verdict"],
        "violated"
    );
    assert_eq!(horseplay(&folder, "certify holds.hrs holds.hrs").code, 1);
    assert_eq!(horseplay(&folder, "certify faulty.hrs c.json").code, 2);
    assert_eq!(horseplay(&folder, "certify holds.hrs missing.json").code, 2);
}

#[test]
fn run_draws_the_top_of_the_tree() {
    let output = horseplay(folder(), "run violated.hors --depth 3");
    let top = "a  q\n├─ c  p\n└─ a  q\n   ├─ b  p  no transition from p\n   │  …\n";
    assert!(output.code == 0 && output.stdout.starts_with(top), "{}", output.stdout);
    assert_eq!(horseplay(folder(), "run holds.hrs --json").lines()[0]["nodes"][0]["label"], "a");
    assert_eq!(horseplay(folder(), "run faulty.hrs").code, 2);
    assert_eq!(horseplay(folder(), "run holds.hrs 3").code, 2);
}

#[test]
fn a_suite_passes_only_if_every_answer_is_the_expected_one() {
    let folder = folder();
    let suite = |table: &str, flags: &str| {
        fs::write(folder.path().join("expected.tsv"), table).unwrap();
        horseplay(&folder, &format!("suite . {flags}"))
    };
    let right = "file\tverdict\ttags\r\nholds.hrs\tholds\tquick\r\n\r\nviolated.hors\tviolated\r\nfaulty.hrs\terror\t-\r\n";
    let output = suite(&format!("\u{feff}{right}"), "");
    assert!(output.code == 0 && output.stdout.contains("3 of 3 as expected"), "{}", output.stdout);
    assert_eq!(suite(right, "--only quick --only .hors --json").lines().len(), 2);
    assert_eq!(suite("file\tverdict\nholds.hrs\tviolated\n", "").code, 1);
    assert_eq!(suite("file\tverdict\nmissing.hrs\terror\n", "").code, 1);
    assert_eq!(suite("file\tverdict\n", "").code, 2);
    let output = suite("file\tverdict\n\nholds.hrs\tyes\n", "");
    assert!(output.code == 2 && output.stderr.contains("line 3"), "{}", output.stderr);
}
