//! Exercises: their files, the marking of each kind, and the course.

mod automata;
mod files;
mod kinds;
mod repairs;

use std::fs;

use horseplay_core::Source;
use horseplay_core::exercises::{Exercise, Grade, Marking};

fn read(text: &str) -> Exercise {
    let exercise = Exercise::read(&Source::new(text), &mut crate::within(50_000_000));
    exercise.unwrap_or_else(|errors| panic!("{errors:#?}\n{text}"))
}

fn course(id: &str) -> Exercise {
    files_of_course().iter().map(|text| read(text)).find(|it| it.sheet.id == id).unwrap()
}

pub fn files_of_course() -> Vec<String> {
    let folder = fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../examples/exercises"));
    let mut paths: Vec<_> = folder.unwrap().map(|file| file.unwrap().path()).collect();
    paths.sort();
    paths.iter().map(|path| fs::read_to_string(path).unwrap()).collect()
}

fn mark(exercise: &Exercise, answer: &str) -> Marking {
    match exercise.sheet.id.as_str() {
        "bounds" | "repeat" => {
            exercise.mark(&Source::new(answer), &mut crate::refinement::z3(2000))
        }
        _ => exercise.mark(&Source::new(answer), &mut crate::within(50_000_000)),
    }
}

#[track_caller]
fn expect(exercise: &Exercise, answer: &str, grade: Grade, reason: &str) {
    let marking = mark(exercise, answer);
    let is_expected = marking.grade == grade && marking.reason.contains(reason);
    assert!(is_expected, "{}: {marking:#?}\n{answer}", exercise.sheet.id);
}

#[test]
fn in_the_course_each_solution_passes_and_each_starter_and_empty_answer_fails() {
    let files = files_of_course();
    assert!(files.len() >= 15);
    for text in &files {
        // The page marks with the handout, which may lack the solution.
        let sheet = read(text).sheet;
        let exercise = read(&sheet.handout);
        assert!(sheet.hints.len() >= 2 && !sheet.credit.is_empty(), "{}", sheet.id);
        expect(&exercise, sheet.solution.as_ref().unwrap(), Grade::Correct, "");
        expect(&exercise, &sheet.starter, Grade::Wrong, "");
        for empty in ["", " \n", "/* to do */", "(* to do *)", "?", &sheet.given, &sheet.after] {
            expect(&exercise, empty, Grade::Wrong, "");
        }
    }
    for paper in ["ICFP 2012", "POPL 2013", "PEPM 2017", "Direct Style", "Classifiers"] {
        assert!(files.iter().any(|text| read(text).sheet.credit.contains(paper)), "{paper}");
    }
}

#[test]
fn an_answer_that_meets_a_limit_is_neither_right_nor_wrong() {
    for id in ["file", "staircase", "intersections", "fallback", "member", "cell"] {
        let exercise = course(id);
        let solution = Source::new(exercise.sheet.solution.as_ref().unwrap());
        // The limit strikes at each poll in turn, until there are enough of them.
        let grade_after = |mut polls: u32| {
            let mut host =
                |_| polls.checked_sub(1).map(|left| polls = left).ok_or(horseplay_core::Stop::Time);
            exercise.mark(&solution, &mut host).grade
        };
        assert_eq!(grade_after(0), Grade::Unknown, "{id}");
        let first_known = (1..20).map(grade_after).find(|&grade| grade != Grade::Unknown);
        assert!(matches!(first_known, None | Some(Grade::Correct)), "{id}");
    }
    let integers = course("bounds");
    let solution = Source::new(integers.sheet.solution.as_ref().unwrap());
    let without_solver = integers.mark(&solution, &mut crate::within(50_000_000));
    assert_eq!(without_solver.grade, Grade::Unknown);
}
