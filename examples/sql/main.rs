//! Parses a query of PostgreSQL, rewrites its tree and prints it, all by one grammar. Each `NOT` is
//! moved inwards, and each `:name` that is given a text becomes a string, whatever that text holds.
//!
//! ```text
//! cargo run --example sql -- "select * from t where not (a < 1 or name <> :who)" "who=O'Brien"
//! ```
//!
//! Without a query, it reads one from standard input. A rewritten query has no comments.
//!
//! Given a file of queries, it only formats them, and keeps every comment and spelling.
//!
//! ```text
//! cargo run --release --example sql -- examples/sql/sample.sql
//! ```

mod grammar;
mod rewrite;
mod tokens;
mod tree;

use ambigram::Options;
use grammar::sql;
use std::collections::BTreeMap;
use std::io::{ErrorKind, Write};
use std::mem::ManuallyDrop;
use std::path::Path;
use std::process::ExitCode;

const USAGE: &str = "usage: sql [--width N | --compact] [QUERY] [NAME=TEXT]...
       sql [--width N | --compact] FILE";

/// Editors on Windows may start a file with this, but it is no part of a query.
const BYTE_ORDER_MARK: char = '\u{FEFF}';

#[derive(Default)]
struct Call {
    options: Options,
    query: Option<String>,
    texts: BTreeMap<String, String>,
}

fn read_call() -> Option<Call> {
    let (mut call, mut arguments) = (Call::default(), std::env::args_os().skip(1));
    let is_name = |text: &str| text.chars().all(|letter| letter.is_alphanumeric() || letter == '_');
    while let Some(argument) = arguments.next() {
        let argument = argument.into_string().ok()?;
        match (argument.as_str(), argument.split_once('=')) {
            ("--help" | "-h", _) => return None,
            ("--compact", _) => call.options = call.options.compact(),
            ("--width", _) => {
                call.options = call.options.width(arguments.next()?.to_str()?.parse().ok()?)
            }
            (_, Some((name, text))) if is_name(name) => {
                call.texts.insert(name.into(), text.into());
            }
            _ if call.query.is_none() => call.query = Some(argument),
            _ => return None,
        }
    }
    Some(call)
}

/// Whether an argument names a file, which may be missing, rather than being a query.
fn is_file(argument: &str) -> bool {
    let is_one_word = !argument.contains(char::is_whitespace);
    Path::new(argument).exists() || (is_one_word && argument.ends_with(".sql"))
}

fn format_file(name: &str, options: &Options) -> Result<String, String> {
    let text = std::fs::read_to_string(name)
        .map_err(|error| format!("error: cannot read {name}: {error}"))?;
    let script = text.strip_prefix(BYTE_ORDER_MARK).unwrap_or(&text);
    let formatted = sql::script::format_with(script, options)
        .map_err(|error| error.report(name, script).to_string())?;
    let mark = &text[..text.len() - script.len()];
    Ok(format!("{mark}{formatted}"))
}

fn rewrite_query(Call { options, query, texts }: Call) -> Result<String, String> {
    let text = query
        .map_or_else(|| std::io::read_to_string(std::io::stdin()), Ok)
        .map_err(|error| format!("error: cannot read the query: {error}"))?;
    let text = text.strip_prefix(BYTE_ORDER_MARK).unwrap_or(&text);
    let query =
        sql::statement::parse(text).map_err(|error| error.report("query", text).to_string())?;
    // Dropping a tall tree would recurse, and the process is about to end.
    let mut query = ManuallyDrop::new(query);
    rewrite::bind(&mut query, &texts);
    rewrite::push_negations(&mut query);
    let printed = sql::statement::generate_with(&query, &options)
        .map_err(|error| format!("error: {error}"))?;
    Ok(printed + "\n")
}

fn run(call: Call) -> Result<(), String> {
    let printed = match call.query.as_deref().filter(|argument| is_file(argument)) {
        Some(name) if call.texts.is_empty() => format_file(name, &call.options)?,
        Some(name) => {
            return Err(format!("error: to fill in parameters, give {name} as standard input"));
        }
        None => rewrite_query(call)?,
    };
    match write!(std::io::stdout(), "{printed}") {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(format!("error: {error}")),
        _ => Ok(()),
    }
}

fn main() -> ExitCode {
    let Some(call) = read_call() else {
        eprintln!("{USAGE}");
        return ExitCode::from(2);
    };
    run(call)
        .inspect_err(|message| eprintln!("{message}"))
        .map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}
