//! `ambigram parse`.

use crate::command::{Folder, feed, run};

const SUMS: &str = r#"ambiguous; pub e: E = a:e b:e <=> E::Add(a, b) | "v" <=> E::V;"#;

#[test]
fn a_grammar_without_meanings_gives_trees_by_either_engine() {
    for engine in ["glr", "chart"] {
        let output =
            run(&["parse", "--engine", engine, "park.cfg", "I saw a man in the park"]).clean();
        let mut trees: Vec<_> = output.lines().collect();
        trees.sort_unstable();
        let (man, park) = ("(NP (Det a) (N man))", "(PP (P in) (NP (Det the) (N park)))");
        let low = format!("(S (NP I) (VP (V saw) (NP {man} {park})))");
        assert_eq!(trees, [low, format!("(S (S (NP I) (VP (V saw) {man})) {park})")]);
    }
}

#[test]
fn rust_files_give_meanings_or_else_trees_with_one_note() {
    let calc = "../../../../examples/calc.rs";
    assert_eq!(run(&["parse", calc, "2^(0.5)"]).clean(), "Binary(Number(2.0), Pow, Number(0.5))\n");
    assert_eq!(run(&["parse", "--trees", calc, "1+2"]).clean(), "(expr (expr 1) + (expr 2))\n");
    let outcome = feed(&["parse", "../../../../examples/json/grammar.rs"], "[1]\nnull\n");
    assert_eq!(outcome.messages.matches("note: ").count(), 1);
    assert_eq!(outcome.saying(0, "printing trees"), "(text [ (text 1) ])\n(text null)\n");
}

#[test]
fn errors_point_into_the_line() {
    let outcome = feed(&["parse", "park.cfg"], "I saw I\nI saw the prak\n");
    assert!(outcome.messages.contains("unknown word `prak`; did you mean `park`?"));
    outcome.saying(1, "--> <stdin>:2:11\n  |\n2 | I saw the prak\n  |           ^^^^\n");
    run(&["parse", "calc.gram", "1 +\n256"]).saying(1, "too large to fit in target type, in `256`");
}

#[test]
fn a_count_is_one_line_whatever_happens() {
    let input = format!("I saw I\n\nI saw\nI sawn\nI saw I{}\nI saw I in I\n", " in I".repeat(60));
    let outcome = feed(&["parse", "--count", "--work-limit", "1000", "park.cfg"], input);
    assert!(outcome.messages.contains("warning: unknown word `sawn`"));
    assert_eq!(outcome.saying(1, "`--work-limit` raises it"), "1\n0\n0\n0\nerror\n2\n");
    assert_eq!(run(&["parse", "--count", "park.cfg", "saw"]).clean(), "0\n");
}

#[test]
fn counts_are_exact_however_large() {
    let folder = Folder::new();
    let input = format!("{}\n{}", "v ".repeat(30), "v ".repeat(76));
    let counts = feed(&["parse", "--count", &folder.file("sums.gram", SUMS)], input).clean();
    assert_eq!(counts, "1002242216651368\n1221395654430378811828760722007962130791020\n");
}

#[test]
fn a_limit_is_never_silent() {
    let folder = Folder::new();
    let grammar = folder.file("sums.gram", SUMS);
    let parse = |options: &[&str]| run(&[&["parse", "-q", &grammar, "v v v v"], options].concat());
    assert_eq!(parse(&["--limit", "5"]).clean().lines().count(), 5);
    assert_eq!(parse(&["--limit", "4"]).saying(0, "only 4 of the meanings").lines().count(), 4);
    parse(&["--limit", "2", "--trees"]).saying(0, "printed only 2 of 5 trees");
    parse(&["--nesting-limit", "2"]).saying(1, "the nesting limit is 2");
    let long = "v ".repeat(12);
    run(&["parse", "--work-limit", "5000", &grammar, &long]).saying(1, "of 58786 trees");
}

#[test]
fn infinitely_many_trees_are_counted_and_cut() {
    let folder = Folder::new();
    let grammar = folder.file("cycle.cfg", "S -> S | 'a'\n");
    assert_eq!(run(&["parse", "-q", "--count", &grammar, "a"]).clean(), "inf\n");
    let trees = run(&["parse", &grammar, "a"]).saying(0, "only 10 of infinitely many trees");
    assert_eq!(trees.lines().count(), 10);
}

#[test]
fn a_meaning_is_printed_once_however_many_trees_have_it() {
    let folder = Folder::new();
    let rules = r#"ambiguous; pub s: S = pad "a" <=> S::A; pad = pad pad | pad | "v";"#;
    let input = "v ".repeat(40) + "a";
    assert_eq!(run(&["parse", "-q", &folder.file("pad.gram", rules), &input]).clean(), "A\n");
    let rules = r#"ambiguous; pub s: S = "a" <=> S::F(1) | n:n <=> S::F(n); n: u8 = "a" <=> 1;"#;
    assert_eq!(run(&["parse", &folder.file("twins.gram", rules), "a"]).clean(), "F(1)\n");
}

#[test]
fn a_meaning_that_doubles_at_every_word_is_an_error() {
    run(&["parse", "shapes.gram", &("twice ".repeat(64) + "zero")]).saying(1, "too large");
}

#[test]
fn options_for_cfg_choose_among_rules_and_files() {
    let folder = crate::command::Folder::new();
    folder.file("parts/list.gram", r#"list<x> = x ++ ",";"#);
    folder.file("parts/more.gram", r#"include "list.gram"; s = "all" list<"b">;"#);
    let grammar = folder
        .file("main.gram", r#"pub s = "a"; #[cfg(feature = "b")] include "parts/more.gram";"#);
    let count =
        |flags: &[&str]| run(&[&["parse", "--count", &grammar, "all b, b"], flags].concat());
    assert_eq!(count(&[]).output, "0\n");
    assert_eq!(count(&["--cfg", "feature=b"]).clean(), "1\n");
}

#[test]
fn a_display_name_is_used_wherever_the_macro_would_use_it() {
    let folder = Folder::new();
    let text = r#"pub s = "&" pair | "<" "x"; pair = "<" "y"; display pair = "a pair";"#;
    run(&["parse", &folder.file("pairs.gram", text), "& x"])
        .saying(1, "expected a pair, found `x`");
}
