//! ML programs over integers, with Z3 as a process.

mod certificates;
mod limits;
mod properties;
mod random;
mod rounds;
mod verdicts;

use std::io::{BufRead, BufReader, Write};
use std::process::{Child, ChildStdout, Command, Stdio};

use horseplay_core::{
    Engine, Explanation, Host, Language, Options, Progress, Report, SolverError, Source, Stop,
};

/// Ends a run after so many queries, so that no test depends on a clock.
pub struct Z3 {
    child: Child,
    output: BufReader<ChildStdout>,
    queries: usize,
}

pub fn z3(queries: usize) -> Z3 {
    let program = std::env::var("HORSEPLAY_Z3").unwrap_or("z3".to_owned());
    let spawned =
        Command::new(program).arg("-in").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn();
    let mut child = spawned.expect("these tests need Z3: run scripts/install-z3");
    Z3 { output: BufReader::new(child.stdout.take().unwrap()), child, queries }
}

impl Host for Z3 {
    fn poll(&mut self, _: Progress) -> Result<(), Stop> {
        Ok(())
    }

    fn solve(&mut self, commands: &str) -> Result<String, SolverError> {
        self.queries = self.queries.checked_sub(1).ok_or(Stop::Time)?;
        writeln!(self.child.stdin.as_ref().unwrap(), "{commands}(echo \"done\")").unwrap();
        let lines =
            (&mut self.output).lines().map(Result::unwrap).take_while(|line| line != "done");
        Ok(lines.map(|line| line + "\n").collect())
    }
}

impl Drop for Z3 {
    fn drop(&mut self) {
        self.child.kill().and_then(|()| self.child.wait()).unwrap();
    }
}

fn source(text: &str) -> Source {
    Source::new(text).in_language(Language::Program)
}

fn example(number: &str) -> String {
    crate::example("integers", number)
}

fn options() -> Options {
    let mut options = Options::default();
    (options.engine, options.certificate) = (Engine::Refinement, true);
    options
}

fn check(text: &str) -> Report {
    horseplay_core::check(&source(text), &options(), &mut z3(20_000))
}

#[track_caller]
fn types_of(name: &str, report: &Report) -> Vec<String> {
    let Some(Explanation::Types { typings, .. }) = &report.explanation else {
        panic!("{}", report.summary)
    };
    typings
        .iter()
        .filter(|typing| typing.subject == name)
        .map(|typing| typing.r#type.clone())
        .collect()
}
