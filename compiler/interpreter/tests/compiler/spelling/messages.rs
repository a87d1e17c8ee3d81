//! The errors and warnings about spelling.

use super::{ARTICLE, run};
use crate::{compile, messages};

fn assert_says(grammar: &str, expected: &str) {
    let all = messages(&compile(grammar));
    assert!(all.len() == 1 && all[0].contains(expected), "{grammar}: {all:?}");
}

fn assert_quiet(grammar: &str) {
    assert_eq!(messages(&compile(grammar)), [""; 0], "{grammar}");
}

#[test]
fn mistakes_are_errors() {
    assert_says(r#"pub s = #[before] "a";"#, "takes a regex");
    assert_says(r#"pub s = #[not_before("[a")] "a";"#, "bad pattern");
    assert_says(r#"pub s = #[not_before("a*")] "a";"#, "can be empty");
    assert_says(r#"pub s = #[before("a")] "a";"#, "no text of `s`");
    assert_says(r#"pub s = #[free] "a" %capital "b";"#, "among free daughters");
    assert_says(r#"token w: &str = "[a-z]+"; pub s = %capital w;"#, "borrows its text");
    assert_quiet(r#"token w: &str = "[A-Za-z]+"; pub s = %capital w;"#);
    let two_ways = r#"pub s = %capital "a" "b" | "a" "c";"#;
    assert_says(two_ways, "differ in `%capital`");
    assert_quiet(&format!("ambiguous; {two_ways}"));
    let many: String = (0..33).map(|index| format!(r#"#[not_before("{index}")] "#)).collect();
    assert_says(&format!(r#"pub s = {many} "a";"#), "32 different patterns");
}

#[test]
fn an_error_says_how_a_word_must_start() {
    run(&format!(r#"pub s = article word; token word = "[a-z]+"; {ARTICLE}"#), |interpreter| {
        let error = interpreter.parse("an pear").err().unwrap().to_string();
        assert!(error.contains("word that starts with `[aeiou]`"), "{error}");
    });
}

#[test]
fn glue_that_cannot_join_is_warned_of() {
    assert_says(
        r#"pub s = "the" stem ~ "s"; stem = "cat" | "dog";"#,
        r#"cannot join "cat" and "s""#,
    );
    assert_says(r#"token w = "[a-z]+"; pub s = w ~ "s";"#, "regex would read both");
    assert_quiet(r#"contextual; pub s = "the" stem %tight "s"; stem = "cat" | "dog";"#);
    assert_quiet(r#"token n = "[0-9]+"; pub s = n ~ "px";"#);
    assert_quiet(r#"pub s = "the" x ~ "s"; x = "cat" | ")";"#);
    assert_quiet(r#"pub s = "let" ~ "mut" ~ "x";"#);
}

#[test]
fn literals_that_ignore_case_merges_are_warned_of() {
    let rules = r#"pub s = "in" "May" | "you" "may";"#;
    assert_says(&format!("keywords ignore_case; {rules}"), r#""may" the same token as "May""#);
    assert_quiet(&format!(r#"keywords ignore_case "IN"; {rules}"#));
}
