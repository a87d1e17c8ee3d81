//! The engines agree with each other and with the reference, on texts and on lattices.

use super::{Case, recovery};
use crate::readers::{LIMITS, compile};
use crate::reference;
use ambigram_compiler::Settings;
use ambigram_compiler::grammar::Engine;
use ambigram_engines::forest::Count;
use ambigram_engines::lattice::Lattice;
use ambigram_interpreter::{InputError, InputErrorKind, Interpreter, Readings};
use ambigram_runtime::options::Prediction;

/// Up to so many trees are compared one by one.
const MOST_TREES: u128 = 24;

pub fn check(case: &Case<'_>) {
    let (grammar, uses) = (case.grammar, case.grammar.uses);
    let by_engine = [Engine::Glr, Engine::Chart].map(|engine| {
        let settings = Settings { engine: Some(engine), ..Settings::default() };
        (!uses.features).then(|| compile("fuzz.gram", &grammar.text, &settings))
    });
    let mut rivals: Vec<_> =
        by_engine.iter().flatten().filter_map(|own| Interpreter::new(own, LIMITS)).collect();
    if uses.features {
        let each = [Prediction::BottomUp, Prediction::Limited, Prediction::Full];
        rivals.extend(each.into_iter().filter_map(|prediction| {
            Some(Interpreter::new(case.compilation, LIMITS)?.predicting(Some(prediction)))
        }));
    }
    for (words, text) in case.inputs() {
        let parsed = case.interpreter.parse(&text);
        let Some(own) = trees(&parsed) else { continue };
        for other in rivals.iter().filter_map(|rival| trees(&rival.parse(&text))) {
            assert_eq!(own, other, "the engines differ");
        }
        match (parsed.is_ok(), reference::accepts(&grammar.categories, words)) {
            (true, false) => assert!(uses.widens(), "only the reference refuses it"),
            (false, true) => assert!(uses.narrows(), "only the reference accepts it"),
            _ => {}
        }
        match &parsed {
            Ok(readings) => check_ranking(readings),
            Err(error) => {
                assert!(text.get(error.span.clone().unwrap_or(0..0)).is_some());
                case.interpreter.clashes(&text, error);
            }
        }
        recovery::check(case, &text, parsed.is_ok());
        check_lattice(case, &rivals, words);
    }
}

/// How many trees there are and, if they are few, which. It is `None` if the work ran out.
fn trees(parsed: &Result<Readings<'_>, InputError>) -> Option<(Count, Vec<String>)> {
    let readings = match parsed {
        Ok(readings) => readings,
        Err(error) => {
            return (error.kind != InputErrorKind::Work).then(|| (Count::Exact(0), vec![]));
        }
    };
    let mut trees: Vec<_> = readings.trees().take(MOST_TREES as usize).flatten().collect();
    match readings.count() {
        Count::Exact(count) if count <= MOST_TREES => assert_eq!(trees.len() as u128, count),
        _ => trees.clear(),
    }
    trees.sort();
    Some((readings.count(), trees))
}

fn check_ranking(readings: &Readings<'_>) {
    let total = readings.probability();
    let ranked = readings.ranked().take(MOST_TREES as usize + 1);
    let ranked = ranked.map(|tree| tree.map(|tree| tree.probability().to_f64()));
    let Ok(ranked) = ranked.collect::<Result<Vec<_>, _>>() else { return };
    assert!(ranked.is_sorted_by(|first, next| *first >= next * (1.0 - 1e-9)), "{ranked:?}");
    if let (Count::Exact(count @ ..=MOST_TREES), Ok(total)) = (readings.count(), total) {
        assert_eq!(ranked.len() as u128, count);
        let (sum, total) = (ranked.iter().sum::<f64>(), total.to_f64());
        assert!((sum - total).abs() <= 1e-9 * total, "{ranked:?} do not add up to {total}");
    }
}

/// A lattice in which one word has a rival has the trees of both its paths.
fn check_lattice(case: &Case<'_>, rivals: &[Interpreter<'_>], words: &[&str]) {
    let (middle, mut other) = (words.len() / 2, words.to_vec());
    let Some(word) = other.get_mut(middle) else { return };
    *word = if *word == "a" { "b" } else { "a" };
    let arcs = words.iter().enumerate().chain([(middle, &other[middle])]);
    let lattice = Lattice::new(arcs.map(|(at, word)| (at, at + 1, word, 0.5))).unwrap();
    let count = |parsed| match trees(&parsed)?.0 {
        Count::Exact(count) => Some(count),
        _ => None,
    };
    let texts = [words.join(" "), other.join(" ")];
    let apart: Option<u128> = texts.iter().map(|text| count(case.interpreter.parse(text))).sum();
    for interpreter in rivals.iter().chain([&case.interpreter]) {
        let parsed = interpreter.parse_lattice(&lattice);
        parsed.iter().for_each(check_ranking);
        if let (Some(together), Some(apart)) = (count(parsed), apart) {
            assert_eq!(together, apart, "the trees of a lattice with {other:?}");
        }
    }
}
