//! Random grammars, compiled by rustc and checked against the laws and against the command.
//!
//! `writer` makes a grammar and its `types` from a seed. A `batch` of them becomes one program,
//! which calls their functions on request. `verdict`, `laws` and `agreement` hold the checks.
//! `overlapping` has grammars of its own, which try contextual lexing harder.
//!
//! `AMBIGRAM_SEEDS` gives the seeds to try, as `7` or `0..2000`. `docs/limits.md` says more.

mod agreement;
mod batch;
mod census;
mod command;
mod formatting;
mod inputs;
mod laws;
#[allow(dead_code, unused_imports, reason = "most of it serves only the compiled batches")]
mod linked;
mod overlapping;
mod program;
mod rustc;
mod source;
mod subject;
mod types;
mod verdict;
mod writer;

use batch::Batch;
use census::Census;
use rustc::Rustc;
use std::ops::Range;
use std::path::Path;
use std::sync::Mutex;
use verdict::Verdict;
use writer::Grammar;

/// Two batches: one with debug assertions, and one without.
const USUAL_SEEDS: Range<u64> = 0..2 * batch::SEEDS;

fn given_seeds() -> Option<Range<u64>> {
    let given = std::env::var("AMBIGRAM_SEEDS").ok()?;
    let number = |text: &str| text.parse::<u64>().expect("AMBIGRAM_SEEDS is like `7` or `0..2000`");
    Some(match given.split_once("..") {
        Some((start, end)) => number(start)..number(end),
        None => number(&given)..number(&given) + 1,
    })
}

/// Runs the batches of `seeds` on all cores, and gives their census and how many findings they had.
fn run(rustc: &Rustc, seeds: &Range<u64>) -> (Census, usize) {
    let numbers = seeds.start / batch::SEEDS..seeds.end.div_ceil(batch::SEEDS);
    let batches = Mutex::new(numbers.map(|number| {
        seeds.start.max(number * batch::SEEDS)..seeds.end.min((number + 1) * batch::SEEDS)
    }));
    let total = Mutex::new((Census::default(), 0));
    let next = || batches.lock().unwrap().next();
    let work = || {
        while let Some(seeds) = next() {
            let batch = Batch::run(rustc, seeds.clone());
            println!("seeds {seeds:?}: {} findings", batch.findings);
            let (census, findings) = &mut *total.lock().unwrap();
            census.add(batch.census);
            *findings += batch.findings;
        }
    };
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    std::thread::scope(|scope| (0..cores).for_each(|_| _ = scope.spawn(work)));
    total.into_inner().unwrap()
}

#[test]
fn compiled_grammars_keep_the_laws_and_agree_with_the_command() {
    let seeds = given_seeds().unwrap_or(USUAL_SEEDS);
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("random-{seeds:?}"));
    let rustc = Rustc::new(folder);
    let (census, findings) = run(&rustc, &seeds);
    println!("{census}");
    assert_eq!(findings, 0, "set AMBIGRAM_SEEDS to the seed of a finding to run it alone");
    if seeds == USUAL_SEEDS {
        assert!(census.of("grammars accepted") >= 30 && census.of("texts read back") >= 500);
    }
    std::fs::remove_dir_all(&rustc.folder).expect("the folder can be removed");
}

/// This calls no rustc, so it can try many more seeds.
#[test]
fn every_form_is_in_some_grammar_that_gets_the_right_verdict() {
    let mut census = Census::default();
    let mut findings = 0;
    for grammar in given_seeds().unwrap_or(0..500).flat_map(Grammar::with_twin) {
        let verdict = Verdict::of(&command::check(&grammar));
        if let Err(fault) = verdict.check(&grammar) {
            println!("FINDING with the seed {}\n{}{fault}\n", grammar.seed, grammar.text);
            findings += 1;
        }
        census.count_grammar(&grammar, verdict.engine.as_deref());
    }
    assert_eq!(findings, 0, "{census}");
    assert!(given_seeds().is_some() || census.missing_forms().is_empty(), "{census}");
}
