//! `ambigram generate`, and the law that it undoes `parse`.

use crate::command::{Folder, feed, run};
use ambigram_terms::term::Term;
use std::fmt::Write;

#[derive(Debug, PartialEq)]
enum Expr {
    Number(u8),
    Neg(Box<Expr>),
    Add(Box<Expr>, Box<Expr>),
    Mul(Box<Expr>, Box<Expr>),
    Call { name: String, args: Vec<Expr> },
}

ambigram::grammar! {
    mod calc;
    use super::Expr;
    include "tests/cli/grammars/calc.gram";
}

fn random_expr(random: &mut fastrand::Rng, depth: usize) -> Expr {
    let form = if depth == 0 { 0 } else { random.u8(..5) };
    let (number, count) = (random.u8(..), random.usize(..4));
    let mut part = || Box::new(random_expr(random, depth - 1));
    match form {
        0 => Expr::Number(number),
        1 => Expr::Neg(part()),
        2 => Expr::Add(part(), part()),
        3 => Expr::Mul(part(), part()),
        _ => Expr::Call { name: "f".into(), args: (0..count).map(|_| *part()).collect() },
    }
}

#[test]
fn the_command_and_the_macro_agree_both_ways() {
    let (mut random, mut meanings, mut texts) =
        (fastrand::Rng::with_seed(1), String::new(), String::new());
    for _ in 0..300 {
        let value = random_expr(&mut random, 5);
        writeln!(meanings, "{value:?}").unwrap();
        writeln!(texts, "{}", calc::expr::generate(&value).unwrap()).unwrap();
    }
    assert_eq!(feed(&["generate", "calc.gram"], &meanings).clean(), texts);
    assert_eq!(feed(&["generate", "--all", "calc.gram"], &meanings).clean(), texts);
    for engine in ["glr", "chart"] {
        assert_eq!(feed(&["parse", "--engine", engine, "calc.gram"], &texts).clean(), meanings);
    }
}

#[test]
fn the_command_and_the_macro_blame_the_same_part() {
    let call = Expr::Call { name: "F".into(), args: Vec::new() };
    let value = Expr::Call { name: "f".into(), args: vec![Expr::Number(1), call] };
    let error = calc::expr::generate(&value).unwrap_err();
    run(&["generate", "calc.gram", &format!("{value:?}")]).saying(1, &error.to_string());
}

#[test]
fn every_form_of_pattern_goes_both_ways() {
    let pairs = [
        ("let mut Éa = -5", r#"Let { mutable: true, name: "Éa", value: Some(-5) }"#),
        ("let A", r#"Let { mutable: false, name: "A", value: None }"#),
        ("all 0.1 true λ 1.2.3.4", r#"All((0.1, true), ('λ',), "1.2.3.4")"#),
        ("literals", r#"Literals("a\n", 'b', -3, 100.0, true, [])"#),
        ("twice zero", "Pair(Zero, Zero)"),
        ("pair zero some A B .", r#"Pair(Zero, Names(["A", "B"]))"#),
        ("right 1 2 3 .", "Right([1, 2, 3])"),
        ("left . 1 2 3 .", "Left([1, 2, 3])"),
    ];
    let (texts, meanings): (String, String) = pairs
        .map(|(text, meaning)| (format!("{text}\n"), format!("{meaning}\n")))
        .into_iter()
        .unzip();
    assert_eq!(feed(&["parse", "shapes.gram"], &texts).clean(), meanings);
    assert_eq!(feed(&["generate", "shapes.gram"], &meanings).clean(), texts);
}

#[test]
fn fields_may_come_in_any_order_and_flags_in_either_form() {
    let meaning = r#"Pair(Shape::Let { value: None, name: "A", mutable: Some(()) },
                          Let { name: "A", mutable: Some(()), value: None, })"#;
    assert_eq!(run(&["generate", "shapes.gram", meaning]).clean(), "twice let mut A\n");
    let same = feed(&["parse", "shapes.gram"], "const A\nlet A = 0").clean();
    assert_eq!(same, "Let { mutable: false, name: \"A\", value: Some(0) }\n".repeat(2));
}

#[test]
fn all_gives_each_text_and_a_limit_is_never_silent() {
    let call = ["generate", "shapes.gram", "Pair(Zero, Zero)", "--all", "--quiet", "--limit"];
    let all = run(&[&call[..], &["6"]].concat()).clean();
    assert!(all.starts_with("twice zero\ntwice nought\npair zero zero\n"));
    let some = run(&[&call[..], &["5"]].concat()).saying(0, "printed only 5 of the texts");
    assert_eq!((all.lines().count(), some.lines().count()), (6, 5));
}

#[test]
fn what_cannot_be_said_is_named() {
    for (grammar, meaning, words) in [
        ("calc.gram", "Neg(Sub(Number(1)))", "cannot say `Sub(Number(1))`"),
        ("calc.gram", "Number(256)", "cannot say `256`"),
        ("calc.gram", "Number(\"1\")", "cannot say `\"1\"`"),
        ("calc.gram", "Neg(x)", "cannot say the variable `x`"),
        ("calc.gram", "Neg(Number(1)", "expected `,` or `)`, found the end"),
        ("calc.gram", "Call { name: \"f\", args: 1 }", "cannot say `Call {"),
        ("calc.gram", "Call { name: \"f\", args: [], more: 1 }", "cannot say `Call {"),
        ("shapes.gram", "Names([])", "needs at least one item"),
        ("park.cfg", "Ann", "`S` has no meaning"),
        ("../../../../examples/json/grammar.rs", "Array([Number(1.5)])", "by a Rust module"),
    ] {
        assert_eq!(run(&["generate", grammar, meaning]).saying(1, words), "");
    }
}

#[test]
fn a_grammar_with_rust_code_says_what_it_can() {
    let json = "../../../../examples/json/grammar.rs";
    assert_eq!(run(&["generate", json, "Array([Null, Bool(true)])"]).clean(), "[null,true]\n");
    let folder = Folder::new();
    let grammar = folder.file("action.gram", r#"pub n: u8 = "one" <=> 1 | "two" => { 2 };"#);
    assert_eq!(feed(&["generate", &grammar], "1\n2").saying(1, "one-way Rust action"), "one\n");
}

#[test]
fn a_category_without_a_meaning_says_the_empty_tuple() {
    assert_eq!(run(&["generate", "park.cfg", "()"]).clean(), "I saw I\n");
}

#[test]
fn blank_lines_are_passed_over() {
    assert_eq!(feed(&["generate", "calc.gram"], "\nNumber(1)\n \t\n\n").clean(), "1\n");
    run(&["generate", "calc.gram", ""]).saying(1, "expected a term");
}

#[test]
fn depth_and_length_need_no_stack() {
    let items = Term::list((0..100_000).map(Term::from));
    for (grammar, meaning) in [
        ("calc.gram", format!("{}Number(1){}\n", "Neg(".repeat(100_000), ")".repeat(100_000))),
        ("shapes.gram", format!("Pair(Left({items}), Right({items}))\n")),
    ] {
        let text = feed(&["generate", grammar], &meaning).clean();
        assert!(feed(&["parse", grammar], text).clean() == meaning);
    }
    let call = ["generate", "--nesting-limit", "2", "calc.gram", "Neg(Neg(Number(1)))"];
    run(&call).saying(1, "the nesting limit is 2");
}

#[test]
fn a_text_takes_several_lines_only_when_asked_to() {
    let folder = Folder::new();
    let grammar = folder.file(
        "list.gram",
        r#"token n: u8 = "[0-9]+";
        layout "[" ~, ~ "]", ~ "," %break;
        pub list = %group { "[" %indent { %break ^n ** "," %break } "]" } %line;"#,
    );
    let print = |flags: &[&str]| run(&[&["generate", &grammar, "[1, 2]"], flags].concat());
    assert_eq!(print(&[]).clean(), "[1, 2]\n");
    assert_eq!(print(&["--pretty"]).clean(), "[1, 2]\n");
    assert_eq!(print(&["--compact"]).clean(), "[1,2]\n");
    assert_eq!(print(&["--width", "5", "--indent", "1"]).clean(), "[\n 1,\n 2\n]\n");
    assert!(print(&["--pretty", "--json"]).clean().contains(r#""texts":["[1, 2]\n"]"#));
    print(&["--compact", "--width", "5"]).saying(2, "cannot be used with");
}

#[test]
fn tokens_that_meet_only_in_another_order_are_kept_apart() {
    let folder = Folder::new();
    let rules = r#"layout ~ "a" ~; pub s = (#[free] "a" "*") ("7" %break) <=> S;"#;
    for (name, feature) in [("plain.gram", ""), ("features.gram", r#"s[f: A] = "b" <=> B;"#)] {
        let grammar = &folder.file(name, &format!("{rules} {feature}"));
        let texts = run(&["generate", grammar, "--all", "--pretty", "S"]).saying(0, "");
        assert_eq!(texts, "a* 7\n*a 7\n");
    }
}
