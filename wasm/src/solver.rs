//! Z3, which the worker's script starts beside this module once a request has wanted it.

use std::cell::Cell;

use horseplay_core::SolverError;
use wasm_bindgen::prelude::*;
use web_sys::js_sys::Error;

#[wasm_bindgen(raw_module = "../z3")]
extern "C" {
    /// Gives nothing until Z3 has been started.
    #[wasm_bindgen(catch)]
    fn evaluate(commands: &str, seconds: f64) -> Result<Option<String>, Error>;
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Trouble {
    Absent,
    /// It was ended in the middle of a query, so its memory cannot be trusted.
    Broken,
}

thread_local! {
    static TROUBLE: Cell<Option<Trouble>> = const { Cell::new(None) };
}

/// After `seconds`, Z3 is asked to give up.
pub fn ask(commands: &str, seconds: f64) -> Result<String, SolverError> {
    let (trouble, error) = match evaluate(commands, seconds) {
        Ok(Some(answer)) => return Ok(answer),
        Ok(None) => (Trouble::Absent, SolverError::Missing(String::new())),
        Err(error) => (Trouble::Broken, SolverError::Failed(error.message().into())),
    };
    TROUBLE.set(Some(trouble));
    Err(error)
}

/// What went wrong since this was last called.
pub fn trouble() -> Option<Trouble> {
    TROUBLE.take()
}
