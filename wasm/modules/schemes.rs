//! The module of the first load, which declines all that the first verdict does not need.

/// Answers the page's requests for as long as the worker lives.
#[wasm_bindgen::prelude::wasm_bindgen]
pub fn serve() {
    horseplay_wasm::serve::<false>();
}
