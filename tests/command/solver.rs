//! Z3 as a process: missing, dying, silent and talking nonsense.

#![cfg(unix)]

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::process::Command;

use serde_json::Value;
use tempfile::TempDir;

/// Checks a safe program, with this script for the solver. It notes its process id in `pid`.
fn check_with(script: Option<&str>, file: &str) -> (Option<i32>, Value, TempDir) {
    let folder = TempDir::new().unwrap();
    let solver = folder.path().join("solver");
    if let Some(script) = script {
        fs::write(&solver, format!("#!/bin/sh\necho $$ > pid\n{script}\n")).unwrap();
        fs::set_permissions(&solver, fs::Permissions::from_mode(0o755)).unwrap();
    }
    fs::write(folder.path().join("safe.ml"), "let main n = assert (n + 1 > n)").unwrap();
    fs::write(folder.path().join("finite.ml"), "let main b = assert (b || not b)").unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_horseplay"));
    command.args(["check", file, "--json", "--timeout", "2"]).env("HORSEPLAY_Z3", &solver);
    let output = command.current_dir(folder.path()).output().unwrap();
    (output.status.code(), serde_json::from_slice(&output.stdout).unwrap(), folder)
}

#[test]
fn without_a_solver_the_message_says_how_to_get_one() {
    let (code, report, _) = check_with(None, "safe.ml");
    assert_eq!((code, &report["reason"]), (Some(3), &"solver".into()));
    assert!(report["summary"].as_str().unwrap().contains("scripts/install-z3"));
    assert_eq!(check_with(None, "finite.ml").0, Some(0));
}

#[test]
fn a_broken_solver_gives_no_verdict_and_is_not_left_running() {
    let answering = |answer: &str| {
        format!(
            "while read -r line; do case $line in '(echo'*) echo '{answer}'; echo end-of-answer;; esac; done"
        )
    };
    for (script, reasons) in [
        ("exit 7".to_owned(), ["solver"; 2]),
        ("kill -9 $$".to_owned(), ["solver"; 2]),
        ("exec sleep 60".to_owned(), ["time"; 2]),
        ("kill -TERM $PPID; exec sleep 60".to_owned(), ["cancelled"; 2]),
        (answering("(error \"no\")"), ["solver"; 2]),
        (answering(") ("), ["solver"; 2]),
        (answering("unknown"), ["incomplete", "time"]),
        (answering("sat"), ["incomplete", "time"]),
    ] {
        let (code, report, folder) = check_with(Some(&script), "safe.ml");
        assert!(
            code == Some(3) && reasons.contains(&report["reason"].as_str().unwrap()),
            "{script}: {report}"
        );
        let pid = fs::read_to_string(folder.path().join("pid")).unwrap();
        let probe =
            Command::new("sh").args(["-c", &format!("kill -0 {}", pid.trim())]).output().unwrap();
        assert!(!probe.status.success(), "{script}");
    }
}
