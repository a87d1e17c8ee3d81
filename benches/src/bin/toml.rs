//! Times the `toml` example against the crate of that name, on the manifests of the crates that
//! Cargo has downloaded and on a large lock file. `memory` measures the example's heap.
//!
//! The crate's quickest form is `DeTable` with `fast_hash`. Like our table it borrows from the text
//! and refuses duplicates, but it keeps spans, and leaves numbers as text.

use std::hint::black_box;
use std::process::ExitCode;

use ambigram_benches::table::{Table, milliseconds, ratio, throughput};
use ambigram_benches::timing::{Job, race};
use ambigram_benches::toml::{COPIES, lock_file, manifests, parse, parse_document};
use toml::de::DeTable;

const ROUNDS: usize = 31;

/// A job that keeps the result for each text, so that dropping them is not timed.
fn over<'a, T>(texts: &'a [String], parse: impl Fn(&'a str) -> T + 'a) -> Job<'a> {
    Job::new(move || texts.iter().map(|text| parse(black_box(text))).collect::<Vec<_>>())
}

fn comparison(title: &str, texts: &[String]) -> Result<Table, String> {
    if texts.is_empty() {
        return Err(format!("{title}: there is no file"));
    }
    if texts.iter().any(|text| parse(text).is_none() || DeTable::parse(text).is_err()) {
        return Err(format!("{title}: a parser refuses a file"));
    }
    let (names, jobs): (Vec<_>, Vec<_>) = [
        ("toml, to `DeTable`", over(texts, DeTable::parse)),
        ("toml, to `Table`", over(texts, str::parse::<toml::Table>)),
        ("Ambigram, to the nested table", over(texts, parse)),
        ("Ambigram, to checked lines", over(texts, parse_document)),
    ]
    .into_iter()
    .unzip();
    let times = race(ROUNDS, jobs);
    let bytes = texts.iter().map(String::len).sum();
    let header = ["Job", "ms", "MB/s", "Speed over `DeTable`"];
    let mut table = Table::new(format!("{title}, of {bytes} bytes"), &header);
    for (name, &time) in names.iter().zip(&times) {
        table.row(name, [milliseconds(time), throughput(bytes, time), ratio(times[0], time)]);
    }
    Ok(table)
}

fn growth() -> Table {
    let texts = COPIES.map(lock_file);
    let times = race(ROUNDS, texts.iter().map(|text| Job::new(move || parse(black_box(text)))));
    let header = ["Input", "ms", "ms, ten times as long", "Time"];
    let mut table = Table::new("Input ten times as long", &header);
    let figures = [milliseconds(times[0]), milliseconds(times[1]), ratio(times[1], times[0])];
    table.row("A lock file", figures);
    table
}

fn main() -> ExitCode {
    ambigram_benches::run(|| {
        let manifests = manifests("Cargo.toml")?;
        println!("{}", comparison(&format!("{} manifests", manifests.len()), &manifests)?);
        println!("{}", comparison("A lock file", &[lock_file(COPIES[0])])?);
        println!("{}", growth());
        Ok(())
    })
}
