//! Tests through the core's public functions. They are one binary, so that they link once.

mod boolean;
mod certificates;
mod diagnostics;
mod editor;
mod exercises;
mod fuzz;
mod generators;
mod language;
mod layers;
mod limits;
mod patterns;
mod peer;
mod programs;
mod properties;
mod random;
mod refinement;
mod reproduction;
mod staged;
mod stepper;
mod traversal;
mod unfolding;

use horseplay_core::{Engine, Host, Options, Progress, Report, Source, Stop};

/// Bounds a run by steps, so that no test depends on the speed of the machine.
fn within(steps: u64) -> impl Host {
    move |progress: Progress| if progress.steps > steps { Err(Stop::Time) } else { Ok(()) }
}

fn on_small_stack<T: Send + 'static>(work: impl FnOnce() -> T + Send + 'static) -> T {
    std::thread::Builder::new().stack_size(900 << 10).spawn(work).unwrap().join().unwrap()
}

/// The file of the gallery whose name begins with this number.
fn example(folder: &str, number: &str) -> String {
    let folder = format!("{}/../examples/{folder}", env!("CARGO_MANIFEST_DIR"));
    let mut files = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap());
    let file = files.find(|file| file.file_name().to_str().unwrap().starts_with(number));
    std::fs::read_to_string(file.unwrap().path()).unwrap()
}

fn check_with(text: &str, engine: Engine, steps: u64) -> Report {
    let mut options = Options::default();
    (options.engine, options.certificate) = (engine, true);
    horseplay_core::check(&Source::new(text), &options, &mut within(steps))
}

fn check(text: &str) -> Report {
    check_with(text, Engine::Auto, 500_000_000)
}

fn certify(text: &str, certificate: &str) -> horseplay_core::Certification {
    horseplay_core::certify(&Source::new(text), &Source::new(certificate), &mut within(20_000_000))
}

fn problem(rules: &str, transitions: &str) -> String {
    format!("%BEGING\n{rules}\n%ENDG\n%BEGINA\n{transitions}\n%ENDA\n")
}

fn alternating(rules: &str, transitions: &str) -> String {
    format!("%BEGING\n{rules}\n%ENDG\n%BEGINATA\n{transitions}\n%ENDATA\n")
}

/// `a` repeated 2^2^levels times, and then `end`.
fn tower(levels: usize, twice: &str) -> String {
    let rules = (0..levels).map(|i| format!("F{i} f x -> F{0} (F{0} f) x.\n", i + 1));
    format!("S -> F0 {twice} end.\n{}F{levels} f x -> f (f x).", rules.collect::<String>())
}
