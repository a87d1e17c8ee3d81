//! Listing, sampling and completion where features matter.

use crate::brute_force::Language;
use crate::compile_as;
use crate::language::{listed, parses, samples, sentences, with_file};
use crate::random::{Rules, all_inputs, spell};
use ambigram_compiler::Settings;
use ambigram_interpreter::Start;
use ambigram_interpreter::with_start;
use ambigram_runtime::options::Options;
use fastrand::Rng;
use std::collections::BTreeSet;

/// Random rules in which each category has a feature with two values, as an NLTK file; and the same
/// multiplied out into plain rules, where category `c` with value `v` is the digit `2c + v + 1`.
pub fn random_features(rng: &mut Rng) -> (String, Rules) {
    const VALUES: [&str; 5] = ["[F=u]", "[F=v]", "[F=?x]", "[F=?y]", "[]"];
    let (mut text, mut plain) =
        (String::from("%start N0\n"), vec![('0', vec!['1']), ('0', vec!['2'])]);
    for (mother, daughters) in Rules::random(rng).0 {
        let symbols: Vec<_> =
            [mother].iter().chain(&daughters).map(|&symbol| (symbol, rng.usize(..5))).collect();
        for (place, &(symbol, value)) in symbols.iter().enumerate() {
            text += &match symbol.is_ascii_digit() {
                true => format!("N{symbol}{} ", VALUES[value]),
                false => format!("'{symbol}' "),
            };
            text += if place == 0 { "-> " } else { "" };
        }
        text.push('\n');
        let mut rows = BTreeSet::new();
        for bits in 0..1_u8 << (2 + symbols.len()) {
            let symbol = |(place, &(symbol, value)): (usize, &(char, usize))| {
                let value = [0, 1, bits & 1, bits >> 1 & 1, bits >> (2 + place) & 1][value];
                symbol.to_digit(10).map_or(symbol, |digit| (b'1' + 2 * digit as u8 + value).into())
            };
            rows.insert(symbols.iter().enumerate().map(symbol).collect::<Vec<_>>());
        }
        plain.extend(rows.into_iter().map(|row| (row[0], row[1..].to_vec())));
    }
    (text, Rules(plain))
}

fn next<'t>(start: Start<'t>, prefix: &str) -> Vec<&'t str> {
    let completion = start.completer(&Options::new()).complete(prefix).unwrap();
    completion.tokens().map(|next| next.as_str()).collect()
}

#[test]
fn random_grammars_agree_with_their_features_multiplied_out() {
    let mut tested = 0;
    for seed in 0..250 {
        let (text, rules) = random_features(&mut Rng::with_seed(seed));
        let language = Language::new(&rules, 3);
        with_start(&compile_as("test.fcfg", &text, &Settings::default()), |start| {
            let (inputs, completer) = (all_inputs(3), start.completer(&Options::new()));
            let expected =
                inputs.iter().filter(|words| language.has(words)).map(|words| spell(words));
            assert_eq!(listed(sentences(start).max_words(3)), expected.collect(), "{text}");
            for prefix in &inputs {
                let next = completer.complete(&spell(prefix)).map_or(Vec::new(), |completion| {
                    assert!(completion.is_exact(), "{text}");
                    let end = completion.is_sentence().then_some("");
                    completion.tokens().map(|next| next.as_str()).chain(end).collect()
                });
                assert_eq!(next, language.next(prefix), "{prefix:?}\n{text}");
            }
            if language.next(&[]).is_empty() {
                return assert!(sentences(start).next().is_none(), "{text}");
            }
            let covering = samples(start).max_words(8).covering().unwrap();
            assert_eq!(covering.missed, [""; 0], "{text}");
            let drawn = samples(start).size(8).take(5).map(Result::unwrap);
            assert!(drawn.chain(covering.sentences).all(|text| parses(start, &text)), "{text}");
            tested += 1;
        });
    }
    assert!(tested > 100, "{tested}");
}

#[test]
fn the_listing_keeps_agreement_and_reaches_every_length() {
    let grammar = "S -> Pro[num=?n] V[num=?n] Tail
        Pro[num=sg] -> 'it'\nPro[num=pl] -> 'they'
        V[num=sg] -> 'hums'\nV[num=pl] -> 'hum'
        Tail -> 'again' Tail |";
    with_file("test.fcfg", grammar, |start| {
        let pair =
            |count| ["it hums", "they hum"].map(|front| front.to_owned() + &" again".repeat(count));
        let found: Vec<_> = sentences(start).take(200).map(Result::unwrap).collect();
        assert_eq!(found, Vec::from_iter((0..100).flat_map(pair)));
    });
}

#[test]
fn features_that_count_are_followed_past_the_depth_that_is_kept() {
    let grammar = r#"pub s = a[n: n] b[n: n];
        a[n: Z] = "a"; a[n: S(n)] = a[n: n] "a";
        b[n: Z] = "b"; b[n: S(n)] = b[n: n] "b";"#;
    with_file("test.gram", grammar, |start| {
        let row = |count| ("a ".repeat(count) + &"b ".repeat(count)).trim_end().to_owned();
        let found: Vec<_> = sentences(start).take(22).map(Result::unwrap).collect();
        assert_eq!(found, Vec::from_iter((1..=22).map(row)));
        assert!(samples(start).take(20).all(|text| parses(start, &text.unwrap())));
        assert_eq!(next(start, "a a b"), ["b"]);
        assert!(!start.completer(&Options::new()).complete("a").unwrap().is_exact());
    });
}

#[test]
fn endless_features_within_one_length_end_in_an_error_that_names_the_rules() {
    let grammar = r#"pub s = a[n: _]; a[n: Z] = "a"; a[n: L(n)] = a[n: n]; a[n: P(n, m)] = a[n: n] e[n: m];
        e[n: Z] = ; e[n: L(n)] = e[n: n]; e[n: R(n)] = e[n: n];"#;
    with_file("test.gram", grammar, |start| {
        let options = Options::new().work_limit(20_000);
        let items = ambigram_engines::listing::Sentences::new(start.language, &options);
        let error = items.last().unwrap().unwrap_err().to_string();
        assert!(error.contains("circling `a = a"), "{error}");
    });
}

#[test]
fn a_rule_that_features_rule_out_is_named() {
    let grammar = "S -> N[num=sg]\nN[num=sg] -> 'dog'\nN[num=pl] -> 'dogs'";
    with_file("test.fcfg", grammar, |start| {
        let covering = samples(start).covering().unwrap();
        assert_eq!(covering.sentences, ["dog"]);
        assert_eq!(covering.unusable, [r#"N = "dogs""#]);
    });
}

#[needs::variable("AMBIGRAM_CORPUS")]
#[test]
fn the_book_grammars_list_sample_and_complete() {
    let corpus = std::env::var_os("AMBIGRAM_CORPUS").expect("AMBIGRAM_CORPUS is set");
    for name in ["feat0", "feat1", "german", "simple-sem", "sql0", "sql1"] {
        let path = std::path::Path::new(&corpus).join(format!("nltk/book/{name}.fcfg"));
        with_file("book.fcfg", &std::fs::read_to_string(path).unwrap(), |start| {
            let completer = start.completer(&Options::new());
            for text in sentences(start).take(50).chain(samples(start).max_words(12).take(20)) {
                let text = text.unwrap();
                let completion = completer.complete(&text).unwrap();
                assert!(completion.is_sentence() && completion.is_exact(), "{name}: {text}");
            }
            if name == "feat0" {
                assert_eq!(next(start, "these"), ["cars", "children", "dogs", "girls"]);
            }
        });
    }
}
