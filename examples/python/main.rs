//! Formats a Python 3.11 file, and keeps its comments, its encoding and its line ends. The same
//! grammar gives the file's typed tree, which `--tree` shows.
//!
//! It checks the syntax, as `ast.parse` does. It does not check what Python's compiler adds, such
//! as that `return` is in a function, nor that the name in `\N{…}` or in a coding line exists. It
//! decodes UTF-8 and the encodings in `code_pages.rs`, and of any other only ASCII.
//!
//! ```text
//! cargo run --release --example python -- [--tree] FILE
//! ```

mod code_pages;
mod conditions;
mod file;
mod formatter;
mod grammar;
mod strings;
mod subject;
mod tree;
mod with_items;

use ambigram::ParseError;
use grammar::python::module;
use std::fs::File;
use std::io::{self, Read, Write};
use std::mem::ManuallyDrop;
use std::process::ExitCode;

const USAGE: &str = "usage: python [--tree] FILE, where `-` is standard input";

fn read(name: &str) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    match name {
        "-" => io::stdin().read_to_end(&mut bytes)?,
        _ => File::open(name)?.read_to_end(&mut bytes)?,
    };
    Ok(bytes)
}

fn reprint(name: &str, shows_tree: bool) -> Result<(), String> {
    let bytes = read(name).map_err(|error| format!("error: cannot read {name}: {error}"))?;
    let text = file::decode(&bytes).map_err(|error| format!("error: {name}:{error}"))?;
    let report = |error: ParseError| error.report(name, &text).to_string();
    // `format` runs no condition, so only `parse` refuses all that Python does.
    let tree = module::parse(&text).map_err(report)?;
    // A very long sum is a tree too tall to drop by recursion.
    let tree = ManuallyDrop::new(tree);
    let printed = if shows_tree {
        format!("{:#?}\n", *tree).into_bytes()
    } else {
        file::encode(&formatter::format(&text).map_err(report)?, &bytes)
    };
    match io::stdout().write_all(&printed) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(format!("error: {error}")),
        _ => Ok(()),
    }
}

fn main() -> ExitCode {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    let outcome = match &arguments[..] {
        [name] if !name.starts_with("--") => reprint(name, false),
        [flag, name] if flag == "--tree" => reprint(name, true),
        _ => {
            eprintln!("{USAGE}");
            return ExitCode::from(2);
        }
    };
    if let Err(message) = outcome {
        eprintln!("{message}");
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}
