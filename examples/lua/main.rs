//! Formats a Lua 5.4 file, and keeps its comments. The same grammar gives the file's typed tree, which
//! `--tree` shows, and which `--compact` prints as a short text with no comments.
//!
//! It checks the syntax, and goes on after a syntax error to report the later ones too. It does not
//! check Lua's other rules: that `break` is in a loop, that `...` is in a function that takes it, that
//! each `goto` has one label which it may reach, that `<const>` and `<close>` are used rightly and are
//! the only attributes, or that a function stays within Lua's limits. `luac -p` checks those.
//!
//! ```text
//! cargo run --release --example lua -- [--compact | --tree] FILE
//! ```

mod file;
mod formatter;
mod grammar;
mod tokens;
mod tree;

use ambigram::Options;
use grammar::lua::chunk;
use std::fs::File;
use std::io::{self, Read, Write};
use std::process::ExitCode;

const USAGE: &str = "usage: lua [--compact | --tree] FILE, where `-` is standard input";

/// The file as it is to be printed, or its syntax errors.
fn reprint(name: &str, text: &str, flag: Option<&str>) -> Result<String, String> {
    let (shebang, program) = file::split_shebang(text);
    let tree = chunk::recover(program).into_result().map_err(|errors| {
        errors.iter().map(|error| format!("{}\n", error.report(name, program))).collect::<String>()
    })?;
    match flag {
        None => formatter::format(text, &Options::new().width(100))
            .map_err(|error| format!("error: {name}:{error}\n")),
        Some("--tree") => Ok(format!("{tree:#?}\n")),
        Some(_) => {
            let text = chunk::generate_with(&tree, &Options::new().compact())
                .map_err(|error| format!("error: {error}\n"))?;
            Ok(if shebang.is_empty() { text } else { format!("{}\n{text}", shebang.trim_end()) })
        }
    }
}

fn read(name: &str) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    match name {
        "-" => io::stdin().read_to_end(&mut bytes)?,
        _ => File::open(name)?.read_to_end(&mut bytes)?,
    };
    if matches!(bytes[..], [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..]) {
        return Err(io::Error::other("it is in UTF-16, which Lua does not read"));
    }
    Ok(bytes)
}

fn main() -> ExitCode {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    let (flag, name) = match &arguments[..] {
        [name] if !name.starts_with("--") => (None, name),
        [flag, name] if flag == "--compact" || flag == "--tree" => (Some(flag.as_str()), name),
        _ => {
            eprintln!("{USAGE}");
            return ExitCode::from(2);
        }
    };
    let bytes = read(name).map_err(|error| format!("error: cannot read {name}: {error}\n"));
    let printed = bytes.and_then(|bytes| {
        let text = reprint(name, &file::decode(&bytes), flag)?;
        let mark = if flag.is_none() { file::byte_order_mark(&bytes) } else { &[] };
        match io::stdout().write_all(&[mark, &file::encode(&text)].concat()) {
            Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
                Err(format!("error: {error}\n"))
            }
            _ => Ok(()),
        }
    });
    printed.map_or_else(
        |message| {
            eprint!("{message}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}
