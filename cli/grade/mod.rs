//! `grade`: one row for each file of answers and each exercise. Every answer is marked afresh, with
//! limits of its own, and each row is written as soon as it is known.

mod files;

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use horseplay_core::exercises::{Answers, Exercise, Grade, Marking};
use horseplay_core::{Source, Verdict, spreadsheet};
use serde::Serialize;

use crate::args::{Common, GradeArgs};
use crate::host::{self, Terminal};
use crate::{exit_code, input, render, worst_exit_code};

const COLUMNS: [&str; 6] = ["file", "name", "exercise", "result", "score", "reason"];
const RESULTS: [&str; 5] = ["correct", "wrong", "missing", "unknown", "error"];

#[derive(Serialize)]
struct Row<'a> {
    schema: u32,
    file: &'a str,
    name: &'a str,
    exercise: &'a str,
    result: &'static str,
    /// None if a person has to look.
    score: Option<u8>,
    verdict: Verdict,
    reason: String,
}

struct Grader<'a> {
    exercises: &'a [(PathBuf, Exercise)],
    common: &'a Common,
    /// Those of the rows so far.
    results: Vec<(&'static str, Verdict)>,
}

pub fn run(args: &GradeArgs) -> io::Result<u8> {
    let exercises = &files::exercises(&args.exercise, &args.common)?;
    let mut found: Vec<files::Found> =
        args.answers.iter().flat_map(|it| files::under(it)).collect();
    // The exercises may lie among the answers.
    found.retain(|(file, _)| !exercises.iter().any(|(own, _)| input::is_same_file(own, file)));
    if found.is_empty() {
        return Err(io::Error::other("there is no answer to mark"));
    }
    if !args.common.json {
        io::stdout().write_all(spreadsheet::write([COLUMNS.map(str::to_owned)]).as_bytes())?;
    }
    let mut grader = Grader { exercises, common: &args.common, results: Vec::new() };
    for (path, listed) in found.into_iter().take_while(|_| !host::interrupted()) {
        grader.file(&path, listed.and_then(|()| input::text(&path)))?;
    }
    if host::interrupted() {
        render::error("stopped before every answer was marked");
        return Ok(exit_code(Verdict::Unknown));
    }
    let counts =
        RESULTS.map(|word| (grader.results.iter().filter(|it| it.0 == word).count(), word));
    let counts = counts.iter().filter(|it| it.0 > 0).map(|(count, word)| format!("{count} {word}"));
    // Nothing is left to do if standard error is closed.
    let _ = writeln!(io::stderr(), "{}", counts.collect::<Vec<_>>().join(", "));
    let verdicts: Vec<Verdict> = grader.results.iter().map(|it| it.1).collect();
    Ok(worst_exit_code(&verdicts))
}

impl Grader<'_> {
    fn file(&mut self, path: &Path, read: io::Result<Source>) -> io::Result<()> {
        let (file, exercises) = (&input::name(path), self.exercises);
        let source = match read {
            Ok(source) => source,
            Err(error) => return self.refuse(file, format!("The file was not read: {error}.")),
        };
        if !Answers::is_claimed_by(&source) {
            let stem = files::stem(path);
            let is_meant = |(own, exercise): &&(PathBuf, Exercise)| {
                exercises.len() == 1 || stem == exercise.sheet.id || stem == files::stem(own)
            };
            return match exercises.iter().find(is_meant) {
                Some((_, exercise)) => self.mark([file, ""], exercise, Some(&source)),
                None => self.refuse(
                    file,
                    "It is no file of answers, and is not named after an exercise.".to_owned(),
                ),
            };
        }
        let Answers { name, answers } = match Answers::read(&source) {
            Ok(answers) => answers,
            Err(cause) => return self.refuse(file, cause),
        };
        for (_, exercise) in exercises.iter().take_while(|_| !host::interrupted()) {
            let answer = answers.iter().find(|answer| answer.exercise == exercise.sheet.id);
            self.mark([file, &name], exercise, answer.map(|it| Source::new(&it.text)).as_ref())?;
        }
        Ok(())
    }

    fn mark(
        &mut self,
        [file, name]: [&str; 2],
        exercise: &Exercise,
        answer: Option<&Source>,
    ) -> io::Result<()> {
        let marking = answer.map(|it| exercise.mark(it, &mut Terminal::new(file, self.common)));
        self.write([file, name, &exercise.sheet.id], marking)
    }

    fn refuse(&mut self, file: &str, cause: String) -> io::Result<()> {
        let exercise = if let [(_, only)] = self.exercises { &only.sheet.id } else { "" };
        self.write([file, "", exercise], Some(Marking::error(cause)))
    }

    fn write(
        &mut self,
        [file, name, exercise]: [&str; 3],
        marking: Option<Marking>,
    ) -> io::Result<()> {
        let (result, score, verdict) = match marking.as_ref().map(|marking| marking.grade) {
            Some(Grade::Correct) => ("correct", Some(1), Verdict::Holds),
            Some(Grade::Wrong) => ("wrong", Some(0), Verdict::Violated),
            None => ("missing", Some(0), Verdict::Violated),
            Some(Grade::Unknown) => ("unknown", None, Verdict::Unknown),
            Some(Grade::Error) => ("error", None, Verdict::Error),
        };
        let missing = || "The file has no answer to this exercise.".to_owned();
        let reason = marking.map_or_else(missing, |marking| marking.reason);
        self.results.push((result, verdict));
        if self.common.json {
            return render::json(&Row {
                schema: 1,
                file,
                name,
                exercise,
                result,
                score,
                verdict,
                reason,
            });
        }
        let score = score.map_or(String::new(), |score| score.to_string());
        let cells = [file, name, exercise, result, &score, &reason].map(str::to_owned);
        io::stdout()
            .write_all(spreadsheet::write([cells]).trim_start_matches('\u{FEFF}').as_bytes())
    }
}
