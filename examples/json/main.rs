//! Parses a JSON file into a typed value and prints it again, both from one grammar.
//!
//! ```text
//! cargo run --release --example json -- examples/json/sample.json
//! ```

mod grammar;
mod number;
mod string;
mod value;

use grammar::json;
use std::io::{ErrorKind, Write};
use std::path::Path;
use std::process::ExitCode;

fn read(path: &Path) -> Result<String, String> {
    let name = path.display();
    let bytes =
        std::fs::read(path).map_err(|error| format!("error: cannot read {name}: {error}"))?;
    if matches!(bytes[..], [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..] | [0, _, ..] | [_, 0, ..]) {
        return Err(format!("error: {name}:1:1: this looks like UTF-16, and JSON must be UTF-8"));
    }
    String::from_utf8(bytes).map_err(|error| {
        let before = String::from_utf8_lossy(&error.as_bytes()[..error.utf8_error().valid_up_to()]);
        let line = before.split('\n').count();
        let column = before.chars().rev().take_while(|&character| character != '\n').count() + 1;
        format!("error: {name}:{line}:{column}: this is not UTF-8, which JSON must be")
    })
}

fn reprint(path: &Path) -> Result<(), String> {
    let text = read(path)?;
    // The RFC lets a parser ignore a byte-order mark.
    let text = text.strip_prefix('\u{FEFF}').unwrap_or(&text);
    let value = json::text::parse(text)
        .map_err(|error| error.report(&path.to_string_lossy(), text).to_string())?;
    let printed = json::text::generate(&value).map_err(|error| format!("error: {error}"))?;
    match writeln!(std::io::stdout(), "{printed}") {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(format!("error: {error}")),
        _ => Ok(()),
    }
}

fn main() -> ExitCode {
    let arguments: Vec<_> = std::env::args_os().skip(1).collect();
    let [path] = &arguments[..] else {
        eprintln!("usage: json FILE");
        return ExitCode::from(2);
    };
    reprint(Path::new(path)).map_or_else(
        |message| {
            eprintln!("{message}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}
