//! Staged programs, from the text to the verdict and the run.

mod certificates;
mod diagnostics;
mod limits;
mod paper;
mod properties;
mod random;
mod typing;
mod views;

use horseplay_core::{Explanation, Generation, Language, Options, Report, Source};

use crate::within;

fn source(text: &str) -> Source {
    Source::new(text).in_language(Language::Staged)
}

fn example(number: &str) -> String {
    crate::example("staged", number)
}

fn check(text: &str) -> Report {
    let mut options = Options::default();
    options.certificate = true;
    horseplay_core::check(&source(text), &options, &mut within(100_000_000))
}

fn run(text: &str, arguments: &[&str]) -> Generation {
    let arguments: Vec<String> = arguments.iter().map(|&text| text.to_owned()).collect();
    horseplay_core::generate(&source(text), &arguments, 0, &mut within(100_000_000))
}

/// The generated code, on one line.
#[track_caller]
fn code(text: &str, arguments: &[&str]) -> String {
    let generation = run(text, arguments);
    let code = generation.code.expect(&generation.summary).text;
    code.split_whitespace().collect::<Vec<_>>().join(" ")
}

#[track_caller]
fn type_of(name: &str, text: &str) -> String {
    let report = check(text);
    let Some(Explanation::Types { typings, .. }) = report.explanation else {
        panic!("{}", report.summary)
    };
    typings.into_iter().find(|typing| typing.subject == name).unwrap().r#type
}
