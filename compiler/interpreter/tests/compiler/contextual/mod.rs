//! Contextual lexing on every engine and in both directions, against slow references.
//!
//! `AMBIGRAM_SEEDS` gives other seeds to try, as `0..2000`.

mod generating;
mod grammar;
mod indentation;
mod long;
mod parsing;
mod reading;
mod sentence;

use crate::{compile, messages};
use ambigram_compiler::Compilation;
use ambigram_terms::term::Term;
use fastrand::Rng;
use grammar::Grammar;
use reading::Reader;
use std::ops::Range;

/// Runs `check` on the grammar of each seed, and gives the sum of what it counts.
fn for_grammars(
    usual: Range<u64>,
    check: fn(&Grammar, &mut Rng) -> Result<usize, String>,
) -> usize {
    let given = std::env::var("AMBIGRAM_SEEDS").ok().and_then(|given| {
        let (start, end) = given.split_once("..")?;
        Some(start.parse().ok()?..end.parse().ok()?)
    });
    let mut total = 0;
    let mut findings = Vec::new();
    for seed in given.unwrap_or(usual) {
        let mut rng = Rng::with_seed(seed);
        let grammar = Grammar::random(&mut rng);
        if (Reader { grammar: &grammar, is_ambiguous: true }).has_dead_end(5) {
            continue;
        }
        match check(&grammar, &mut rng) {
            Ok(count) => total += count,
            Err(fault) => findings.push(format!("SEED {seed}: {fault}\n{}", grammar.text())),
        }
    }
    findings.sort_by_key(String::len);
    assert!(findings.is_empty(), "{} findings:\n{}", findings.len(), findings.join("\n"));
    total
}

/// A way to declare a grammar, which decides its engine.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Dialect {
    Deterministic,
    Ambiguous,
    Glr,
    Chart,
    Features,
}

/// Parts of the messages that may refuse a random grammar.
const FAIR_REFUSALS: [&str; 6] = [
    "can be read in two ways",
    "one token of lookahead",
    "can end in two roles",
    "no text is left",
    "`!` rules out only some",
    TIE,
];
const TIE: &str = "both match";

impl Dialect {
    fn all_for(grammar: &Grammar) -> &'static [Self] {
        let all = &[Self::Deterministic, Self::Ambiguous, Self::Glr, Self::Chart, Self::Features];
        // A chart takes no `!token`.
        if grammar.has_restrictions() { &all[..3] } else { all }
    }

    fn compile(self, grammar: &Grammar) -> Result<Compilation, String> {
        let items = match self {
            Self::Deterministic => "",
            Self::Ambiguous => "ambiguous;",
            Self::Glr => "ambiguous glr;",
            Self::Chart => "ambiguous chart;",
            Self::Features => {
                "feature num: Sg | Pl; pub start = ^n0 end[num: Sg]; end[num: _] = ();"
            }
        };
        let compilation = compile(&format!("{items}\n{}", grammar.text()));
        let messages = messages(&compilation);
        let is_fair = |message: &String| FAIR_REFUSALS.iter().any(|part| message.contains(part));
        if compilation.compiled.is_none() && !messages.iter().any(is_fair) {
            return Err(format!("{self:?} is refused: {messages:?}"));
        }
        Ok(compilation)
    }
}
