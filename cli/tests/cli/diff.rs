//! `ambigram diff`.

use crate::command::{Folder, Outcome, run};
use fastrand::Rng;
use serde_json::Value;
use std::collections::BTreeSet;

fn diff(extension: &str, old: &str, new: &str, flags: &[&str]) -> Outcome {
    let folder = Folder::new();
    let file = |name: &str, text| folder.file(&format!("{name}.{extension}"), text);
    run(&[&["diff", &file("old", old), &file("new", new)], flags].concat())
}

#[test]
fn losses_come_before_gains_and_short_before_long() {
    let (old, new) = ("S -> 'a' | 'b' 'b' | 'c'", "S -> 'e' 'e' | 'a' | 'd'");
    let output = diff("cfg", old, new, &[]).saying(0, "found 2 sentences lost; all were compared");
    assert_eq!(output, "- c\n- b b\n+ d\n+ e e\n");
    assert_eq!(diff("cfg", old, new, &["-n1", "--exit-code"]).saying(1, "only 1"), "- c\n+ d\n");
}

#[test]
fn other_rules_for_the_same_sentences_make_no_difference() {
    let outcome = diff("cfg", "S -> S 'a' | 'a'", "S -> 'a' S | 'a'", &["--exit-code"]);
    assert_eq!(outcome.saying(0, "all of up to 30 words were compared"), "");
}

#[test]
fn features_precedence_keywords_and_patterns_all_count() {
    let calc = include_str!("grammars/calc.gram");
    let first = |old: &str, from, to| {
        diff("gram", old, &old.replace(from, to), &["-n1", "--tries=300"]).output
    };
    assert_eq!(
        first(calc, r#"left "+""#, r#"nonassoc "+""#).replace(|c: char| c.is_ascii_digit(), "0"),
        "- 0 + 0 + 0\n"
    );
    assert_eq!(first(calc, "| n:number ", r#"| "pi" <=> Pi | n:number "#), "- pi()\n+ pi\n");
    let wider = first(calc, "u8", "u16");
    assert!(wider[2..].trim().parse::<u16>().unwrap() > 255, "{wider}");
    let loose = first(include_str!("grammars/questions.gram"), "aux[num: Sg]", "aux");
    assert!(loose.starts_with("+ who does these dogs see\n"), "{loose}");
}

#[test]
fn an_edit_is_found_behind_a_large_lexicon() {
    let words: Vec<_> = (0..200).map(|number| format!("'w{number}'")).collect();
    let old = format!("S -> W W | W W W\nW -> {}\n", words.join(" | "));
    let outcome = diff("cfg", &old, &format!("{old}S -> W W W W\n"), &["-n1", "--tries=200"]);
    let output = outcome.saying(0, "all of up to 1 word were compared");
    assert!(output.starts_with("+ ") && output.split(' ').count() == 5, "{output}");
}

#[test]
fn the_difference_is_that_of_the_two_listings() {
    let (mut rng, folder, mut differences) = (Rng::with_seed(3), Folder::new(), 0);
    let mut rule = move || {
        let mother = ["S", "A"][rng.usize(..2)];
        let body: Vec<_> =
            (0..rng.usize(..4)).map(|_| ["S", "A", "'a'", "'b'"][rng.usize(..4)]).collect();
        format!("{mother} -> {}\n", body.join(" "))
    };
    for _ in 0..12 {
        let shared = format!("S -> A 'a'\nA -> 'b'\n{}{}", rule(), rule());
        let files =
            ["old.cfg", "new.cfg"].map(|name| folder.file(name, &(shared.clone() + &rule())));
        let [old, new] = files.each_ref().map(|file| {
            let listing = run(&["sentences", "-q", "--max-words=5", file]).clean();
            listing.lines().map(String::from).collect::<BTreeSet<_>>()
        });
        let call = ["diff", "-q", "--json", "--max-words=5", "-n99", &files[0], &files[1]];
        let answer: Value = run(&call).clean().parse().unwrap();
        for (key, wanted) in [("lost", &old - &new), ("gained", &new - &old)] {
            let texts: Vec<String> = serde_json::from_value(answer[key]["texts"].clone()).unwrap();
            assert!(texts.is_sorted_by_key(String::len));
            differences += texts.len();
            assert_eq!(BTreeSet::from_iter(texts), wanted, "{shared}");
        }
    }
    assert!(differences > 10);
}

#[test]
fn a_bad_grammar_or_example_is_status_two() {
    diff("gram", r#"pub s = "a";"#, "pub s = t;", &[]).saying(2, "unknown category `t`");
    run(&["diff", "calc.gram", "calls.gram", "--example", "nmber=1"]).saying(2, "`nmber`");
    run(&["diff", "calc.gram", "calls.gram", "--example", "number=x"]).saying(2, "`x`");
}
