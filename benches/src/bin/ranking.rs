//! Times ranking beside building the forests, on ATIS with weights.

use ambigram_interpreter::Tables;
use std::hint::black_box;
use std::path::Path;
use std::process::ExitCode;

use ambigram::{Forest, Options};
use ambigram_benches::corpus;
use ambigram_benches::table::{Table, milliseconds, ratio};
use ambigram_benches::timing::{Job, race};
use ambigram_compiler::{Compilation, Settings};

const ROUNDS: usize = 51;

/// What is done with each forest.
type Task = fn(&Forest<'_, '_>);

const TASKS: [(&str, Task); 5] = [
    ("Forest alone", |_| {}),
    ("Best tree", |forest| drop(black_box(forest.best_tree()))),
    ("10 best trees", |forest| forest.ranked_trees().take(10).for_each(|it| drop(black_box(it)))),
    ("100 best trees", |forest| forest.ranked_trees().take(100).for_each(|it| drop(black_box(it)))),
    ("Total probability", |forest| drop(black_box(forest.probability()))),
];

/// The grammar with a weight on each rule, from a fixed sequence that leaves few ties.
fn weighted(source: &str) -> String {
    let mut count = 0.0;
    let mut weigh = |rule: &str| {
        count += 1.0;
        format!("{rule} [{:.6}]", 0.01 + 0.99 * (count * std::f64::consts::SQRT_2).fract())
    };
    let rules = source.lines().filter(|line| !line.starts_with('#'));
    let lines = rules.map(|line| match line.contains("->") {
        true => line.split(" | ").map(&mut weigh).collect::<Vec<_>>().join(" | ") + "\n",
        false => format!("{line}\n"),
    });
    lines.collect()
}

/// Whether the best tree is above all the others, which add up to the total with it.
fn is_consistent(forest: &Forest<'_, '_>) -> Result<bool, ambigram::ParseError> {
    let trees = forest.ranked_trees().map(|tree| Ok(tree?.probability().to_f64()));
    let (all, total) = (trees.collect::<Result<Vec<_>, _>>()?, forest.probability()?.to_f64());
    Ok(all.is_sorted_by(|first, second| first >= second)
        && forest.count() == ambigram::Count::Exact(all.len() as u128)
        && (all.iter().sum::<f64>() / total - 1.0).abs() < 1e-9)
}

fn main() -> ExitCode {
    ambigram_benches::run(|| {
        let (source, sentences) = (weighted(&corpus::grammar("atis")?), corpus::sentences("atis")?);
        let compilation = Compilation::of_file(
            Path::new("atis.pcfg"),
            source,
            Path::new("."),
            &Settings::default(),
        );
        let compiled = compilation.compiled.ok_or("Ambigram refuses the grammar")?;
        if compiled.grammar.rules.iter().any(|rule| rule.weight.is_none()) {
            return Err("a rule got no weight".into());
        }
        let tables = Tables::new(&compiled);
        let forest = |text| tables.parser().forest(0, text, &Options::new());
        // A sentence with no tree would only make ranking look cheaper.
        let texts: Vec<_> =
            sentences.iter().filter(|it| it.trees > 0).map(|it| &*it.text).collect();
        for text in &texts {
            if forest(text).and_then(|forest| is_consistent(&forest)) != Ok(true) {
                return Err(format!("the trees of `{text}` are ranked wrongly"));
            }
        }

        let job = |(_, task): (_, Task)| {
            let texts = &texts;
            Job::new(move || {
                texts.iter().flat_map(|text| forest(text)).for_each(|it| task(black_box(&it)))
            })
        };
        let times = race(ROUNDS, TASKS.map(job));
        let title = format!("atis.cfg with weights, the {} sentences that have trees", texts.len());
        let mut table =
            Table::new(title, &["From the text to", "All, ms", "Time over the forest's"]);
        for ((name, _), &time) in TASKS.iter().zip(&times) {
            table.row(name, [milliseconds(time), ratio(time, times[0])]);
        }
        println!("{table}");
        Ok(())
    })
}
