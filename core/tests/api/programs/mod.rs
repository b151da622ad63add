//! ML programs, from the text to the verdict and the run.

mod limits;
mod properties;
mod verdicts;

use horseplay_core::{Engine, Execution, Language, Report, Source};

use crate::boolean::check_source;
use crate::within;

fn source(text: &str) -> Source {
    Source::new(text).in_language(Language::Program)
}

fn check(text: &str) -> Report {
    check_source(&source(text), Engine::Auto, 200_000_000)
}

fn certify(text: &str, certificate: &str) -> horseplay_core::Certification {
    horseplay_core::certify(&source(text), &Source::new(certificate), &mut within(20_000_000))
}

fn run(text: &str, arguments: &[&str], seed: u64) -> Execution {
    let arguments: Vec<String> = arguments.iter().map(|&text| text.to_owned()).collect();
    horseplay_core::execute(&source(text), &arguments, seed, &mut within(100_000))
}
