//! Times repairs and fragments on ATIS, beside parses of the sentences that were damaged.

use ambigram_interpreter::with_start;
use std::collections::BTreeMap;
use std::hint::black_box;
use std::path::Path;
use std::process::ExitCode;

use ambigram::{Fragments, Options, Repairer};
use ambigram_benches::corpus::{self, Sentence};
use ambigram_benches::table::{Table, milliseconds};
use ambigram_benches::timing::{Job, race};
use ambigram_compiler::{Compilation, Settings};
use ambigram_interpreter::Start;
use fastrand::Rng;

const ROUNDS: usize = 7;
/// How often a sentence is damaged anew, if it still parses.
const TRIES: usize = 50;
const LINE: usize = 200;

#[derive(Clone, Copy)]
enum Damage {
    Misspelt,
    Missing,
    Extra,
    Wrong,
}

const DAMAGES: [(&str, Damage); 4] = [
    ("misspelt", Damage::Misspelt),
    ("missing", Damage::Missing),
    ("extra", Damage::Extra),
    ("wrong", Damage::Wrong),
];

impl Damage {
    /// Extra and wrong words are drawn from `vocabulary`.
    fn apply(self, words: &mut Vec<String>, vocabulary: &[&str], rng: &mut Rng) {
        let (place, other) = (rng.usize(..words.len()), vocabulary[rng.usize(..vocabulary.len())]);
        match self {
            Self::Misspelt => {
                let at = rng.usize(..words[place].len());
                words[place].replace_range(at..=at, &rng.lowercase().to_string());
            }
            Self::Missing => drop(words.remove(place)),
            Self::Extra => words.insert(place, other.into()),
            Self::Wrong => words[place] = other.into(),
        }
    }
}

fn main() -> ExitCode {
    ambigram_benches::run(|| {
        let (source, sentences) = (corpus::grammar("atis")?, corpus::sentences("atis")?);
        let (path, settings) = (Path::new("atis.cfg"), Settings::default());
        let compilation = Compilation::of_file(path, source, Path::new("."), &settings);
        let (parsed, unparsed): (Vec<_>, Vec<_>) = sentences.iter().partition(|own| own.trees > 0);
        let all = |start: Start<'_>| {
            let bench = Bench { start, repairer: repairer(start), sentences: &parsed };
            for count in [1, 2] {
                println!("{}", bench.damaged(count)?);
            }
            println!("{}\n{}", bench.unparsed(&unparsed), bench.long_lines());
            Ok(())
        };
        with_start(&compilation, all).ok_or("Ambigram refuses the grammar")?
    })
}

fn repairer(start: Start<'_>) -> Repairer<'_, ()> {
    Repairer::without_meanings(start.setup(&Options::new()), start.language)
}

/// The value that so many hundredths of `values` are below.
fn percentile(values: &[f64], hundredths: usize) -> f64 {
    let mut sorted = values.to_vec();
    sorted.sort_by(f64::total_cmp);
    sorted[(sorted.len() * hundredths / 100).min(sorted.len() - 1)]
}

/// What became of some damaged sentences.
#[derive(Default)]
struct Outcomes {
    /// The time of each repair over that of parsing the sentence as it was, and in seconds.
    parses: Vec<f64>,
    seconds: Vec<f64>,
    restored: usize,
}

impl Outcomes {
    fn row(&self) -> [String; 5] {
        [
            self.parses.len().to_string(),
            format!("{:.1}", percentile(&self.parses, 50)),
            format!("{:.1}", percentile(&self.parses, 90)),
            milliseconds(percentile(&self.seconds, 50)),
            format!("{}%", 100 * self.restored / self.parses.len()),
        ]
    }
}

struct Bench<'a> {
    start: Start<'a>,
    repairer: Repairer<'a, ()>,
    /// Those that parse.
    sentences: &'a [&'a Sentence],
}

impl Bench<'_> {
    fn parses(&self, text: &str) -> bool {
        self.start.parser.forest(0, text, &Options::new()).is_ok()
    }

    fn vocabulary(&self) -> Vec<&str> {
        self.sentences.iter().flat_map(|sentence| sentence.text.split(' ')).collect()
    }

    /// `text` with `count` words damaged so that it does not parse, if that can be done.
    fn damage(&self, text: &str, damage: Damage, count: usize, rng: &mut Rng) -> Option<String> {
        let vocabulary = self.vocabulary();
        let attempt = |_| {
            let mut words: Vec<_> = text.split(' ').map(String::from).collect();
            (0..count).for_each(|_| damage.apply(&mut words, &vocabulary, rng));
            words.join(" ")
        };
        (0..TRIES).map(attempt).find(|damaged| !self.parses(damaged))
    }

    /// Only inputs that no longer parse are timed, since the others cost a single parse.
    fn damaged(&self, count: usize) -> Result<Table, String> {
        let title = format!("ATIS, {count} damaged in each sentence");
        let header =
            ["Words", "Inputs", "Median, parses", "Ninth decile", "Median, ms", "Restored"];
        let (mut table, mut all) = (Table::new(title, &header), Outcomes::default());
        let rng = &mut Rng::with_seed(count as u64);
        for (name, damage) in DAMAGES {
            let (mut own, mut cases) = (Outcomes::default(), Vec::new());
            for Sentence { text, .. } in self.sentences {
                let Some(input) = self.damage(text, damage, count, rng) else { continue };
                let repair =
                    self.repairer.repair(&input).map_err(|error| format!("{input}: {error}"))?;
                if repair.edits().len() > count || !self.parses(repair.text()) {
                    return Err(format!("`{input}` is wrongly repaired as `{}`", repair.text()));
                }
                own.restored += usize::from(repair.text() == text);
                cases.push((text, input));
            }
            // Each runs among others of its kind, as in a program, and not over and over by itself.
            let parses = cases.iter().map(|(text, _)| Job::cold(|| self.parses(text)));
            let repairs = cases.iter().map(|(_, input)| Job::cold(|| self.repairer.repair(input)));
            let parses = race(ROUNDS, parses);
            own.seconds = race(ROUNDS, repairs);
            own.parses =
                own.seconds.iter().zip(parses).map(|(repair, parse)| repair / parse).collect();
            all.parses.extend(&own.parses);
            all.seconds.extend(&own.seconds);
            all.restored += own.restored;
            table.row(name, own.row());
        }
        table.row("all", all.row());
        Ok(table)
    }

    fn unparsed(&self, sentences: &[&Sentence]) -> Table {
        let mut counts = BTreeMap::<_, usize>::new();
        for sentence in sentences {
            let edits = self.repairer.repair(&sentence.text).map(|repair| repair.edits().len());
            *counts
                .entry(edits.map_or("no repair".into(), |edits| edits.to_string()))
                .or_default() += 1;
        }
        let title = format!("The {} ATIS sentences with no parse", sentences.len());
        let mut table = Table::new(title, &["Edits", "Sentences"]);
        counts.iter().for_each(|(edits, count)| table.row(edits, [count.to_string()]));
        table
    }

    fn long_lines(&self) -> Table {
        let unknown = (0..LINE).map(|index| format!("zq{index}")).collect::<Vec<_>>().join(" ");
        let known = self.vocabulary()[..LINE].join(" ");
        let repair = |line: &str| match repairer(self.start).repair(line) {
            Ok(repair) => format!("{} edits", repair.edits().len()),
            Err(error) => error.message().to_string(),
        };
        let fragments =
            |line: &str| match Fragments::new(&self.start.setup(&Options::new()), line, ()) {
                Ok(all) => {
                    format!("{} phrases, {} words over", all.cover().len(), all.left_over().count())
                }
                Err(error) => error.message().to_string(),
            };
        let title = format!("ATIS, with the setup of each call, on lines of {LINE} words");
        let mut table = Table::new(title, &["Call", "ms", "Outcome"]);
        let mut row = |name, work: &dyn Fn() -> String| {
            table.row(name, [milliseconds(race(1, [Job::cold(work)])[0]), work()]);
        };
        row("repair, setup alone", &|| {
            black_box(repairer(self.start));
            "ready".into()
        });
        row("repair, unknown words", &|| repair(&unknown));
        row("fragments, unknown words", &|| fragments(&unknown));
        row("repair, sentences run together", &|| repair(&known));
        row("fragments, sentences run together", &|| fragments(&known));
        table
    }
}
