//! Checks a TOML 1.0 file and formats it with all its comments, both from one grammar. With
//! `set` or `remove`, it prints the file with that one change and no other.
//!
//! ```text
//! cargo run --release --example toml -- examples/toml/sample.toml
//! cargo run --release --example toml -- Cargo.toml set package.version '"2.0.0"'
//! cargo run --release --example toml -- Cargo.toml remove package.readme
//! ```

mod document;
mod edit;
mod grammar;
mod number;
mod string;
mod table;
mod time;

use ambigram::ParseError;
use document::Key;
use grammar::toml;
use std::io::{ErrorKind, Write};
use std::path::Path;
use std::process::ExitCode;

/// Editors on Windows may start a file with this, but it is no part of the document.
const BYTE_ORDER_MARK: char = '\u{FEFF}';

fn read(path: &Path) -> Result<String, String> {
    let name = path.display();
    let bytes =
        std::fs::read(path).map_err(|error| format!("error: cannot read {name}: {error}"))?;
    String::from_utf8(bytes).map_err(|error| {
        let before = String::from_utf8_lossy(&error.as_bytes()[..error.utf8_error().valid_up_to()]);
        let before = before.trim_start_matches(BYTE_ORDER_MARK);
        let line = before.split('\n').count();
        let column = before.chars().rev().take_while(|&character| character != '\n').count() + 1;
        format!("error: {name}:{line}:{column}: this is not UTF-8, which TOML must be")
    })
}

/// What is to be done with the file.
enum Action<'a> {
    Reprint,
    Set { key: &'a str, value: &'a str },
    Remove { key: &'a str },
}

fn parse_key(key: &str) -> Result<Key<'_>, String> {
    toml::key::parse(key).map_err(|error| error.report("KEY", key).to_string())
}

fn output(path: &Path, action: Action<'_>) -> Result<String, String> {
    let whole = read(path)?;
    let text = whole.strip_prefix(BYTE_ORDER_MARK).unwrap_or(&whole);
    let mark = &whole[..whole.len() - text.len()];
    let report = |error: ParseError| error.report(&path.to_string_lossy(), text).to_string();
    let mut lines = toml::document::parse(text).map_err(report)?;
    match action {
        Action::Reprint => {
            let formatted = toml::document::format(text).map_err(report)?;
            return Ok(format!("{mark}{formatted}"));
        }
        Action::Set { key, value } => {
            let parsed = toml::val::parse(value);
            let value = parsed.map_err(|error| error.report("VALUE", value).to_string())?;
            edit::set(&mut lines, &parse_key(key)?, value);
            if table::check(&lines).is_err() {
                return Err(format!("error: cannot set `{key}`: a table would be defined twice"));
            }
        }
        Action::Remove { key } => {
            if !edit::remove(&mut lines, &parse_key(key)?) {
                return Err(format!("error: no line sets `{key}`"));
            }
        }
    }
    let updated =
        toml::document::update(text, &lines).map_err(|error| format!("error: {error}"))?;
    Ok(format!("{mark}{updated}"))
}

fn print(printed: String) -> Result<(), String> {
    match write!(std::io::stdout(), "{printed}") {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(format!("error: {error}")),
        _ => Ok(()),
    }
}

fn main() -> ExitCode {
    let arguments: Vec<_> = std::env::args_os().skip(1).collect();
    let words: Vec<_> = arguments.iter().map(|word| word.to_str()).collect();
    let action = match words[..] {
        [_] => Action::Reprint,
        [_, Some("set"), Some(key), Some(value)] => Action::Set { key, value },
        [_, Some("remove"), Some(key)] => Action::Remove { key },
        _ => {
            eprintln!("usage: toml FILE [set KEY VALUE | remove KEY]");
            return ExitCode::from(2);
        }
    };
    match output(Path::new(&arguments[0]), action).and_then(print) {
        Ok(()) => ExitCode::SUCCESS,
        Err(message) => {
            eprintln!("{message}");
            ExitCode::FAILURE
        }
    }
}
