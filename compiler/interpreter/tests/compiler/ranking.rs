//! The best trees and the total probability, against brute force.

use crate::random::{Rules, all_inputs, spell};
use crate::{compile, compile_as, engines, messages};
use ambigram_compiler::{Compiled, Settings};
use ambigram_engines::forest::{Count, Forest, Node, Tree};
use ambigram_engines::unify::Verbatim;
use ambigram_interpreter::Tables;
use ambigram_runtime::error::ParseErrorKind;
use ambigram_runtime::options::Options;
use fastrand::Rng;
use std::collections::{BTreeMap, BTreeSet};

/// How many of the best trees are compared.
const TOP: usize = 6;

struct Weighted {
    rules: Rules,
    weights: Vec<f64>,
}

/// The sum over the trees of a phrase, and the probabilities of the best, best first.
#[derive(Clone, Default)]
struct Known {
    total: f64,
    best: Vec<f64>,
}

impl Known {
    fn one(weight: f64) -> Self {
        Self { total: weight, best: vec![weight] }
    }

    /// Adds each tree of `left` beside each of `right`.
    fn add_pairs(&mut self, left: &Self, right: &Self) {
        self.total += left.total * right.total;
        self.best.extend(left.best.iter().flat_map(|a| right.best.iter().map(move |b| a * b)));
        self.best.sort_by(|a, b| b.total_cmp(a));
        self.best.truncate(TOP);
    }
}

impl Weighted {
    /// The weights of a category add up to less than 1, so that every sum has a limit.
    fn random(rng: &mut Rng) -> Self {
        let rules = Rules::random(rng);
        let weight = |rule: &(char, _)| {
            [0.0, 0.25, 0.5, 0.5, 0.75, rng.f64() * 0.75, rng.f64() * 0.75, rng.f64() * 0.75]
                [rng.usize(..8)]
                / rules.of(rule.0).count() as f64
        };
        Self { weights: rules.0.iter().map(weight).collect(), rules }
    }

    fn text(&self) -> String {
        let line = |(line, weight): (&str, &f64)| {
            line.replacen('=', &format!("= #[weight({weight:?})]"), 1) + "\n"
        };
        self.rules.text().lines().zip(&self.weights).map(line).collect()
    }

    fn probability(&self, tree: &Tree<'_>) -> f64 {
        let symbol = |node: Node<'_, '_>| node.name().chars().next_back().unwrap();
        let weight = |node| {
            let rule = (symbol(node), Node::daughters(node).map(symbol).collect());
            self.weights[self.rules.0.iter().position(|known| *known == rule).unwrap()]
        };
        tree.nodes().filter(|node| !node.is_token()).map(weight).product()
    }

    /// Tries every rule at every split of each stretch, shortest first, until nothing changes.
    fn brute_force(&self, words: &[char]) -> Known {
        let mut known = BTreeMap::new();
        known.extend((0..words.len()).map(|at| ((words[at], at, at + 1), Known::one(1.0))));
        let stretches = (0..=words.len())
            .flat_map(|length| (length..=words.len()).map(move |end| (end - length, end)));
        for (start, end) in stretches {
            let mut is_settled = false;
            while !std::mem::replace(&mut is_settled, true) {
                let mut next = BTreeMap::<_, Known>::new();
                for ((mother, daughters), &weight) in self.rules.0.iter().zip(&self.weights) {
                    let row = Self::row(&known, daughters, start, end);
                    next.entry((*mother, start, end))
                        .or_default()
                        .add_pairs(&Known::one(weight), &row);
                }
                for (phrase, new) in next.into_iter().filter(|it| !it.1.best.is_empty()) {
                    let old = known.insert(phrase, new.clone()).unwrap_or_default();
                    is_settled &=
                        old.best == new.best && new.total - old.total <= 1e-13 * new.total;
                }
            }
        }
        known.remove(&('0', 0, words.len())).unwrap_or_default()
    }

    fn row(
        known: &BTreeMap<(char, usize, usize), Known>,
        symbols: &[char],
        start: usize,
        end: usize,
    ) -> Known {
        let Some((&first, rest)) = symbols.split_first() else {
            return if start == end { Known::one(1.0) } else { Known::default() };
        };
        let mut row = Known::default();
        for split in start..=end {
            if let Some(left) = known.get(&(first, start, split)) {
                row.add_pairs(left, &Self::row(known, rest, split, end));
            }
        }
        row
    }
}

fn is_near(found: f64, expected: f64) -> bool {
    (found - expected).abs() <= 1e-9 * expected.abs()
}

fn with_forest<T>(
    compiled: &Compiled,
    input: &str,
    then: impl FnOnce(&Forest<'_, '_>) -> T,
) -> Option<T> {
    let tables = Tables::new(compiled);
    let features = tables.features(&Verbatim);
    let parser = features.as_ref().map_or_else(|| tables.parser(), |grammar| grammar.parser());
    parser.forest(0, input, &Options::new()).ok().map(|forest| then(&forest))
}

/// A grammar for GLR, for the chart, and for the chart with features.
fn all_engines(text: &str) -> [Compiled; 3] {
    let [glr, chart] = engines(text);
    [glr, chart, compile(&format!("feature unused: A | B; {text}")).compiled.unwrap()]
}

/// The best trees, each after its probability, and then the total.
fn ranked(compiled: &Compiled, input: &str) -> Vec<String> {
    let lines = |forest: &Forest<'_, '_>| {
        let trees = forest.ranked_trees().take(3).map(Result::unwrap);
        let lines = trees.map(|tree| format!("{} {}", tree.probability(), tree.value()));
        lines.chain([forest.probability().unwrap().to_string()]).collect()
    };
    with_forest(compiled, input, lines).unwrap()
}

fn assert_ranked(text: &str, input: &str, expected: &[&str]) {
    all_engines(text).iter().for_each(|compiled| assert_eq!(ranked(compiled, input), expected));
}

#[test]
fn random_grammars_rank_and_sum_as_brute_force_does() {
    let (mut rng, mut ambiguous, mut endless) = (Rng::with_seed(7), 0, 0);
    for _ in 0..320 {
        let grammar = Weighted::random(&mut rng);
        let text = grammar.text();
        let compiled = all_engines(&text);
        for words in all_inputs(3) {
            let input = spell(&words);
            let Some(count) = with_forest(&compiled[0], &input, |it| it.count()) else { continue };
            ambiguous += usize::from(count > Count::Exact(1) && count != Count::Infinite);
            endless += usize::from(count == Count::Infinite);
            let expected = grammar.brute_force(&words);
            let check = |forest: &Forest<'_, '_>| {
                let total = forest.probability().unwrap().to_f64();
                assert!(is_near(total, expected.total), "{text}{input}: {total}");
                let trees: Vec<_> = forest.ranked_trees().take(TOP).map(Result::unwrap).collect();
                let distinct: BTreeSet<_> = trees.iter().map(|it| it.value().to_string()).collect();
                assert_eq!(
                    [trees.len(), distinct.len()],
                    [expected.best.len(); 2],
                    "{text}{input}"
                );
                for (tree, &best) in trees.iter().zip(&expected.best) {
                    let both = [tree.probability().to_f64(), grammar.probability(tree.value())];
                    assert!(both.iter().all(|&it| is_near(it, best)), "{text}{input}: {tree:?}");
                }
            };
            compiled.iter().for_each(|compiled| with_forest(compiled, &input, check).unwrap());
        }
    }
    assert!(ambiguous > 40 && endless > 40, "{ambiguous} {endless}");
}

#[test]
fn all_the_trees_come_once_and_add_up_to_the_total() {
    let text = r#"pub s = #[weight(0.3)] s s | #[weight(2.5)] s s s | #[weight(0.6)] "a";"#;
    let check = |forest: &Forest<'_, '_>| {
        let trees: Vec<_> = forest.ranked_trees().map(Result::unwrap).collect();
        assert!(trees.is_sorted_by(|a, b| a.probability() >= b.probability()));
        let distinct: BTreeSet<_> = trees.iter().map(|tree| tree.value().to_string()).collect();
        assert_eq!([trees.len(), distinct.len()], [654; 2]);
        let sum = trees.iter().map(|tree| tree.probability().to_f64()).sum();
        assert!(is_near(forest.probability().unwrap().to_f64(), sum));
    };
    engines(text).iter().for_each(|it| with_forest(it, "a a a a a a a", check).unwrap());
}

#[test]
fn an_empty_alternative_has_a_probability() {
    let text = "S -> 'a' B [1.0]\nB -> [0.3] | 'b' [0.7]";
    let compiled = compile_as("test.pcfg", text, &Settings::default()).compiled.unwrap();
    assert_eq!(ranked(&compiled, "a"), ["0.3 (S a (B ))", "0.3"]);
    assert_eq!(ranked(&compiled, "a b"), ["0.7 (S a (B b))", "0.7"]);
}

#[test]
fn weights_survive_precedence() {
    let text = r#"left "+" "-"; left "*"; pub e = #[weight(0.2)] e ("+" | #[weight(0.5)] "-") e
        | #[weight(0.3)] e "*" e | #[weight(0.5)] "n";"#;
    for compiled in engines(text) {
        let tree = "0.000375 (e (e (e n) + (e (e n) * (e n))) - (e n))";
        assert_eq!(ranked(&compiled, "n + n * n - n"), [tree, "0.000375"]);
    }
}

#[test]
fn weights_survive_groups_and_repetition() {
    let text = r#"pub s = #[weight(0.5)] (#[weight(0.1)] "a" | #[weight(0.2)] "b")+ "c"?
        (#[weight(0.3)] "a" | #[weight(0.4)] "b")+ "." (#[weight(0.5)] "!" | "?");"#;
    assert_ranked(text, "a b c b . !", &["0.002 (s a b c b . !)", "0.002"]);
    let dissolved = r#"pub s = #[weight(0.5)] "a" (#[weight(0.2)] "b" ^t); t: u8 = "c" <=> 1;"#;
    assert_ranked(dissolved, "a b c", &["0.1 (s a b (t c))", "0.1"]);
    assert_ranked(text, "a b a . ?", &["0.006 (s a b a . ?)", "0.003 (s a b a . ?)", "0.009"]);
}

#[test]
fn rules_that_give_the_same_tree_add_up() {
    let text = r#"pub s = #[weight(0.2)] "a" | #[weight(0.3)] "a" | "a" "b"?;"#;
    engines(text).iter().for_each(|it| assert_eq!(ranked(it, "a"), ["1.5 (s a)", "1.5"]));
}

#[test]
fn weights_survive_gaps() {
    let text = r#"gap np; pub top = #[weight(0.9)] s | #[weight(0.1)] np "," s/(np[]);
        s = #[weight(0.5)] np "sees" np; np = #[weight(0.4)] "Ann" | #[weight(0.6)] "Bo";"#;
    let lines = ranked(&compile(text).compiled.unwrap(), "Ann , Bo sees");
    assert_eq!((lines.len(), &lines[1][..]), (2, "0.012"));
}

#[test]
fn long_inputs_neither_underflow_nor_recurse() {
    let input = "n ".repeat(20_000);
    for text in [r#""n" r"#, r#"r "n""#] {
        for compiled in engines(&format!(
            r#"pub r = #[weight(0.1)] {text} | #[weight(0.2)] "n" | #[weight(0.05)] "n" "n";"#
        )) {
            let check = |forest: &Forest<'_, '_>| {
                let best = forest.ranked_trees().map(|it| it.unwrap().probability().to_string());
                assert_eq!(best.collect::<Vec<_>>(), ["5e-20000", "2e-20000"]);
                let total = forest.probability().unwrap();
                assert_eq!((format!("{total:.6}"), total.to_f64()), ("7e-20000".into(), 0.0));
            };
            with_forest(&compiled, &input, check).unwrap();
        }
    }
}

#[test]
fn cycles_are_summed_exactly_however_slowly_they_shrink() {
    let text = r#"pub s = #[weight(0.9999)] s | #[weight(0.0001)] "a";"#;
    let trees = ["0.0001 (s a)", "9.999e-5 (s (s a))", "9.9980001e-5 (s (s (s a)))"];
    all_engines(text).iter().for_each(|it| assert_eq!(ranked(it, "a")[..3], trees));
    let total = |text: &str, input| {
        all_engines(text)
            .map(|it| with_forest(&it, input, |it| it.probability().unwrap().to_f64()).unwrap())
    };
    assert!(total(text, "a").iter().all(|&total| is_near(total, 1.0)));
    let empty = |both: f64, none: f64| {
        total(&format!("pub s = #[weight({both})] s s | #[weight({none})] ();"), "")
    };
    assert!(empty(0.6, 0.4).iter().all(|&total| is_near(total, 2.0 / 3.0)));
    assert!(empty(0.5, 0.5).iter().all(|total| (total - 1.0).abs() < 1e-6));
    assert_eq!(empty(0.6, 0.6), [f64::INFINITY; 3]);
}

#[test]
fn a_cycle_that_loses_nothing_has_a_best_tree_but_no_sum() {
    let text = r#"pub s = #[weight(0.1)] t | #[weight(0.5)] "a"; t = #[weight(10)] s;"#;
    let trees = ["0.5 (s a)", "0.5 (s (t (s a)))", "0.5 (s (t (s (t (s a)))))", "inf"];
    assert_ranked(text, "a", &trees);
}

#[test]
fn a_cycle_that_gains_has_no_best_tree() {
    for compiled in all_engines(r#"pub s = t | #[weight(0.5)] "a"; t = #[weight(1.01)] s;"#) {
        let kinds = |forest: &Forest<'_, '_>| -> Vec<_> {
            forest.ranked_trees().map(|item| item.unwrap_err().kind().clone()).collect()
        };
        assert_eq!(with_forest(&compiled, "a", kinds).unwrap(), [ParseErrorKind::Unbounded]);
    }
}

#[test]
fn probabilities_are_printed_as_they_were_written() {
    for number in
        ["0", "1", "0.5", "0.0001", "1.25e-5", "12.5", "1200", "0.999999999999", "3e-300", "1.5e20"]
    {
        let [compiled, _] = engines(&format!(r#"pub s = #[weight({number})] "a";"#));
        assert_eq!(ranked(&compiled, "a")[1], number);
    }
}

#[test]
fn probabilities_that_do_not_sum_to_one_get_a_warning() {
    let warnings = |text| messages(&compile_as("test.pcfg", text, &Settings::default()));
    assert!(warnings("S -> 'a' [0.333] | 'b' [0.333]\nS -> [0.333]").is_empty());
    let found = warnings("S -> A [1.0] | B [0.2]\nA -> 'a' [0.5] | 'c'\nB -> 'b' [1]");
    assert_eq!(found.len(), 2);
    assert!(found[0].starts_with("test.pcfg:1:1: the probabilities of `S` sum to 1.2, not 1"));
    assert!(found[1].contains("`A` sum to 1.5, not 1\n= a rule without a probability counts as 1"));
}
