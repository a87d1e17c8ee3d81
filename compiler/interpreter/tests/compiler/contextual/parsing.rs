//! Every engine reads a text as the slow reader does.

use super::grammar::Grammar;
use super::reading::{LONGEST, Reader};
use super::sentence::{WORDS, texts};
use super::{Dialect, TIE, for_grammars};
use crate::{compile, messages};
use ambigram_compiler::Compilation;
use ambigram_interpreter::{Interpreter, Limits, Tables};
use ambigram_runtime::{lexer::Lexer, lr, options::Options};
use fastrand::Rng;
use regex::Regex;
use std::collections::BTreeSet;
use std::sync::Arc;

/// What each parser of a grammar makes of `text`: the number of trees, or the place of the error.
fn outcomes(compilation: &Compilation, text: &str) -> Vec<Result<usize, usize>> {
    let compiled = compilation.compiled.as_ref().unwrap();
    if compiled.grammar.has_features {
        let interpreter = Interpreter::new(compilation, Limits::default()).unwrap();
        let readings = interpreter.parse(text).map_err(|error| error.span.unwrap().start);
        return vec![readings.map(|readings| readings.count_in_decimal().parse().unwrap())];
    }
    let tables = Tables::new(compiled);
    let forest = tables.parser().forest(0, text, &Options::new());
    let mut outcomes = vec![forest.map(|forest| forest.count_in_decimal().parse().unwrap())];
    if let Some(table) = compiled.lr_table() {
        let lexer = Lexer::read(compiled.lexer_table());
        outcomes.push(lr::recognise(&lexer, &lr::Tables::read(table), 1, text).map(|_| 1));
    }
    outcomes.into_iter().map(|outcome| outcome.map_err(|error| error.span().start)).collect()
}

/// Gives the number of texts that were accepted.
fn check_texts(grammar: &Grammar, rng: &mut Rng) -> Result<usize, String> {
    let texts = texts(grammar, rng);
    let slowly = |is_ambiguous| -> Vec<_> {
        texts.iter().map(|text| Reader { grammar, is_ambiguous }.read(text)).collect()
    };
    let with_ties = slowly(true);
    let mut accepted = 0;
    for &dialect in Dialect::all_for(grammar) {
        let compilation = dialect.compile(grammar)?;
        if compilation.compiled.is_none() {
            continue;
        }
        let wanted = if dialect == Dialect::Deterministic { &slowly(false) } else { &with_ties };
        for (text, wanted) in texts.iter().zip(wanted) {
            let mut found = outcomes(&compilation, text);
            // Ambiguous grammars keep the readings that end in `%tight` beside those that do not,
            // even after skipped text. The manual lists this among the limits.
            let is_skipped =
                |skip: &Arc<Regex>| (0..text.len()).any(|at| skip.is_match(&text[at..]));
            if dialect != Dialect::Deterministic && grammar.skips.iter().any(is_skipped) {
                for (found, wanted) in found.iter_mut().flatten().zip(wanted.iter().cycle()) {
                    *found = (*found).min(*wanted);
                }
            }
            if found.iter().any(|outcome| outcome != wanted) {
                return Err(format!("{dialect:?} gives {found:?} for {text:?}, not {wanted:?}"));
            }
            accepted += usize::from(wanted.is_ok());
        }
    }
    Ok(accepted)
}

#[test]
fn every_engine_counts_the_trees_and_places_the_error_as_the_slow_reader_does() {
    let accepted = for_grammars(0..80, check_texts);
    assert!(accepted > 400, "{accepted}");
}

/// Whether two patterns with a text in common, and no `prefer`, are allowed at one place.
fn has_tie(grammar: &Grammar) -> bool {
    let reader = Reader { grammar, is_ambiguous: false };
    let ties = |first: usize, second: usize| {
        let pair = [&grammar.tokens[first], &grammar.tokens[second]];
        let is_shared = |word| pair.iter().all(|one| !one.is_literal && one.regex.is_match(word));
        WORDS.into_iter().any(is_shared) && reader.winners(&[first, second]).len() == 2
    };
    let has_pair = |place: &BTreeSet<usize>| {
        place.iter().any(|&first| place.range(..first).any(|&second| ties(first, second)))
    };
    [3, LONGEST + 1].into_iter().any(|depth| reader.places(depth).iter().any(has_pair))
}

fn says(compilation: &Compilation, part: &str) -> bool {
    messages(compilation).iter().any(|message| message.contains(part))
}

/// Gives 1 for a grammar that is refused for a tie. It also checks that `%tight` settles no conflict,
/// and is named if it causes one.
fn check_verdict(grammar: &Grammar, _: &mut Rng) -> Result<usize, String> {
    let compilation = Dialect::Deterministic.compile(grammar)?;
    let is_refused = says(&compilation, TIE);
    let has_conflict = compilation.compiled.is_none() && !is_refused;
    let loose = compile(&grammar.text().replace("%tight", "~"));
    let had_conflict = loose.compiled.is_none() && !says(&loose, TIE);
    let is_caused = says(&compilation, "only one has a `%tight` before it");
    if has_conflict != (had_conflict || is_caused) || (had_conflict && is_caused) {
        return Err(format!(
            "`%tight` turns {:?} into {:?}",
            messages(&loose),
            messages(&compilation)
        ));
    }
    if !has_conflict && is_refused != has_tie(grammar) {
        return Err(format!("the verdict is wrong: {:?}", messages(&compilation)));
    }
    Ok(usize::from(is_refused))
}

#[test]
fn a_tie_is_refused_only_where_both_patterns_can_come_at_one_place() {
    let refused = for_grammars(0..200, check_verdict);
    assert!(refused > 5, "{refused}");
}
