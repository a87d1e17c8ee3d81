//! Parses a Python 3.11 file to a typed tree, and prints it again from the same grammar, in UTF-8.
//! Comments are not kept.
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
mod grammar;
mod strings;
mod subject;
mod tree;
mod with_items;

use ambigram::Options;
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
    let tree = module::parse(&text).map_err(|error| error.report(name, &text).to_string())?;
    // A very long sum is a tree too tall to drop by recursion.
    let tree = ManuallyDrop::new(tree);
    let printed = if shows_tree {
        format!("{:#?}\n", *tree)
    } else {
        let options = Options::new().width(88);
        module::generate_with(&tree, &options).map_err(|error| format!("error: {error}"))?
    };
    match io::stdout().write_all(printed.as_bytes()) {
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
