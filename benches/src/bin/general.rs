//! Times general parsers on large ambiguous grammars: those named as arguments, or else both.

use std::env;
use std::hint::black_box;
use std::path::Path;
use std::process::ExitCode;

use ambigram::{Count, Options};
use ambigram_benches::corpus::{self, Sentence};
use ambigram_benches::table::{Table, milliseconds, ratio};
use ambigram_benches::timing::{Job, race};
use ambigram_compiler::{Compilation, Compiled, Settings};
use ambigram_interpreter::Tables;

const GRAMMARS: [&str; 2] = ["atis", "commandtalk"];
const PARSE_ROUNDS: usize = 51;
/// Few, because gearley takes seconds for each.
const PREPARE_ROUNDS: usize = 3;

/// One parser, set up for one grammar.
struct Contestant<'a> {
    name: &'static str,
    prepare: Job<'a>,
    /// Builds and drops the forest of every sentence, from its text.
    parse: Job<'a>,
}

fn main() -> ExitCode {
    ambigram_benches::run(|| {
        let mut names: Vec<_> = env::args().skip(1).collect();
        if names.is_empty() {
            names.extend(GRAMMARS.map(String::from));
        }
        for name in names {
            let source = corpus::grammar(&name)?;
            let sentences = corpus::sentences(&name)?;
            let compiled = compile(&source)?;
            let tables = Tables::new(&compiled);
            // The first is the yardstick.
            let contestants =
                vec![gearley(&source, &sentences)?, ambigram(&source, &tables, &sentences)?];
            let title = format!("{name}.cfg, {} sentences", sentences.len());
            println!("{}", compare(title, contestants));
        }
        Ok(())
    })
}

fn gearley<'a>(source: &'a str, sentences: &'a [Sentence]) -> Result<Contestant<'a>, String> {
    let name = "gearley";
    let rules = general_gearley::Rules::read(source)?;
    let prepared = general_gearley::prepare(&rules);
    check_counts(name, sentences, |text| prepared.count(text))?;
    Ok(Contestant {
        name,
        prepare: Job::cold(move || general_gearley::prepare(&rules)),
        parse: Job::new(move || {
            for sentence in sentences {
                black_box(prepared.forest(&sentence.text));
            }
        }),
    })
}

/// All that the command does between reading the file's text and its first sentence.
fn compile(source: &str) -> Result<Compiled, String> {
    let compilation = Compilation::of_file(
        Path::new("grammar.cfg"),
        source.into(),
        Path::new("."),
        &Settings::default(),
    );
    compilation.compiled.ok_or("Ambigram refuses the grammar".into())
}

fn ambigram<'a>(
    source: &'a str,
    tables: &'a Tables<'a>,
    sentences: &'a [Sentence],
) -> Result<Contestant<'a>, String> {
    let name = "Ambigram";
    let forest = |text| tables.parser().forest(0, text, &Options::new());
    check_counts(name, sentences, |text| match forest(text).map(|forest| forest.count()) {
        Ok(Count::Exact(count)) => count,
        _ => 0,
    })?;
    Ok(Contestant {
        name,
        prepare: Job::cold(move || compile(source)),
        parse: Job::new(move || {
            for sentence in sentences {
                drop(black_box(forest(&sentence.text)));
            }
        }),
    })
}

fn check_counts<'a>(
    name: &str,
    sentences: &'a [Sentence],
    mut count: impl FnMut(&'a str) -> u128,
) -> Result<(), String> {
    for Sentence { text, trees } in sentences {
        let found = count(text);
        if found != *trees {
            return Err(format!("{name} finds {found} trees for `{text}`, not {trees}"));
        }
    }
    Ok(())
}

fn compare(title: String, contestants: Vec<Contestant<'_>>) -> Table {
    let (names, (prepare, parse)): (Vec<_>, (Vec<_>, Vec<_>)) = contestants
        .into_iter()
        .map(|contestant| (contestant.name, (contestant.prepare, contestant.parse)))
        .unzip();
    let parse = race(PARSE_ROUNDS, parse);
    let prepare = race(PREPARE_ROUNDS, prepare);

    let mut table = Table::new(
        title,
        &["Parser", "All forests, ms", "Speed over gearley", "Preparing, ms", "Speed over gearley"],
    );
    for (index, name) in names.into_iter().enumerate() {
        let figures = [
            milliseconds(parse[index]),
            ratio(parse[0], parse[index]),
            milliseconds(prepare[index]),
            ratio(prepare[0], prepare[index]),
        ];
        table.row(name, figures);
    }
    table
}
