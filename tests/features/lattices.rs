//! Lattices against parsing each of their paths apart.

use crate::compile;
use ambigram::{Count, Lattice, LatticeErrorKind};
use ambigram_interpreter::{Interpreter, Limits, Readings};
use fastrand::Rng;
use std::collections::BTreeSet;

type Word = (usize, usize, &'static str, f64);

/// Weighted rules for `n0` to `n2` over `symbols`, with empty rules and cycles.
pub fn random_rules(rng: &mut Rng, header: &str, symbols: &[&str]) -> String {
    let (mut text, mut count) = (format!("{header} pub n0;\n"), 0);
    let features = |rng: &mut Rng| match header.contains("feature") {
        true => ["", "[f: A]", "[f: B]", "[f: _v]"][rng.usize(..4)],
        false => "",
    };
    for mother in 0..3 {
        for round in 0..rng.usize(2..=4) {
            // Some rule of each category must be able to match any daughter.
            let own = Some(features(rng))
                .filter(|own| round != 1 || own.contains('_'))
                .unwrap_or_default();
            text += &format!("n{mother}{own} = #[weight(0.{})]", rng.u32(1..=4));
            let mut parts = Vec::new();
            for at in 0..[0, 1, 1, 1, 2, 2, 2, 2, 3][rng.usize(usize::from(round == 0)..9)] {
                let symbol = match round == 0 || rng.bool() {
                    true => symbols[rng.usize(..symbols.len())].into(),
                    false => format!("n{}{}", rng.usize(..3), features(rng)),
                };
                let is_named = symbol.starts_with(['n', 'd']);
                parts.extend(is_named.then(|| format!("x{at}")));
                text += &if is_named { format!(" x{at}:{symbol}") } else { format!(" {symbol}") };
            }
            count += 1;
            text += &format!(" <=> R{count}([{}]);\n", parts.join(", "));
        }
    }
    text
}

/// The trees and meanings of some readings, unless there are too many to list.
#[derive(Debug, Default, PartialEq)]
pub struct Listed {
    pub trees: Vec<String>,
    meanings: BTreeSet<String>,
    is_endless: bool,
}

impl Listed {
    pub fn add(&mut self, readings: &Readings<'_>) {
        if readings.count() == Count::Infinite || self.is_endless {
            *self = Self { is_endless: true, ..Self::default() };
            return;
        }
        self.trees.extend(readings.trees().map(Result::unwrap));
        self.trees.sort();
        self.meanings.extend(readings.meanings().map(|meaning| meaning.unwrap().to_string()));
    }
}

fn paths(words: &[Word], from: usize, end: usize) -> Vec<(String, f64)> {
    let onward = |word: &Word| {
        let word = *word;
        paths(words, word.1, end)
            .into_iter()
            .map(move |rest| (format!("{} {}", word.2, rest.0), word.3 * rest.1))
    };
    let longer = words.iter().filter(|word| word.0 == from).flat_map(onward);
    longer.chain((from == end).then(|| (String::new(), 1.0))).collect()
}

fn equals_its_paths(header: &str, seeds: std::ops::Range<u64>) {
    let (mut parsed, mut refused) = (0, 0);
    for seed in seeds {
        let rng = &mut Rng::with_seed(seed);
        let header = format!("{header} token digit: u8 = \"[0-9]\";");
        let source = random_rules(rng, &header, &["\"a\"", "\"b\"", "digit"]);
        let compilation = compile(&source);
        let interpreter = Interpreter::new(&compilation, Limits::default()).unwrap();
        for _ in 0..4 {
            let end = rng.usize(1..=4);
            let word = |index: usize| {
                let from = index % end;
                let to = if index < end { from + 1 } else { rng.usize(from + 1..=end) };
                let text = ["a", "a", "b", "b", "1", "2", "a b", "?"][rng.usize(..8)];
                (from, to, text, f64::from(rng.u8(1..)) / 256.0)
            };
            let mut words: Vec<_> = (0..end + seed as usize % 6).map(word).collect();
            rng.shuffle(&mut words);
            let (mut expected, mut total, mut best) = (Listed::default(), 0.0, 0.0_f64);
            for (text, weight) in paths(&words, 0, end) {
                let Ok(readings) = interpreter.parse(&text) else { continue };
                expected.add(&readings);
                total += weight * readings.probability().unwrap().ln().exp();
                best = best.max(
                    weight * readings.ranked().next().unwrap().unwrap().probability().ln().exp(),
                );
            }
            let (lattice, mut found) = (Lattice::new(words.clone()).unwrap(), Listed::default());
            match interpreter.parse_lattice(&lattice) {
                Ok(readings) => {
                    found.add(&readings);
                    let top = readings.ranked().next().unwrap().unwrap().probability();
                    for (own, expected) in [(readings.probability().unwrap(), total), (top, best)] {
                        let own = own.ln().exp();
                        assert!(
                            own == expected || (own / expected - 1.0).abs() < 1e-6,
                            "{source}{words:?}"
                        );
                    }
                    parsed += 1;
                }
                Err(_) => refused += 1,
            }
            assert_eq!(found, expected, "{source}{words:?}");
        }
    }
    assert!(parsed > 40 && refused > 40, "{parsed} {refused}");
}

#[test]
fn a_lattice_equals_its_paths_on_glr() {
    equals_its_paths("ambiguous glr;", 0..80);
}

#[test]
fn a_lattice_equals_its_paths_on_the_chart() {
    equals_its_paths("ambiguous chart;", 100..180);
}

#[test]
fn a_lattice_equals_its_paths_with_features() {
    equals_its_paths("feature f: A | B;", 200..280);
}

#[test]
fn a_long_right_recursive_lattice_is_counted_on_each_engine() {
    let words = (0..100).flat_map(|at| [(at, at + 1, "a", 1.0), (at, at + 1, "b", 1.0)]);
    let lattice = Lattice::new(words).unwrap();
    for header in ["ambiguous glr;", "ambiguous chart;", "feature f: A;"] {
        let compilation = compile(&format!(r#"{header} pub s = "a" s | "b" s | "a";"#));
        let interpreter = Interpreter::new(&compilation, Limits::default()).unwrap();
        assert_eq!(interpreter.parse_lattice(&lattice).unwrap().count(), Count::Exact(1 << 99));
        let short =
            Interpreter::new(&compilation, Limits { work: Some(500), nesting: None }).unwrap();
        assert!(short.parse_lattice(&lattice).err().unwrap().message.contains("work limit"));
    }
}

#[test]
fn an_error_is_at_the_furthest_word_on_each_engine() {
    for header in ["ambiguous glr;", "ambiguous chart;", "feature f: A;"] {
        let compilation = compile(&format!(r#"{header} pub s = "a" "b" "c" "d" | "b" "b";"#));
        let interpreter = Interpreter::new(&compilation, Limits::default()).unwrap();
        let error =
            |text: &str| interpreter.parse_lattice(&text.parse().unwrap()).err().unwrap().message;
        assert_eq!(
            error("0 1 a\n0 1 b\n1 2 b\n2 3 a 0.2\n2 3 x 0.1"),
            "expected `c` or the end of the input, found `a`"
        );
        assert_eq!(error("0 1 a\n1 2 b\n2 3 c\n0 3 d"), "expected `d`, found the end of the input");
        assert_eq!(error("0 1 zzz"), "expected `a` or `b`, found `zzz`");
    }
}

#[test]
fn bad_lattices_name_the_word_at_fault() {
    let fault = |words: &[Word]| {
        let error = Lattice::new(words.iter().copied()).unwrap_err();
        (error.kind().clone(), error.index())
    };
    assert_eq!(fault(&[]), (LatticeErrorKind::Empty, None));
    for weight in [f64::NAN, f64::INFINITY, -0.5] {
        assert_eq!(
            fault(&[(0, 1, "a", 1.0), (1, 2, "b", weight)]),
            (LatticeErrorKind::BadWeight, Some(1))
        );
    }
    assert_eq!(
        fault(&[(0, 1, "a", 1.0), (1, 1, "b", 1.0)]),
        (LatticeErrorKind::Cycle { point: 1 }, Some(1))
    );
    let round =
        [(0, 5, "a", 1.0), (7, 2, "b", 1.0), (5, 7, "c", 1.0), (7, 5, "d", 1.0), (2, 9, "e", 1.0)];
    assert!(matches!(fault(&round), (LatticeErrorKind::Cycle { point: 5 | 7 }, Some(2 | 3))));
    let no_path = (LatticeErrorKind::NoPath { start: 0, end: usize::MAX, reached: 1 }, None);
    assert_eq!(fault(&[(0, 1, "a", 1.0), (2, usize::MAX, "b", 1.0)]), no_path);
    assert_eq!(fault(&[(0, 1, "a", 1.0), (1, usize::MAX, "b", 0.0)]), no_path);
    assert!(Lattice::from_log_weights([(0, 1, "a", -1e6)]).is_ok());
}

#[test]
fn the_text_form_has_comments_quotes_and_located_errors() {
    let lattice: Lattice =
        "\u{FEFF}# heard\r\n0 1 \"a \\\"b\" 0.5\r\n\r\n1\t2  #\n".parse().unwrap();
    assert_eq!((lattice.text(), lattice.line_at(5)), ("a \"b # ", Some(4)));
    for (text, message) in [
        ("0 1 a\nx 2 b", "line 2: expected the number of the point where a word starts"),
        ("0 1", "line 1: expected a word"),
        ("0 1 New York", "line 1: expected a weight, or quotes"),
        ("0 1 \"a", "line 1: expected a `\"`"),
        ("0 1 a 1 1", "line 1: expected nothing after the weight"),
        ("# a\n0 1 a NaN", "line 2: a weight must be"),
    ] {
        let error = text.parse::<Lattice>().unwrap_err().to_string();
        assert!(error.starts_with(message), "{error}");
    }
}

#[test]
fn a_restriction_holds_on_each_path_apart() {
    let compilation = compile(r#"pub s = item+; item = "a" !"b" | "b" | "c" | "a" "b" "b";"#);
    let interpreter = Interpreter::new(&compilation, Limits::default()).unwrap();
    let lattice = "0 1 a\n1 2 b\n1 2 c\n2 3 b".parse().unwrap();
    let mut found = Listed::default();
    found.add(&interpreter.parse_lattice(&lattice).unwrap());
    assert_eq!(found.trees, ["(s (item a b b))", "(s (item a) (item c) (item b))"]);
}
