//! Training on random grammars, with empty rules and cycles, against what defines it.

use crate::command::feed;
use crate::train::Training;
use ambigram_compiler::{Compilation, Settings};
use ambigram_interpreter::Tables;
use ambigram_runtime::options::Options;
use fastrand::Rng;
use std::collections::{BTreeSet, HashMap};
use std::path::Path;

/// Rules as their keys, with `n0` first.
fn random_rules(rng: &mut Rng) -> Vec<String> {
    let mut rules = BTreeSet::new();
    for mother in ["n0", "n1", "n2"] {
        rules.insert(format!("{mother} = {}", ["\"a\"", "\"b\""][rng.usize(..2)]));
        for _ in 0..rng.u32(1..=3) {
            let length = [0, 1, 2, 2, 2, 3][rng.usize(..6)];
            let symbol = |_| ["n0", "n1", "n2", "n1", "\"a\"", "\"b\""][rng.usize(..6)];
            let body = (0..length).map(symbol).collect::<Vec<_>>().join(" ");
            rules.insert(format!("{mother} = {}", if length == 0 { "()" } else { &body }));
        }
    }
    rules.into_iter().collect()
}

fn text(rules: &[String], weights: &[f64]) -> String {
    let line =
        |(rule, weight): (&String, _)| rule.replacen('=', &format!("= #[weight({weight})]"), 1);
    format!(
        "ambiguous; pub {};",
        rules.iter().zip(weights).map(line).collect::<Vec<_>>().join(";\n")
    )
}

fn normalised(rules: &[String], counts: &[f64]) -> Vec<f64> {
    let family = |rule: &str| {
        rules.iter().zip(counts).filter(|it| it.0[..2] == rule[..2]).map(|it| it.1).sum::<f64>()
    };
    rules.iter().zip(counts).map(|(rule, count)| count / family(rule)).collect()
}

const SENTENCES: &str = "a\nb\na b\nb a\na a\na b a\nb b a\na a a b\nb a b b\n";

/// That of the sentences which the grammar has.
fn log_likelihood(grammar: String) -> f64 {
    let compilation =
        Compilation::of_file("a.gram".as_ref(), grammar, Path::new("."), &Settings::default());
    let compiled = compilation.compiled.unwrap();
    let tables = Tables::new(&compiled);
    let forests =
        SENTENCES.lines().filter_map(|it| tables.parser().forest(0, it, &Options::new()).ok());
    forests.map(|forest| forest.probability().unwrap().ln()).sum()
}

fn column(output: &str, index: usize) -> Vec<f64> {
    output.lines().map(|line| line.split('\t').nth(index).unwrap().parse().unwrap()).collect()
}

#[test]
fn inside_outside_follows_the_slope_and_never_lowers_the_likelihood() {
    let (mut rng, mut endless, mut rises) = (Rng::with_seed(3), 0, 0);
    for _ in 0..20 {
        let rules = random_rules(&mut rng);
        let start = normalised(&rules, &rules.iter().map(|_| 0.1 + rng.f64()).collect::<Vec<_>>());
        let grammar = text(&rules, &start);
        let training = Training::new("a.gram", &grammar);
        endless += usize::from(
            feed(&["parse", &training.grammar, "--count"], SENTENCES).output.contains("inf"),
        );

        // The expected uses of a rule are the slope of the log likelihood in its log weight.
        let count = |rule: usize| {
            let [above, below] = [1e-5_f64, -1e-5].map(|step| {
                let mut weights = start.clone();
                weights[rule] *= step.exp();
                log_likelihood(text(&rules, &weights))
            });
            (above - below) / 2e-5 + 0.5
        };
        let expected = normalised(&rules, &(0..rules.len()).map(count).collect::<Vec<_>>());
        assert_eq!(training.train(&["--rounds=1", "--smoothing=0.5"], SENTENCES).status, 0);
        let found = training.read();
        assert!(
            rules.iter().zip(expected).all(|(rule, it)| (found[rule] - it).abs() < 1e-5),
            "{grammar}"
        );

        let smoothed = column(&training.train(&["--rounds=12", "--seed=1"], SENTENCES).output, 2);
        let plain = column(&training.train(&["--rounds=12", "--smoothing=0"], SENTENCES).output, 1);
        assert!(smoothed.is_sorted() && plain.is_sorted(), "{grammar}: {smoothed:?} {plain:?}");
        rises += plain.windows(2).filter(|pair| pair[1] > pair[0]).count();
        let found = training.read();
        let last =
            log_likelihood(text(&rules, &rules.iter().map(|it| found[it]).collect::<Vec<_>>()));
        assert!((last - plain[plain.len() - 1]).abs() < 1e-5, "{grammar}");
    }
    assert!(endless > 3 && rises > 100, "{endless} {rises}");
}

/// The log likelihood of all the moves that a weights file counts, with no smoothing.
fn log_likelihood_of_moves(file: &str) -> f64 {
    let entropy = |counts: &[f64]| {
        counts.iter().map(|count| count * (count / counts.iter().sum::<f64>()).ln()).sum::<f64>()
    };
    let of_state = |state: &str| {
        let mut by_token = HashMap::<_, Vec<f64>>::new();
        for (count, rest) in state.lines().filter_map(|line| line.split_once("\ton ")) {
            by_token.entry(rest.split(' ').next()).or_default().push(count.parse().unwrap());
        }
        let tokens: Vec<_> = by_token.values().map(|counts| counts.iter().sum()).collect();
        let follows_word = state.contains("\" .") || state.contains("item\t. ");
        by_token.values().map(|counts| entropy(counts)).sum::<f64>()
            + if follows_word { entropy(&tokens) } else { 0.0 }
    };
    file.split("\nstate ").skip(1).map(of_state).sum()
}

#[test]
fn trees_are_ranked_by_the_moves_that_were_counted_in_them() {
    let mut rng = Rng::with_seed(4);
    for round in 0..18 {
        let rules = random_rules(&mut rng);
        let mut grammar = text(&rules, &vec![1.0; rules.len()]);
        grammar += ["", "feature unused: A | B;"][usize::from(round % 3 == 2)];
        let (training, engine) =
            (Training::new("a.gram", &grammar), ["glr", "chart", "chart"][round % 3]);
        let counts = feed(&["parse", &training.grammar, "--count"], SENTENCES).output;
        let is_few = |count: &str| count.parse().is_ok_and(|count: u32| (1..60).contains(&count));
        let few = SENTENCES.lines().zip(counts.lines()).filter(|it| is_few(it.1));
        let few: String = few.flat_map(|it| [it.0, "\n"]).collect();
        let trees = feed(&["parse", &training.grammar, "--trees", "--limit=3"], SENTENCES).output;

        // With no smoothing, only trees whose moves were all seen come before those with none.
        training.train(&["--lr", "--smoothing=0"], &trees).saying(0, "wrote");
        let ranked = training.parse(&["--engine", engine, "--top=400"], SENTENCES).output;
        let ranked: HashMap<_, _> =
            ranked.lines().filter_map(|it| it.split_once('\t')).map(|it| (it.1, it.0)).collect();
        let found: f64 = trees.lines().map(|tree| ranked[tree].parse::<f64>().unwrap().ln()).sum();
        let expected =
            log_likelihood_of_moves(&std::fs::read_to_string(&training.weights).unwrap());
        assert!((found - expected).abs() < 1e-8, "{grammar}: {found} {expected}");

        training.train(&["--lr"], &trees).saying(0, "wrote");
        let totals = column(&training.parse(&["--probability"], SENTENCES).output, 0);
        assert!(totals.iter().sum::<f64>() <= 1.0 + 1e-9, "{grammar}");
        let all = column(&training.parse(&["--top=60"], &few).clean(), 0);
        let total: f64 = column(&training.parse(&["--probability"], &few).clean(), 0).iter().sum();
        assert!(all.iter().all(|&it| it > 0.0) && (all.iter().sum::<f64>() - total).abs() < 1e-9);
    }
}

#[test]
fn probabilistic_lr_takes_a_word_as_a_pronoun_in_the_subject_but_not_in_the_object() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cli/grammars");
    let read = |name| std::fs::read_to_string(folder.join(name)).unwrap();
    let (training, trees) = (Training::new("a.cfg", &read("pronouns.cfg")), read("pronouns.mrg"));
    let best = |options: &[&str]| {
        training.train(options, &trees).saying(0, "wrote");
        training.parse(&["--top=4"], "one sees one").clean()
    };
    let wanted = "(S (NP (Pronoun one)) (VP sees (NP (Noun one))))";
    let swapped = "(S (NP (Noun one)) (VP sees (NP (Pronoun one))))";
    let of = |ranked: &str, tree: &str| {
        column(ranked.lines().find(|it| it.ends_with(tree)).unwrap(), 0)[0]
    };

    // The two trees have the same rules, so no weights could tell them apart.
    let by_rules = best(&[]);
    assert_eq!(of(&by_rules, wanted), of(&by_rules, swapped));
    let by_moves = best(&["--lr"]);
    assert!(by_moves.lines().next().unwrap().ends_with(wanted), "{by_moves}");
    assert!(of(&by_moves, wanted) > 10.0 * of(&by_moves, swapped), "{by_moves}");
    assert!(training.parse(&["--fragments"], "sees one").clean().starts_with("VP\tsees one\t"));
}
