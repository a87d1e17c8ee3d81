//! The smallest useful program around a parser.

use std::process::ExitCode;
use std::{env, fs};

use crate::Value;

/// Parses the file named on the command line, and prints how many values it holds.
pub fn run(parse: fn(&str) -> Result<Value<'_>, String>) -> ExitCode {
    let Some(path) = env::args_os().nth(1) else {
        eprintln!("error: name a JSON file");
        return ExitCode::from(2);
    };
    let outcome = fs::read_to_string(path)
        .map_err(|error| error.to_string())
        .and_then(|text| parse(&text).map(|value| count(&value)));
    match outcome {
        Ok(values) => {
            println!("{values}");
            ExitCode::SUCCESS
        }
        Err(message) => {
            eprintln!("error: {message}");
            ExitCode::FAILURE
        }
    }
}

fn count(value: &Value<'_>) -> usize {
    1 + match value {
        Value::Array(items) => items.iter().map(count).sum(),
        Value::Object(members) => members.iter().map(|(_, value)| count(value)).sum(),
        _ => 0,
    }
}
