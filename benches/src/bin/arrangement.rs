//! Times free daughters beside a fixed rule, unspaced text beside spaced, and lattices beside
//! their best paths.

use std::path::Path;
use std::process::ExitCode;

use ambigram::Lattice;
use ambigram_benches::corpus;
use ambigram_benches::table::{Table, milliseconds, ratio};
use ambigram_benches::timing::{Job, race};
use ambigram_compiler::{Compilation, Settings};
use ambigram_interpreter::{Interpreter, Limits};

const ROUNDS: usize = 11;

/// How often a short text is parsed in one job.
const TIMES: usize = 1000;

fn compile(name: &str, source: &str) -> Compilation {
    Compilation::of_file(Path::new(name), source.into(), Path::new("."), &Settings::default())
}

fn interpreter(compilation: &Compilation) -> Result<Interpreter<'_>, String> {
    Interpreter::new(compilation, Limits::default()).ok_or("a grammar has errors".into())
}

fn compare(table: &mut Table, name: &str, jobs: [Job<'_>; 2]) {
    let times = race(ROUNDS, jobs);
    table.row(name, [milliseconds(times[0]), milliseconds(times[1]), ratio(times[0], times[1])]);
}

/// Compares two grammars, each on a text of its own.
fn compare_parsing(
    table: &mut Table,
    name: &str,
    times: usize,
    cases: [(&str, &str); 2],
) -> Result<(), String> {
    let compilations = cases.map(|(source, _)| compile("bench.gram", source));
    let interpreters = [interpreter(&compilations[0])?, interpreter(&compilations[1])?];
    for (interpreter, (_, text)) in interpreters.iter().zip(cases) {
        interpreter.parse(text).map_err(|error| error.message)?;
    }
    let job = |side: usize| {
        let (interpreter, text) = (&interpreters[side], cases[side].1);
        Job::new(move || (0..times).filter(|_| interpreter.parse(text).is_ok()).count())
    };
    compare(table, name, [job(0), job(1)]);
    Ok(())
}

fn free_order() -> Result<(), String> {
    let mut table = Table::new("Twelve free daughters", &["Job", "Free, ms", "Fixed, ms", "Ratio"]);
    let words: Vec<_> = (0..12).map(|index| format!("w{index}")).collect();
    let backwards = words.iter().rev().cloned().collect::<Vec<_>>().join(" ");
    for (name, header, repeat) in [
        ("required", "ambiguous chart;", ""),
        ("optional", "ambiguous chart;", "?"),
        ("optional, with features", "feature f: A;", "?"),
    ] {
        let daughters: String = words.iter().map(|word| format!(" {word:?}{repeat}")).collect();
        let [free, fixed] =
            ["#[free]", ""].map(|mark| format!("{header} pub s = {mark}{daughters};"));
        let jobs = [&free, &fixed].map(|source| Job::cold(|| compile("bench.gram", source)));
        compare(&mut table, &format!("{name}: compiling"), jobs);
        let cases = [(&free[..], &backwards[..]), (&fixed, &words.join(" "))];
        compare_parsing(&mut table, &format!("{name}: {TIMES} parses"), TIMES, cases)?;
    }
    println!("{table}");
    Ok(())
}

/// A lexicon of 2,000 nouns of two or three syllables, in sentences of nouns and particles.
fn unspaced(table: &mut Table) -> Result<(), String> {
    let syllable = |number: usize| char::from_u32(0x3042 + (number % 60) as u32).unwrap_or('あ');
    let noun = |index: usize| -> String {
        [index, index / 60, index * 7].into_iter().take(2 + index % 2).map(syllable).collect()
    };
    let nouns: Vec<_> = (0..2000).map(|index| format!("{:?}", noun(index))).collect();
    let rules = format!(
        r#"ambiguous chart; pub text = (noun+ ("が" | "を") noun "。")+; noun = {};"#,
        nouns.join(" | ")
    );
    let sentence = |at: usize| format!("{} が {} 。 ", noun(at * 31 % 2000), noun(at * 17 % 2000));
    let spaced: String = (0..2500).map(sentence).collect();
    let cases =
        [(&format!("unspaced; {rules}")[..], &spaced.replace(' ', "")[..]), (&rules, &spaced)];
    compare_parsing(table, "10,000 words unspaced, and spaced", 1, cases)
}

/// Each word of each ATIS sentence has four rivals from the other sentences.
fn lattices(table: &mut Table) -> Result<(), String> {
    let compilation = compile("atis.cfg", &corpus::grammar("atis")?);
    let (interpreter, mut sentences) = (interpreter(&compilation)?, corpus::sentences("atis")?);
    sentences.retain(|sentence| sentence.trees > 0);
    let known: Vec<_> = sentences.iter().flat_map(|own| own.text.split_whitespace()).collect();
    let mut rivals = known.iter().cycle().step_by(101);
    let mut heard = Vec::new();
    for sentence in &sentences {
        let mut words = Vec::new();
        for (at, word) in sentence.text.split_whitespace().enumerate() {
            words.push((at, at + 1, word, 0.6));
            words.extend(rivals.by_ref().take(4).map(|&rival| (at, at + 1, rival, 0.1)));
        }
        heard.push(Lattice::new(words).map_err(|error| error.to_string())?);
        interpreter.parse_lattice(&heard[heard.len() - 1]).map_err(|error| error.message)?;
    }
    let jobs = [
        Job::cold(|| heard.iter().filter(|own| interpreter.parse_lattice(own).is_ok()).count()),
        Job::cold(|| sentences.iter().filter(|own| interpreter.parse(&own.text).is_ok()).count()),
    ];
    compare(table, "ATIS with five words at each point, and one", jobs);
    Ok(())
}

fn main() -> ExitCode {
    ambigram_benches::run(|| {
        free_order()?;
        let mut table = Table::new("Many rows of words", &["Input", "All, ms", "One, ms", "Ratio"]);
        unspaced(&mut table)?;
        lattices(&mut table)?;
        println!("{table}");
        Ok(())
    })
}
