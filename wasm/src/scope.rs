//! The worker's surroundings: its port to the page, its clock and its memory.

use serde::Serialize;
use serde_wasm_bindgen::Serializer;
use wasm_bindgen::{JsCast, JsValue};
use web_sys::DedicatedWorkerGlobalScope;
use web_sys::js_sys::{self, ArrayBuffer, WebAssembly};

use crate::Message;

pub fn worker() -> DedicatedWorkerGlobalScope {
    js_sys::global().unchecked_into()
}

#[inline(never)]
pub fn value(data: &impl Serialize) -> JsValue {
    // The generated types describe JSON, where an absent value is `null`.
    data.serialize(&Serializer::json_compatible()).expect("messages are plain data")
}

pub fn post(message: &Message) {
    post_value(&value(message));
}

pub fn post_value(message: &JsValue) {
    worker().post_message(message).expect("plain data can be cloned");
}

pub fn seconds_now() -> f64 {
    worker().performance().expect("workers have a clock").now() / 1000.0
}

/// The most that has been in use at once: a module's memory never shrinks.
pub fn memory_bytes() -> u32 {
    let memory: WebAssembly::Memory = wasm_bindgen::memory().unchecked_into();
    memory.buffer().unchecked_into::<ArrayBuffer>().byte_length()
}
