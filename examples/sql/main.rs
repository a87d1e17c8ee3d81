//! Parses a query of PostgreSQL, rewrites its tree and prints it, all by one grammar. Each `NOT` is
//! moved inwards, and each `:name` that is given a text becomes a string, whatever that text holds.
//!
//! ```text
//! cargo run --example sql -- "select * from t where not (a < 1 or name <> :who)" "who=O'Brien"
//! ```
//!
//! Without a query, it reads one from standard input. Comments are not kept.

mod grammar;
mod rewrite;
mod tokens;
mod tree;

use ambigram::Options;
use grammar::sql;
use std::collections::BTreeMap;
use std::io::{ErrorKind, Write};
use std::mem::ManuallyDrop;
use std::process::ExitCode;

const USAGE: &str = "usage: sql [--width N | --compact] [QUERY] [NAME=TEXT]...";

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

fn run(Call { options, query, texts }: Call) -> Result<(), String> {
    let text = query
        .map_or_else(|| std::io::read_to_string(std::io::stdin()), Ok)
        .map_err(|error| format!("error: cannot read the query: {error}"))?;
    let text = text.strip_prefix('\u{FEFF}').unwrap_or(&text);
    let query =
        sql::statement::parse(text).map_err(|error| error.report("query", text).to_string())?;
    // Dropping a tall tree would recurse, and the process is about to end.
    let mut query = ManuallyDrop::new(query);
    rewrite::bind(&mut query, &texts);
    rewrite::push_negations(&mut query);
    let printed = sql::statement::generate_with(&query, &options)
        .map_err(|error| format!("error: {error}"))?;
    match writeln!(std::io::stdout(), "{printed}") {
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
