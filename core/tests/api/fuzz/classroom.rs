//! Exercises, answers to them, files of answers, and the table of a suite.

use horseplay_core::exercises::{Answer, Answers, Exercise};
use horseplay_core::{Source, suite};

use super::{STEPS, assert_in_text, each_seed, mutate};
use crate::exercises::files_of_course;
use crate::random::seeds;
use crate::{on_small_stack, within};

#[test]
fn damaged_exercises_and_answers_get_a_reason() {
    on_small_stack(|| {
        let (files, mut marked) = (files_of_course(), 0);
        each_seed(400, |rng, input| {
            let [plain, donor] = [0; 2].map(|_| &files[rng.usize(..files.len())]);
            let is_whole = rng.bool();
            let text =
                if is_whole { plain.clone().into() } else { mutate::text(plain, donor, rng) };
            let source = Source::decode(&text);
            *input = source.text().to_owned();
            let exercise = match Exercise::read(&source, &mut within(10 * STEPS)) {
                Ok(exercise) => exercise,
                Err(diagnostics) => {
                    assert!(!diagnostics.is_empty(), "an exercise is refused without a reason");
                    return assert_in_text(&source, &diagnostics);
                }
            };
            let starter = &exercise.sheet.starter;
            let solution = exercise.sheet.solution.as_ref().unwrap_or(starter);
            let answer = match is_whole {
                true => Source::decode(&mutate::text(solution, starter, rng)),
                false => Source::new(solution),
            };
            input.insert_str(0, &format!("{}\n--- as an answer to\n", answer.text()));
            assert!(!exercise.mark(&answer, &mut within(STEPS)).reason.is_empty(), "no reason");
            marked += 1;
        });
        assert!(marked > seeds(400).count() / 2, "only {marked} were marked");
    });
}

#[test]
fn a_damaged_file_of_answers_is_refused_or_can_be_written_again() {
    let answer = |id: &str, text: &str| Answer { exercise: id.into(), text: text.into() };
    let answers = vec![answer("clock", "S -> tick S.\n\n## no heading"), answer("lock", "  x")];
    let plain = Answers { name: "A student".into(), answers }.to_text();
    let mut accepted = 0;
    each_seed(1000, |rng, input| {
        let source = Source::decode(&mutate::text(&plain, &plain, rng));
        *input = source.text().to_owned();
        let Ok(answers) = Answers::read(&source) else { return };
        let again = Answers::read(&Source::new(&answers.to_text()));
        assert_eq!(again.map(|again| again.answers.len()), Ok(answers.answers.len()));
        accepted += 1;
    });
    assert!(accepted > seeds(1000).count() / 10, "only {accepted} were read");
}

#[test]
fn a_damaged_table_of_verdicts_gives_rows_or_names_itself() {
    const PLAIN: &str = "file\tverdict\ttags\na.hrs\tholds\tx,y\n\nb/c.ml\tviolated\t\n";
    each_seed(1000, |rng, input| {
        let source = Source::decode(&mutate::text(PLAIN, PLAIN, rng));
        *input = source.text().to_owned();
        match suite::read(&source, suite::TABLE, &[]) {
            Ok(rows) => assert!(!rows.is_empty()),
            Err(message) => assert!(message.starts_with(suite::TABLE), "{message}"),
        }
    });
}
