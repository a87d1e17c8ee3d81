//! The help under a syntax error that the lexer has caused.

use crate::command::{Folder, run};

/// Checks that `grammar` refuses `text` with this `help`, and takes it once it has been changed so.
fn check(grammar: &str, text: &str, help: &str, follow: impl Fn(&str) -> String) {
    let folder = Folder::new();
    let before = folder.file("before.gram", grammar);
    let after = folder.file("after.gram", &follow(grammar));
    run(&["parse", &before, text]).saying(1, help);
    assert_eq!(run(&["parse", &after, text]).status, 0);
}

fn contextual(grammar: &str) -> String {
    format!("contextual; {grammar}")
}

#[test]
fn a_literal_that_takes_a_name_leads_to_contextual_or_a_soft_keyword() {
    let grammar = r#"token n = "[0-9]+"; pub s = "v" "1" ":" n;"#;
    check(grammar, "v 1 : 1", "add `contextual;`", contextual);
    let line = r#"keywords as n "1";"#;
    check(grammar, "v 1 : 1", line, |grammar| format!("{line} {grammar}"));
}

#[test]
fn a_longer_token_leads_to_contextual() {
    let grammar = r#"pub t = "a" | "a" "<" t ">" | "b" ">>" "b";"#;
    check(grammar, "a<a<a>>", "a longer token wins; add `contextual;`", contextual);
}

#[test]
fn a_word_boundary_leads_to_tight() {
    let grammar = r#"token n = "[0-9]+"; pub d = n "h" n "m";"#;
    let tight = |grammar: &str| grammar.replace(r#""h""#, r#""h" %tight"#);
    check(grammar, "1h30m", r#"add `contextual;` and write `"h" %tight`"#, |own| {
        contextual(&tight(own))
    });
    check(&contextual(grammar), "1h30m", r#"touch it, write `"h" %tight`"#, tight);
}

#[test]
fn a_tie_that_a_literal_has_won_leads_to_a_soft_keyword() {
    let grammar = r#"contextual; token name = "[a-z]+"; pub s = "match" name | name "=" name;"#;
    let line = r#"keywords as name "match";"#;
    check(grammar, "match = x", line, |grammar| format!("{line} {grammar}"));
}
