//! Listing, sampling and completion, against brute force on random grammars.

use crate::brute_force::Language;
use crate::random::{Rules, all_inputs, spell};
use crate::{compile_as, messages};
use ambigram_compiler::{Settings, grammar::Engine};
use ambigram_engines::{listing::Sentences, sample::Samples};
use ambigram_interpreter::Start;
use ambigram_interpreter::with_start;
use ambigram_runtime::options::Options;
use fastrand::Rng;
use std::collections::BTreeSet;

const LONGEST: usize = 5;

/// Runs `test` on seeded random grammars that have a sentence, by each engine in turn.
fn for_random_grammars(count: u64, test: impl Fn(&Rules, Start<'_>)) {
    let mut tested = 0;
    for seed in 0..count {
        let rules = Rules::random(&mut Rng::with_seed(seed));
        if Language::new(&rules, 0).next(&[]).is_empty() {
            continue;
        }
        let engine = Some([Engine::Glr, Engine::Chart][seed as usize % 2]);
        let settings = Settings { engine, ..Settings::default() };
        let compilation = compile_as("test.gram", &rules.text(), &settings);
        tested += u64::from(with_start(&compilation, |start| test(&rules, start)).is_some());
    }
    assert!(tested > count / 3, "only {tested} grammars compiled");
}

pub fn with_file<T>(name: &str, text: &str, test: impl FnOnce(Start<'_>) -> T) -> T {
    let compilation = compile_as(name, text, &Settings::default());
    with_start(&compilation, test).unwrap_or_else(|| panic!("{text}{:?}", messages(&compilation)))
}

pub fn sentences(start: Start<'_>) -> Sentences<'_> {
    Sentences::new(start.language, &Options::new())
}

pub fn samples(start: Start<'_>) -> Samples<'_> {
    Samples::new(start.language, 7, &Options::new())
}

pub fn parses(start: Start<'_>, text: &str) -> bool {
    start.parser.forest(0, text, &Options::new()).is_ok()
}

/// The listing as a set, once it is seen to go by length and to have nothing twice.
pub fn listed(sentences: Sentences<'_>) -> BTreeSet<String> {
    let all: Vec<_> = sentences.map(Result::unwrap).collect();
    assert!(all.is_sorted_by_key(|text| text.split_whitespace().count()), "{all:?}");
    let set: BTreeSet<_> = all.iter().cloned().collect();
    assert_eq!(set.len(), all.len(), "{all:?}");
    set
}

fn brute_force(rules: &Rules) -> BTreeSet<String> {
    let language = Language::new(rules, LONGEST);
    all_inputs(LONGEST)
        .iter()
        .filter(|words| language.has(words))
        .map(|words| spell(words))
        .collect()
}

/// The short sentences of `symbol` in which no category is within more than `limit` of its own.
fn shallow(rules: &Rules, symbol: char, above: &[char], limit: usize) -> BTreeSet<Vec<char>> {
    if !symbol.is_ascii_digit() {
        return [vec![symbol]].into();
    } else if above.iter().filter(|&&other| other == symbol).count() > limit {
        return BTreeSet::new();
    }
    let above = [above, &[symbol]].concat();
    let join = |fronts: BTreeSet<Vec<char>>, &daughter: &char| {
        let backs = shallow(rules, daughter, &above, limit);
        let both = fronts
            .iter()
            .flat_map(|front| backs.iter().map(move |back| [&front[..], back].concat()));
        both.filter(|words| words.len() <= LONGEST).collect()
    };
    rules.of(symbol).flat_map(|daughters| daughters.iter().fold([vec![]].into(), join)).collect()
}

fn name((mother, daughters): &(char, Vec<char>)) -> String {
    let text = Rules(vec![(*mother, daughters.clone())]).text();
    text["pub ".len()..].replace("=;", "= ()").trim_end_matches([';', '\n']).into()
}

#[test]
fn the_listing_is_the_language() {
    for_random_grammars(300, |rules, start| {
        assert_eq!(listed(sentences(start).max_words(LONGEST)), brute_force(rules), "{rules:?}");
    });
}

#[test]
fn a_listing_ends_only_when_the_language_does() {
    for_random_grammars(300, |rules, start| {
        let first: Vec<_> = sentences(start).take(20).map(Result::unwrap).collect();
        assert!(first.iter().all(|text| parses(start, text)), "{rules:?}");
        if first.len() < 20 {
            assert!(samples(start).size(60).take(20).all(|text| first.contains(&text.unwrap())));
        }
    });
}

#[test]
fn spacing_neither_doubles_nor_loses_a_sentence() {
    for seed in 0..300 {
        let mut rng = Rng::with_seed(seed);
        let rules = Rules::random(&mut rng);
        let glue = |piece: &str| {
            piece.to_owned()
                + if rng.bool()
                    && !piece.contains("pub")
                    && !piece.contains(';')
                    && !piece.starts_with('n')
                {
                    "~ "
                } else {
                    ""
                }
        };
        let text: String = rules.text().split_inclusive(' ').map(glue).collect();
        let text = text.replace("\"a\"", "\"+\"").replace("\"b\"", "\"++\"");
        with_start(
            &compile_as("test.gram", &format!("ambiguous; {text}"), &Settings::default()),
            |start| {
                let double = if text.contains("++") { "++" } else { "b" };
                let respell = |text: String| {
                    assert!(parses(start, &text), "{text} {rules:?}");
                    let letters = text.replace(double, "b").replace('+', "a").replace(' ', "");
                    spell(&letters.chars().collect::<Vec<_>>())
                };
                let mut all: Vec<_> =
                    sentences(start).max_words(LONGEST).map(Result::unwrap).map(respell).collect();
                all.sort();
                assert_eq!(all, Vec::from_iter(brute_force(&rules)), "{text}");
            },
        );
    }
}

#[test]
fn the_limit_on_recursion_is_exact() {
    for_random_grammars(200, |rules, start| {
        for limit in 0..2 {
            let expected =
                shallow(rules, '0', &[], limit).iter().map(|words| spell(words)).collect();
            let found = listed(sentences(start).max_recursion(limit).max_words(LONGEST));
            assert_eq!(found, expected, "{limit} {rules:?}");
        }
    });
}

#[test]
fn rules_and_words_can_be_left_out_or_demanded() {
    for_random_grammars(200, |rules, start| {
        let (all, short) = (brute_force(rules), || sentences(start).max_words(LONGEST));
        let (last, others) = rules.0.split_last().unwrap();
        let without = listed(short().without_rule(&name(last)));
        assert_eq!(without, brute_force(&Rules(others.to_vec())), "{rules:?}");
        assert_eq!(&without | &listed(short().using_rule(&name(last))), all, "{rules:?}");
        if rules.0.iter().any(|rule| rule.1.contains(&'a')) {
            let (with, without) = all.into_iter().partition(|text| text.contains('a'));
            assert_eq!(listed(short().using_word("a")), with, "{rules:?}");
            assert_eq!(listed(short().without_word("a")), without, "{rules:?}");
        }
    });
}

#[test]
fn every_sample_parses_and_keeps_to_its_size() {
    for_random_grammars(200, |rules, start| {
        let shortest = sentences(start).next().unwrap().unwrap().split_whitespace().count();
        let (mut rng, mut bytes) = (Rng::with_seed(1), samples(start).max_words(shortest + 12));
        let fuzzed = (0..8)
            .map(|count| bytes.from_bytes(&Vec::from_iter((0..count * 3).map(|_| rng.u8(..)))));
        let free = samples(start).max_words(shortest + 12).take(8);
        for text in free.chain(samples(start).size(shortest + 12).take(8)).chain(fuzzed) {
            let text = text.unwrap();
            assert!(parses(start, &text), "{text} {rules:?}");
            assert!(text.split_whitespace().count() <= shortest + 12, "{text} {rules:?}");
        }
    });
}

#[test]
fn a_covering_names_just_the_rules_that_no_sentence_uses() {
    for_random_grammars(300, |rules, start| {
        let covering = samples(start).max_words(8).covering().unwrap();
        assert!(covering.sentences.iter().all(|text| parses(start, text)), "{rules:?}");
        assert!(covering.sentences.len() <= rules.0.len());
        assert_eq!(covering.missed, [""; 0], "{rules:?}");
        let is_unusable = |rule: &String| sentences(start).using_rule(rule).next().is_none();
        let unusable: Vec<_> = rules.0.iter().map(name).filter(is_unusable).collect();
        assert_eq!(covering.unusable, unusable, "{rules:?}");
    });
}

#[test]
fn completion_gives_exactly_the_next_tokens() {
    for_random_grammars(300, |rules, start| {
        let (language, completer) = (Language::new(rules, 4), start.completer(&Options::new()));
        for prefix in all_inputs(4) {
            let next = completer.complete(&spell(&prefix)).map_or(Vec::new(), |completion| {
                let end = completion.is_sentence().then_some("");
                completion.tokens().map(|next| next.as_str()).chain(end).collect()
            });
            assert_eq!(next, language.next(&prefix), "{prefix:?} {rules:?}");
        }
    });
}

#[test]
fn samples_follow_the_weights() {
    let grammar = "S -> 'a' [0.2] | 'b' B [0.8] | 'c' [0]\nB -> [0.25] | 'b' [0.75]";
    with_file("test.pcfg", grammar, |start| {
        let drawn: Vec<_> = samples(start).take(10_000).map(Result::unwrap).collect();
        for (text, expected) in [("a", 2000), ("b", 2000), ("b b", 6000)] {
            let count = drawn.iter().filter(|drawn| *drawn == text).count();
            assert!(count.abs_diff(expected) < 200, "{text}: {count}");
        }
        assert!(!drawn.contains(&"c".into()));
    });
}

#[test]
fn a_sentence_too_long_to_make_is_an_error() {
    let doubling: String =
        (0..30).map(|level| format!("N{level} -> N{0} N{0}\n", level + 1)).collect();
    with_file("test.cfg", &(doubling + "N30 -> 'a'"), |start| {
        for error in [sentences(start).next(), samples(start).next()] {
            assert!(error.unwrap().unwrap_err().to_string().contains("budget"));
        }
    });
}
