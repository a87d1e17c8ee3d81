//! `ambigram check`, and the grammar's diagnostics in other commands.

use crate::command::{Folder, Outcome, run};

#[test]
fn a_sound_grammar_gets_its_sizes_and_engine() {
    let report = run(&["check", "park.cfg", "--engine", "chart"]).clean();
    for line in
        ["start          S", "engine         chart", "categories     8", "rules          14"]
    {
        assert!(report.lines().any(|found| found == line), "{report}");
    }
    assert!(run(&["check", "calc.gram"]).clean().contains("engine         LR\n"));
}

#[test]
fn an_error_is_shown_in_its_line_without_colour() {
    let folder = Folder::new();
    let grammar = folder.file("bad.gram", "pub s = \"é\"\n  | nuon;\nnoun = \"n\";\n");
    for command in ["check", "parse", "generate"] {
        let outcome = run(&[command, &grammar]);
        assert!(outcome.messages.contains("bad.gram:2:5\n"), "{}", outcome.messages);
        assert!(!outcome.messages.contains('\u{1b}'));
        assert_eq!(outcome.saying(2, "2 |   | nuon;\n  |     ^^^^\n"), "");
    }
}

#[test]
fn a_flood_of_warnings_is_cut_and_counted() {
    let folder = Folder::new();
    let unused: String = (0..30).map(|n| format!("token t{n} = \"x{n}\";\n")).collect();
    let grammar = folder.file("unused.gram", &format!("pub s = \"a\";\n{unused}"));
    run(&["check", &grammar]).saying(0, "10 more warnings");
    run(&["parse", &grammar, "a"]).saying(0, "27 more warnings");
    assert_eq!(run(&["parse", "--quiet", &grammar, "a"]).clean(), "(s a)\n");
    let all = run(&["check", "--all-warnings", &grammar]).messages;
    assert_eq!(all.matches("warning: ").count(), 30);
}

/// What `check` makes of a grammar with this text.
fn check(text: &str) -> Outcome {
    let folder = Folder::new();
    run(&["check", &folder.file("grammar.gram", text)])
}

#[test]
fn what_the_macro_refuses_is_refused() {
    for needs_lr in ["pub s = \"a\" | error;", "context n: u8; pub s = \"a\";"] {
        assert_eq!(check(needs_lr).status, 0);
        check(&format!("ambiguous; {needs_lr}")).saying(2, "needs the deterministic parser");
    }
    check("pub e = a:e b:e <=> Pair(a, b) | \"x\" <=> X;").saying(2, "can be read in two ways");
}

#[test]
fn a_rule_that_needs_unification_gets_a_warning_and_the_chart() {
    let report =
        check("pub s = \"a\" <=> A | \"b\";").saying(0, "warning: this rule has no meaning");
    assert!(report.contains("engine         chart\n"), "{report}");
}

#[test]
fn a_rule_that_can_never_be_parsed_gets_a_warning() {
    let rules = "token n: u32 = \"[0-9]+\"; pub d = h:n \"h\" m:n \"m\" <=> D(h, m);";
    let outcome = check(&format!("skip \"\"; {rules}"));
    assert!(outcome.messages.contains("note: `d` can never be parsed"), "{}", outcome.messages);
    outcome.saying(0, "warning: this rule can never be parsed: `\"h\"` always runs into `n`");
    check(rules).clean();
    check(&format!("skip \"\"; unspaced; {rules}")).clean();
    check("skip \"\"; token n: u32 = \"[0-9]+\"; pub d = n+;")
        .saying(0, "`n+` always runs into `n`");
    check("skip \"\"; token n: u32 = \"[0-9]+\"; pub d = n ++ \":\";").clean();
}

#[test]
fn what_can_never_be_generated_is_said() {
    let token = "token n: u32 = \"[0-9]+\";";
    let outcome = check(&format!("{token} pub s = \"line\" n <=> Line;"));
    assert!(outcome.messages.contains("note: `s` can never be generated"), "{}", outcome.messages);
    outcome.saying(0, "warning: this rule can never be generated");
    // Another rule says the meaning, or the name says that the rule is only for parsing.
    check(&format!("{token} pub s = \"line\" n <=> Line | \"line\" <=> Line;")).clean();
    check(&format!("{token} pub s = \"line\" _n:n <=> Line | \"end\" <=> End;")).clean();
    // Actions are meant, so they get no warning.
    let outcome = check(&format!("{token} pub s: Vec<u32> = d+; d: u32 = n:n => {{ 2 * n }};"));
    assert!(!outcome.messages.contains("warning"), "{}", outcome.messages);
    outcome.saying(0, "`s` can never be generated: each of its texts needs a one-way action");
}

#[test]
fn the_docs_of_a_function_say_that_it_always_fails() {
    let folder = Folder::new();
    let grammar = folder.file("one_way.gram", "pub s: u8 = \"a\" => { 1 };");
    let code = run(&["expand", &grammar]).output;
    // `generate`, `generate_into` and `generate_all`, each with and without options.
    assert_eq!(code.matches("It always fails. `s` can never be generated").count(), 6);
}

#[test]
fn the_docs_of_a_function_say_that_nothing_can_be_parsed() {
    let folder = Folder::new();
    let text = "skip \"\"; token n: u32 = \"[0-9]+\"; pub d = h:n \"h\" m:n <=> D(h, m);";
    let code = run(&["expand", &folder.file("joined.gram", text)]).output;
    assert!(code.contains("It always fails. `d` can never be parsed"), "{code}");
}

#[test]
fn a_misspelt_token_after_a_negation_gets_a_warning() {
    let outcome = check(r#"pub s = !"functon" e ";"; e = "function" | "x";"#);
    assert!(outcome.messages.contains("did you mean `function`?"), "{}", outcome.messages);
    outcome.saying(0, "warning: no rule reads `\"functon\"`, so its `!` has no effect");
}

#[test]
fn a_gap_that_can_never_be_found_gets_a_warning() {
    let rules = r#"gap np[]; pub q = "who" s/np; np = "ann"; "#;
    check(&format!(r#"{rules} s = "ann" "sees" np;"#)).clean();
    check(&format!(r#"{rules} s = "ann" "sleeps";"#)).saying(0, "`q` has no sentence");
}
