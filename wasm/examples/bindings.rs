//! `bindings FROM TO` writes what the page imports: both modules, their glue, and Rust's types.
//!
//! As a library, wasm-bindgen's generator is held by `Cargo.lock` at the version of its runtime.

use std::error::Error;
use std::path::PathBuf;
use std::{env, fs};

use horseplay_core::MAX_SOURCE_BYTES;
use horseplay_wasm::{Message, Request};
use ts_rs::{Config, TS};
use wasm_bindgen_cli_support::Bindgen;

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<PathBuf> = env::args_os().skip(1).map(PathBuf::from).collect();
    let [compiled, folder] = arguments.as_slice() else {
        return Err("usage: bindings FROM TO".into());
    };

    for module in ["schemes.wasm", "whole.wasm"] {
        Bindgen::new()
            .input_path(compiled.join(module))
            .web(true)?
            .typescript(true)
            .remove_name_section(true)
            // The page compiles a module once and hands it to each worker.
            .omit_default_module_path(true)
            .generate(folder)?;
    }

    let config = Config::new().with_out_dir(folder);
    Request::export_all(&config)?;
    Message::export_all(&config)?;
    let limits = format!("export const MAX_SOURCE_BYTES = {MAX_SOURCE_BYTES};\n");
    Ok(fs::write(folder.join("limits.ts"), limits)?)
}
