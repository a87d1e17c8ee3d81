//! Random grammars with finite features do what their expansions into plain rules do.

use crate::language::Language;
use crate::random::{Grammar, Meanings, WORDS};
use crate::{compile, term};
use ambigram::{Count, GenerateErrorKind};
use ambigram_interpreter::{Interpreter, Limits};
use fastrand::Rng;
use std::collections::BTreeSet;

const SEEDS: u64 = 40;

/// The plain parser lists every choice of values, so it is asked only where there are few.
const MOST_TREES: u128 = 500;

fn grammars() -> impl Iterator<Item = Grammar> {
    (0..SEEDS).filter_map(|seed| Grammar::random(&mut Rng::with_seed(seed)))
}

/// Every text of up to four words.
fn texts() -> Vec<String> {
    let spell = |length, bits: usize| {
        (0..length).map(|place| WORDS[bits >> place & 1]).collect::<Vec<_>>().join(" ")
    };
    (0..=4).flat_map(|length| (0..1 << length).map(move |bits| spell(length, bits))).collect()
}

/// It is `None` if there are too many trees.
fn plain_meanings(plain: &Interpreter<'_>, text: &str) -> Option<BTreeSet<String>> {
    let Ok(readings) = plain.parse(text) else { return Some(BTreeSet::new()) };
    matches!(readings.count(), Count::Exact(..=MOST_TREES))
        .then(|| readings.meanings().map(|meaning| meaning.unwrap().to_string()).collect())
}

#[test]
fn they_have_the_same_trees() {
    let mut trees_compared = 0;
    for grammar in grammars() {
        let source = grammar.text(Meanings::Trees);
        let featured = Language::new(&source);
        let headed = Language::new(&grammar.text(Meanings::Shared));
        let expansion = compile(&grammar.expansion(Meanings::Trees));
        let plain = Interpreter::new(&expansion, Limits::default()).unwrap();
        for text in &texts() {
            let Some(trees) = plain_meanings(&plain, text) else { continue };
            assert_eq!(featured.meanings(text), trees, "{source}{text}");
            assert_eq!(featured.count(text), trees.len() as u128, "{source}{text}");
            assert_eq!(headed.count(text), trees.len() as u128, "{source}{text}");
            trees_compared += trees.len();
        }
    }
    assert!(trees_compared > 500, "{trees_compared}");
}

#[test]
fn they_have_the_same_meanings_and_the_same_texts_for_them() {
    let (mut said, mut refused) = (0, 0);
    // Meanings from earlier grammars are often ones that this grammar cannot say.
    let mut earlier = BTreeSet::new();
    for grammar in grammars() {
        let source = grammar.text(Meanings::Shared);
        let featured = Language::new(&source);
        let expansion = compile(&grammar.expansion(Meanings::Shared));
        let plain = Interpreter::new(&expansion, Limits::default()).unwrap();
        let mut meanings = BTreeSet::new();
        for text in &texts() {
            let Some(read) = plain_meanings(&plain, text) else { continue };
            assert_eq!(featured.meanings(text), read, "{source}{text}");
            meanings.extend(read.into_iter().filter(|meaning| meaning.matches('C').count() <= 2));
        }
        for meaning in meanings.union(&earlier) {
            let texts = Vec::from_iter(grammar.texts(term(meaning).view()));
            match featured.texts(meaning) {
                Ok(found) => assert_eq!(found, texts, "{source}{meaning}"),
                Err(error) => assert!(
                    texts.is_empty()
                        && matches!(
                            error.kind(),
                            GenerateErrorKind::NoRule | GenerateErrorKind::Disagreement
                        ),
                    "{source}{meaning}: {error}"
                ),
            }
            *if texts.is_empty() { &mut refused } else { &mut said } += 1;
        }
        earlier = meanings;
    }
    assert!(said > 100 && refused > 30, "{said} said, {refused} refused");
}
