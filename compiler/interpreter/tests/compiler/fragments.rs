//! Fragments and their cover, against brute force on random grammars.

use crate::compile_as;
use crate::language::with_file;
use crate::language_features::random_features;
use crate::random::{Rules, spell};
use crate::repair::phrases;
use ambigram_compiler::Settings;
use ambigram_engines::fragments::Fragments;
use ambigram_interpreter::Start;
use ambigram_interpreter::with_start;
use ambigram_runtime::options::Options;
use fastrand::Rng;
use std::collections::BTreeSet;

const LONGEST: usize = 4;

fn fragments<'a>(start: Start<'a>, input: &'a str) -> Fragments<'a, 'a, ()> {
    Fragments::new(&start.setup(&Options::new()), input, ()).unwrap()
}

/// The categories that a sentence can have, whatever their features.
fn usable(rules: &Rules) -> BTreeSet<char> {
    let (mut productive, mut reached) = (BTreeSet::from(['a', 'b', 'c']), BTreeSet::from(['0']));
    for _ in 0..2 * rules.0.len() {
        for (mother, daughters) in &rules.0 {
            if daughters.iter().all(|daughter| productive.contains(daughter)) {
                productive.insert(*mother);
                reached.extend(
                    daughters.iter().filter(|_| reached.contains(mother)).collect::<Vec<_>>(),
                );
            }
        }
    }
    reached
}

/// The fewest words left over and then the fewest phrases, of all the covers from `start` on.
fn best(spans: &BTreeSet<(usize, usize, char)>, start: usize, end: usize) -> (usize, usize) {
    let after = |next, (left_over, count)| {
        let rest = best(spans, next, end);
        (rest.0 + left_over, rest.1 + count)
    };
    let covered = spans.iter().filter(|span| span.0 == start).map(|span| after(span.1, (0, 1)));
    covered.chain((start < end).then(|| after(start + 1, (1, 0)))).min().unwrap_or_default()
}

/// `named` gives the category of the `backbone` for one of the plain `rules`.
fn check(
    start: Start<'_>,
    backbone: &Rules,
    rules: &Rules,
    named: fn(char) -> Option<char>,
    rng: &mut Rng,
) {
    let (known, usable) = (phrases(rules, &[], LONGEST), usable(backbone));
    for _ in 0..6 {
        let mut run = || {
            (0..rng.usize(..=LONGEST))
                .map(|_| ['a', 'a', 'b', 'c'][rng.usize(..4)])
                .collect::<Vec<_>>()
        };
        let words = [run(), vec!['x'], run()].concat();
        let mut wanted = BTreeSet::new();
        for (from, to) in
            (0..words.len()).flat_map(|from| (from + 1..=words.len()).map(move |to| (from, to)))
        {
            let mothers = known.iter().filter(|(_, rows)| rows.contains_key(&words[from..to]));
            let mothers = mothers.filter_map(|(&mother, _)| named(mother));
            wanted
                .extend(mothers.filter(|name| usable.contains(name)).map(|name| (from, to, name)));
        }
        let input = spell(&words);
        let found = fragments(start, &input);
        let mut listed = BTreeSet::new();
        for phrase in found.phrases() {
            let (span, forest) = (phrase.span(), phrase.forest());
            assert!(listed.insert((
                span.start / 2,
                span.end / 2 + 1,
                phrase.name().chars().last().unwrap()
            )));
            let tree = forest.tree(0).unwrap();
            assert_eq!((tree.root().name(), tree.root().span()), (phrase.name(), span));
            if phrase.name().ends_with('0') {
                let alone = start.parser.forest(0, phrase.text(), &Options::new()).unwrap();
                assert_eq!(forest.count(), alone.count(), "{input}: {rules:?}");
            }
        }
        assert_eq!(listed, wanted, "{input}: {rules:?}");
        assert_eq!((found.left_over().count(), found.cover().len()), best(&wanted, 0, words.len()));
        let mut spans: Vec<_> = found.cover().map(|phrase| phrase.span()).collect();
        spans.extend(found.left_over().map(|(span, _)| span));
        spans.sort_by_key(|span| span.start);
        assert_eq!(spans.into_iter().map(|span| &input[span]).collect::<Vec<_>>().join(" "), input);
    }
}

#[test]
fn fragments_are_all_the_phrases_and_no_cover_is_better() {
    let tested = (0..200).filter_map(|seed| {
        let rng = &mut Rng::with_seed(seed);
        let rules = Rules::random(rng);
        let compilation =
            compile_as("test.gram", &format!("ambiguous; {}", rules.text()), &Settings::default());
        with_start(&compilation, |start| check(start, &rules, &rules, Some, rng))
    });
    assert!(tested.count() > 80);
}

#[test]
fn fragments_with_features_are_those_of_the_features_multiplied_out() {
    let tested = (0..120).filter_map(|seed| {
        let (rng, backbone) = (&mut Rng::with_seed(seed), Rules::random(&mut Rng::with_seed(seed)));
        let (text, rules) = random_features(rng);
        let named =
            |digit: char| (digit as u8).checked_sub(b'1').map(|index| (b'0' + index / 2).into());
        let compilation = compile_as("test.fcfg", &text, &Settings::default());
        with_start(&compilation, |start| check(start, &backbone, &rules, named, rng))
    });
    assert!(tested.count() > 50);
}

fn listed(name: &str, grammar: &str, input: &str) -> Vec<String> {
    with_file(name, grammar, |start| {
        let found = fragments(start, input);
        found.phrases().map(|phrase| format!("{}: {}", phrase.name(), phrase.text())).collect()
    })
}

#[test]
fn a_gap_is_only_within_the_phrase_that_has_its_filler() {
    let native = r#"gap np; pub q = s | "who" s/np; s = np vp; vp = "sees" np; np = "Ann";"#;
    let slashed = "q -> s | 'who' s/np\ns -> np vp\ns/np -> np vp/np\nvp -> 'sees' np
        vp/np -> 'sees' np/np\nnp/np ->\nnp -> 'Ann'";
    for (name, grammar) in [("test.gram", native), ("test.fcfg", slashed)] {
        assert_eq!(listed(name, grammar, "Ann sees"), ["np: Ann"]);
        assert_eq!(listed(name, grammar, "uh who Ann sees"), ["q: who Ann sees", "np: Ann"]);
    }
}

#[test]
fn a_category_that_is_declared_dependent_is_no_fragment() {
    let grammar = r#"dependent relative; pub np = "dogs" relative?; relative = "that" "bark";"#;
    assert_eq!(listed("test.gram", grammar, "that bark"), [""; 0]);
    assert_eq!(listed("test.gram", grammar, "dogs that bark"), ["np: dogs that bark", "np: dogs"]);
}

#[test]
fn a_rule_that_looks_into_a_meaning_is_heeded() {
    let grammar = r#"pub s = "go" place[is: Near(_)]; place[is: x] = x:name;
        name = "home" <=> Near(Home) | "Rome" <=> Far(Rome);"#;
    assert_eq!(listed("test.gram", grammar, "go Rome"), ["place: Rome", "name: Rome"]);
    assert_eq!(listed("test.gram", grammar, "go home")[0], "s: go home");
}

#[test]
fn levels_of_precedence_and_lists_are_no_fragments_of_their_own() {
    let grammar = r#"left "+"; left "*"; pub e = e "+" e | e "*" e | "n" | "[" e* "]";"#;
    assert_eq!(listed("test.gram", grammar, "[ n * n n"), ["e: n * n", "e: n", "e: n", "e: n"]);
}

#[test]
fn too_many_phrases_pass_the_work_limit_and_unknown_words_do_not() {
    with_file("test.gram", r#"ambiguous; pub s = s s | "a";"#, |start| {
        let setup = start.setup(&Options::new().work_limit(10_000));
        let error = Fragments::new(&setup, &"a ".repeat(200), ()).unwrap_err();
        assert!(error.to_string().contains("work limit is 10000"), "{error}");
        assert_eq!(
            Fragments::new(&setup, &"zz ".repeat(200), ()).unwrap().left_over().count(),
            200
        );
    });
}
