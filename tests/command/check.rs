//! `horseplay check`.

use std::fs;

use crate::{FAULTY, HOLDS, VIOLATED, folder, horseplay, horseplay_with_input};

#[test]
fn holds_shows_the_types() {
    let output = horseplay(folder(), "check holds.hrs");
    assert_eq!((output.code, output.stderr.as_str()), (0, ""));
    assert!(
        output.stdout.starts_with("holds: ") && output.stdout.contains("F : p → q"),
        "{}",
        output.stdout
    );
}

#[test]
fn violated_shows_the_path() {
    let output = horseplay(folder(), "check violated.hors");
    assert_eq!(output.code, 1);
    assert!(output.stdout.contains("stuck, at violated.hors:1:34"), "{}", output.stdout);
}

#[test]
fn an_error_gives_line_column_cause_and_hint() {
    let output = horseplay(folder(), "check faulty.hrs");
    assert_eq!((output.code, output.stdout.as_str()), (2, ""));
    for part in ["faulty.hrs:2:6", "`G` has no rule", "hint: add a rule"] {
        assert!(output.stderr.contains(part), "{}", output.stderr);
    }
}

#[test]
fn limits_give_unknown_with_the_reason() {
    for (limit, reason) in [("--timeout 0.05", "time"), ("--memory 20", "memory")] {
        let output =
            horseplay(folder(), &format!("check holds.hrs --engine evaluation --json {limit}"));
        let line = &output.lines()[0];
        assert_eq!(
            (output.code, &line["verdict"], &line["reason"]),
            (3, &"unknown".into(), &reason.into())
        );
    }
}

#[test]
fn json_has_one_line_for_each_file_and_the_worst_verdict_is_the_exit_code() {
    let output = horseplay(folder(), "check --json holds.hrs violated.hors faulty.hrs missing.hrs");
    let verdicts: Vec<_> = output
        .lines()
        .iter()
        .map(|line| (line["schema"].clone(), line["verdict"].clone()))
        .collect();
    assert_eq!(
        verdicts,
        ["holds", "violated", "error", "error"].map(|verdict| (1.into(), verdict.into()))
    );
    assert_eq!(output.lines()[2]["diagnostics"][0]["location"]["start"]["column"], 6);
    assert_eq!(output.code, 2);
    assert_eq!(horseplay(folder(), "check violated.hors holds.hrs").code, 1);
}

#[test]
fn a_dash_is_standard_input() {
    for (text, code) in [(HOLDS, 0), (VIOLATED, 1), (FAULTY, 2), ("", 2)] {
        assert_eq!(horseplay_with_input(folder().path(), "check -", text).code, code);
    }
}

#[test]
fn the_traversal_engine_takes_switches() {
    let output = horseplay(
        folder(),
        "check holds.hrs --engine traversal --without revisit-avoidance,cut-guided-search",
    );
    assert!(output.code == 0 && output.stdout.contains("Found by traversal"), "{}", output.stdout);
}

#[test]
fn a_bare_verdict_says_that_it_is_unchecked() {
    let output = horseplay(folder(), "check --no-evidence violated.hors");
    assert!(
        output.code == 1 && output.stdout.contains("No evidence was checked"),
        "{}",
        output.stdout
    );
}

#[test]
fn colour_comes_only_on_a_terminal_or_on_request() {
    assert!(!horseplay(folder(), "check holds.hrs").stdout.contains('\u{1b}'));
    assert!(horseplay(folder(), "check holds.hrs --color always").stdout.contains('\u{1b}'));
}

#[test]
fn text_in_a_file_cannot_steer_the_terminal() {
    let output = horseplay_with_input(
        folder().path(),
        "check - --color always",
        "/* \u{1b}]0;title\u{7} */ oops",
    );
    assert!(output.code == 2 && !output.stderr.contains("\u{1b}]"), "{:?}", output.stderr);
}

#[test]
fn a_wrong_call_is_an_error_and_overwrites_nothing() {
    let folder = folder();
    for (args, cause) in [
        ("check", "FILE"),
        ("check holds.hrs --engine guess", "saturation"),
        ("check holds.hrs --timeout soon", "number of seconds"),
        ("check holds.hrs --property closed", "its automaton is the property"),
        ("check holds.hrs --certificate ./holds.hrs", "overwritten"),
        ("check holds.hrs --certificate c.json --no-evidence", "cannot be used with"),
        ("check holds.hrs violated.hors --certificate c.json", "one at a time"),
        ("check holds.hrs --certificate nowhere/c.json", "cannot write"),
        ("check holds.hrs --without canonical-types", "only to --engine traversal"),
        ("check .", "cannot read"),
    ] {
        let output = horseplay(&folder, args);
        assert!(output.code == 2 && output.stderr.contains(cause), "{args}: {}", output.stderr);
    }
    assert_eq!(fs::read_to_string(folder.path().join("holds.hrs")).unwrap(), HOLDS);
}

#[test]
fn an_error_on_a_huge_line_is_shown_briefly() {
    let text = format!("%BEGING S -> {}c. %ENDG", "(".repeat(1_000_000));
    let output = horseplay_with_input(folder().path(), "check -", &text);
    assert!(output.code == 2 && output.stderr.len() < 2000, "{} bytes", output.stderr.len());
}

#[test]
fn many_files_are_reported_in_order_whatever_the_number_of_jobs() {
    let folder = folder();
    let files = "holds.hrs violated.hors absent.hrs faulty.hrs ".repeat(8);
    for jobs in ["--jobs 1", "--jobs 5", ""] {
        let output = horseplay(&folder, &format!("check --json {jobs} {files}"));
        let field = |name: &str| -> String {
            output.lines().iter().map(|line| format!("{} ", line[name].as_str().unwrap())).collect()
        };
        assert_eq!((output.code, field("file")), (2, files.clone()));
        assert_eq!(field("verdict"), "holds violated error error ".repeat(8));
    }
    assert_eq!(horseplay(&folder, "check --jobs 0 holds.hrs").code, 2);
}

#[test]
fn a_file_does_not_pay_for_the_memory_of_another() {
    let folder = folder();
    let rules: String = (0..17).map(|i| format!("F{i} x -> F{0} (F{0} x). ", i + 1)).collect();
    let ending =
        format!("%BEGING S -> F0 c. {rules} F17 x -> a x. %ENDG %BEGINA q a -> q. q c -> . %ENDA");
    std::fs::write(folder.path().join("ending.hrs"), ending).unwrap();
    let files = "holds.hrs ending.hrs holds.hrs ending.hrs";
    let output = horseplay(
        &folder,
        &format!("check --json --engine evaluation --memory 150 --jobs 4 {files}"),
    );
    let outcomes: Vec<_> = output
        .lines()
        .iter()
        .map(|line| format!("{} {}", line["verdict"], line["reason"]))
        .collect();
    assert_eq!(outcomes, [r#""unknown" "memory""#, r#""holds" null"#].repeat(2));
}
