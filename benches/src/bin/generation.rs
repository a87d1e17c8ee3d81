//! Times grammars with features: head-driven generation, and parsing with gaps.

#[path = "../../../examples/english/grammar.rs"]
mod grammar;
#[path = "../../../examples/english/meaning.rs"]
mod meaning;

use std::fmt::Write;
use std::path::Path;
use std::process::ExitCode;

use ambigram::{Options, Prediction, Term};
use ambigram_benches::table::{Table, ratio};
use ambigram_benches::timing::{Job, race};
use ambigram_compiler::{Compilation, Settings};
use ambigram_interpreter::{Interpreter, Limits, Wanted};
use grammar::english::sentence;

const ROUNDS: usize = 201;

const DUTCH: &str = include_str!("../../../examples/grammars/dutch.gram");

ambigram::grammar! {
    mod dutch;
    include "../examples/grammars/dutch.gram";
}

/// The meanings of appendix A of van Noord's "An Overview of Head-Driven Bottom-Up Generation",
/// each with how many sentences it has.
const MEANINGS: [(&str, usize); 5] = [
    ("Perf(Try(Jane, Kiss(Jane, Tarzan)))", 4),
    ("Perf(See(Pl(Man), Help(Tarzan, Kiss(Sg(Woman), Jane))))", 8),
    ("Fut(Perf(Try(Tarzan, Catch(Tarzan, Jane))))", 4),
    ("Perf(Say(Pl(Man), See(Jane, InTrouble(Pl(Woman)))))", 8),
    ("Force(Pl(Man), Jane, See(Jane, Help(Tarzan, Kiss(Pl(Woman), Mary))))", 16),
];

const SENTENCES: [&str; 4] = [
    "American flies to Denver from Boston",
    "What cities does American fly to from Boston",
    "United says American expects the pilots to call off the flights",
    "What flights does the airline that serves Boston say United expects the pilots to call off",
];

fn main() -> ExitCode {
    ambigram_benches::run(|| {
        let meanings = MEANINGS.iter().map(|(meaning, _)| meaning.parse::<Term>());
        let meanings: Vec<_> = meanings.collect::<Result<_, _>>().map_err(|e| e.to_string())?;
        println!("{}", all_sentences(&meanings)?);
        println!("{}", larger_lexicons(&meanings)?);
        println!("{}", prediction()?);
        Ok(())
    })
}

fn microseconds(seconds: f64) -> String {
    format!("{:.1}", seconds * 1e6)
}

fn all_sentences(meanings: &[Term]) -> Result<Table, String> {
    let say = |meaning| dutch::main::generate_all(meaning).collect::<Result<Vec<_>, _>>();
    let mut table =
        Table::new("Generating Dutch", &["Meaning", "Sentences", "µs, first", "µs, all"]);
    let mut totals = [0.0; 2];
    for (meaning, (name, count)) in meanings.iter().zip(MEANINGS) {
        let found = say(meaning).map_err(|error| error.to_string())?.len();
        if found != count {
            return Err(format!("{name} has {found} sentences instead of {count}"));
        }
        let jobs = [Job::new(|| dutch::main::generate(meaning)), Job::new(|| say(meaning))];
        let times = race(ROUNDS, jobs);
        totals = [totals[0] + times[0], totals[1] + times[1]];
        let times = times.into_iter().map(microseconds);
        table.row(&format!("`{name}`"), [count.to_string()].into_iter().chain(times));
    }
    let count: usize = MEANINGS.iter().map(|(_, count)| count).sum();
    table.row("All five", [count.to_string()].into_iter().chain(totals.map(microseconds)));
    Ok(table)
}

/// The Dutch grammar with `scale` times as many names, nouns and verbs. The new nouns share `Sg`
/// and `Pl` with the old, so an index on the outermost constructor alone does not tell them apart.
fn enlarged(scale: usize) -> String {
    const NAMES: usize = 4;
    const NOUNS: usize = 3;
    const VERBS: usize = 12;
    let mut source = DUTCH.to_owned();
    let mut add = |rule: String| writeln!(source, "{rule}").expect("a string takes any text");
    for n in NAMES..NAMES * scale {
        add(format!("np[num: Sg] = \"naam{n}\" <=> Name{n};"));
    }
    for n in NOUNS..NOUNS * scale {
        add(format!("noun[num: Sg] = \"ding{n}\" <=> Sg(Thing{n});"));
        add(format!("noun[num: Pl] = \"ding{n}en\" <=> Pl(Thing{n});"));
    }
    for n in VERBS..VERBS * scale {
        add(format!(
            "verb[form: f, num: n, subj: a, comps: [b:np[], ..r], rest: r, governs: Nothing]
                = werk{n}[form: f, num: n] <=> Act{n}(a, b);
            werk{n}[form: Fin, num: Sg] = \"werk{n}t\";
            werk{n}[form: Fin, num: Pl] = \"werk{n}en\";
            werk{n}[form: Inf] = \"werk{n}en\";
            werk{n}[form: Part] = \"gewerk{n}t\";"
        ));
    }
    source
}

fn larger_lexicons(meanings: &[Term]) -> Result<Table, String> {
    const SCALES: [usize; 3] = [1, 10, 100];
    let compilations = SCALES.map(|scale| compile(enlarged(scale)));
    let interpreters: Vec<_> = compilations.iter().map(interpreter).collect::<Result<_, _>>()?;
    let say = |interpreter: &Interpreter<'_>| {
        let texts = meanings.iter().map(|meaning| {
            interpreter.generate(meaning, Wanted::All, |texts| texts.collect::<Result<Vec<_>, _>>())
        });
        texts.collect::<Result<Vec<_>, _>>().map_err(|error| error.to_string())
    };
    for interpreter in &interpreters[1..] {
        if say(interpreter)? != say(&interpreters[0])? {
            return Err("a larger lexicon changes the sentences".into());
        }
    }
    let times = race(ROUNDS, interpreters.iter().map(|one| Job::new(move || say(one))));
    let mut table = Table::new(
        "All sentences of the five meanings, as the lexicon grows",
        &["Lexicon", "Rules", "µs", "Time"],
    );
    for ((scale, compilation), &time) in SCALES.iter().zip(&compilations).zip(&times) {
        let rules = compilation.checked.rules.len().to_string();
        table.row(&format!("{scale}×"), [rules, microseconds(time), ratio(time, times[0])]);
    }
    Ok(table)
}

fn prediction() -> Result<Table, String> {
    const MODES: [(&str, Prediction); 3] = [
        ("bottom-up", Prediction::BottomUp),
        ("limited", Prediction::Limited),
        ("full", Prediction::Full),
    ];
    let mut table = Table::new(
        "Parsing English with more or less prediction",
        &["Sentence", "Prediction", "Edges", "Phrases", "With a gap", "µs"],
    );
    for text in SENTENCES {
        let parse = |mode| sentence::forest_with(text, &Options::new().prediction(mode));
        let count = sentence::forest(text).map_err(|error| error.to_string())?.count();
        let times = race(ROUNDS, MODES.map(|(_, mode)| Job::new(move || parse(mode))));
        for (index, ((name, mode), time)) in MODES.into_iter().zip(times).enumerate() {
            let forest = parse(mode).map_err(|error| error.to_string())?;
            if forest.count() != count {
                return Err(format!("{name} prediction finds other trees for `{text}`"));
            }
            let with_gap = forest.built_phrases().filter(|category| category.contains('/'));
            let sizes = [forest.built_edges(), forest.built_phrases().count(), with_gap.count()];
            let cells = [name.to_owned()].into_iter().chain(sizes.map(|size| size.to_string()));
            table.row(if index == 0 { text } else { "" }, cells.chain([microseconds(time)]));
        }
    }
    Ok(table)
}

fn compile(source: String) -> Compilation {
    Compilation::of_file(Path::new("dutch.gram"), source, Path::new("."), &Settings::default())
}

fn interpreter(compilation: &Compilation) -> Result<Interpreter<'_>, String> {
    Interpreter::new(compilation, Limits::default()).ok_or_else(|| {
        let context = &compilation.context;
        context.diagnostics.sorted().iter().map(|one| one.to_text(&context.sources)).collect()
    })
}
