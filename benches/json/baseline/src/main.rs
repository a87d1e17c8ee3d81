//! All of a JSON program but the parser. `footprint.sh` subtracts its size from the others'.

use std::hint::black_box;

use json_value::{Value, number, string};

fn main() -> std::process::ExitCode {
    json_value::run(|text| {
        let value = if text.starts_with('"') {
            Value::String(string::parse(text).map_err(|error| error.to_string())?)
        } else {
            Value::Number(number::parse(text).map_err(|error| error.to_string())?)
        };
        // Keeps the code that counts and drops the other kinds of value.
        Ok(black_box(value))
    })
}
