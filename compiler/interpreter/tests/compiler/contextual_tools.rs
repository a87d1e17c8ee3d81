//! The tools on contextual grammars, against the parser.

use crate::language::{parses, samples, sentences, with_file};
use crate::random::Rules;
use crate::{compile_as, messages};
use ambigram_compiler::{Settings, grammar::Engine};
use ambigram_engines::complete::Next;
use ambigram_engines::fragments::Fragments;
use ambigram_engines::lattice::Lattice;
use ambigram_engines::repair::Repairer;
use ambigram_interpreter::{Start, with_start};
use ambigram_runtime::options::Options;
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

/// The unfinished word of `prefix` and what can come, with a `~` before each tight token.
fn completed(start: Start<'_>, prefix: &str) -> String {
    let Ok(completion) = start.completer(&Options::new()).complete(prefix) else {
        return "error".into();
    };
    let show = |next: Next<'_>| {
        format!(" {}{}", if completion.is_tight(next) { "~" } else { "" }, next.as_str())
    };
    format!("{}:{}", &prefix[completion.span()], completion.tokens().map(show).collect::<String>())
}

#[test]
fn completion_offers_the_next_token_of_every_sentence() {
    for_random_grammars(150, |grammar, start| {
        let completer = start.completer(&Options::new());
        for text in all_texts(4).iter().filter(|text| parses(start, text)) {
            assert!(completer.complete(text).unwrap().is_sentence(), "{grammar}{text:?}");
            for (end, _) in text.match_indices('c') {
                let completion = completer.complete(&text[..end]);
                let completion =
                    completion.unwrap_or_else(|error| panic!("{grammar}{text:?}{error}"));
                let offers = completion.tokens().filter(|&next| next == Next::Literal("c"));
                assert_eq!(offers.count(), 1, "{grammar}{text:?} {end} {completion:?}");
            }
        }
    });
}

#[test]
fn completion_heeds_tightness_and_indentation() {
    with_file("test.gram", PAIRS, |start| {
        assert_eq!(completed(start, "a = 12"), ": ~px");
        assert_eq!(completed(start, "a = 12p"), "p: ~px");
        assert_eq!(completed(start, "a = 12 "), "error");
        assert_eq!(completed(start, "a = '"), ": ~text");
        assert_eq!(completed(start, "a = 'b, c"), ": ~'");
        assert_eq!(completed(start, "a = b "), ": ,");
    });
    with_file("test.gram", BLOCKS, |start| {
        assert_eq!(completed(start, "do a"), ": newline");
        assert_eq!(completed(start, "if a:\n"), ": indent");
        assert_eq!(completed(start, "if a:\n  "), ": do if");
        assert_eq!(completed(start, "if a:\n  d"), "d: do");
        assert_eq!(completed(start, "if a:\n  do b\nif (\n"), ": ( name");
        assert!(start.completer(&Options::new()).complete("if a:\n  do b").unwrap().is_sentence());
    });
    with_file("test.gram", AGREEMENT, |start| {
        assert_eq!(completed(start, "duck fish"), ": ~s");
        assert_eq!(completed(start, "ducks fish"), ":");
        assert_eq!(completed(start, "ducks f"), "f: fish");
    });
}

fn repairer(start: Start<'_>) -> Repairer<'_, ()> {
    Repairer::without_meanings(start.setup(&Options::new()), start.language)
}

#[test]
fn repairs_parse_and_a_stray_word_takes_one_edit() {
    for_random_grammars(150, |grammar, start| {
        let repairer = repairer(start);
        for text in all_texts(3) {
            for repair in repairer.repair_all(&text).take(3).flatten() {
                assert!(parses(start, repair.text()), "{grammar}{text:?}");
            }
            if parses(start, &text) {
                let repair = repairer.repair(&format!("{text}@"));
                let repair = repair.unwrap_or_else(|error| panic!("{grammar}{text:?}{error}"));
                assert_eq!(repair.edits().len(), 1, "{grammar}{text:?}{repair:?}");
            }
        }
    });
}

#[test]
fn a_repair_keeps_the_text_and_heeds_tightness() {
    let check = |grammar, cases: &[(&str, &str, usize)]| {
        with_file("test.gram", grammar, |start| {
            for &(input, text, edits) in cases {
                let repair = repairer(start).repair(input).unwrap();
                assert_eq!((repair.text(), repair.edits().len()), (text, edits));
            }
        });
    };
    check(
        PAIRS,
        &[
            ("a = 12 px", "a = 12px", 1),
            ("a = 12", "a = 12px", 1),
            ("a 'x, y',  b = 'p = q'", "a = 'x, y',  b = 'p = q'", 1),
            ("a = 'x y", "a = 'x y'", 1),
            ("a = b',c = d", "a = b,c = d", 1),
            ("a = b  12 = 3 px", "a = b ,  12 = 3px", 2),
        ],
    );
    check(
        BLOCKS,
        &[
            ("if a # c\n  do b\n", "if a: # c\n  do b\n", 1),
            ("do", "do do", 1),
            ("if a:\n  do b\n  @\ndo c\n", "if a:\n  do b\ndo c\n", 1),
            ("if a:\n  b\n  do c", "if a:\n  do b\n  do c", 1),
            ("if a:\n  do b\n  c\n", "if a:\n  do b\n  do c\n", 1),
            ("if a:\n  do b\n  @ do c\n", "if a:\n  do b\n  do c\n", 1),
        ],
    );
    with_file("test.gram", PAIRS, |start| {
        let repairer = repairer(start);
        assert!(repairer.repair_all("a = b'").any(|repair| repair.unwrap().text() == "a = 'b'"));
    });
    check(AGREEMENT, &[("duck s fish", "ducks fish", 1)]);
}

#[test]
fn fragments_take_each_word_for_any_token_that_matches() {
    let cover = |grammar, input| {
        with_file("test.gram", grammar, |start| {
            let setup = start.setup(&Options::new());
            let fragments = Fragments::new(&setup, input, ()).unwrap();
            let trees =
                fragments.cover().map(|own| own.forest().trees().next().unwrap().to_string());
            trees.collect::<Vec<_>>().join(" ")
        })
    };
    assert_eq!(cover(PAIRS, "= 'a, b' @ 12px"), r"(value ' a,\u{20}b ') (value 12 px)");
    assert_eq!(cover(AGREEMENT, "@ ducks fish").matches("(s").count(), 3);
}

#[test]
fn a_word_of_a_lattice_may_be_several_tight_tokens() {
    let is_taken = |grammar, words: &[&str]| {
        let edges = words.iter().enumerate().map(|(from, &word)| (from, from + 1, word, 1.0));
        let lattice = Lattice::new(edges).unwrap();
        with_file("test.gram", grammar, |start| {
            start.parser.lattice_forest(0, &lattice, &Options::new()).is_ok()
        })
    };
    assert!(is_taken(PAIRS, &["12", "=", "12px"]));
    assert!(is_taken(PAIRS, &["a=", "'b c'"]));
    assert!(!is_taken(PAIRS, &["a", "=", "12", "px"]));
    assert!(!is_taken(PAIRS, &["a", "=", "12 px"]));
    assert!(is_taken(AGREEMENT, &["ducks", "fish"]));
    assert!(!is_taken(AGREEMENT, &["ducks", "ducks"]));
    assert!(!is_taken(AGREEMENT, &["duckfishs"]));
}
