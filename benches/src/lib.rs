//! What the benchmark binaries share: inputs, timing, heap use, tables, and the JSON contestants.

pub mod corpus;
pub mod engines;
pub mod heap;
pub mod json;
pub mod serialize;
pub mod table;
pub mod timing;
pub mod toml;

// The JSON grammar looks for these two modules up.
use json_value::{number, string, value};

use std::process::ExitCode;

/// Runs a benchmark, and turns its failure into a message and an exit status.
pub fn run(benchmark: fn() -> Result<(), String>) -> ExitCode {
    if cfg!(debug_assertions) {
        eprintln!("warning: this is a debug build; pass `--release` for real figures");
    }
    match benchmark() {
        Ok(()) => ExitCode::SUCCESS,
        Err(message) => {
            eprintln!("error: {message}");
            ExitCode::FAILURE
        }
    }
}
