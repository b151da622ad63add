//! Boolean programs, from the text to the verdict and its evidence.

mod certificates;
mod diagnostics;
mod limits;
mod properties;
mod random;
mod verdicts;
mod views;

use horseplay_core::{Engine, Language, Options, Report, Source};

use crate::within;

fn source(text: &str) -> Source {
    Source::new(text).in_language(Language::Boolean)
}

fn example(file: &str) -> String {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/../examples/boolean");
    std::fs::read_to_string(format!("{folder}/{file}")).unwrap()
}

pub fn check_source(source: &Source, engine: Engine, steps: u64) -> Report {
    let mut options = Options::default();
    (options.engine, options.certificate) = (engine, true);
    horseplay_core::check(source, &options, &mut within(steps))
}

fn check(text: &str) -> Report {
    check_source(&source(text), Engine::Auto, 200_000_000)
}

fn certify(text: &str, certificate: &str) -> horseplay_core::Certification {
    horseplay_core::certify(&source(text), &Source::new(certificate), &mut within(20_000_000))
}
