//! Checks a TOML 1.0 file and prints it again without its comments, both from one grammar.
//!
//! ```text
//! cargo run --release --example toml -- examples/toml/sample.toml
//! ```

mod document;
mod grammar;
mod number;
mod string;
mod table;
mod time;

use document::Line;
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

/// Ends the last line, and shrinks the gaps that comments leave to one blank line, or to none at
/// the start.
fn tidy(lines: &mut Vec<Line<'_>>) {
    lines.push(Line::Blank);
    lines.dedup_by(|a, b| matches!((a, b), (Line::Blank, Line::Blank)));
    if let [Line::Blank, _, ..] = lines[..] {
        lines.remove(0);
    }
}

fn reprint(path: &Path) -> Result<(), String> {
    let text = read(path)?;
    let text = text.strip_prefix(BYTE_ORDER_MARK).unwrap_or(&text);
    let mut lines = toml::document::parse(text)
        .map_err(|error| error.report(&path.to_string_lossy(), text).to_string())?;
    tidy(&mut lines);
    let printed = toml::document::generate(&lines).map_err(|error| format!("error: {error}"))?;
    match write!(std::io::stdout(), "{printed}") {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(format!("error: {error}")),
        _ => Ok(()),
    }
}

fn main() -> ExitCode {
    let arguments: Vec<_> = std::env::args_os().skip(1).collect();
    let [path] = &arguments[..] else {
        eprintln!("usage: toml FILE");
        return ExitCode::from(2);
    };
    match reprint(Path::new(path)) {
        Ok(()) => ExitCode::SUCCESS,
        Err(message) => {
            eprintln!("{message}");
            ExitCode::FAILURE
        }
    }
}
