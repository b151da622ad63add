//! The module that answers every request.

/// Answers the page's requests for as long as the worker lives.
#[wasm_bindgen::prelude::wasm_bindgen]
pub fn serve() {
    horseplay_wasm::serve::<true>();
}
