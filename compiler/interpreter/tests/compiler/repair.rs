//! Repairs, against every way to edit an input, on random grammars.

use crate::language_features::random_features;
use crate::random::{Rules, WORDS};
use crate::{compile_as, messages};
use ambigram_compiler::{Settings, grammar::Engine};
use ambigram_engines::repair::{Repair, Repairer};
use ambigram_interpreter::Start;
use ambigram_interpreter::with_start;
use ambigram_runtime::error::{ParseError, ParseErrorKind};
use ambigram_runtime::options::Options;
use fastrand::Rng;
use std::collections::BTreeMap;

const LONGEST: usize = 5;
const MOST_EDITS: usize = 2;

/// Rows of words, each with the least of some cost.
pub type Rows<C> = BTreeMap<Vec<char>, C>;

fn note<C: Ord + Copy>(rows: &mut Rows<C>, row: Vec<char>, cost: C) {
    rows.entry(row).and_modify(|known| *known = cost.min(*known)).or_insert(cost);
}

/// The short phrases of each category, with the least sum of the `costs` of the rules of a tree.
pub fn phrases(rules: &Rules, costs: &[u32], longest: usize) -> BTreeMap<char, Rows<u32>> {
    let mut known = BTreeMap::<char, Rows<u32>>::new();
    loop {
        let before = known.clone();
        for (index, (mother, daughters)) in rules.0.iter().enumerate() {
            let mut fronts = Rows::from([(Vec::new(), costs.get(index).copied().unwrap_or(0))]);
            for daughter in daughters {
                let word = Rows::from_iter(WORDS.contains(daughter).then(|| (vec![*daughter], 0)));
                for (front, cost) in std::mem::take(&mut fronts) {
                    let backs = known.get(daughter).unwrap_or(&word).iter();
                    for (back, more) in backs.filter(|back| front.len() + back.0.len() <= longest) {
                        note(&mut fronts, [&front[..], back].concat(), cost + more);
                    }
                }
            }
            let own = known.entry(*mother).or_default();
            fronts.into_iter().for_each(|(row, cost)| note(own, row, cost));
        }
        if known == before {
            return known;
        }
    }
}

/// The words are spelt so that their distances differ. No grammar has `x`.
fn spelling(word: char) -> &'static str {
    ["pq", "pqr", "t", "pqz"][WORDS.iter().position(|&own| own == word).unwrap_or(3)]
}

/// What an insertion or deletion costs in spelling.
const WHOLE_WORD: usize = 32;

fn distance(old: char, new: char) -> usize {
    if old == 'c' || new == 'c' {
        WHOLE_WORD + spelling(old).len().max(spelling(new).len())
    } else {
        1
    }
}

fn spell(words: &[char]) -> String {
    words.iter().map(|&word| spelling(word)).collect::<Vec<_>>().join(" ")
}

fn respell(grammar: &str) -> String {
    WORDS.iter().fold(grammar.replace('\'', "\""), |text, &word| {
        text.replace(&format!("\"{word}\""), &format!("\"{}\"", spelling(word)))
    })
}

/// What up to `most` edits make of `input`, with the fewest edits and then the nearest spelling.
fn edited(input: &[char], most: usize) -> Rows<(usize, usize)> {
    let mut rows = Rows::from_iter(input.is_empty().then(|| (Vec::new(), (0, 0))));
    let mut go_on = |front: Option<char>, rest: &[char], edits: usize, characters: usize| {
        for (row, cost) in most.checked_sub(edits).into_iter().flat_map(|most| edited(rest, most)) {
            let row = front.into_iter().chain(row).collect();
            note(&mut rows, row, (edits + cost.0, characters + cost.1));
        }
    };
    WORDS.into_iter().for_each(|new| go_on(Some(new), input, 1, WHOLE_WORD));
    if let Some((&old, rest)) = input.split_first() {
        go_on(Some(old), rest, 0, 0);
        go_on(None, rest, 1, WHOLE_WORD);
        WORDS.into_iter().for_each(|new| go_on(Some(new), rest, 1, distance(old, new)));
    }
    rows
}

struct Case {
    text: String,
    edited: Rows<(usize, usize)>,
}

fn cases() -> Vec<Case> {
    let mut rng = Rng::with_seed(0);
    let case = |index: usize| {
        let length = (index % 8).min(LONGEST - MOST_EDITS);
        let input: Vec<_> = (0..length)
            .map(|_| rng.choice("aaabbcx".chars().collect::<Vec<_>>()).unwrap())
            .collect();
        Case { text: spell(&input), edited: edited(&input, MOST_EDITS) }
    };
    (0..48).map(case).collect()
}

fn applied(input: &str, repair: &Repair<()>) -> String {
    let mut text = input.to_owned();
    for edit in repair.edits().iter().rev() {
        assert_eq!(edit.found().unwrap_or_default(), &input[edit.span()]);
        text.replace_range(edit.span(), &format!(" {} ", edit.word().unwrap_or_default()));
    }
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// Checks that the repairs are just the nearest `sentences`, by spelling and then by cost.
fn check(
    repairer: &Repairer<'_, ()>,
    sentences: &Rows<u32>,
    Case { text, edited }: &Case,
    grammar: &str,
) {
    let near = || edited.iter().filter_map(|(row, cost)| Some((row, *cost, *sentences.get(row)?)));
    let found: Result<Vec<_>, _> = repairer.repair_all(text).collect();
    let Some(fewest) = near().map(|(_, (edits, _), _)| edits).min() else {
        let kind = found.map_err(|error| error.kind().clone());
        return assert_eq!(
            kind,
            Err(ParseErrorKind::NoRepair { max_edits: MOST_EDITS }),
            "{text}\n{grammar}"
        );
    };
    let nearest = near().filter(|(_, (edits, _), _)| *edits == fewest);
    let mut wanted: BTreeMap<_, _> =
        nearest.map(|(row, (_, spelling), cost)| (spell(row), (spelling, cost))).collect();
    let mut costs = Vec::new();
    for repair in found.unwrap_or_else(|error| panic!("{error}: {text}\n{grammar}")) {
        assert_eq!(
            (repair.edits().len(), &*applied(text, &repair)),
            (fewest, repair.text()),
            "{text}\n{grammar}"
        );
        costs.push(
            wanted.remove(repair.text()).unwrap_or_else(|| panic!("{repair:?}: {text}\n{grammar}")),
        );
    }
    assert!(wanted.is_empty() && costs.is_sorted(), "{wanted:?} {costs:?}: {text}\n{grammar}");
}

fn repairer(start: Start<'_>) -> Repairer<'_, ()> {
    Repairer::without_meanings(start.setup(&Options::new().max_edits(MOST_EDITS)), start.language)
}

fn some<'c>(cases: &'c [Case], rng: &mut Rng) -> Vec<&'c Case> {
    rng.choose_multiple(cases, 8)
}

#[test]
fn repairs_are_the_nearest_sentences_by_spelling_and_then_by_weight() {
    let (cases, mut tested) = (cases(), 0);
    for seed in 0..200 {
        let rng = &mut Rng::with_seed(seed);
        let rules = Rules::random(rng);
        let costs: Vec<_> = rules.0.iter().filter(|_| seed % 3 > 0).map(|_| rng.u32(..4)).collect();
        let weigh = |(index, line): (usize, &str)| match costs.get(index) {
            Some(&cost) => {
                line.replace('=', &format!("= #[weight({:?})]", 0.5_f64.powi(cost as i32)))
            }
            None => line.into(),
        };
        let grammar = respell(&rules.text().lines().enumerate().map(weigh).collect::<String>());
        let engine = Some([Engine::Glr, Engine::Chart][seed as usize % 2]);
        with_start(
            &compile_as("test.gram", &grammar, &Settings { engine, ..Settings::default() }),
            |start| {
                let (repairer, sentences) =
                    (repairer(start), &phrases(&rules, &costs, LONGEST)[&'0']);
                some(&cases, rng)
                    .into_iter()
                    .for_each(|case| check(&repairer, sentences, case, &grammar));
                tested += 1;
            },
        );
    }
    assert!(tested > 80, "{tested}");
}

#[test]
fn repairs_with_features_are_those_of_the_features_multiplied_out() {
    let (cases, mut tested) = (cases(), 0);
    for seed in 0..120 {
        let rng = &mut Rng::with_seed(seed);
        let (grammar, rules) = random_features(rng);
        let grammar = respell(&grammar);
        with_start(&compile_as("test.fcfg", &grammar, &Settings::default()), |start| {
            let (repairer, sentences) = (repairer(start), &phrases(&rules, &[], LONGEST)[&'0']);
            some(&cases, rng)
                .into_iter()
                .for_each(|case| check(&repairer, sentences, case, &grammar));
            tested += 1;
        });
    }
    assert!(tested > 50, "{tested}");
}

#[test]
fn the_search_goes_on_past_sentences_that_are_refused() {
    let cases = cases();
    let is_refused = |text: &str| !text.len().is_multiple_of(3);
    let refusal: ParseError = crate::language::with_file("test.gram", "pub s = \"a\";", |start| {
        let error =
            Repairer::without_meanings(start.setup(&Options::new().max_edits(0)), start.language)
                .repair("");
        error.unwrap_err()
    });
    for seed in 0..100 {
        let rng = &mut Rng::with_seed(seed);
        let rules = Rules::random(rng);
        let grammar = respell(&format!("ambiguous; {}", rules.text()));
        with_start(&compile_as("test.gram", &grammar, &Settings::default()), |start| {
            let read = |text: &str, options: &Options| {
                start.parser.forest(0, text, options)?;
                if is_refused(text) { Err(refusal.clone()) } else { Ok(()) }
            };
            let setup = start.setup(&Options::new().max_edits(MOST_EDITS));
            let repairer = Repairer::new(setup, start.language, read);
            let mut sentences = phrases(&rules, &[], LONGEST).remove(&'0').unwrap();
            sentences.retain(|row, _| !is_refused(&spell(row)));
            some(&cases, rng)
                .into_iter()
                .for_each(|case| check(&repairer, &sentences, case, &grammar));
        });
    }
}

#[test]
fn features_without_end_stop_at_the_work_limit_and_name_the_rules() {
    let grammar =
        r#"pub s = "b" a[n: L(_)]; a[n: Z] = "a"; a[n: L(n)] = a[n: n]; a[n: R(n)] = a[n: n];"#;
    let compilation = compile_as("test.gram", grammar, &Settings::default());
    let error = with_start(&compilation, |start| {
        let setup = start.setup(&Options::new().work_limit(20_000));
        Repairer::without_meanings(setup, start.language).repair("b").unwrap_err().to_string()
    });
    assert!(
        error.as_ref().is_some_and(|error| error.contains("circling `a = a`")),
        "{error:?} {:?}",
        messages(&compilation)
    );
}

#[test]
fn trying_the_likely_edits_first_changes_no_order() {
    for seed in 0..150 {
        let rng = &mut Rng::with_seed(seed);
        let plain = respell(&format!("ambiguous; {}", Rules::random(rng).text()));
        let words = |_| (0..rng.usize(4..9)).map(|_| WORDS[rng.usize(..5) / 2]).collect::<Vec<_>>();
        let inputs: Vec<_> = (0..8).map(words).map(|words| spell(&words)).collect();
        // With a weight, even of 1, every edit is tried at once.
        let [likely, all] =
            [plain.clone(), plain.replacen('=', "= #[weight(1.0)]", 1)].map(|grammar| {
                with_start(&compile_as("test.gram", &grammar, &Settings::default()), |start| {
                    let repairer = Repairer::without_meanings(
                        start.setup(&Options::new().max_edits(1)),
                        start.language,
                    );
                    inputs
                        .iter()
                        .map(|input| repairer.repair_all(input).collect::<Vec<_>>())
                        .collect::<Vec<_>>()
                })
            });
        assert_eq!(likely, all, "{plain}");
    }
}
