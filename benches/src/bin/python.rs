//! Times parsing and printing the standard library of the Python that `AMBIGRAM_PYTHON` names.
//!
//! The binary `memory` has the heap that a longer input needs.

use std::hint::black_box;
use std::process::ExitCode;

use ambigram_benches::corpus;
use ambigram_benches::table::{Table, milliseconds, ratio, throughput};
use ambigram_benches::timing::{Job, race};
use rustpython_parser::ast::Suite;
use rustpython_parser::{Parse, ParseError};

const ROUNDS: usize = 15;

fn rustpython(text: &str) -> Result<Suite, ParseError> {
    Suite::parse(text, "")
}

/// A job that keeps the result for each text, so that dropping them is not timed.
fn over<'a, T>(texts: &'a [String], parse: impl Fn(&'a str) -> T + 'a) -> Job<'a> {
    Job::new(move || texts.iter().map(|text| parse(black_box(text))).collect::<Vec<_>>())
}

fn speeds(texts: &[String]) -> Result<Table, String> {
    let trees: Result<Vec<_>, _> = texts.iter().map(|text| python_ambigram::parse(text)).collect();
    let trees = trees.map_err(|error| error.to_string())?;
    texts
        .iter()
        .try_for_each(|text| rustpython(text).map(drop))
        .map_err(|error| error.to_string())?;
    let generate = || trees.iter().map(python_ambigram::generate).collect::<Vec<_>>();
    let (names, jobs): (Vec<_>, Vec<_>) = [
        ("rustpython-parser, to its own tree", over(texts, rustpython)),
        ("Ambigram", over(texts, python_ambigram::parse)),
        ("Ambigram, `generate`", Job::new(generate)),
    ]
    .into_iter()
    .unzip();
    let times = race(ROUNDS, jobs);
    let bytes = texts.iter().map(String::len).sum();
    let mut table = Table::new(
        format!("{} Python files of {bytes} bytes", texts.len()),
        &["Job", "ms", "MB/s", "Speed over rustpython-parser"],
    );
    for (name, &time) in names.iter().zip(&times) {
        table.row(name, [milliseconds(time), throughput(bytes, time), ratio(times[0], time)]);
    }
    Ok(table)
}

fn growth(texts: &[String]) -> Table {
    let short = texts.concat();
    let inputs = [short.repeat(10), short];
    let times = race(ROUNDS, inputs.iter().map(|text| Job::new(|| python_ambigram::parse(text))));
    let mut table =
        Table::new("Input ten times as long", &["Input", "ms", "ms, ten times as long", "Time"]);
    let figures = [milliseconds(times[1]), milliseconds(times[0]), ratio(times[0], times[1])];
    table.row("the files as one", figures);
    table
}

fn main() -> ExitCode {
    ambigram_benches::run(|| {
        let texts = corpus::python_library()?;
        println!("{}", speeds(&texts)?);
        println!("{}", growth(&texts));
        Ok(())
    })
}
