//! The tools on contextual grammars, against the parser.

use crate::language::{parses, samples, sentences, with_file};
use crate::random::Rules;
use crate::{compile_as, messages};
use ambigram_compiler::{Settings, grammar::Engine};
use ambigram_interpreter::{Start, with_start};
use fastrand::Rng;
use std::collections::BTreeSet;

const PAIRS: &str = r#"contextual;
token key: String = "[a-z]+|[0-9]+";
token int: u32 = "[0-9]+";
token text: String = "[^'\n]+";
prefer int, key;
pub pairs = pair ++ ",";
pair = key "=" value;
value = int %tight "px" | key | "on" | "'" %tight text %tight "'";
"#;

const BLOCKS: &str = r##"contextual;
indentation newline, indent, dedent outside "(" ")";
skip r"[ \t]+";
skip "#[^\n]*";
token name: String = "[a-z]+";
pub file = statement+;
statement = "do" name newline | "if" test ~ ":" newline indent statement+ dedent;
test = name | "(" ~ test ~ ")";
"##;

const AGREEMENT: &str = r#"contextual;
pub s = noun[num: n] verb[num: n];
noun[num: Sg] = stem;
noun[num: Pl] = stem %tight "s";
verb[num: Sg] = stem %tight "s";
verb[num: Pl] = stem;
stem = "fish" | "duck";
"#;

/// Runs `test` on random grammars with `%tight`, with and without features, by each engine.
fn for_random_grammars(count: u64, test: impl Fn(&str, Start<'_>)) {
    let mut tested = 0;
    for seed in 0..count {
        let mut rng = Rng::with_seed(seed);
        let mut text = String::new();
        for piece in Rules::random(&mut rng).text().split_inclusive(' ') {
            text += piece;
            if piece.ends_with(['=', '"'].map(|end| format!("{end} "))[rng.usize(..2)].as_str()) {
                text += ["%tight ", "%tight ", "~ "][rng.usize(..3)];
            }
        }
        let text = text.replace("\"a\"", "\"+\"").replace("\"b\"", "\"++\"");
        let text = match seed % 3 {
            0 => format!("contextual; {text}"),
            1 => format!("contextual; ambiguous; {text}"),
            _ => {
                format!("contextual; pub s = f[k: A]; f[k: A] = n0; f[k: B] = \"c\";{}", &text[3..])
            }
        };
        let engine = (seed % 6 == 1).then_some(Engine::Chart);
        let compilation =
            compile_as("test.gram", &text, &Settings { engine, ..Settings::default() });
        match with_start(&compilation, |start| test(&text, start)) {
            Some(()) => tested += 1,
            None => assert!(!messages(&compilation).is_empty()),
        }
    }
    assert!(tested > count / 3, "only {tested} grammars compiled");
}

/// Every text of up to so many characters that the random grammars could have.
fn all_texts(longest: usize) -> Vec<String> {
    let mut all = vec![String::new()];
    let mut index = 0;
    while all[index].len() < longest {
        for letter in ["+", "c", " "] {
            all.push(all[index].clone() + letter);
        }
        index += 1;
    }
    all
}

fn first(start: Start<'_>, count: usize) -> Vec<String> {
    sentences(start).take(count).map(Result::unwrap).collect()
}

#[test]
fn a_listing_has_each_sentence_once() {
    for_random_grammars(300, |grammar, start| {
        let all: Vec<_> = sentences(start).max_words(4).map(Result::unwrap).collect();
        assert_eq!(all.iter().collect::<BTreeSet<_>>().len(), all.len(), "{grammar}{all:?}");
        assert!(all.iter().all(|text| parses(start, text)), "{grammar}{all:?}");
        let unspaced: BTreeSet<_> = all.iter().map(|text| text.replace(' ', "")).collect();
        for text in all_texts(4).iter().filter(|text| parses(start, text)) {
            assert!(unspaced.contains(&text.replace(' ', "")), "{grammar}{text:?} {all:?}");
        }
    });
}

#[test]
fn samples_and_coverings_parse() {
    let check = |grammar: &str, start: Start<'_>| {
        if !matches!(sentences(start).max_words(4).next(), Some(Ok(_))) {
            return;
        }
        for text in samples(start).max_words(20).take(10) {
            let text = text.unwrap_or_else(|error| panic!("{grammar}{error}"));
            assert!(parses(start, &text), "{grammar}{text:?}");
        }
        let covering = samples(start).covering().unwrap();
        assert!(covering.sentences.iter().all(|text| parses(start, text)), "{grammar}");
    };
    for_random_grammars(100, check);
    for grammar in [PAIRS, BLOCKS, AGREEMENT] {
        with_file("test.gram", grammar, |start| {
            for text in samples(start).size(200).take(10) {
                assert!(parses(start, &text.unwrap()));
            }
            let covering = samples(start).covering().unwrap();
            assert!(covering.unusable.is_empty(), "{covering:?}");
        });
    }
}

#[test]
fn listings_heed_tightness_rivals_and_indentation() {
    with_file("test.gram", PAIRS, |start| {
        assert_eq!(first(start, 4), ["a = a", "a = on", "a = 1px", "a = 'a'"]);
        let sizes = sentences(start).examples("int", ["7"]).using_word("px").next();
        assert_eq!(sizes.unwrap().unwrap(), "a = 7px");
    });
    with_file("test.gram", BLOCKS, |start| {
        assert_eq!(first(start, 3), ["do a\n", "do a\ndo a\n", "do a\ndo a\ndo a\n"]);
        let block = sentences(start).using_word("indent").next();
        assert_eq!(block.unwrap().unwrap(), "if a:\n    do a\n");
    });
    with_file("test.gram", AGREEMENT, |start| {
        let all = first(start, 100);
        assert_eq!(all.len(), 8);
        assert!(all.contains(&"ducks fish".into()) && all.contains(&"fish ducks".into()));
    });
}
