//! Times parsing and printing the Lua files in the folder that `AMBIGRAM_PENLIGHT` names.

use std::hint::black_box;
use std::process::ExitCode;

use ambigram_benches::corpus;
use ambigram_benches::table::{Table, milliseconds, ratio, throughput};
use ambigram_benches::timing::{Job, race};

const ROUNDS: usize = 51;

/// A job that keeps the result for each text, so that dropping them is not timed.
fn over<'a, T>(texts: &'a [String], parse: impl Fn(&'a str) -> T + 'a) -> Job<'a> {
    Job::new(move || texts.iter().map(|text| parse(black_box(text))).collect::<Vec<_>>())
}

fn main() -> ExitCode {
    ambigram_benches::run(|| {
        let texts = corpus::lua()?;
        let mut trees = Vec::new();
        let full_moon = |text| full_moon::parse_fallible(text, full_moon::LuaVersion::lua54());
        for text in &texts {
            let tree = lua_ambigram::parse(text).map_err(|error| error.to_string())?;
            if lua_lalrpop::parse(text).ok().as_ref() != Some(&tree)
                || !full_moon(text).errors().is_empty()
            {
                return Err("the parsers disagree".into());
            }
            trees.push(tree);
        }
        let (names, jobs): (Vec<_>, Vec<_>) = [
            ("lalrpop with logos", over(&texts, lua_lalrpop::parse)),
            ("full_moon, to its own tree", over(&texts, full_moon)),
            ("Ambigram", over(&texts, lua_ambigram::parse)),
            ("Ambigram, `recover`", over(&texts, lua_ambigram::recover)),
            (
                "Ambigram, `generate`",
                Job::new(|| trees.iter().map(lua_ambigram::generate).collect::<Vec<_>>()),
            ),
        ]
        .into_iter()
        .unzip();
        let (times, bytes) = (race(ROUNDS, jobs), texts.iter().map(String::len).sum());
        let mut table = Table::new(
            format!("{} Lua files of {bytes} bytes", texts.len()),
            &["Job", "ms", "MB/s", "Speed over lalrpop", "Speed over full_moon"],
        );
        for (name, &time) in names.iter().zip(&times) {
            table.row(
                name,
                [
                    milliseconds(time),
                    throughput(bytes, time),
                    ratio(times[0], time),
                    ratio(times[1], time),
                ],
            );
        }
        println!("{table}");
        Ok(())
    })
}
