//! `parse --best`, `--top` and `--probability`.

use crate::command::{Folder, feed, run};

const SPY: &str = "S -> 'I' VP [1.0]
VP -> 'saw' NP [0.7] | VP PP [0.3]
NP -> 'men' [0.4] | 'hats' [0.4] | NP PP [0.2]
PP -> 'with' NP [1.0]";

const ON_VERB: &str = "0.0336\t(S I (VP (VP saw (NP men)) (PP with (NP hats))))\n";
const ON_NOUN: &str = "0.0224\t(S I (VP saw (NP (NP men) (PP with (NP hats)))))\n";

#[test]
fn the_best_trees_come_after_their_probabilities() {
    let folder = Folder::new();
    let (grammar, input) = (folder.file("spy.pcfg", SPY), "I saw men with hats");
    for engine in ["glr", "chart"] {
        let parse = |flag| run(&["parse", &grammar, "--engine", engine, flag, input]).clean();
        assert_eq!(parse("--best"), ON_VERB);
        assert_eq!(parse("--top=5"), [ON_VERB, ON_NOUN].concat());
        assert_eq!(parse("--probability"), "0.056\n");
    }
}

#[test]
fn a_text_with_no_tree_has_probability_zero_but_no_best_tree() {
    let folder = Folder::new();
    let (grammar, lines) = (folder.file("spy.pcfg", SPY), "I saw\nI saw men\n");
    assert_eq!(feed(&["parse", &grammar, "--probability"], lines).clean(), "0\n0.28\n");
    let best = feed(&["parse", &grammar, "--best"], lines).saying(1, "<stdin>:1:6");
    assert_eq!(best, "0.28\t(S I (VP saw (NP men)))\n");
}

#[test]
fn meanings_can_take_the_place_of_trees() {
    let folder = Folder::new();
    let rules = r#"pub s = ^w[num: Pl];
        w[num: Sg] = #[weight(0.5)] "fish" <=> One;
        w[num: Pl] = #[weight(0.2)] "fish" <=> Many | #[weight(0.3)] "fish" <=> Kinds;"#;
    let grammar = folder.file("fish.gram", rules);
    let output = run(&["parse", &grammar, "--top", "3", "--meanings", "fish"]).clean();
    assert_eq!(output, "0.3\tKinds\n0.2\tMany\n");
    let output = run(&["parse", &grammar, "--best", "--meanings", "--json", "fish"]).clean();
    let best = &serde_json::from_str::<serde_json::Value>(&output).unwrap()["best"][0];
    assert_eq!([&best["probability"], &best["meaning"]], ["0.3", "Kinds"]);
    assert!((best["ln"].as_f64().unwrap() - 0.3_f64.ln()).abs() < 1e-12);
    run(&["parse", "park.cfg", "--best", "--meanings", "x"]).saying(2, "the start has none");
}

#[test]
fn ranking_without_weights_gets_a_note() {
    let output = run(&["parse", "calc.gram", "--best", "1"]).saying(0, "no rule has a weight");
    assert!(output.starts_with("1\t("), "{output}");
}
