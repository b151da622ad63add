//! Code generators, from the text to the verdict and the run.

mod certificates;
mod diagnostics;
mod limits;
mod oracle;
mod paper;
mod properties;
mod random;
mod runs;
mod verdicts;

use horseplay_core::{
    Explanation, GeneratedCode, Generation, Language, Options, Property, PropertyCheck, Report,
    Source,
};

use crate::within;

fn source(text: &str) -> Source {
    Source::new(text).in_language(Language::Generator)
}

fn example(file: &str) -> String {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/../examples/generators");
    std::fs::read_to_string(format!("{folder}/{file}")).unwrap()
}

fn check_for(text: &str, property: Option<Property>, candidates: Option<&str>) -> Report {
    let mut options = Options::default();
    (options.property, options.candidates) = (property, candidates.map(str::to_owned));
    options.certificate = true;
    horseplay_core::check(&source(text), &options, &mut within(100_000_000))
}

fn check(text: &str) -> Report {
    check_for(text, None, None)
}

fn run(text: &str, arguments: &[&str]) -> Generation {
    let arguments: Vec<String> = arguments.iter().map(|&text| text.to_owned()).collect();
    horseplay_core::generate(&source(text), &arguments, 0, &mut within(100_000_000))
}

#[track_caller]
fn explained(report: &Report) -> (&[PropertyCheck], Option<&GeneratedCode>) {
    match &report.explanation {
        Some(Explanation::Generator { checks, code, .. }) => (checks, code.as_ref()),
        _ => panic!("{}", report.summary),
    }
}
