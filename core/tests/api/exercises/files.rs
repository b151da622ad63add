//! The two file formats.

use horseplay_core::Source;
use horseplay_core::exercises::{Answer, Answers, Exercise, Grade};

use super::{expect, files_of_course, read};

const EXERCISE: &str = include_str!("stored/v1.exercise");
const ANSWERS: &str = include_str!("stored/v1.answers");

fn as_windows_saves(text: &str) -> Source {
    let text = format!("\u{FEFF}{}", text.replace('\n', " \r\n"));
    Source::decode(&text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<u8>>())
}

#[test]
fn version_1_of_both_formats_is_read_however_it_was_saved() {
    for saved in [Source::new, as_windows_saves] {
        let exercise = read(saved(EXERCISE).text());
        let answers = Answers::read(&saved(ANSWERS)).unwrap();
        assert_eq!(exercise.sheet.credit, "Horseplay, on two lines");
        assert_eq!(answers.answers[0].exercise, exercise.sheet.id);
        expect(&exercise, &answers.answers[0].text, Grade::Correct, "");
        assert_eq!(answers.to_text(), ANSWERS);
        assert!(!exercise.sheet.handout.contains("not b"));
    }
}

#[test]
fn no_name_or_answer_can_pose_as_another_part_of_the_file() {
    let answer = Answer { exercise: "a".to_owned(), text: "  x\r## b\n\n\tname: y".to_owned() };
    let written = Answers { name: "me\n## b\n    right".to_owned(), answers: vec![answer] };
    let Answers { name, answers } = Answers::read(&Source::new(&written.to_text())).unwrap();
    assert_eq!(name, "me ## b right");
    assert_eq!(
        answers,
        [Answer { exercise: "a".to_owned(), text: "  x\n## b\n\n\tname: y".to_owned() }]
    );

    let fault = |text: &str| Answers::read(&Source::new(text)).unwrap_err();
    assert!(fault(&ANSWERS.replace("answers 1", "answers 2")).contains("version 2"));
    assert!(fault(&format!("{ANSWERS}## clock\n")).contains("answered twice"));
    assert!(fault(&ANSWERS.replace('ö', "\u{FFFD}")).contains("not UTF-8"));
}

#[test]
fn a_faulty_exercise_is_told_where_and_why() {
    let of_course =
        |id: &str| files_of_course().into_iter().find(|it| read(it).sheet.id == id).unwrap();
    let faulty = [
        (
            EXERCISE.to_owned(),
            vec![
                ("exercise 1", "exercise 2"),
                ("horseplay exercise 1\n", ""),
                ("kind: repair", "kind: essay"),
                ("language: ml", "language: hrs"),
                ("language: ml", "language ml"),
                ("title: Größer als null", "title: Gr\u{FFFD}ßer"),
                ("Größer als null", "?"),
                ("## hint", "## hnit"),
                ("## hint", "## statement"),
                ("true gives false", ""),
                ("true gives false", "true gives false\ntrue makes 1"),
                ("let flip b = b", "let flip b = c"),
                ("let flip b = b", "let flip b ="),
                ("(a <> b)", "(a <> z)"),
                ("(flip b);", "(flop b);"),
            ],
        ),
        (of_course("two-rings"), vec![("rung end -> .", "rung end ->"), ("(wait S)", "(wait T)")]),
        (of_course("staircase"), vec![("branch step -> branch.", "branch step branch.")]),
        (of_course("first-types"), vec![("(Answer S)", "((_fun x -> Answer x) S)")]),
        (
            of_course("jump"),
            vec![("9-10", "nine"), ("9-10", "90"), ("q2 leaf -> .", "q0 fork -> q0 q0.")],
        ),
    ];
    let mut listing = String::new();
    for (text, (old, new)) in
        faulty.iter().flat_map(|(text, all)| all.iter().map(move |it| (text, it)))
    {
        let source = Source::new(&text.replacen(old, new, 1));
        for error in Exercise::read(&source, &mut crate::within(1_000_000)).err().expect(new) {
            let line = source.text().lines().nth(error.location.start.line as usize - 1).unwrap();
            let column = error.location.start.column;
            listing +=
                &format!("{line}\n  column {column}: {}\n  hint: {}\n", error.message, error.hint);
        }
    }
    insta::assert_snapshot!(listing);
}

#[test]
fn marks_that_a_source_drops_shift_no_place() {
    expect(&super::course("jump"), "CloseVar\u{1A}\n", Grade::Wrong, "needs its judgement");
    let toss = super::course("one-toss");
    let marks = "\u{FEFF}".repeat(500);
    let whole = format!("\n{marks}{}\n{}", toss.sheet.starter, toss.sheet.after);
    expect(&toss, &whole, Grade::Wrong, "reaches `fail`");
}

#[test]
fn damaged_exercises_and_answers_never_panic() {
    let (rng, mut files) = (&mut fastrand::Rng::with_seed(1), files_of_course());
    files.sort();
    let mut damaged = |text: &str| {
        let mut letters: Vec<char> = text.chars().collect();
        let from = rng.usize(..letters.len());
        let noise = ["", "\n", "## ", "α", "(*", "/*", ")", ";;", ":", "→"][rng.usize(..10)];
        letters.splice(from..letters.len().min(from + rng.usize(..12)), noise.chars());
        Source::new(&letters.into_iter().collect::<String>())
    };
    let rounds =
        std::env::var("HORSEPLAY_SEEDS").map_or(8, |seeds| seeds.parse::<u32>().unwrap() / 50);
    for text in &files {
        let (exercise, host) = (read(text), &mut crate::within(100_000));
        for _ in 0..rounds {
            let marking = exercise.mark(&damaged(exercise.sheet.solution.as_ref().unwrap()), host);
            assert!(!marking.reason.is_empty() && marking.grade != Grade::Error, "{marking:?}");
            assert!(
                Exercise::read(&damaged(text), host).err().is_none_or(|errors| !errors.is_empty())
            );
        }
    }
}
