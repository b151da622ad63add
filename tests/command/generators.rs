//! `horseplay check` and `run` on code generators and staged programs.

use std::fs;

use tempfile::TempDir;

use crate::horseplay;

fn folder() -> TempDir {
    let folder = TempDir::new().unwrap();
    for (name, text) in [
        (
            "sum.gen",
            "let main n x = if n < 0 then .< fun y -> y + .~(Float x) >. else .< fun y -> y + .~(Int n) >.",
        ),
        ("open.gen", "let main n =\n  let x = gensym () in\n  Plus (x, Int n)"),
        (
            "power.nj",
            "let rec p n x = if n = 0 then .< 1 >. else .< .~x * .~(p (n - 1) x) >.\nlet main n = .< fun x -> .~(p n .< x >.) >.",
        ),
        ("leak.nj", "let r = ref %0 in (fun% x -> r := x); !r"),
        ("guard.nj", "fun% x -> assertPos x x"),
        ("loop.gen", "let rec main n = main n"),
    ] {
        fs::write(folder.path().join(name), text).unwrap();
    }
    folder
}

#[test]
fn check_takes_a_property_and_candidates() {
    let folder = folder();
    let output = horseplay(&folder, "check open.gen");
    assert!(output.code == 1 && output.stdout.contains("x + 0"), "{}", output.stdout);
    assert_eq!(horseplay(&folder, "check open.gen --property typed").code, 0);
    assert_eq!(horseplay(&folder, "check sum.gen").code, 0);
    assert_eq!(horseplay(&folder, "check sum.gen --candidates int->int").code, 3);
    assert_eq!(horseplay(&folder, "check sum.gen --candidates int->").code, 2);
    assert_eq!(horseplay(&folder, "check sum.gen --property pretty").code, 2);
    let report = &horseplay(&folder, "check open.gen --json").lines()[0];
    assert_eq!(report["explanation"]["code"]["origin"]["start"]["line"], 2);
}

#[test]
fn run_prints_the_code_for_its_arguments() {
    let folder = folder();
    let output = horseplay(&folder, "run sum.gen -1 0.5");
    assert!(
        output.code == 0 && output.stdout.starts_with("fun y -> y + 0.5\n"),
        "{}",
        output.stdout
    );
    assert_eq!(
        horseplay(&folder, "run sum.gen 3 0.5 --json").lines()[0]["code"]["text"],
        "fun y -> y + 3"
    );
    assert_eq!(horseplay(&folder, "run sum.gen 3").code, 2);
    assert_eq!(horseplay(&folder, "run loop.gen 3").code, 3);
}

#[test]
fn a_staged_program_is_checked_run_and_compared() {
    let folder = folder();
    let result = |command: &str| {
        let output = horseplay(&folder, command);
        (output.code, output.stdout)
    };
    assert_eq!(result("run power.nj 2"), (0, "fun x -> x * (x * 1)\n".to_owned()));
    assert_eq!(result("run power.nj 2 -7"), (0, "49\n".to_owned()));
    assert_eq!(result("run leak.nj"), (0, "x\n".to_owned()));
    assert_eq!([result("run guard.nj 0").0, result("run power.nj").0], [1, 2]);

    let leak = horseplay(&folder, "check leak.nj");
    assert_eq!(leak.code, 1);
    assert!(leak.stderr.contains("escape its binder: the cell `r` outlives it"), "{}", leak.stderr);
    let both = horseplay(&folder, "check power.nj --as nj,gen --json").lines();
    let rows: Vec<_> = both.iter().map(|line| [&line["file"], &line["verdict"]]).collect();
    assert_eq!(rows, [["power.nj as .nj", "holds"], ["power.nj as .gen", "holds"]]);
}
