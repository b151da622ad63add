//! Seeded fuzzing of everything that reads text: damaged examples, certificates, arguments, candidate
//! types and solver output. Nothing may panic, overflow a browser's stack, or prove a falsehood.

mod classroom;
mod mutate;

use std::collections::BTreeMap;
use std::fs;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;

use fastrand::Rng;
use horseplay_core::{
    Diagnostic, Engine, Host, Language, Options, Progress, Property, Reason, Report, SolverError,
    Source, Stop, UnfoldOptions, Verdict, views,
};

use crate::random::seeds;
use crate::refinement::z3;
use crate::{on_small_stack, within};

const STEPS: u64 = 60_000;

struct Sample {
    language: Language,
    text: String,
}

/// The gallery without its headers, which are only comments.
fn samples() -> Vec<Sample> {
    let examples = Path::new(env!("CARGO_MANIFEST_DIR")).join("../examples");
    let folders = ["schemes", "generators", "staged", "boolean", "programs", "integers"];
    let files = folders.iter().flat_map(|folder| fs::read_dir(examples.join(folder)).unwrap());
    let mut paths: Vec<_> = files.map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    let read = |path: &Path| {
        let text = fs::read_to_string(path).unwrap();
        let close = if text.starts_with("(*") { "*)" } else { "*/" };
        let language = Language::from_extension(path.extension()?.to_str()?)?;
        Some(Sample { language, text: text.split_once(close)?.1.to_owned() })
    };
    paths.iter().map(|path| read(path).unwrap()).collect()
}

impl Sample {
    fn source(&self) -> Source {
        Source::new(&self.text).in_language(self.language)
    }
}

/// Runs every seed, then fails with the shortest input that failed. `case` notes its input first.
fn each_seed(count: u64, mut case: impl FnMut(&mut Rng, &mut String)) {
    let mut failures = BTreeMap::<String, (u64, String)>::new();
    for seed in seeds(count) {
        let mut input = String::new();
        let run = AssertUnwindSafe(|| case(&mut Rng::with_seed(seed), &mut input));
        if let Err(panic) = catch_unwind(run) {
            let message = panic.downcast_ref::<String>().map(String::as_str);
            let message = message.or(panic.downcast_ref::<&str>().copied()).unwrap_or_default();
            let kind = message.chars().filter(|it| !it.is_numeric()).take(100).collect();
            let known = failures.entry(kind).or_insert((seed, input.clone()));
            if input.len() < known.1.len() {
                *known = (seed, input);
            }
        }
    }
    let shown = failures.iter().map(|(kind, (seed, input))| {
        format!("--- seed {seed}: {kind}\n{}\n", input.chars().take(3000).collect::<String>())
    });
    assert!(failures.is_empty(), "{}", shown.collect::<String>());
}

fn with_certificate(engine: Engine) -> Options {
    let mut options = Options::default();
    (options.engine, options.certificate) = (engine, true);
    options
}

fn assert_in_text(source: &Source, diagnostics: &[Diagnostic]) {
    for Diagnostic { location, message, .. } in diagnostics {
        let lines = source.text().split('\n').count() as u32;
        assert!(
            !message.is_empty() && location.end.line <= lines,
            "a diagnostic lies outside the text"
        );
        assert!(source.text().get(source.byte_range(*location)).is_some(), "a span runs backwards");
    }
}

fn assert_sound(source: &Source, report: &Report) {
    assert_ne!(report.reason, Some(Reason::Internal), "{}", report.summary);
    assert!(!report.summary.is_empty(), "a report says nothing");
    assert_in_text(source, &report.diagnostics);
}

fn arguments(rng: &mut Rng) -> Vec<String> {
    const PLAIN: [&str; 8] = ["0", "1", "3", "-2", "true", "()", "[1; 2]", "(1, [true])"];
    let count = [0, 1, 1, 1, 2, 3][rng.usize(..6)];
    let argument = |_| {
        let [plain, donor] = [0; 2].map(|_| PLAIN[rng.usize(..PLAIN.len())]);
        let damaged = String::from_utf8_lossy(&mutate::text(plain, donor, rng)).into_owned();
        if rng.u8(..4) == 0 { damaged } else { plain.to_owned() }
    };
    (0..count).map(argument).collect()
}

/// What the page asks of a text besides a verdict.
fn explore(source: &Source, arguments: &[String]) {
    let host = &mut within(STEPS);
    match source.language() {
        Language::Scheme => {
            drop(horseplay_core::unfold(source, &UnfoldOptions::default(), host));
            drop(views::automaton(source));
        }
        Language::Generator => {
            drop(horseplay_core::generate(source, arguments, 0, host));
            drop(views::pipeline(source, Property::Typed, None, host));
        }
        Language::Staged => {
            drop(horseplay_core::generate(source, arguments, 0, host));
            drop(views::staged_outline(source, 50, host));
            drop(views::staged_derivation(source, 0, 50, host));
        }
        _ => {
            drop(horseplay_core::execute(source, arguments, 0, host));
            drop(views::rounds(source, host));
        }
    }
}

#[test]
fn damaged_files_get_a_diagnostic_or_an_answer_that_stands() {
    on_small_stack(|| {
        let (samples, mut refused, mut decided) = (samples(), 0, 0);
        each_seed(600, |rng, input| {
            let sample = &samples[rng.usize(..samples.len())];
            let is_kin = |other: &&Sample| other.language == sample.language;
            let donors: Vec<_> =
                samples.iter().filter(|it| is_kin(it) || rng.u8(..20) == 0).collect();
            let donor = &donors[rng.usize(..donors.len())].text;
            // Few mutants get past the front end, so some seeds look for one that does.
            let mut attempts = if rng.bool() { 1 } else { 12 };
            let source = loop {
                let source = Source::decode(&mutate::text(&sample.text, donor, rng));
                let source =
                    if rng.u8(..8) == 0 { source } else { source.in_language(sample.language) };
                *input = format!("{:?}\n{}", source.language(), source.text());
                let diagnostics = horseplay_core::analyse(&source).diagnostics;
                assert_in_text(&source, &diagnostics);
                attempts -= 1;
                if attempts == 0 || diagnostics.is_empty() {
                    break source;
                }
            };
            let (engines, arguments) = (Engine::fitting(source.language()), arguments(rng));
            let engine = engines[rng.usize(..engines.len())];
            input.insert_str(0, &format!("{engine:?}, {arguments:?}, "));

            let parts = horseplay_core::split(&source);
            assert!(parts.scheme + &parts.automaton == source.text(), "splitting lost text");
            let report =
                horseplay_core::check(&source, &with_certificate(engine), &mut within(STEPS));
            assert_sound(&source, &report);
            if let Some(certificate) = &report.certificate {
                let read_back = horseplay_core::certify(
                    &source,
                    &Source::new(certificate),
                    &mut within(100 * STEPS),
                );
                assert_eq!(read_back.verdict, report.verdict, "{}", read_back.summary);
                decided += 1;
            }
            refused += u64::from(report.verdict == Verdict::Error);
            explore(&source, &arguments);
        });
        let total = seeds(600).count() as u64;
        assert!(refused > total / 4 && decided > total / 6, "{refused} refused, {decided} decided");
    });
}

/// Grants every query, so that a certificate of refinement types is read to its end.
struct Agreeable;

impl Host for Agreeable {
    fn poll(&mut self, progress: Progress) -> Result<(), Stop> {
        within(100 * STEPS).poll(progress)
    }

    fn solve(&mut self, commands: &str) -> Result<String, SolverError> {
        Ok("unsat\n".repeat(commands.matches("(check-sat").count()))
    }
}

#[test]
fn damaged_certificates_are_refused_or_still_prove_the_truth() {
    on_small_stack(|| {
        let mut proofs = Vec::new();
        for sample in samples() {
            for &engine in Engine::fitting(sample.language) {
                let (source, options) = (sample.source(), with_certificate(engine));
                let report = horseplay_core::check(&source, &options, &mut within(3 * STEPS));
                proofs.extend(report.certificate.map(|text| (source, report.verdict, text)));
            }
        }
        let refined =
            Source::new(include_str!("../refinement/stored/v1.ml")).in_language(Language::Program);
        let stored =
            (refined, Verdict::Holds, include_str!("../refinement/stored/v1.json").to_owned());
        proofs.extend(vec![stored; 10]);

        let mut refused = 0;
        each_seed(2500, |rng, input| {
            let (source, truth, genuine) = &proofs[rng.usize(..proofs.len())];
            let damaged = if rng.u8(..5) == 0 {
                Source::decode(&mutate::text(genuine, &proofs[rng.usize(..proofs.len())].2, rng))
            } else {
                let mut value: serde_json::Value = serde_json::from_str(genuine).unwrap();
                (0..rng.u8(1..4)).for_each(|_| mutate::json(&mut value, rng));
                if rng.u8(..6) == 0 {
                    value["verdict"] =
                        if *truth == Verdict::Holds { "violated" } else { "holds" }.into();
                }
                Source::new(&value.to_string())
            };
            *input = format!("{}\n{}", damaged.text(), source.text());
            let outcome = horseplay_core::certify(source, &damaged, &mut Agreeable);
            assert!(
                outcome.valid != Some(true) || outcome.verdict == *truth,
                "a falsehood is proved"
            );
            refused += u64::from(outcome.valid == Some(false));
        });
        assert!(refused > seeds(2500).count() as u64 / 2, "only {refused} were refused");
    });
}

#[test]
fn damaged_candidate_types_get_a_diagnostic_or_an_answer() {
    const CANDIDATES: [&str; 2] =
        ["int, int -> int, (int -> int) -> bool", "float list, int list -> 'a"];
    on_small_stack(|| {
        let source =
            Source::new(&crate::example("generators", "01")).in_language(Language::Generator);
        each_seed(200, |rng, input| {
            let [plain, donor] = [0; 2].map(|_| CANDIDATES[rng.usize(..2)]);
            *input = String::from_utf8_lossy(&mutate::text(plain, donor, rng)).into_owned();
            let mut options = Options::default();
            (options.property, options.candidates) = (Some(Property::Typed), Some(input.clone()));
            let report = horseplay_core::check(&source, &options, &mut within(STEPS));
            assert_sound(&source, &report);
            assert_ne!(report.verdict, Verdict::Violated, "the generator is well typed");
        });
    });
}

/// Plays back a solver's answers, or records them.
struct Tape<Solver> {
    solver: Option<Solver>,
    answers: Vec<String>,
    played: usize,
}

impl<Solver: Host> Host for Tape<Solver> {
    fn poll(&mut self, progress: Progress) -> Result<(), Stop> {
        within(100 * STEPS).poll(progress)
    }

    fn solve(&mut self, commands: &str) -> Result<String, SolverError> {
        if let Some(solver) = &mut self.solver {
            self.answers.push(solver.solve(commands)?);
        }
        self.played += 1;
        Ok(self.answers.get(self.played - 1).ok_or(Stop::Time)?.clone())
    }
}

#[test]
fn damaged_solver_output_never_refutes_a_safe_program() {
    on_small_stack(|| {
        let record = |number| {
            let source =
                Source::new(&crate::example("integers", number)).in_language(Language::Program);
            let mut tape = Tape { solver: Some(z3(20_000)), answers: Vec::new(), played: 0 };
            let report = horseplay_core::check(&source, &Options::default(), &mut tape);
            assert_eq!(report.verdict, Verdict::Holds);
            (source, tape.answers)
        };
        let recordings = ["01", "02", "07"].map(record);
        each_seed(120, |rng, input| {
            let (source, answers) = &recordings[rng.usize(..recordings.len())];
            let [at, donor] = [0; 2].map(|_| {
                let tries = (0..8).map(|_| rng.usize(..answers.len()));
                tries.max_by_key(|&index| answers[index].contains('(')).unwrap()
            });
            *input = String::from_utf8_lossy(&mutate::text(&answers[at], &answers[donor], rng))
                .into_owned();
            let mut tape = Tape { solver: None::<Agreeable>, answers: answers.clone(), played: 0 };
            tape.answers[at] = input.clone();
            let report = horseplay_core::check(source, &Options::default(), &mut tape);
            assert_ne!(report.verdict, Verdict::Violated, "{}", report.summary);
        });
    });
}
