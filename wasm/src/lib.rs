//! The core as a Web Worker: it answers each [`Request`] with [`Message`]s.
//!
//! A request is complete in itself. What a worker keeps from earlier ones only saves time, so the
//! page may replace a worker whenever it likes.

mod limits;
mod protocol;
mod proving;
mod scope;
mod stepping;

pub use protocol::{Message, Reply, Request};

use gloo::events::EventListener;
use horseplay_core::{
    Hover, Options, Position, Source, analyse, certify, check, split, unfold, views,
};
use wasm_bindgen::prelude::*;
use web_sys::MessageEvent;

use limits::Limits;
use proving::Proving;
use stepping::Stepping;

#[derive(Default)]
struct Kept {
    stepping: Stepping,
    proving: Proving,
}

/// Answers the page's requests for as long as the worker lives.
#[wasm_bindgen]
pub fn serve() {
    std::panic::set_hook(Box::new(|panic| {
        console_error_panic_hook::hook(panic);
        scope::post(&Message::Panicked { message: panic.to_string() });
    }));
    let mut kept = Kept::default();
    let listener = EventListener::new(&scope::worker(), "message", move |event| {
        let request = serde_wasm_bindgen::from_value(event.unchecked_ref::<MessageEvent>().data());
        let reply = answer(request.expect("the page sends well-formed requests"), &mut kept);
        let memory_in_use = matches!(reply, Reply::Step { .. } | Reply::Derive { .. });
        let bloated = limits::bloated() && !memory_in_use;
        scope::post(&Message::Answered { reply: Box::new(reply), bloated });
    });
    listener.forget();
}

fn answer(request: Request, kept: &mut Kept) -> Reply {
    match request {
        Request::Check { text, engine, seconds, certificate } => {
            let mut options = Options::default();
            options.engine = engine;
            options.certificate = certificate;
            let mut limits = Limits::new(seconds);
            let report = check(&Source::new(&text), &options, &mut limits);
            Reply::Check { report, seconds: limits.elapsed() }
        }
        Request::Certify { text, certificate, seconds } => {
            let (source, certificate) = (Source::new(&text), Source::decode(&certificate));
            let certification = certify(&source, &certificate, &mut Limits::new(seconds));
            Reply::Certify { certification }
        }
        Request::Analyse { text } => {
            Reply::Analyse { diagnostics: analyse(&Source::new(&text)).diagnostics }
        }
        Request::Hover { text, line, column } => {
            let covers = |hover: &Hover| {
                let [start, end] = [hover.location.start, hover.location.end]
                    .map(|Position { line, column }| (line, column));
                (start..end).contains(&(line, column))
            };
            Reply::Hover { hover: analyse(&Source::new(&text)).hovers.into_iter().find(covers) }
        }
        Request::Read { bytes } => {
            let parts = split(&Source::decode(&bytes));
            Reply::Read { parts: vec![parts.scheme, parts.automaton] }
        }
        Request::Step { step } => Reply::Step { frame: kept.stepping.take(step) },
        Request::Derive { text, engine, seconds, goal, limit } => {
            let mut limits = Limits::new(seconds);
            Reply::Derive { proof: kept.proving.derive(text, engine, goal, limit, &mut limits) }
        }
        Request::Unfold { text, options, seconds } => {
            let unfolding = unfold(&Source::new(&text), &options, &mut Limits::new(seconds));
            Reply::Unfold { unfolding }
        }
        Request::Automaton { text } => {
            Reply::Automaton { automaton: views::automaton(&Source::new(&text)) }
        }
    }
}
