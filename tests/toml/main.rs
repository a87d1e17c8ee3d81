//! The `toml` example, against its specification and against Python's `tomllib`.
//!
//! The tests that run Python are ignored unless `AMBIGRAM_PYTHON` names its program, of version 3.11.

#[path = "../../examples/toml/document.rs"]
mod document;
#[path = "../../examples/toml/grammar.rs"]
mod grammar;
#[path = "../../examples/toml/number.rs"]
mod number;
#[path = "../../examples/toml/string.rs"]
mod string;
#[path = "../../examples/toml/table.rs"]
mod table;
#[path = "../../examples/toml/time.rs"]
mod time;

mod rules;
mod tomllib;

const SAMPLE: &str = include_str!("../../examples/toml/sample.toml");
