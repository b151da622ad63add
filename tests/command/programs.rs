//! `.bool` and `.ml` programs.

use tempfile::TempDir;

use crate::horseplay;

fn folder() -> TempDir {
    let folder = TempDir::new().unwrap();
    let wide = format!("(64{})", " (true <> false)".repeat(64));
    let files = [
        ("coin.bool", "assume false <> true;\nfail([]);;"),
        ("wide.bool", &wide),
        ("half.ml", "let main n b = assume b; assert (n mod 2 = 0); n / 2"),
    ];
    for (name, text) in files {
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    folder
}

#[test]
fn a_violation_shows_its_choices_by_either_engine() {
    let folder = folder();
    for engine in ["direct", "indirect"] {
        let output = horseplay(&folder, &format!("check coin.bool --engine {engine}"));
        assert_eq!(output.code, 1);
        for part in ["choose true, at coin.bool:1:8", "at coin.bool:2:1", &format!("by {engine}")] {
            assert!(output.stdout.contains(part), "{}", output.stdout);
        }
    }
    let misfit = horseplay(&folder, "check coin.bool --engine saturation");
    assert!(
        misfit.code == 2 && misfit.stderr.contains("`direct`, `indirect`"),
        "{}",
        misfit.stderr
    );
}

#[test]
fn a_wide_tuple_ends_at_the_memory_limit() {
    let output = horseplay(folder(), "check wide.bool --memory 60 --json");
    assert_eq!((output.code, &output.lines()[0]["reason"]), (3, &"memory".into()));
}

#[test]
fn the_exit_code_of_a_run_says_how_it_ended() {
    let folder = folder();
    let returned = horseplay(&folder, "run half.ml -6 true");
    assert_eq!((returned.code, returned.stdout.as_str()), (0, "-3\n"));
    let failed = horseplay(&folder, "run half.ml 3 true");
    assert!(failed.code == 1 && failed.stderr.contains("half.ml:1:26"), "{}", failed.stderr);
    assert_eq!(horseplay(&folder, "run half.ml 3").code, 2);
    let blocked = horseplay(&folder, "run half.ml 3 false --json");
    assert_eq!((blocked.code, &blocked.lines()[0]["outcome"]), (3, &"blocked".into()));
    let codes: Vec<i32> = (0..8)
        .map(|seed| horseplay(&folder, &format!("run coin.bool --seed {seed}")).code)
        .collect();
    assert!(codes.contains(&1) && codes.contains(&3), "{codes:?}");
}
