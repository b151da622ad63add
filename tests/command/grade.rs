//! `grade`.

use std::fs;

use tempfile::TempDir;

use crate::horseplay;

const CLOCK: &str = "%BEGING S -> tick (tock (br end S)). %ENDG";
/// It makes the right tree, after a tower of exponentials of steps.
const ENDLESS: &str = "%BEGING S -> F0 T Id (tick (tock (br end S))). Id x -> x. T f x -> f (f x).
    F0 g f x -> F1 (F1 g) f x. F1 g f x -> F2 (F2 g) f x. F2 g f x -> F3 (F3 g) f x.
    F3 g f x -> F4 (F4 g) f x. F4 g f x -> g (g f) x. %ENDG";

fn classroom(answers: &[(&str, &[u8])]) -> TempDir {
    let folder = TempDir::new().unwrap();
    let write = |name: &str, contents: &[u8]| {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, contents).unwrap();
    };
    write("course/1.exercise", include_bytes!("../../examples/exercises/01-two-rings.exercise"));
    write("course/2.exercise", include_bytes!("../../examples/exercises/02-clock.exercise"));
    answers.iter().for_each(|(name, contents)| write(&format!("in/{name}"), contents));
    folder
}

fn packed(name: &str, answer: &str) -> Vec<u8> {
    format!("horseplay answers 1\nname: {name}\nresult: correct\n\n## clock\n\n    {answer}\n")
        .into()
}

fn table(csv: &str) -> Vec<Vec<String>> {
    let mut reader = csv::Reader::from_reader(csv.strip_prefix('\u{FEFF}').unwrap().as_bytes());
    assert_eq!(
        reader.headers().unwrap(),
        vec!["file", "name", "exercise", "result", "score", "reason"]
    );
    reader.deserialize().map(Result::unwrap).collect()
}

#[test]
fn a_bad_answer_costs_only_its_own_row() {
    let in_utf16: Vec<u8> = CLOCK.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let folder = classroom(&[
        (".DS_Store", b"x"),
        ("a.answers", &packed("Never ends", ENDLESS)),
        ("b.zip", b"PK\x03\x04\0\0"),
        ("c.answers", b"horseplay answers 7"),
        ("d/late/plain.hrs", &in_utf16),
        ("e.answers", &packed("Claims to be right", "%BEGING S -> S. %ENDG")),
        ("f.answers", b"horseplay answers 1\n## other\n    x"),
    ]);
    let output = horseplay(&folder, "grade course/2.exercise in nowhere --timeout 1");
    let rows = table(&output.stdout);
    let results: Vec<String> = rows.iter().map(|row| format!("{} {}", row[3], row[4])).collect();
    assert_eq!(
        results,
        ["unknown ", "error ", "error ", "correct 1", "wrong 0", "missing 0", "error "]
    );
    assert!(rows.iter().all(|row| row[2] == "clock" && !row[5].is_empty()));
    assert_eq!(
        (output.code, output.stderr.as_str()),
        (2, "1 correct, 1 wrong, 1 missing, 1 unknown, 3 error\n")
    );
    assert_eq!(horseplay(&folder, "grade course/2.exercise in/d").code, 0);
    assert_eq!(horseplay(&folder, "grade course/2.exercise in/d in/e.answers").code, 1);
}

#[test]
fn no_cell_is_a_formula() {
    let names = ["=1+1", "+1", "-1", "@SUM(A1)", "＝1", "x\",\"=1", "x;=1", "Zoë\u{1b}[2J"];
    let files: Vec<_> =
        (0..).zip(names).map(|(at, name)| (format!("{at}"), packed(name, CLOCK))).collect();
    let folder =
        classroom(&files.iter().map(|(file, text)| (&file[..], &text[..])).collect::<Vec<_>>());
    fs::write(folder.path().join("=cmd"), CLOCK).unwrap();
    let rows = table(&horseplay(&folder, "grade course/2.exercise in =cmd").stdout);
    let shown: Vec<&str> = rows.iter().map(|row| row[1].as_str()).collect();
    assert_eq!(
        shown,
        ["'=1+1", "'+1", "'-1", "'@SUM(A1)", "'＝1", "x\",\"=1", "x;'=1", "Zoë [2J", ""]
    );
    assert_eq!(rows[8][0], "'=cmd");
}

#[test]
fn a_folder_of_exercises_gives_a_row_for_each() {
    let folder = classroom(&[
        ("a.answers", &packed("A", CLOCK)),
        ("b/clock.hrs", CLOCK.as_bytes()),
        ("b/notes.txt", b"hello"),
    ]);
    let lines = horseplay(&folder, "grade course in --json").lines();
    let field =
        |name: &str| lines.iter().map(|line| line[name].as_str().unwrap()).collect::<Vec<_>>();
    assert_eq!(field("exercise"), ["two-rings", "clock", "clock", ""]);
    assert_eq!(field("result"), ["missing", "correct", "correct", "error"]);
    assert_eq!(field("verdict"), ["violated", "holds", "holds", "error"]);
    assert_eq!((&lines[1]["schema"], &lines[1]["name"]), (&1.into(), &"A".into()));

    fs::copy(folder.path().join("course/2.exercise"), folder.path().join("course/3.exercise"))
        .unwrap();
    assert!(horseplay(&folder, "grade course in").stderr.contains("both have the id `clock`"));
    fs::write(folder.path().join("course/3.exercise"), "horseplay exercise 1\nkind: essay")
        .unwrap();
    let refused = horseplay(&folder, "grade course in");
    assert_eq!((refused.code, refused.stdout.as_str()), (2, ""));
    assert!(refused.stderr.contains("3.exercise:2:1"), "{}", refused.stderr);
}
