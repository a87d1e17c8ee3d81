//! GLR, the chart and the forest, against brute force and each other.

use crate::brute_force::{Counter, Language};
use crate::random::{Rules, all_inputs, spell};
use crate::{compile, compile_as, engines, messages};
use ambigram_compiler::{Compiled, Settings, grammar::Engine};
use ambigram_engines::forest::{Count, Forest, Node, Phrase};
use ambigram_interpreter::Tables;
use ambigram_runtime::error::ParseErrorKind;
use ambigram_runtime::options::Options;
use fastrand::Rng;
use std::collections::{BTreeSet, HashMap};

fn count(compiled: &Compiled, input: &str) -> Count {
    match Tables::new(compiled).parser().forest(0, input, &Options::new()) {
        Ok(forest) => forest.count(),
        Err(error) if matches!(error.kind(), ParseErrorKind::TooMuchWork { .. }) => {
            panic!("{error}")
        }
        Err(_) => Count::Exact(0),
    }
}

/// Checks that the first trees are different, follow the rules and cover the text, and gives them.
fn listed(rules: &Rules, forest: &Forest<'_, '_>) -> BTreeSet<String> {
    const MOST: usize = 24;
    let symbol = |node: Node<'_, '_>| node.name().chars().next_back().unwrap();
    let trees: Vec<_> = forest.trees().take(MOST).collect();
    for tree in &trees {
        for node in tree.nodes().filter(|node| !node.is_token()) {
            assert!(
                rules.0.contains(&(symbol(node), node.daughters().map(symbol).collect())),
                "{tree}"
            );
        }
        let words: Vec<_> = tree.nodes().filter(|node| node.is_token()).map(symbol).collect();
        assert_eq!((spell(&words).as_str(), tree.root().text()), (forest.input(), forest.input()));
    }
    let distinct: BTreeSet<_> = trees.iter().map(ToString::to_string).collect();
    assert_eq!(
        Count::Exact(distinct.len() as u128),
        forest.count().min(Count::Exact(MOST as u128))
    );
    if trees.len() < MOST { distinct } else { BTreeSet::new() }
}

/// The number of trees under a phrase, by the public walk.
fn walk<'f>(phrase: Phrase<'f>, known: &mut HashMap<Phrase<'f>, u128>) -> u128 {
    if let Some(count) = known.get(&phrase).copied().or(phrase.is_token().then_some(1)) {
        return count;
    }
    let mut count = 0;
    for daughters in phrase.readings() {
        let texts: Vec<_> = daughters
            .iter()
            .map(|daughter| daughter.text())
            .filter(|text| !text.is_empty())
            .collect();
        assert_eq!(texts.join(" "), phrase.text());
        count += daughters.into_iter().map(|daughter| walk(daughter, known)).product::<u128>();
    }
    *known.entry(phrase).or_insert(count)
}

#[test]
fn random_grammars_count_list_and_expect_as_brute_force_does() {
    let (mut rng, mut ambiguous, mut endless) = (Rng::with_seed(10), 0, 0);
    for _ in 0..1500 {
        let rules = Rules::random(&mut rng);
        // Most random grammars are deterministic or cyclic, and the rest are the hardest.
        let compilation = compile(&format!("ambiguous; {}", rules.text()));
        let is_plain = !messages(&compilation).is_empty()
            || compilation.compiled.unwrap().engine() == Engine::Lr;
        if is_plain && rng.u32(..10) > 0 {
            continue;
        }
        let (compiled, language) = (engines(&rules.text()), Language::new(&rules, 4));
        let tables = compiled.each_ref().map(Tables::new);
        for words in all_inputs(4) {
            let (input, context) = (spell(&words), || format!("{}{words:?}", rules.text()));
            let trees = tables.each_ref().map(|tables| {
                match tables.parser().forest(0, &input, &Options::new()) {
                    Ok(forest) => {
                        let expected = Counter::count(&rules, &words);
                        assert_eq!(
                            forest.count(),
                            expected.map_or(Count::Infinite, Count::Exact),
                            "{}",
                            context()
                        );
                        assert!(
                            expected.is_none_or(
                                |count| walk(forest.root(), &mut HashMap::new()) == count
                            ),
                            "{}",
                            context()
                        );
                        (ambiguous, endless) = (
                            ambiguous + usize::from(expected > Some(1)),
                            endless + usize::from(expected.is_none()),
                        );
                        listed(&rules, &forest)
                    }
                    Err(error) => {
                        let expected: Vec<_> =
                            error.expected().iter().map(|token| token.as_str()).collect();
                        assert_eq!(
                            expected,
                            language.next(&words[..error.span().start.div_ceil(2)]),
                            "{}",
                            context()
                        );
                        assert!(
                            !language.has(&words)
                                && !expected.contains(&error.found().unwrap_or_default()),
                            "{}",
                            context()
                        );
                        BTreeSet::new()
                    }
                }
            });
            assert_eq!(trees[0], trees[1], "{}", context());
        }
    }
    assert!(ambiguous > 400 && endless > 100, "{ambiguous} {endless}");
}

/// A sentence of about `length` words, if the grammar has a long one.
fn long_sentence(rules: &Rules, rng: &mut Rng, length: usize) -> Option<Vec<char>> {
    let (mut words, mut open) = (Vec::new(), vec!['0']);
    for _ in 0..1000 {
        let Some(symbol) = open.pop() else { return (words.len() > 33).then_some(words) };
        let is_short = words.len() + open.len() < length;
        let score =
            |rule: &&[char]| (rule.iter().any(char::is_ascii_digit) == is_short, rng.u32(..));
        match rules.of(symbol).max_by_key(score) {
            Some(rule) => open.extend(rule.iter().rev()),
            None => words.push(symbol),
        }
    }
    None
}

#[test]
fn the_engines_agree_on_sentences_long_enough_for_shortcuts() {
    let (mut rng, mut checked) = (Rng::with_seed(11), 0);
    for _ in 0..500 {
        let rules = Rules::random(&mut rng);
        let Some(words) = long_sentence(&rules, &mut rng, 42).filter(|words| words.len() < 60)
        else {
            continue;
        };
        let input = spell(&words);
        let counts = engines(&rules.text()).map(|compiled| {
            let tables = Tables::new(&compiled);
            let forest = tables.parser().forest(0, &input, &Options::new()).unwrap();
            (
                forest.count_in_decimal(),
                (forest.count() != Count::Infinite).then(|| listed(&rules, &forest)),
            )
        });
        assert_eq!(counts[0], counts[1], "{}{input}", rules.text());
        checked += 1;
    }
    assert!(checked > 100, "{checked}");
}

#[test]
fn the_counts_on_which_other_tools_went_wrong_are_right() {
    let exact = Count::Exact;
    let tails = r#"pub s = "let" ws "be" ws tail "." | ws "."; tail = | "with" ws; ws = | ws w; w = "let" | "be" | "with" | "x";"#;
    let padded = r#"pub e = t pad "!" | t; t = "n" | "[" pad e pad "]"; pad = | pad "_";"#;
    let unclosed = r#"pub seq = | seq it; it = "t" | "<" seq close; close = | ">";"#;
    for (grammar, cases) in [
        (tails, &[("let x be x .", exact(2)), ("let x be x with x .", exact(3))][..]),
        (padded, &[("[ n ]", exact(1)), ("[ n ! ]", exact(1))]),
        (unclosed, &[("<", exact(1)), ("< t", exact(2)), ("< t >", exact(1))]),
        (
            r#"pub e = e e | "v";"#,
            &[
                ("v v v v", exact(5)),
                ("v v v v v v", exact(42)),
                (&"v ".repeat(30), exact(1_002_242_216_651_368)),
            ],
        ),
        (r#"pub l = o | o l; o = "k" | ();"#, &[("k", Count::Infinite)]),
        (r#"pub s = nil s "b" | "a"; nil = ();"#, &[("a b b", exact(1))]),
        (r#"left "k"; pub x = "k" | #[prec("k")] x xs; xs = | xs x;"#, &[("k k", Count::Infinite)]),
        (r#"pub r = "n" "+" r | "n";"#, &[("n + n + n", exact(1))]),
        (r#"pub r = "n" r | ();"#, &[("n n n", exact(1)), ("", exact(1))]),
        (r#"pub e = "[" e "]" | "n";"#, &[("[ [ n ] ]", exact(1))]),
        (r#"pub s = "a"? "a"? "b"*;"#, &[("a b b", exact(1))]),
    ] {
        for compiled in engines(grammar) {
            for (input, expected) in cases {
                assert_eq!(
                    count(&compiled, input),
                    *expected,
                    "{grammar} {input} by {}",
                    compiled.engine()
                );
            }
        }
    }
}

#[test]
fn a_count_past_128_bits_is_still_exact_in_decimal() {
    for compiled in engines(r#"pub e = e e | "v";"#) {
        let tables = Tables::new(&compiled);
        let input = "v ".repeat(101);
        let forest = tables.parser().forest(0, &input, &Options::new()).unwrap();
        assert_eq!(forest.count(), Count::TooLarge);
        assert_eq!(
            forest.count_in_decimal(),
            "896519947090131496687170070074100632420837521538745909320"
        );
        assert_ne!(forest.tree(1 << 100).unwrap(), forest.tree((1 << 100) + 1).unwrap());
    }
}

#[test]
fn deep_and_long_input_takes_linear_work_and_no_stack() {
    const ITEMS: usize = 100_000;
    let (flat, nested) =
        ("n ".repeat(ITEMS), format!("{}n{}", "[".repeat(ITEMS), "]".repeat(ITEMS)));
    for (grammar, input) in [
        (r#"pub r = "n" r | ();"#, &flat),
        (r#"pub l = l "n" | "n";"#, &flat),
        (r#"pub e = "[" e "]" | "n";"#, &nested),
    ] {
        for compiled in engines(grammar) {
            let tables = Tables::new(&compiled);
            let forest =
                tables.parser().forest(0, input, &Options::new().work_limit(12 * ITEMS)).unwrap();
            assert_eq!(forest.count(), Count::Exact(1));
            assert_eq!(forest.tree(0).unwrap().to_string().matches('(').count() / ITEMS, 1);
        }
    }
}

#[test]
fn right_recursion_is_linear_in_the_chart_where_the_next_word_does_not_end_it() {
    let [_, chart] = engines(r#"pub s = r "n" "."; r = "n" t | "n"; t = r;"#);
    let tables = Tables::new(&chart);
    let input = "n ".repeat(20_000) + ".";
    let forest = tables.parser().forest(0, &input, &Options::new().work_limit(400_000)).unwrap();
    assert_eq!(forest.tree(0).unwrap().nodes().filter(|node| node.name() == "r").count(), 19_999);
}

#[test]
fn too_much_work_is_an_error() {
    for compiled in engines(r#"pub e = e e | "v";"#) {
        let error = Tables::new(&compiled)
            .parser()
            .forest(0, &"v ".repeat(5000), &Options::new().work_limit(10_000))
            .unwrap_err();
        assert_eq!(error.kind(), &ParseErrorKind::TooMuchWork { limit: 10_000 });
    }
}

#[test]
fn precedence_filters_alike_on_both_engines() {
    for compiled in engines(r#"left "+"; right "^"; pub e = e "+" e | e "^" e | e "?" e | "x";"#) {
        let tables = Tables::new(&compiled);
        let forest = tables.parser().forest(0, "x + x ^ x ^ x + x", &Options::new()).unwrap();
        let trees: Vec<_> =
            forest.trees().map(|tree| tree.to_string().replace("(e x)", "x")).collect();
        assert_eq!(trees, ["(e (e x + (e x ^ (e x ^ x))) + x)"]);
        assert_eq!(walk(forest.root(), &mut HashMap::new()), 1);
        assert_eq!(count(&compiled, "x ? x + x"), Count::Exact(2));
    }
}

#[test]
fn an_empty_daughter_does_not_stretch_a_span() {
    for compiled in
        engines(r#"pub s = "<" item ">"; item = pre "cat" post; pre = | "big"; post = | "too";"#)
    {
        let tables = Tables::new(&compiled);
        let forest = tables.parser().forest(0, "<  cat  >", &Options::new()).unwrap();
        let tree = forest.tree(0).unwrap();
        assert_eq!(tree.to_string(), "(s < (item (pre ) cat (post )) >)");
        assert_eq!(tree.root().daughters().nth(1).unwrap().span(), 3..6);
    }
}

#[test]
fn the_compiler_chooses_the_engine_by_the_conflicts() {
    let engine = |rules: &str| compile(&format!("ambiguous; {rules}")).compiled.unwrap().engine();
    assert_eq!(engine(r#"pub e = e "+" "x" | "x";"#), Engine::Lr);
    assert_eq!(engine(r#"pub e = e "+" e | "x";"#), Engine::Glr);
    let tangle: String = (0..40).map(|index| format!(r#"| e "w{index}" e "#)).collect();
    assert_eq!(engine(&format!(r#"pub e = "x" {tangle};"#)), Engine::Chart);
}

#[test]
fn tables_that_would_be_too_large_are_refused_with_the_chart_suggested() {
    // The states must remember which of the letters have been seen.
    let rules = |own| {
        (0..16)
            .filter(move |other| *other != own)
            .map(move |other| format!("S -> A{own}\nA{own} -> 'a{other}' A{own} | 'b{own}'\n"))
    };
    let text: String = (0..16).flat_map(rules).collect();
    let messages = messages(&compile_as(
        "big.cfg",
        &text,
        &Settings { engine: Some(Engine::Glr), ..Settings::default() },
    ));
    assert!(
        messages.len() == 1
            && messages[0].contains("too large for GLR")
            && messages[0].contains("ambiguous chart;"),
        "{messages:?}"
    );
}
