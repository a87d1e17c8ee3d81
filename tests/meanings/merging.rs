//! Merging equal meanings in a forest loses none of them, and makes their number of trees no matter.

use ambigram::Count;
use ambigram_compiler::{Compilation, Settings};
use ambigram_interpreter::{Interpreter, Limits, Readings};
use fastrand::Rng;
use std::collections::BTreeSet;
use std::path::Path;

/// The reference builds each tree by itself, so it looks at no more than these.
const MOST_TREES: usize = 60;

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Plain,
    Features,
    Facts,
}

fn compile(source: &str) -> Compilation {
    let settings = Settings::default();
    Compilation::of_file(Path::new("test.gram"), source.into(), Path::new("."), &settings)
}

/// Rules as a mother and her daughters. A category is a digit, and the only word is `a`.
fn random_rules(rng: &mut Rng) -> Vec<(char, Vec<char>)> {
    let mut rules = Vec::new();
    for mother in ['0', '0', '1', '1', '1', '2', '2', '2'] {
        let length = [0, 1, 1, 1, 1, 2, 2, 2, 3][rng.usize(..9)];
        // Most daughters are of a later category, since a cycle leaves too many trees to list.
        let symbol = |_| match rng.char('0'..='2') {
            category if category > mother || rng.u8(..5) == 0 => category,
            _ => 'a',
        };
        rules.push((mother, (0..length).map(symbol).collect()));
    }
    rules
}

/// A term of few constructors round some of the `variables`, each of which is noted in `used`.
fn random_term(
    rng: &mut Rng,
    depth: usize,
    variables: &[String],
    used: &mut BTreeSet<String>,
) -> String {
    let mut part = |rng: &mut Rng| random_term(rng, depth - 1, variables, used);
    match rng.u8(..if depth == 0 { 4 } else { 7 }) {
        4 | 5 => format!("F({})", part(rng)),
        6 => format!("G({}, {})", part(rng), part(rng)),
        1..=3 if !variables.is_empty() => {
            let variable = &variables[rng.usize(..variables.len())];
            used.insert(variable.clone());
            variable.clone()
        }
        _ => "A".into(),
    }
}

/// Random rules with random meanings. With features, each category also takes a term from above.
fn random_grammar(kind: Kind, rng: &mut Rng) -> String {
    let mut text = String::from(match kind {
        Kind::Plain if rng.bool() => "ambiguous glr; pub s = x:n0 <=> S(x);\n",
        Kind::Plain => "ambiguous chart; pub s = x:n0 <=> S(x);\n",
        Kind::Features => "pub s = x:n0[down: A] <=> S(x);\n",
        Kind::Facts => "pub s = n0[down: e] <=> S says Top(e);\n",
    });
    for (mother, daughters) in random_rules(rng) {
        let phrases = (0..daughters.len()).filter(|&place| daughters[place].is_ascii_digit());
        let mut variables: Vec<_> = phrases.map(|place| format!("x{place}")).collect();
        variables.extend((kind != Kind::Plain).then(|| "_down".into()));
        let mut used = BTreeSet::new();
        let meaning = random_term(rng, 2, &variables, &mut used);
        let features = |rng: &mut Rng, down: &str| match kind {
            Kind::Plain => String::new(),
            _ => format!("[down: {down}, n: {}]", ["_", "_", "_n", "Sg", "Pl"][rng.usize(..5)]),
        };
        text += &format!("n{mother}{} =", features(rng, "_down"));
        for (place, symbol) in daughters.iter().enumerate() {
            let down = ["_down", "_down", "A", "_other"][rng.usize(..4)];
            text += &match (symbol.is_ascii_digit(), used.contains(&format!("x{place}"))) {
                (false, _) => format!(" \"{symbol}\""),
                (true, false) => format!(" n{symbol}{}", features(rng, down)),
                (true, true) => format!(" x{place}:n{symbol}{}", features(rng, down)),
            };
        }
        let facts = ["", "", " says P(_down)", " says Q(_down, _other)"][rng.usize(..4)];
        text += &format!(" <=> {meaning}{};\n", if kind == Kind::Facts { facts } else { "" });
    }
    text
}

/// The meanings of some readings, or their lists of facts. It ends at the first error.
fn results(interpreter: &Interpreter<'_>, readings: &Readings<'_>, kind: Kind) -> Vec<String> {
    let facts = interpreter.facts().ok().filter(|_| kind == Kind::Facts);
    let terms: Box<dyn Iterator<Item = _>> = match &facts {
        Some(facts) => Box::new(facts.of(readings)),
        None => Box::new(readings.meanings()),
    };
    terms.take(MOST_TREES).map(|term| term.unwrap().to_string()).collect()
}

fn compare_with_each_tree(kind: Kind) {
    let mut merged = 0;
    for seed in 0..150 {
        let source = random_grammar(kind, &mut Rng::with_seed(seed));
        let compilation = compile(&source);
        let limits = Limits { work: Some(200_000), ..Limits::default() };
        let Some(interpreter) = Interpreter::new(&compilation, limits) else { continue };
        for text in (0..5).map(|length| "a ".repeat(length)) {
            let Ok(readings) = interpreter.parse(&text) else { continue };
            let Count::Exact(count) = readings.count() else { continue };
            if count > MOST_TREES as u128 {
                continue;
            }
            let trees = readings.ranked().map(|tree| tree.unwrap().into_value());
            let expected: BTreeSet<_> =
                trees.flat_map(|tree| results(&interpreter, &tree, kind)).collect();
            let found = results(&interpreter, &readings, kind);
            assert_eq!(found.len(), expected.len(), "{source}{text}");
            assert_eq!(BTreeSet::from_iter(found), expected, "{source}{text}");
            merged += usize::from(count > 2 && count > expected.len() as u128);
        }
    }
    assert!(merged > 20, "{merged}");
}

#[test]
fn a_forest_has_the_meanings_of_its_trees() {
    compare_with_each_tree(Kind::Plain);
}

#[test]
fn a_forest_with_features_has_the_meanings_of_its_trees() {
    compare_with_each_tree(Kind::Features);
}

#[test]
fn a_forest_has_the_facts_of_its_trees() {
    compare_with_each_tree(Kind::Facts);
}

/// How many different results `text` has, which has far too many trees to list.
#[track_caller]
fn count_results(source: &str, text: &str, kind: Kind) -> usize {
    let compilation = compile(source);
    let interpreter = Interpreter::new(&compilation, Limits::default()).expect(source);
    let readings = interpreter.parse(text).unwrap();
    assert!(readings.count() > Count::Exact(1 << 60), "{}", readings.count());
    results(&interpreter, &readings, kind).len()
}

#[test]
fn ambiguity_that_patterns_leave_out_costs_nothing() {
    let text = "a . ".repeat(200);
    let grammars = [
        // The same term by other rules, from another token, and beside a daughter that is dropped.
        r#"pub text = (^s ".")*; s = "a" <=> F(A) | x:t <=> F(x); t = "a" <=> A;"#,
        r#"pub text = (^s ".")*; s = x:t* <=> F(x) | x:t <=> F([x]); t = "a" <=> A;"#,
        r#"pub text = (t "." <=> Stop)*; t = "a" <=> A | "a" <=> B;"#,
        r#"pub text = x:text t "." <=> Next(x) | () <=> Start; t = "a" <=> A | "a" <=> B;"#,
        // A cycle that builds nothing.
        r#"pub text = (^s ".")*; s = ^s | "a" <=> A;"#,
    ];
    for engine in ["glr", "chart"] {
        for grammar in grammars {
            let source = format!("ambiguous {engine}; {grammar}");
            assert_eq!(count_results(&source, &text, Kind::Plain), 1, "{source}");
        }
        let source = format!(
            r#"ambiguous {engine};
            pub text = x:text t "." <=> Next(x) | x:t "!" <=> Start(x);
            t = "a" <=> A | "a" <=> B;"#
        );
        assert_eq!(count_results(&source, &format!("a ! {text}"), Kind::Plain), 2);
    }
}

#[test]
fn ambiguity_of_features_that_does_not_reach_the_meaning_costs_nothing() {
    let words = r#"np[num: Sg] = "sheep" <=> Sheep; np[num: Pl] = "sheep" <=> Sheep;"#;
    let text = "sheep slept . ".repeat(300);
    let grammars = [
        r#"pub text = (^s ".")*; s = ^np[num: n] vp[num: n]; vp[num: _] = "slept";"#,
        // The meaning passes through a feature.
        r#"pub text = (^s ".")*; s = a:np[num: n] ^vp[num: n, subj: a];
        vp[subj: a] = "slept" <=> Sleep(a);"#,
        // A meaning with a variable in it grows with the text.
        r#"pub text = ^rest[who: Ann];
        rest[who: w] = x:rest[who: w] a:np[num: _] "slept" "." <=> And(x, See(w, a)) | () <=> Nil;"#,
        // The readings differ, in a daughter that is dropped.
        r#"pub text = x:text s "." <=> Next(x) | () <=> Start;
        s = a:np[num: n] "slept" <=> Sleep(a, n);"#,
    ];
    for grammar in grammars {
        assert_eq!(count_results(&format!("{words} {grammar}"), &text, Kind::Features), 1);
    }
}

#[test]
fn ambiguity_that_does_not_reach_the_facts_costs_nothing() {
    let source = r#"
        pub text = ^rest[at: t] says Time(t);
        rest[at: t] = rest[at: t] np[num: _, who: x] "slept" "." says Sleep(t, x);
        rest = ();
        np[num: Sg, who: x] = "sheep" says Sheep(x);
        np[num: Pl, who: x] = "sheep" says Sheep(x);"#;
    assert_eq!(count_results(source, &"sheep slept . ".repeat(300), Kind::Facts), 1);
}

#[derive(Clone, Debug, PartialEq, ambigram::Meaning)]
pub enum Who {
    Sheep,
}

#[derive(Debug, PartialEq, ambigram::Meaning)]
pub enum Fact {
    Sheep(ambigram::Index),
    Sleep(ambigram::Index),
}

ambigram::grammar! {
    mod flock;
    use super::{Fact, Who};

    pub text: Vec<Who> = (^s ".")*;
    // The two readings say their facts in different orders.
    s = ^np[num: n, who: x] vp[num: n, who: x] | ^noun "slept" says Fact::Sleep(x), Fact::Sheep(x);
    vp[num: _, who: x] = "slept" says Fact::Sleep(x);
    np[num: Sg, who: x] = #[weight(0.5)] ^noun says Fact::Sheep(x);
    np[num: Pl, who: x] = #[weight(1.0)] ^noun says Fact::Sheep(x);
    noun = "sheep" <=> Who::Sheep;
}

#[test]
fn emitted_code_merges_meanings_and_facts_and_still_has_every_tree() {
    let text = "sheep slept . ".repeat(500);
    assert_eq!(flock::text::parse(&text), Ok(vec![Who::Sheep; 500]));
    assert_eq!(flock::text::facts::<Fact>(&text).unwrap().len(), 1000);

    let short = "sheep slept . sheep slept .";
    assert_eq!(flock::text::forest(short).unwrap().count(), Count::Exact(9));
    assert_eq!(flock::text::parse_all(short).count(), 9);
}

ambigram::grammar! {
    mod sums;
    ambiguous;
    token n: u32 = "[0-9]+";

    pub sum: u32 = a:sum "+" b:sum => { a + b } | n;
    pub difference: i64 = a:difference "-" b:difference => { a - b } | x:n => { x.into() };
    pub row = (^one ".")*;
    one: u32 = "one" => { 1 } | "one" => { 3 - 2 };

    pub checked: u32 = x:n ("," even)* <=> x;
    even: u32 = x:n =>? { Err(format!("{x} fails here")) } | x:n =>? {
        if x % 2 == 0 { Ok(x) } else { Err(format!("{x} is odd")) }
    };
}

#[test]
fn actions_that_give_equal_values_are_merged() {
    assert_eq!(sums::sum::parse(&["1"; 30].join(" + ")), Ok(30));
    assert_eq!(sums::row::parse(&"one . ".repeat(500)), Ok(vec![1; 500]));
    let error = sums::difference::parse(&["1"; 30].join(" - ")).unwrap_err();
    assert!(matches!(error.kind(), ambigram::ParseErrorKind::Ambiguous { .. }), "{error}");
}

#[test]
fn an_action_that_fails_in_a_dropped_daughter_still_counts() {
    assert_eq!(sums::checked::parse("1, 2, 4"), Ok(1));
    assert!(sums::checked::parse("1, 2, 3").is_err());
}
