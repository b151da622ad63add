//! The core as a Web Worker: it answers each [`Request`] with [`Message`]s, and keeps no state.

mod limits;
mod protocol;
mod scope;

pub use protocol::{Message, Reply, Request};

use gloo::events::EventListener;
use horseplay_core::{Hover, Options, Position, Source, analyse, certify, check, split};
use wasm_bindgen::prelude::*;
use web_sys::MessageEvent;

use limits::Limits;

/// Answers the page's requests for as long as the worker lives.
#[wasm_bindgen]
pub fn serve() {
    std::panic::set_hook(Box::new(|panic| {
        console_error_panic_hook::hook(panic);
        scope::post(&Message::Panicked { message: panic.to_string() });
    }));
    let listener = EventListener::new(&scope::worker(), "message", |event| {
        let request = serde_wasm_bindgen::from_value(event.unchecked_ref::<MessageEvent>().data());
        let reply = answer(request.expect("the page sends well-formed requests"));
        scope::post(&Message::Answered { reply: Box::new(reply), bloated: limits::bloated() });
    });
    listener.forget();
}

fn answer(request: Request) -> Reply {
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
    }
}
