//! JSON by the very grammar of the `json` example.

#[path = "../../../../examples/json/grammar.rs"]
mod grammar;

use json_value::{number, string, value};

pub use grammar::json::text::{generate, parse};
