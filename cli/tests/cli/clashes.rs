//! Why a sentence failed.

use crate::command::{Folder, run};
use serde_json::{Value, json};

#[test]
fn a_clash_of_two_phrases_is_the_error() {
    let outcome = run(&["parse", "questions.gram", "these dog see this dog"]);
    for words in
        ["--> <input>:1:1", "::: questions.gram:8:14", "the rule `np = det noun`", "found `dog`"]
    {
        assert!(outcome.messages.contains(words), "{}", outcome.messages);
    }
    outcome.saying(1, "error: `num` is `Pl` in `these` but `Sg` in `dog`");
}

#[test]
fn a_clash_with_a_rule_is_a_note() {
    let outcome = run(&["parse", "questions.gram", "who do these dogs sees"]);
    assert!(outcome.messages.starts_with("error: expected"), "{}", outcome.messages);
    outcome.saying(1, "note: `num` is `Sg` in `sees`, but the rule needs `Pl`");
}

#[test]
fn json_has_the_parts_of_a_clash() {
    let answer: Value =
        run(&["parse", "--json", "dogs.fcfg", "dogs sees Zoë"]).output.parse().unwrap();
    let sides = json!([
        { "value": "\"pl\"", "text": "dogs", "span": [0, 4] },
        { "value": "\"sg\"", "text": "sees Zoë", "span": [5, 14] },
    ]);
    let clash = json!({ "feature": "NUM", "rule": "S = NP VP", "file": "dogs.fcfg", "line": 2, "sides": sides });
    assert_eq!(answer["errors"][0]["clash"], clash);
}

#[test]
fn the_start_may_have_features_to_clash_with() {
    let folder = Folder::new();
    let grammar = folder.file("g.fcfg", "S[T=a] -> 'x'\nS[T=b] -> 'y'");
    run(&["parse", &grammar, "y"]).saying(1, "`T` is `b` in `y`, but the start needs `a`");
}

#[test]
fn features_that_grow_once_a_clash_is_forgiven_do_not_hang() {
    let folder = Folder::new();
    let rules = "S -> A[K=no] 'z'\nA[K=yes, F=[G=?x]] -> A[K=yes, F=?x]\nA[K=no, F=a] -> 'a'";
    let outcome = run(&["parse", "--work-limit=100000", &folder.file("g.fcfg", rules), "a"]);
    outcome.saying(1, "expected `z`");
}

#[test]
fn quiet_looks_for_no_clash() {
    let outcome = run(&["parse", "-q", "questions.gram", "these dog see this dog"]);
    assert!(!outcome.messages.contains("`num`"));
    outcome.saying(1, "error: expected `dogs`, found `dog`");
}
