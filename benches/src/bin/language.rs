//! Times sampling, listing and completion: those named as arguments, or else all.

use ambigram_interpreter::with_start;
use std::hint::black_box;
use std::io::Write;
use std::path::Path;
use std::process::{Command, ExitCode, Stdio};
use std::{env, fs};

use ambigram::{Options, Sentences};
use ambigram_benches::corpus;
use ambigram_benches::table::{Table, milliseconds, ratio, throughput};
use ambigram_benches::timing::{Job, race};
use ambigram_compiler::{Compilation, Settings};
use ambigram_interpreter::Start;
use json_value::{number, string, value};

mod grammars {
    ambigram::grammar! { pub mod plain; include "general/plain.cfg"; }
    ambigram::grammar! { pub mod json; include "../examples/json/grammar.rs"; }
}
use grammars::{json, plain};

const ROUNDS: usize = 15;

type Benchmark = fn() -> Result<Table, String>;

/// ATIS is first, since its memory is read as the peak of the process.
const BENCHMARKS: [(&str, Benchmark); 4] =
    [("atis", atis), ("sample", sample), ("listing", listing), ("complete", complete)];

fn main() -> ExitCode {
    ambigram_benches::run(|| {
        let names: Vec<_> = env::args().skip(1).collect();
        if let Some(name) = names.iter().find(|name| BENCHMARKS.iter().all(|own| own.0 != *name)) {
            return Err(format!("`{name}` is none of atis, sample, listing and complete"));
        }
        for (name, benchmark) in BENCHMARKS {
            if names.is_empty() || names.iter().any(|wanted| wanted == name) {
                println!("{}", benchmark()?);
            }
        }
        Ok(())
    })
}

fn with_grammar(
    name: &str,
    work: impl FnOnce(Start<'_>) -> Result<Table, String>,
) -> Result<Table, String> {
    let (path, text) = (Path::new("grammar.cfg"), corpus::grammar(name)?);
    let compilation = Compilation::of_file(path, text, Path::new("."), &Settings::default());
    with_start(&compilation, work).ok_or("Ambigram refuses the grammar")?
}

/// The most memory that the process has had, in megabytes, where Linux tells it.
fn peak_memory() -> Option<String> {
    let status = fs::read_to_string("/proc/self/status").ok()?;
    let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?;
    let kilobytes: f64 = line.split_whitespace().next()?.parse().ok()?;
    Some(format!("{:.0}", kilobytes * 1024.0 / 1e6))
}

fn atis() -> Result<Table, String> {
    with_grammar("atis", |start| {
        let header = ["Sentences", "Time, ms", "Peak of the process, MB"];
        let mut table = Table::new("The first sentences of atis.cfg", &header);
        let first = |count| Sentences::new(start.language, &Options::new()).take(count);
        for text in first(1000) {
            let text = text.map_err(|error| error.to_string())?;
            start
                .parser
                .forest(0, &text, &Options::new())
                .map_err(|error| format!("{text}: {error}"))?;
        }
        for count in [1000, 1_000_000] {
            if first(count).flatten().count() != count {
                return Err(format!("ATIS has fewer than {count} sentences"));
            }
            let seconds = race(5, [Job::cold(|| first(count).map(black_box).count())])[0];
            let figures = [milliseconds(seconds), peak_memory().unwrap_or("unknown".into())];
            table.row(&count.to_string(), figures);
        }
        Ok(table)
    })
}

fn sample() -> Result<Table, String> {
    let header = ["Tokens a text", "MB/s", "Texts", "Refused by serde_json"];
    let mut table = Table::new("Sampled JSON", &header);
    for (size, count) in [(None, 100_000), (Some(100), 10_000), (Some(10_000), 100)] {
        let samples = move || {
            let samples = json::text::sample(1);
            (if let Some(size) = size { samples.size(size) } else { samples }).take(count)
        };
        let (mut bytes, mut refused) = (0, 0);
        for text in samples() {
            let text = text.map_err(|error| error.to_string())?;
            json::text::parse(&text).map_err(|error| format!("{text}: {error}"))?;
            match serde_json::from_str::<serde_json::Value>(&text) {
                Ok(_) => {}
                Err(error) if error.to_string().starts_with("number out of range") => refused += 1,
                Err(error) => return Err(format!("serde_json refuses {text}: {error}")),
            }
            bytes += text.len();
        }
        let seconds = race(ROUNDS, [Job::new(|| samples().map(black_box).count())])[0];
        let name = size.map_or("by the rules alone".into(), |size| size.to_string());
        table.row(&name, [throughput(bytes, seconds), count.to_string(), refused.to_string()]);
    }
    Ok(table)
}

/// How many sentences NLTK lists, and in how many seconds.
fn nltk_listing() -> Option<(usize, f64)> {
    let mut python = Command::new("python3");
    python.args(["-c", include_str!("../../general/nltk_generate.py")]);
    let mut child = python.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().ok()?;
    child.stdin.take()?.write_all(include_bytes!("../../general/plain.cfg")).ok()?;
    let output = String::from_utf8(child.wait_with_output().ok()?.stdout).ok()?;
    let (count, seconds) = output.trim().split_once(' ')?;
    Some((count.parse().ok()?, seconds.parse().ok()?))
}

fn listing() -> Result<Table, String> {
    let (count, theirs) = nltk_listing().ok_or("cannot run NLTK with `python3`")?;
    let list = || plain::s::sentences().flatten().map(black_box).count();
    if list() != count {
        return Err(format!("NLTK lists {count} sentences, and Ambigram {}", list()));
    }
    let ours = race(ROUNDS, [Job::new(list)])[0];
    let title = format!("All {count} sentences of plain.cfg");
    let mut table = Table::new(title, &["Program", "Time, ms", "Speed over NLTK"]);
    for (name, seconds) in [("nltk.parse.generate", theirs), ("Ambigram", ours)] {
        table.row(name, [milliseconds(seconds), ratio(theirs, seconds)]);
    }
    Ok(table)
}

fn complete() -> Result<Table, String> {
    let mut sentences = corpus::sentences("commandtalk")?;
    sentences.retain(|sentence| sentence.trees > 0);
    let texts: Vec<_> = sentences.iter().map(|sentence| sentence.text.as_str()).collect();
    with_grammar("commandtalk", |start| {
        let options = Options::new();
        let complete = |prefix: &str| {
            start
                .completer(&options)
                .complete(prefix)
                .map(|next| next.tokens().map(black_box).count())
        };
        let last_word = |text: &str| text.rfind(' ').map_or(0, |space| space + 1);
        let prefixes: [(&str, Vec<_>); 3] = [
            ("complete, after the last word", texts.clone()),
            (
                "complete, before the last word",
                texts.iter().map(|text| &text[..last_word(text)]).collect(),
            ),
            (
                "complete, inside the last word",
                texts.iter().map(|text| &text[..=last_word(text)]).collect(),
            ),
        ];
        for prefix in prefixes.iter().flat_map(|set| &set.1) {
            complete(prefix).map_err(|error| format!("{prefix}: {error}"))?;
        }
        let parse = Job::new(|| {
            texts.iter().for_each(|text| drop(black_box(start.parser.forest(0, text, &options))));
        });
        let completions = prefixes.iter().map(|(_, prefixes)| {
            Job::new(move || prefixes.iter().for_each(|prefix| drop(black_box(complete(prefix)))))
        });
        let seconds = race(51, [parse].into_iter().chain(completions));
        let title = format!("commandtalk.cfg, {} sentences", texts.len());
        let mut table = Table::new(title, &["Job", "All, ms", "Time over parsing"]);
        for (name, &own) in
            ["parse"].into_iter().chain(prefixes.iter().map(|set| set.0)).zip(&seconds)
        {
            table.row(name, [milliseconds(own), ratio(own, seconds[0])]);
        }
        Ok(table)
    })
}
