//! Times parsing and generating JSON.

use std::hint::black_box;
use std::process::ExitCode;

use ambigram_benches::corpus;
use ambigram_benches::json::{FILES, GENERATORS, PARSERS, agreed_text, agreed_value};
use ambigram_benches::table::{Table, milliseconds, ratio, throughput};
use ambigram_benches::timing::{Job, race};
use json_value::Value;

const ROUNDS: usize = 51;

fn main() -> ExitCode {
    ambigram_benches::run(|| {
        for file in FILES {
            let text = corpus::json(file)?;
            let value = agreed_value(&text)?;
            let printed = agreed_text(&value)?;
            println!("{}", parsing(file, &text));
            println!("{}", generating(file, &value, printed.len()));
        }
        Ok(())
    })
}

fn parsing(file: &str, text: &str) -> Table {
    let jobs = PARSERS.iter().map(|parser| Job::new(|| (parser.parse)(black_box(text))));
    // This builds a different value, so it is shown for scale and is not a peer.
    let reference = Job::new(|| serde_json::from_str::<serde_json::Value>(black_box(text)));
    let times = race(ROUNDS, jobs.chain([reference]));

    let mut table = Table::new(
        format!("Parsing {file}"),
        &["Parser", "ms", "MB/s", "Speed over lalrpop", "Speed over the fastest other peer"],
    );
    let names = PARSERS.iter().map(|parser| parser.name).chain(["serde_json, to its own `Value`"]);
    for (name, &time) in names.zip(&times) {
        let fastest_other = PARSERS
            .iter()
            .zip(&times)
            .filter(|(other, _)| other.is_peer() && other.name != name)
            .map(|(_, &time)| time)
            .fold(f64::INFINITY, f64::min);
        let figures = [
            milliseconds(time),
            throughput(text.len(), time),
            ratio(times[0], time),
            ratio(fastest_other, time),
        ];
        table.row(name, figures);
    }
    table
}

fn generating(file: &str, value: &Value<'_>, bytes: usize) -> Table {
    let jobs =
        GENERATORS.iter().map(|generator| Job::new(|| (generator.generate)(black_box(value))));
    let times = race(ROUNDS, jobs);

    let mut table = Table::new(
        format!("Generating {file}"),
        &["Generator", "ms", "MB/s", "Speed over serde_json"],
    );
    for (generator, &time) in GENERATORS.iter().zip(&times) {
        let figures = [milliseconds(time), throughput(bytes, time), ratio(times[0], time)];
        table.row(generator.name, figures);
    }
    table
}
