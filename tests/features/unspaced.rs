//! Unspaced text against parsing each of its cuts apart, and what is refused.

use crate::lattices::{Listed, random_rules};
use crate::{compile, messages, term};
use ambigram::{Samples, Sentences};
use ambigram_interpreter::{Interpreter, Limits, Wanted};
use fastrand::Rng;
use std::collections::BTreeSet;

/// Two classes share a word, and one has a word that is two others.
const LEXICON: &str = r#"token digits: u16 = "[12]+"; p = "あ" | "あい"; q = "い" | "あ" | "1";"#;
const CLASSES: [&str; 5] = ["p", "q", "digits", "\"い\"", "()"];

/// Each way to put spaces into a text.
fn cuts(text: &str) -> Vec<String> {
    let mut cuts = vec![String::new()];
    for (at, next) in text.char_indices() {
        let gaps = if at == 0 { &[""][..] } else { &["", " "] };
        cuts = cuts
            .iter()
            .flat_map(|cut| gaps.iter().map(move |gap| format!("{cut}{gap}{next}")))
            .collect();
    }
    cuts
}

/// Whether the words of a tree obey some constraints, each `adjoin` if it is allowed, or else `never`.
fn obeys(tree: &str, constraints: &[(bool, usize, usize)]) -> bool {
    let (mut words, mut mother) = (vec![vec![4]], "");
    for piece in tree.split(' ') {
        let word = piece.trim_end_matches(')');
        if !piece.starts_with('(') && !word.is_empty() {
            let class = CLASSES.iter().position(|class| Some(*class) == mother.strip_prefix('('));
            let is_digits = class.is_none() && word.is_ascii();
            words.push(
                class
                    .into_iter()
                    .chain(is_digits.then_some(2))
                    .chain((word == "い").then_some(3))
                    .collect(),
            );
        }
        mother = piece;
    }
    // The empty text has no word to be out of place.
    words.extend((words.len() > 1).then(|| vec![4]));
    words.windows(2).all(|pair| {
        let own = constraints.iter().filter(|own| pair[0].contains(&own.1));
        let (listed, banned): (Vec<_>, Vec<_>) = own.partition(|own| own.0);
        let has = |own: &&(bool, usize, usize)| pair[1].contains(&own.2);
        !banned.iter().any(has) && (listed.is_empty() || listed.iter().any(has))
    })
}

fn equals_its_cuts(header: &str, seeds: std::ops::Range<u64>) {
    let (mut parsed, mut narrowed) = (0, 0);
    for seed in seeds {
        let rng = &mut Rng::with_seed(seed);
        let spaced =
            random_rules(rng, &format!("{header} {LEXICON}"), &["p", "q", "digits", "\"い\""]);
        let constraints: Vec<_> =
            (0..seed % 3).map(|_| (rng.bool(), rng.usize(..5), rng.usize(..5))).collect();
        let mut source = format!("{spaced} unspaced;");
        for &(is_allowed, first, second) in &constraints {
            let word = if is_allowed { "adjoin" } else { "never" };
            source += &format!("{word} {} -> {};", CLASSES[first], CLASSES[second]);
        }
        let compilations = [compile(&source), compile(&spaced)];
        let [unspaced, apart] =
            compilations.each_ref().map(|own| Interpreter::new(own, Limits::default()).unwrap());
        let listed: Vec<_> = unspaced.with_language(|language, options| {
            Sentences::new(language, options).max_words(3).map(Result::unwrap).collect()
        });
        assert_eq!(BTreeSet::from_iter(&listed).len(), listed.len(), "{source}");
        for round in 0..6 {
            let letters =
                (0..rng.usize(..5)).map(|_| ["あ", "い", "1", "2"][rng.usize(..4)]).collect();
            let known = rng.choice(&listed).filter(|text| round < 3 && text.chars().count() < 6);
            let text: String = known.cloned().unwrap_or(letters);
            let (mut expected, mut found) = (Listed::default(), Listed::default());
            for cut in cuts(&text) {
                // The spaced lexer cuts between `あ` and a digit too, where this cut does not.
                let is_word = |word| ["あ", "あい", "い"].contains(&word) || str::is_ascii(word);
                if let Some(readings) =
                    apart.parse(&cut).ok().filter(|_| cut.split(' ').all(is_word))
                {
                    expected.add(&readings);
                }
            }
            let readings = unspaced.parse(&text);
            assert!(readings.is_ok() || known.is_none(), "{source}\n{text}");
            readings.iter().for_each(|readings| found.add(readings));
            if constraints.is_empty() {
                assert_eq!(found, expected, "{source}\n{text}");
            } else if !expected.trees.is_empty() || expected == Listed::default() {
                let before = expected.trees.len();
                expected.trees.retain(|tree| obeys(tree, &constraints));
                narrowed += usize::from(expected.trees.len() < before);
                assert_eq!(found.trees, expected.trees, "{source}\n{text}");
            }
            let Some(readings) = readings.ok().filter(|_| !found.trees.is_empty()) else {
                continue;
            };
            parsed += 1;
            let meaning = readings.meanings().next().unwrap().unwrap();
            let said = unspaced.generate(&meaning, Wanted::First, |texts| texts.next().unwrap());
            let said = said.unwrap_or_else(|error| panic!("{source}\n{meaning}: {error}"));
            assert!(!said.contains(' '), "{source}\n{said}");
            assert!(
                unspaced.parse(&said).unwrap().meanings().any(|own| own.unwrap() == meaning),
                "{source}"
            );
        }
    }
    assert!(parsed > 50 && narrowed > 3, "{parsed} {narrowed}");
}

#[test]
fn unspaced_text_equals_its_cuts_on_glr() {
    equals_its_cuts("ambiguous glr;", 0..60);
}

#[test]
fn unspaced_text_equals_its_cuts_on_the_chart() {
    equals_its_cuts("ambiguous chart;", 100..160);
}

#[test]
fn unspaced_text_equals_its_cuts_with_features() {
    equals_its_cuts("feature f: A | B;", 200..260);
}

const VERBS: &str = r#"
    unspaced;
    adjoin stem[form: Plain] -> "ます";
    adjoin stem[form: Soft] -> "た";
    pub s = (v:stem t:tense <=> Do(v, t))+;
    stem[form: f] = ^root[kind: f];
    root[kind: Plain] = "書き" <=> Write;
    root[kind: Soft] = "書い" <=> Write;
    tense = "ます" <=> Now | "た" <=> Past;"#;

#[test]
fn classes_with_features_choose_the_form_in_both_directions() {
    let compilation = compile(VERBS);
    let interpreter = Interpreter::new(&compilation, Limits::default()).unwrap();
    let meaning = term("[Do(Write, Past), Do(Write, Now)]");
    let said: Vec<_> =
        interpreter.generate(&meaning, Wanted::All, |all| all.map(Result::unwrap).collect());
    assert_eq!(said, ["書いた書きます"]);
    let long = term(&format!("[{}]", ["Do(Write, Past)"; 40].join(", ")));
    let said = interpreter.generate(&long, Wanted::First, |all| all.next().unwrap().unwrap());
    assert_eq!(said, "書いた".repeat(40));
    let error = interpreter.parse("書いた書きた").err().unwrap();
    assert_eq!((error.message.as_str(), error.span), ("expected `ます`, found `た`", Some(15..18)));
    interpreter.with_language(|language, options| {
        let mut samples = Samples::new(language, 1, options).take(20);
        assert!(samples.all(|text| interpreter.parse(&text.unwrap()).is_ok()));
    });
}

#[test]
fn a_cut_that_does_not_convert_is_one_reading_less() {
    let compilation = compile(
        r#"unspaced; feature f: A; token n: u8 = "[0-9]+"; pub s = a:n b:n "!" <=> P(a, b);"#,
    );
    let interpreter = Interpreter::new(&compilation, Limits::default()).unwrap();
    let meanings: Vec<_> =
        interpreter.parse("9999!").unwrap().meanings().map(Result::unwrap).collect();
    assert_eq!(meanings, [term("P(99, 99)")]);
}

#[test]
fn mistakes_are_located() {
    for (source, place, message) in [
        (r#"pub s = "a" "b"; never "a" -> "b";"#, r#""a""#, "for a grammar that is unspaced"),
        (r#"unspaced; pub s = "a" "b"; never s -> "b";"#, "s", "no class of words"),
        (r#"unspaced t; pub s = "a";"#, "t", "unknown category"),
        (
            r#"feature f: A | B; unspaced s[f: B]; pub s[f: A] = "a";"#,
            "s[f: B]",
            "no word is in the class",
        ),
        (r#"feature f: A; unspaced s[f: x]; pub s[f: A] = "a";"#, "x", "narrowed by constants"),
        (r#"unspaced p; token t = "[a-z]"; p = t; pub s = p t;"#, "t", "different classes"),
    ] {
        let found = messages(source);
        assert!(
            matches!(&found[..], [one] if one.0 == place && one.1.contains(message)),
            "{source}: {found:?}"
        );
    }
}

#[test]
fn a_literal_that_ignores_case_is_in_each_of_its_classes() {
    let source = r#"keywords ignore_case; unspaced part; pub s = part* last; part = "haus"; last = "haus" | "tür";"#;
    let compilation = compile(source);
    let interpreter = Interpreter::new(&compilation, Limits::default()).unwrap();
    let trees: Vec<_> =
        interpreter.parse("HausHAUS").unwrap().trees().map(Result::unwrap).collect();
    assert_eq!(trees, ["(s (part Haus) (last HAUS))"]);
}
