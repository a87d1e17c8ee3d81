//! Times the general engines on unambiguous input: beside the LR parser, and as the input grows.

use std::env;
use std::process::{Command, ExitCode};
use std::time::Instant;

use ambigram_benches::corpus;
use ambigram_benches::engines::{ENGINES, GROWING, LENGTHS};
use ambigram_benches::json::{FILES, agreed_value};
use ambigram_benches::table::{Table, milliseconds, ratio};
use ambigram_benches::timing::{Job, race};

const ROUNDS: usize = 31;

fn main() -> ExitCode {
    if let [_, name, length] = &env::args().collect::<Vec<_>>()[..] {
        let growing = GROWING.iter().find(|growing| growing.name == name).expect("a known input");
        let (input, start) = ((growing.input)(length.parse().expect("a number")), Instant::now());
        assert!((growing.parse)(&input));
        println!("{}", start.elapsed().as_secs_f64());
        return ExitCode::SUCCESS;
    }
    ambigram_benches::run(|| {
        for file in FILES {
            println!("{}", beside_lr(file, &corpus::json(file)?)?);
        }
        let mut table = Table::new(
            "Input ten times as long",
            &["Input", "ms", "ms, ten times as long", "Time"],
        );
        for growing in GROWING {
            let mut rounds = (0..ROUNDS)
                .map(|_| LENGTHS.map(|length| in_new_process(growing.name, length)))
                .collect::<Vec<_>>();
            let times = [0, 1].map(|side| {
                rounds.sort_by(|a, b| a[side].total_cmp(&b[side]));
                rounds[ROUNDS / 2][side]
            });
            table.row(
                growing.name,
                [milliseconds(times[0]), milliseconds(times[1]), ratio(times[1], times[0])],
            );
        }
        println!("{table}");
        Ok(())
    })
}

/// The seconds for one parse. In a process that has parsed before, the allocator would have kept the
/// pages of a short input and returned those of a long one, so only the long one would fault them in.
fn in_new_process(name: &str, length: usize) -> f64 {
    let this = env::current_exe().expect("this program has a path");
    let output = Command::new(this).args([name, &length.to_string()]).output().expect("it runs");
    String::from_utf8_lossy(&output.stdout).trim().parse().expect("it prints a time")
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
