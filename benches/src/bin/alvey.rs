//! Times the chart for features on the Alvey grammar, and beside NLTK on a sample of its sentences.
//!
//! NLTK takes seconds a sentence, so it runs once. It is left out with `--alone`, or if `python3`
//! cannot import it.

use ambigram_interpreter::Tables;
use std::hint::black_box;
use std::path::Path;
use std::process::{Command, ExitCode};

use ambigram::{Count, Options};
use ambigram_benches::corpus::{self, Sentence};
use ambigram_benches::table::{Table, milliseconds, ratio};
use ambigram_benches::timing::{Job, race};
use ambigram_compiler::{Compilation, Compiled, Settings};
use ambigram_engines::unify::{Grammar, Verbatim};

/// The set starts with this many shorter sentences.
const SHORTER: usize = 129;
/// The sample, by number from 1: the middle of each fifth of the shorter sentences.
const SAMPLE: [usize; 5] = [13, 39, 65, 91, 117];
/// The sentences for which NLTK too finds another count than the published one, and that count.
const CORRECTED: [(usize, u128); 3] = [(213, 375), (225, 360), (229, 62)];
const PARSE_ROUNDS: usize = 21;
const PREPARE_ROUNDS: usize = 5;

fn main() -> ExitCode {
    ambigram_benches::run(|| {
        let is_alone = match &std::env::args().skip(1).collect::<Vec<_>>()[..] {
            [] => false,
            [only] if only == "--alone" => true,
            _ => return Err("the only option is `--alone`".into()),
        };
        let path = corpus::path("nltk/alvey.fcfg")?;
        let source = ambigram_compiler::load(&path)
            .map_err(|error| format!("cannot read {}: {error}", path.display()))?;
        let mut sentences = corpus::sentences("alvey")?;
        for (number, trees) in CORRECTED {
            sentences.get_mut(number - 1).ok_or("some sentences are missing")?.trees = trees;
        }
        let compiled = compile(&source)?;
        let tables = Tables::new(&compiled);
        let grammar = tables.features(&Verbatim).ok_or("the grammar has no features")?;
        let all: Vec<_> = sentences.iter().collect();
        all.iter()
            .try_for_each(|sentence| check("Ambigram", sentence, count(&grammar, sentence)))?;

        let sample = SAMPLE.map(|number| all[number - 1]);
        let sets = [&all[..], &all[..SHORTER], &sample];
        let parsing = race(PARSE_ROUNDS, sets.map(|set| parse(&grammar, set)));
        let preparing = race(PREPARE_ROUNDS, [Job::cold(|| compile(&source))]);
        let mut table = Table::new("alvey.fcfg", &["Ambigram", "ms"]);
        table.row("preparing the grammar", [milliseconds(preparing[0])]);
        table.row(&format!("all {} forests", all.len()), [milliseconds(parsing[0])]);
        table.row(&format!("the first {SHORTER} forests"), [milliseconds(parsing[1])]);
        println!("{table}");

        let peer = if is_alone { None } else { nltk(&path, &sample)? };
        if let Some(peer) = peer {
            let title = format!("alvey.fcfg, sentences {SAMPLE:?}");
            let mut table = Table::new(title, &["Parser", "All charts, ms", "Speed over NLTK"]);
            for (name, seconds) in [("NLTK FeatureChartParser", peer), ("Ambigram", parsing[2])] {
                table.row(name, [milliseconds(seconds), ratio(peer, seconds)]);
            }
            println!("{table}");
        }
        Ok(())
    })
}

fn compile(source: &str) -> Result<Compiled, String> {
    let (name, base) = (Path::new("alvey.fcfg"), Path::new("."));
    let compilation = Compilation::of_file(name, source.into(), base, &Settings::default());
    compilation.compiled.ok_or("Ambigram refuses the grammar".into())
}

fn count(grammar: &Grammar<'_>, sentence: &Sentence) -> u128 {
    match grammar.parser().forest(0, &sentence.text, &Options::new()).map(|forest| forest.count()) {
        Ok(Count::Exact(count)) => count,
        _ => 0,
    }
}

fn check(parser: &str, Sentence { text, trees }: &Sentence, found: u128) -> Result<(), String> {
    if found != *trees {
        return Err(format!("{parser} finds {found} trees for `{text}`, not {trees}"));
    }
    Ok(())
}

/// Builds and drops the forest of every sentence, from its text.
fn parse<'a>(grammar: &'a Grammar<'a>, sentences: &'a [&Sentence]) -> Job<'a> {
    Job::new(move || {
        for sentence in sentences {
            drop(black_box(grammar.parser().forest(0, &sentence.text, &Options::new())));
        }
    })
}

/// The seconds that NLTK takes for the charts of `sentences`, if it is installed.
fn nltk(grammar: &Path, sentences: &[&Sentence]) -> Result<Option<f64>, String> {
    let import = Command::new("python3").args(["-c", "import nltk"]).output();
    if !import.is_ok_and(|output| output.status.success()) {
        eprintln!("note: NLTK is left out; `pip install nltk` adds it");
        return Ok(None);
    }
    let output = Command::new("python3")
        .args(["-c", include_str!("../../general/nltk_features.py")])
        .arg(grammar)
        .args(sentences.iter().map(|sentence| &sentence.text))
        .output()
        .map_err(|error| format!("cannot run python3: {error}"))?;
    let report = String::from_utf8_lossy(&output.stdout);
    let mut rows = report.lines().filter_map(|line| {
        let (seconds, trees) = line.split_once(' ')?;
        Some((seconds.parse::<f64>().ok()?, trees.parse().ok()?))
    });
    let failure = || format!("NLTK failed: {}", String::from_utf8_lossy(&output.stderr).trim());
    let seconds = |sentence: &&Sentence| {
        let (seconds, trees) = rows.next().ok_or_else(failure)?;
        check("NLTK", sentence, trees).map(|()| seconds)
    };
    sentences.iter().map(seconds).sum::<Result<_, _>>().map(Some)
}
