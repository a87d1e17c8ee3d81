//! Times `syntax` and `format` on the Lua files in the folder that `AMBIGRAM_PENLIGHT` names.
//!
//! ```text
//! cargo run --release --manifest-path benches/formatting/Cargo.toml
//! ```

// These are taken by their paths, since their package would build every other peer too.
#[allow(dead_code)]
#[path = "../../src/corpus.rs"]
mod corpus;
#[path = "../../src/table.rs"]
mod table;
#[allow(dead_code)]
#[path = "../../src/timing.rs"]
mod timing;

use std::hint::black_box;
use std::process::ExitCode;

use ambigram::{Options, ParseError};
use stylua_lib::{Config, IndentType, LuaVersion, OutputVerification};
use table::{Table, milliseconds, ratio, throughput};
use timing::{Job, race};

const ROUNDS: usize = 21;
const WIDTH: usize = 100;

/// A job that keeps the result for each text, so that dropping them is not timed.
fn over<'a, T>(texts: &'a [String], mut work: impl FnMut(&'a str) -> T + 'a) -> Job<'a> {
    Job::new(move || texts.iter().map(|text| work(black_box(text))).collect::<Vec<_>>())
}

fn format(text: &str) -> Result<String, ParseError> {
    lua_ambigram::format_with(text, &Options::new().width(WIDTH))
}

/// StyLua is not asked to read its result back, though `format` always does.
fn stylua(text: &str) -> Result<String, String> {
    let mut config = Config::new();
    config.syntax = LuaVersion::Lua54;
    config.column_width = WIDTH;
    config.indent_type = IndentType::Spaces;
    stylua_lib::format_code(text, config, None, OutputVerification::None)
        .map_err(|error| error.to_string())
}

/// The table for two `jobs` over the `texts`: that of the `peer`, and then Ambigram's.
fn comparison(function: &str, peer: &str, texts: &[String], jobs: [Job<'_>; 2]) -> Table {
    let times = race(ROUNDS, jobs);
    let bytes = texts.iter().map(String::len).sum();
    let mut table = Table::new(
        format!("`{function}` on {} Lua files of {bytes} bytes", texts.len()),
        &["Tool", "ms", "MB/s", &format!("Speed over {peer}")],
    );
    for (name, &time) in [peer, "Ambigram"].into_iter().zip(&times) {
        table.row(name, [milliseconds(time), throughput(bytes, time), ratio(times[0], time)]);
    }
    table
}

fn growth(texts: &[String]) -> Result<Table, String> {
    let inputs = [1, 10].map(|copies| corpus::lua_program(texts, copies));
    for input in &inputs {
        format(input).map_err(|error| error.to_string())?;
    }
    let mut table =
        Table::new("Input ten times as long", &["Job", "ms", "ms, ten times as long", "Time"]);
    let syntax = inputs.each_ref().map(|input| Job::new(move || lua_ambigram::syntax(input)));
    let format = inputs.each_ref().map(|input| Job::new(move || format(input)));
    for (name, jobs) in [("Lua, `syntax`", syntax), ("Lua, `format`", format)] {
        let times = race(ROUNDS, jobs);
        table
            .row(name, [milliseconds(times[0]), milliseconds(times[1]), ratio(times[1], times[0])]);
    }
    Ok(table)
}

fn run() -> Result<(), String> {
    let texts = corpus::lua()?;
    let mut parser = tree_sitter::Parser::new();
    parser.set_language(&tree_sitter_lua::LANGUAGE.into()).map_err(|error| error.to_string())?;
    for text in &texts {
        format(text).map_err(|error| error.to_string())?;
        stylua(text)?;
        if parser.parse(text, None).is_none_or(|tree| tree.root_node().has_error()) {
            eprintln!("warning: tree-sitter finds an error in a file of {} bytes", text.len());
        }
    }

    let jobs = [over(&texts, |text| parser.parse(text, None)), over(&texts, lua_ambigram::syntax)];
    println!("{}", comparison("syntax", "tree-sitter", &texts, jobs));
    let jobs = [over(&texts, stylua), over(&texts, format)];
    println!("{}", comparison("format", "StyLua", &texts, jobs));
    println!("{}", growth(&texts)?);
    Ok(())
}

fn main() -> ExitCode {
    if cfg!(debug_assertions) {
        eprintln!("warning: this is a debug build; pass `--release` for real figures");
    }
    run()
        .inspect_err(|message| eprintln!("error: {message}"))
        .map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}
