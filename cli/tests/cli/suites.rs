//! `ambigram test`. What a line of a suite means here, it must mean in every later release.

use crate::command::{Folder, Outcome, run};
use serde_json::Value;

fn test(grammar: &str, suite: &str, flags: &[&str]) -> Outcome {
    let folder = Folder::new();
    run(&[&["test", grammar, &folder.file("a.suite", suite)], flags].concat())
}

/// The text of each case, and whether it passed.
fn cases(grammar: &str, suite: &str) -> Vec<(String, bool)> {
    let lines: Vec<Value> = test(grammar, suite, &["--json"])
        .output
        .lines()
        .map(|line| line.parse().unwrap())
        .collect();
    let case = |line: &Value| Some((line["input"].as_str()?.into(), line["ok"] == true));
    lines.iter().filter_map(case).collect()
}

#[test]
fn a_suite_that_passes_names_the_rules_that_it_never_uses() {
    let output = run(&["test", "questions.gram", "questions.suite"]).clean();
    assert!(
        output.starts_with("questions.gram:5: never used: sentence = wh aux np vp\n"),
        "{output}"
    );
    assert!(
        output.ends_with("4 passed, 0 failed, 3 round trips, 10 of 14 rules used\n"),
        "{output}"
    );
    assert_eq!(output.lines().count(), 5);
}

#[test]
fn rules_count_as_used_through_precedence_options_gaps_and_any_reading() {
    for (grammar, suite, used) in [
        ("calc.gram", "-(1 + f()) * 2", "6 of 6"),
        ("calc.gram", "1 * 2", "2 of 6"),
        ("calls.gram", "Ann, 2 boys call", "5 of 7"),
        ("park.cfg", "I saw a man in the park", "13 of 14"),
    ] {
        let output = test(grammar, suite, &[]).clean();
        assert!(output.ends_with(&format!("{used} rules used\n")), "{output}");
    }
}

#[test]
fn every_form_of_line_is_read() {
    let folder = Folder::new();
    let grammar = folder.file("any.gram", r#"token any = r"[^\s!]"; pub s = any*;"#);
    let suite = "  # comment\n\n a # b \t\n>* c\n> 2 : d\n>\n*e!\n* f\n1:g\n01\t: h: i\n0 : !\n0 :\ninf : j\n\
                 x1 : k\nl\n|  m \n# comment\n|\n|n\n>\n|  o\n\"p\\n\"";
    let wanted = [
        ("a # b", true),
        ("* c", true),
        ("2 : d", true),
        ("", true),
        ("e!", true),
        ("f", false),
        ("g", true),
        ("h: i", true),
        ("!", true),
        ("", false),
        ("j", false),
        ("x1 : k", true),
        ("l\n m \n\nn", true),
        (" o", true),
        ("\"p\\n\"", true),
    ];
    assert_eq!(cases(&grammar, suite), wanted.map(|(text, is_ok)| (text.into(), is_ok)));
}

#[test]
fn counts_may_be_endless_or_huge() {
    let folder = Folder::new();
    let cycle = folder.file("cycle.cfg", "S -> S | 'a'");
    assert!(test(&cycle, "inf : a", &["-q"]).clean().starts_with("1 passed"));
    let pairs = folder.file("pairs.cfg", "S -> S S | 'a'");
    let text = "a ".repeat(75);
    let count = run(&["parse", "--count", &pairs, &text]).clean();
    assert!(count.trim().parse::<u128>().is_err());
    assert!(
        test(&pairs, &format!("{} : {text}", count.trim()), &[]).clean().starts_with("1 passed")
    );
}

#[test]
fn each_failure_says_where_and_why() {
    for (grammar, suite, words) in [
        ("calc.gram", "1\n\n1 + + 2", "a.suite:3:5"),
        ("calc.gram", "300", "number too large"),
        ("calc.gram", "* 1", "this must fail, but has 1 tree"),
        ("park.cfg", "1 : I saw a man in the park", "must have 1 tree, but has 2 trees"),
        ("calc.gram", "1\n= Number(2)", "it means Number(1)"),
        ("park.cfg", "I saw I\n= Saw", "cannot check the meaning"),
        ("questions.gram", "this dogs sees this dog", "`num` is `Sg` in `this` but `Pl` in `dogs`"),
    ] {
        assert!(test(grammar, suite, &[]).saying(1, words).contains(" 1 failed"), "{suite}");
    }
    test("park.cfg", "* I saw a man in", &["--work-limit=2"]).saying(1, "work limit");
    test("park.cfg", "* I saw a mann", &[]).saying(0, "a word that the grammar lacks");
}

#[test]
fn the_meanings_that_are_listed_are_all_unless_others_are_allowed() {
    let folder = Folder::new();
    let grammar = folder.file(
        "g.gram",
        r#"ambiguous; token n: f32 = "[0-9]+"; pub s: S = x:n <=> A { x, y: 0 } | x:n <=> B(x);"#,
    );
    let suite = "1\n= B(1)\n= A { y: 0, x: 1.0 }\n2\n= B(2)\n3\n= B(3)\n= ..\n4\n= B(5)\n= ..";
    let passed: Vec<_> = cases(&grammar, suite).into_iter().map(|case| case.1).collect();
    assert_eq!(passed, [true, false, true, false]);
}

#[test]
fn the_round_trip_fails_for_a_meaning_that_cannot_be_said() {
    let folder = Folder::new();
    let grammar = folder.file("g.gram", r#"feature f: A; pub s = "a" <=> Pair(A, _x);"#);
    test(&grammar, "a", &[]).saying(1, "the round trip fails");
    assert!(test(&grammar, "a", &["--no-round-trip"]).clean().starts_with("1 passed"));

    let lambda = folder.file("g.fcfg", r"S[SEM=<\x.f(x)>] -> 'a'");
    test(&lambda, "a\n= <\\x.f(x)>", &[]).saying(0, "the round trip was not checked");
}

#[test]
fn spans_need_not_come_back_and_inlined_rules_are_counted() {
    let folder = Folder::new();
    let rules = r#"ambiguous; pub s: S = pair<sign> at:@span <=> At(at);
        pair<x> = x x | "<" x ">";
        #[inline] sign = () | "-" "-" | "+";"#;
    let grammar = folder.file("g.gram", rules);
    let output = test(&grammar, "<      >\n= At((0, 8))", &["-q", "--all-unused"]).clean();
    let unused: Vec<_> =
        output.lines().filter_map(|line| Some(line.split_once("used: ")?.1)).collect();
    assert_eq!(unused, ["pair<sign> = sign sign", r#"sign = "-" "-""#, r#"sign = "+""#]);
    assert!(output.ends_with("1 passed, 0 failed, 1 round trip, 3 of 6 rules used\n"), "{output}");
}

#[test]
fn a_bad_suite_runs_nothing() {
    for (suite, words) in [
        ("", "no sentence to test"),
        ("= Number(1)", "none is right above"),
        ("1\n\n| 2", "none is right above"),
        ("1\n= Number(1)\n| 2", "none is right above"),
        ("* 1\n= Number(1)", "must fail has no meaning"),
        ("1\n= Number(", "a.suite:2:"),
        ("% version 2\n1", "unknown setting `version`"),
        ("% start exrp\n1", "that start is set here"),
    ] {
        assert_eq!(test("calc.gram", suite, &[]).saying(2, words), "");
    }
    run(&["test", "calc.gram", "none.suite"]).saying(2, "cannot read `none.suite`");
}

#[test]
fn a_start_holds_until_the_next() {
    let passed = cases("park.cfg", "% start NP\nI\n* I saw I\n%start\nI saw I\n* I");
    assert!(passed.len() == 4 && passed.iter().all(|case| case.1));
}
