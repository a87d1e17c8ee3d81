//! Random grammars with guards, against the words and marks of all their derivations.

use super::KINDS;
use crate::language::{parses, samples, sentences};
use crate::{compile, messages};
use ambigram_interpreter::with_start;
use fastrand::Rng;
use std::collections::BTreeSet;

const WORDS: [&str; 3] = ["ab", "eb", "b"];
const PATTERNS: [&str; 3] = ["a", "[ae]", "eb|b"];
const CATEGORIES: usize = 4;

#[derive(Clone, Copy)]
enum Element {
    Word(&'static str),
    /// The token whose regex matches `ac` and `bc`.
    Regex,
    Category(usize),
    Capital,
    /// A pattern, and whether the next word must start with a match.
    Condition(&'static str, bool),
}

/// A category uses only later ones, so the language is finite.
fn random_rule(rng: &mut Rng, mother: usize) -> Vec<Element> {
    let mut rule = Vec::new();
    for _ in 0..rng.usize(usize::from(mother == 0)..4) {
        rule.push(match rng.usize(..7) {
            0 => Element::Capital,
            1 => Element::Regex,
            2..5 if mother + 1 < CATEGORIES => Element::Category(rng.usize(mother + 1..CATEGORIES)),
            _ => Element::Word(WORDS[rng.usize(..WORDS.len())]),
        });
    }
    if rng.bool() {
        rule.push(Element::Condition(PATTERNS[rng.usize(..PATTERNS.len())], rng.bool()));
    }
    rule
}

fn notation(rule: &[Element]) -> String {
    let mut text = String::new();
    for element in rule {
        match element {
            Element::Word(word) => text += &format!(" {word:?}"),
            Element::Regex => text += " w",
            Element::Category(index) => text += &format!(" n{index}"),
            Element::Capital => text += " %capital",
            Element::Condition(pattern, true) => text = format!("#[before({pattern:?})]{text}"),
            Element::Condition(pattern, false) => {
                text = format!("#[not_before({pattern:?})]{text}")
            }
        }
    }
    text
}

/// Every row of words and marks that some `elements` derive.
fn rows(rules: &[Vec<Vec<Element>>], elements: &[Element]) -> Vec<Vec<Element>> {
    let Some((first, rest)) = elements.split_first() else { return vec![Vec::new()] };
    let fronts = match *first {
        Element::Regex => vec![vec![Element::Word("ac")], vec![Element::Word("bc")]],
        Element::Category(index) => {
            rules[index].iter().flat_map(|rule| rows(rules, rule)).collect()
        }
        other => vec![vec![other]],
    };
    let backs = rows(rules, rest);
    fronts
        .iter()
        .flat_map(|front| backs.iter().map(move |back| [&front[..], back].concat()))
        .collect()
}

/// How many such rows there are.
fn count(rules: &[Vec<Vec<Element>>], elements: &[Element]) -> f64 {
    let count_of = |element: &Element| match *element {
        Element::Regex => 2.0,
        Element::Category(index) => rules[index].iter().map(|rule| count(rules, rule)).sum(),
        _ => 1.0,
    };
    elements.iter().map(count_of).product()
}

fn starts_with(word: &str, pattern: &str) -> bool {
    pattern.replace("[ae]", "a|e").split('|').any(|start| word.starts_with(start))
}

/// The words of a row, each with whether it gets a capital, unless a condition fails.
fn words(row: &[Element]) -> Option<Vec<(&'static str, bool)>> {
    let mut words = Vec::new();
    let mut is_capital = false;
    for (place, &element) in row.iter().enumerate() {
        let next = row[place..].iter().find_map(|own| match own {
            Element::Word(word) => Some(word),
            _ => None,
        });
        match element {
            Element::Word(word) => words.push((word, std::mem::take(&mut is_capital))),
            Element::Capital => is_capital = true,
            Element::Condition(pattern, is_wanted)
                if next.is_some_and(|next| starts_with(next, pattern)) != is_wanted =>
            {
                return None;
            }
            _ => {}
        }
    }
    Some(words)
}

/// The text of `words` in which those with a bit in `capitals` have one.
fn spell(words: &[(&str, bool)], capitals: usize) -> String {
    let spelt = words.iter().enumerate().map(|(index, (word, _))| match capitals >> index & 1 {
        1 => word[..1].to_uppercase() + &word[1..],
        _ => word.to_string(),
    });
    spelt.collect::<Vec<_>>().join(" ")
}

fn capitals(words: &[(&str, bool)]) -> usize {
    words.iter().rev().fold(0, |bits, word| bits << 1 | usize::from(word.1))
}

#[test]
fn random_grammars_read_and_print_what_their_rules_say() {
    let mut tested = 0;
    for seed in 0..150 {
        let mut rng = Rng::with_seed(seed);
        let rules: Vec<Vec<_>> = (0..CATEGORIES)
            .map(|mother| (0..2).map(|_| random_rule(&mut rng, mother)).collect())
            .collect();
        let mut grammar = String::from("contextual; token w = \"[ab]c\"; pub");
        for (index, own) in rules.iter().enumerate() {
            grammar += &format!(" n{index} = {} | {};", notation(&own[0]), notation(&own[1]));
        }
        grammar += KINDS[seed as usize % KINDS.len()];
        if count(&rules, &[Element::Category(0)]) > 40.0 {
            continue;
        }
        let all = rows(&rules, &[Element::Category(0)]);
        let mut printed = BTreeSet::new();
        let mut read = BTreeSet::new();
        for words in all.iter().filter_map(|row| words(row)) {
            printed.insert(spell(&words, capitals(&words)));
            read.extend(
                (0..=capitals(&words))
                    .filter(|bits| bits & !capitals(&words) == 0)
                    .map(|bits| spell(&words, bits)),
            );
        }
        let compilation = compile(&grammar);
        let outcome = with_start(&compilation, |start| {
            for row in &all {
                let is_word = |own: &Element| matches!(own, Element::Word(_));
                let words =
                    words(&row.iter().copied().filter(is_word).collect::<Vec<_>>()).unwrap();
                for text in (0..4).map(|bits| spell(&words, bits)) {
                    assert_eq!(parses(start, &text), read.contains(&text), "{grammar} {text}");
                }
            }
            assert!(read.iter().all(|text| parses(start, text)), "{grammar}");
            for text in sentences(start).chain(samples(start).take(5)) {
                assert!(printed.contains(&text.unwrap()), "{grammar}");
            }
            let listed: BTreeSet<_> = sentences(start).map(Result::unwrap).collect();
            let has_no_regex = |text: &&String| !text.contains('c');
            assert!(
                printed.iter().filter(has_no_regex).all(|text| listed.contains(text)),
                "{grammar}"
            );
        });
        let is_deterministic = (seed as usize).is_multiple_of(KINDS.len());
        let may_fail = is_deterministic || printed.is_empty();
        assert!(outcome.is_some() || may_fail, "{grammar} {:?}", messages(&compilation));
        tested += usize::from(outcome.is_some());
    }
    assert!(tested > 50, "{tested}");
}
