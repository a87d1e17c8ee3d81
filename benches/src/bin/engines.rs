//! Times the general engines on unambiguous input: beside the LR parser, and as the input grows.

use std::process::ExitCode;

use ambigram_benches::corpus;
use ambigram_benches::engines::{ENGINES, GROWING, LENGTHS};
use ambigram_benches::json::{FILES, agreed_value};
use ambigram_benches::table::{Table, milliseconds, ratio};
use ambigram_benches::timing::{Job, race};

const ROUNDS: usize = 31;

fn main() -> ExitCode {
    ambigram_benches::run(|| {
        for file in FILES {
            println!("{}", beside_lr(file, &corpus::json(file)?)?);
        }
        let mut table = Table::new(
            "Input ten times as long",
            &["Input", "ms", "ms, ten times as long", "Time"],
        );
        for growing in GROWING {
            let inputs = LENGTHS.map(growing.input);
            let times = race(
                ROUNDS,
                inputs.iter().map(|input| Job::new(|| assert!((growing.parse)(input)))),
            );
            table.row(
                growing.name,
                [milliseconds(times[0]), milliseconds(times[1]), ratio(times[1], times[0])],
            );
        }
        println!("{table}");
        Ok(())
    })
}

fn beside_lr(file: &str, text: &str) -> Result<Table, String> {
    let value = agreed_value(text)?;
    if let Some((name, _)) = ENGINES.iter().find(|(_, parse)| parse(text).as_ref() != Ok(&value)) {
        return Err(format!("{name} builds another value from {file}"));
    }
    let times = race(ROUNDS, ENGINES.map(|(_, parse)| Job::new(move || parse(text))));
    let mut table = Table::new(format!("Parsing {file}"), &["Declaration", "ms", "Time over LR"]);
    for ((name, _), &time) in ENGINES.iter().zip(&times) {
        table.row(name, [milliseconds(time), ratio(time, times[0])]);
    }
    Ok(table)
}
