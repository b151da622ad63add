//! The stand-in for HorSat2, read as its callers read it.

use std::path::Path;
use std::process::Command;
use std::{env, fs};

use crate::known_answers::corpus;
use crate::{HOLDS, VIOLATED, folder, horseplay, horseplay_with_input};

fn after_the_sizes(stdout: &str) -> Vec<&str> {
    let lines: Vec<&str> = stdout.lines().collect();
    assert!(lines[0].starts_with("HorSat2 0.95: ") && lines[0].contains("Horseplay"), "{stdout}");
    let seconds = lines[lines.len() - 1].strip_prefix("Elapsed Time: ").unwrap();
    assert!(seconds.strip_suffix("sec").unwrap().parse::<f64>().is_ok());
    lines[6..lines.len() - 1].to_vec()
}

#[test]
fn the_verdict_is_on_line_7_and_the_counterexample_on_line_9() {
    let folder = folder();
    let holds = horseplay(&folder, "horsat2 -merge -merge -gfp holds.hrs");
    assert_eq!(
        (holds.code, after_the_sizes(&holds.stdout)),
        (0, vec!["The property is satisfied."])
    );
    assert_eq!(
        holds.stdout.lines().skip(1).take(4).collect::<Vec<_>>(),
        [
            "analyzing holds.hrs...",
            "The number of rewrite rules: 2",
            "The size of recursion scheme: 7",
            "The number of states: 2"
        ]
    );
    let violated = horseplay_with_input(folder.path(), "horsat2 -o out", VIOLATED);
    assert_eq!(
        (violated.code, violated.stdout.lines().nth(1)),
        (0, Some("reading standard input ..."))
    );
    assert_eq!(
        after_the_sizes(&violated.stdout),
        ["The property is NOT satisfied.", "A counterexample is:", "(a,2)(a,1)(b,0)"]
    );
    let saved = || fs::read_to_string(folder.path().join("out")).unwrap();
    assert_eq!(saved(), "VIOLATED\n(a,2)(a,1)(b,0)\n");

    let bare = horseplay(&folder, "horsat2 -noce -o out violated.hors");
    assert_eq!(after_the_sizes(&bare.stdout), ["The property is NOT satisfied."]);
    assert_eq!(saved(), "VIOLATED\n");
    assert_eq!(horseplay_with_input(folder.path(), "horsat2 -o out", HOLDS).code, 0);
    assert_eq!(saved(), "SATISFIED\n");
}

fn counterexample(rules: &str, automaton: &str) -> String {
    let text = format!("%BEGING {rules} %ENDG {automaton}");
    after_the_sizes(&horseplay_with_input(Path::new("."), "horsat2", &text).stdout)[2].to_owned()
}

#[test]
fn an_alternating_automaton_gets_a_term_even_if_it_never_chooses() {
    let term = |transitions: &str| {
        let ranks = "%BEGINR a -> 2. b -> 1. c -> 0. %ENDR";
        counterexample("S -> a (b c) c.", &format!("{ranks} %BEGINATA {transitions} %ENDATA"))
    };
    assert_eq!(term("q a -> false."), "(a _ _)");
    assert_eq!(term("q a -> (2,q). q c -> false."), "(a _ c)");
    assert_eq!(term(r"q a -> (1,q) \/ (2,q). q b -> (1,q)."), "(a (b c) c)");
}

#[test]
fn a_long_counterexample_is_whole_and_a_tower_is_marked_as_cut() {
    let doubled = |levels: usize| {
        let rules: String =
            (0..levels).map(|i| format!("F{i} x -> F{0} (F{0} x). ", i + 1)).collect();
        counterexample(
            &format!("S -> F0 c. {rules} F{levels} x -> a x."),
            "%BEGINA q a -> q. %ENDA",
        )
    };
    assert!(doubled(15) == "(a,1)".repeat(1 << 15) + "(c,0)");
    assert!(doubled(60).ends_with("(a,1) ..."));
}

#[test]
fn the_certificate_has_the_types_of_terminals_and_non_terminals() {
    let output = horseplay(folder(), "horsat2 -cert holds.hrs");
    assert_eq!(
        after_the_sizes(&output.stdout).join(" "),
        "The property is satisfied. Constant types: ============= a: p->q->q b: p->p c: p \
         types for nt: =========== S: q F: p->q"
    );
}

#[test]
fn what_cannot_be_read_gets_the_first_line_and_no_verdict() {
    let folder = folder();
    for (args, line, cause) in [
        ("", "Parse error", "error"),
        ("faulty.hrs", "Parse error", "`G`"),
        ("absent.hrs", "Cannot open file: absent.hrs", "cannot read"),
        ("-fast holds.hrs", "Invalid options", "-fast"),
        ("holds.hrs -o", "Invalid options", "-o needs"),
        ("-o holds.hrs holds.hrs", "Invalid options", "overwritten"),
    ] {
        let output = horseplay(&folder, &format!("horsat2 {args}"));
        assert!(output.stdout.starts_with("HorSat2 0.95: ") && output.code == 255, "{args}");
        assert!(output.stdout.lines().any(|it| it == line), "{args}: {}", output.stdout);
        assert!(output.stderr.contains(cause), "{args}: {}", output.stderr);
    }
    assert_eq!(fs::read_to_string(folder.path().join("holds.hrs")).unwrap(), HOLDS);
}

#[cfg(unix)]
#[test]
fn a_link_named_horsat2_takes_its_flags() {
    let folder = folder();
    let link = folder.path().join("horsat2");
    std::os::unix::fs::symlink(env!("CARGO_BIN_EXE_horseplay"), &link).unwrap();
    let output =
        Command::new(link).args(["-noce", "holds.hrs"]).current_dir(&folder).output().unwrap();
    assert_eq!(
        after_the_sizes(&String::from_utf8_lossy(&output.stdout)),
        ["The property is satisfied."]
    );
}

/// What a caller can rely on: all of a line but its figures, and the form of a counterexample.
fn shape(line: &str) -> &str {
    match line.split_once(": ") {
        Some(("The number of rewrite rules", _)) => line,
        Some((label, _)) => label,
        None if ["The ", "A c", "analyzing"].iter().any(|start| line.starts_with(start)) => line,
        None if line.contains(',') => "a path",
        None => "a term",
    }
}

#[test]
#[ignore = "needs the corpus, and HORSAT2 to name the real program"]
fn the_real_program_prints_the_same_lines_for_the_corpus() {
    let (real, corpus) = (env::var("HORSAT2").unwrap(), corpus());
    let table = fs::read_to_string(corpus.join("expected.tsv")).unwrap();
    let files =
        table.lines().filter_map(|row| row.split('\t').next()).filter(|it| it.contains(".h"));
    let (mut compared, mut identical, mut counterexamples, mut different) = (0, 0, 0, Vec::new());
    for file in files {
        let mut command = Command::new("timeout");
        let theirs = command.args(["3", &real, file]).current_dir(&corpus).output().unwrap();
        if !theirs.status.success() {
            continue;
        }
        let ours = horseplay(&corpus, &format!("horsat2 {file}"));
        let outputs = [&*String::from_utf8_lossy(&theirs.stdout), &ours.stdout];
        let [theirs, our] = outputs.map(|output| output.lines().map(shape).collect::<Vec<_>>());
        if ours.code != 0 || theirs != our {
            different.push(format!("{file}\n  {theirs:?}\n  {our:?}\n"));
        }
        let [theirs, our] = outputs.map(|output| output.lines().nth(8));
        compared += 1;
        counterexamples += u32::from(theirs.is_some());
        identical += u32::from(theirs.is_some() && theirs == our);
    }
    println!("{compared} files; {identical} of {counterexamples} counterexamples are identical");
    assert!(compared > 0 && different.is_empty(), "{}", different.concat());
}
