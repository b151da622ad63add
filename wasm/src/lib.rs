//! The core as a Web Worker: it answers each [`Request`] with [`Message`]s.
//!
//! Between requests it keeps only the steppers' runs and the last certificate. A new worker can make
//! them again, so the page may replace one whenever it likes.
//!
//! It is linked twice, in `modules/`: whole, and with just what the first verdict needs.

mod answering;
mod limits;
mod protocol;
mod proving;
mod racing;
mod reducing;
mod reproducing;
mod scope;
mod solver;
mod stepping;

pub use protocol::{Message, Reply, Request};

use gloo::events::EventListener;
use horseplay_core::exercises::{Answers, Exercise, Marking};
use horseplay_core::{
    Engine, Hover, Language, Options, Position, Source, analyse, analyse_scheme, certify, check,
    check_scheme, generate, split, unfold, views,
};
use wasm_bindgen::prelude::*;
use web_sys::MessageEvent;

use limits::Limits;
use proving::Proving;
use reducing::Reducing;
use solver::Trouble;
use stepping::Stepping;

#[derive(Default)]
struct Kept {
    stepping: Stepping,
    proving: Proving,
    reducing: Reducing,
}

/// Answers the page's requests for as long as the worker lives. Unless it is `WHOLE`, it only reads
/// files and analyses and checks schemes, and the linker drops all else.
pub fn serve<const WHOLE: bool>() {
    std::panic::set_hook(Box::new(|panic| {
        console_error_panic_hook::hook(panic);
        scope::post(&Message::Panicked { message: panic.to_string() });
    }));
    let mut kept = Kept::default();
    let listener = EventListener::new(&scope::worker(), "message", move |event| {
        let Some(reply) = answer::<WHOLE>(request_in(event.unchecked_ref()), &mut kept) else {
            return scope::post(&Message::Declined);
        };
        let trouble = solver::trouble();
        if trouble == Some(Trouble::Absent) {
            return scope::post(&Message::Unequipped);
        }
        let memory_in_use =
            matches!(reply, Reply::Step { .. } | Reply::Derive { .. } | Reply::Reduce { .. });
        let spent = (limits::bloated() && !memory_in_use) || trouble == Some(Trouble::Broken);
        answering::post(reply, spent);
    });
    listener.forget();
}

// A browser optimises a function with a hot loop as a whole. What has such loops stays out of
// `answer`, which is large, or that would take a core from the page for a third of a second.
#[inline(never)]
fn request_in(event: &MessageEvent) -> Request {
    serde_wasm_bindgen::from_value(event.data()).expect("the page sends well-formed requests")
}

#[inline(never)]
fn read(extension: &str, bytes: &[u8]) -> Reply {
    let file = Source::decode(bytes);
    let language = Language::from_extension(extension).unwrap_or_else(|| file.language());
    let halves = split(&file.in_language(language));
    let parts = match language {
        Language::Scheme => vec![halves.scheme, halves.automaton],
        _ => vec![halves.scheme],
    };
    Reply::Read { language, parts }
}

/// The page knows the language, so a half-typed text is never taken for another.
fn source(text: &str, language: Language) -> Source {
    Source::new(text).in_language(language)
}

fn answer<const WHOLE: bool>(request: Request, kept: &mut Kept) -> Option<Reply> {
    let check = if WHOLE { check } else { check_scheme };
    let analyse = if WHOLE { analyse } else { analyse_scheme };
    Some(match request {
        Request::Check { language, .. }
        | Request::Analyse { language, .. }
        | Request::Hover { language, .. }
            if !WHOLE && language != Language::Scheme =>
        {
            return None;
        }
        Request::Check {
            text,
            language,
            engine,
            property,
            candidates,
            extra_parameters,
            seconds,
            certificate,
        } => {
            let mut options = Options::default();
            options.engine = engine;
            options.property = property;
            options.candidates = candidates;
            options.extra_parameters = extra_parameters;
            options.certificate = certificate;
            let mut limits = Limits::new(seconds);
            let report = check(&source(&text, language), &options, &mut limits);
            Reply::Check { report, seconds: limits.elapsed() }
        }
        Request::Analyse { text, language } => {
            Reply::Analyse { diagnostics: analyse(&source(&text, language)).diagnostics }
        }
        Request::Hover { text, language, line, column } => {
            let covers = |hover: &Hover| {
                let [start, end] = [hover.location.start, hover.location.end]
                    .map(|Position { line, column }| (line, column));
                (start..end).contains(&(line, column))
            };
            let source = source(&text, language);
            let hover = analyse(&source).hovers.into_iter().find(covers);
            let limits = &mut Limits::new(None);
            let with_flows = |hover| views::with_flows(&source, hover, limits);
            Reply::Hover { hover: if WHOLE { hover.map(with_flows) } else { hover } }
        }
        Request::Read { extension, bytes } => read(&extension, &bytes),
        _ if !WHOLE => return None,
        Request::Certify { text, language, certificate, seconds } => {
            let (source, certificate) = (source(&text, language), Source::decode(&certificate));
            let certification = certify(&source, &certificate, &mut Limits::new(seconds));
            Reply::Certify { certification }
        }
        Request::Step { step } => Reply::Step { frame: kept.stepping.take(step) },
        Request::Derive { text, language: Language::Staged, seconds, goal, limit, .. } => {
            let (program, limits) = (source(&text, Language::Staged), &mut Limits::new(seconds));
            Reply::Derive { proof: views::staged_derivation(&program, goal, limit, limits) }
        }
        Request::Derive { text, language, engine: Engine::Direct, seconds, goal, limit } => {
            let (program, limits) = (source(&text, language), &mut Limits::new(seconds));
            Reply::Derive { proof: views::direct_derivation(&program, goal, limit, limits) }
        }
        Request::Derive { text, engine, seconds, goal, limit, .. } => {
            let mut limits = Limits::new(seconds);
            Reply::Derive { proof: kept.proving.derive(text, engine, goal, limit, &mut limits) }
        }
        Request::Unfold { text, options, seconds } => {
            let unfolding =
                unfold(&source(&text, Language::Scheme), &options, &mut Limits::new(seconds));
            Reply::Unfold { unfolding }
        }
        Request::Refine { text, engine, extra_parameters, limit, seconds } => {
            let (program, limits) = (source(&text, Language::Program), &mut Limits::new(seconds));
            let refinement = views::is_for_refinement(&program, engine, limits)
                .then(|| views::refinement(&program, extra_parameters, limit, limits));
            Reply::Refine { refinement }
        }
        Request::Sheets { texts, seconds } => {
            let limits = &mut Limits::new(seconds);
            let sheet = |text: &String| Ok(Exercise::read(&Source::new(text), limits)?.sheet);
            Reply::Sheets { sheets: texts.iter().map(sheet).collect() }
        }
        Request::Mark { exercise, answer, seconds } => {
            let limits = &mut Limits::new(seconds);
            let marking = Exercise::read(&Source::new(&exercise), limits).map_or_else(
                |_| Marking::error("The exercise could not be read."),
                |exercise| exercise.mark(&Source::new(&answer), limits),
            );
            Reply::Mark { marking }
        }
        Request::Pack { answers } => Reply::Pack { text: answers.to_text() },
        Request::Unpack { text } => Reply::Unpack { answers: Answers::read(&Source::new(&text)) },
        Request::Automaton { text } => {
            Reply::Automaton { automaton: views::automaton(&source(&text, Language::Scheme)) }
        }
        Request::Parameters { text, language } => {
            Reply::Parameters { signature: views::parameters(&source(&text, language)) }
        }
        Request::Generate { text, language, arguments, seed, seconds } => {
            let (generator, limits) = (source(&text, language), &mut Limits::new(seconds));
            Reply::Generate { generation: generate(&generator, &arguments, seed.into(), limits) }
        }
        Request::Pipeline { text, property, candidates, seconds } => {
            let (generator, limits) =
                (source(&text, Language::Generator), &mut Limits::new(seconds));
            Reply::Pipeline {
                stages: views::pipeline(&generator, property, candidates.as_deref(), limits),
            }
        }
        Request::Replay { text, language, arguments, choices, skipped, count, seconds } => {
            let (program, limits) = (source(&text, language), &mut Limits::new(seconds));
            let window = (skipped, count);
            Reply::Replay { run: views::run_steps(&program, &arguments, &choices, window, limits) }
        }
        Request::Rounds { text, language, seconds } => {
            let (program, limits) = (source(&text, language), &mut Limits::new(seconds));
            Reply::Rounds { rounds: views::rounds(&program, limits) }
        }
        Request::Race { text, language, engine, seconds } => {
            let program = source(&text, language);
            let problem = views::method_problem(&program, engine, &mut Limits::new(seconds));
            let race = |problem| (problem, racing::time(&program, engine, seconds));
            Reply::Race { race: problem.map(race) }
        }
        Request::Papers { files } => Reply::Papers { papers: reproducing::papers(&files) },
        Request::Suite { name, table } => Reply::Suite { suite: reproducing::suite(&name, &table) },
        Request::Recompute { trial, certificate, seconds } => {
            let (finding, certificate) = reproducing::attempt(trial, certificate, seconds);
            Reply::Recompute { finding, certificate }
        }
        Request::Export { what, machine } => {
            Reply::Export { text: reproducing::export(&what, &machine) }
        }
        Request::Outline { text, limit, seconds } => {
            let (program, limits) = (source(&text, Language::Staged), &mut Limits::new(seconds));
            Reply::Outline { outline: views::staged_outline(&program, limit, limits) }
        }
        Request::Reduce { text, arguments, position, limit, seconds } => {
            let limits = &mut Limits::new(seconds);
            Reply::Reduce { moment: kept.reducing.at(text, arguments, position, limit, limits) }
        }
    })
}
