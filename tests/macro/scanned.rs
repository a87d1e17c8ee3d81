//! Tokens and skipped text whose ends a function finds.

use ambigram::{GenerateErrorKind, ParseErrorKind};

/// The length of the comment at the front of `text`, in which others may be nested.
pub fn nested(text: &str) -> Option<usize> {
    let (mut depth, mut at) = (0, 0);
    loop {
        let pair = text.as_bytes().get(at..at + 2)?;
        depth += i32::from(pair == b"#(") - i32::from(pair == b")#");
        at += if pair == b"#(" || pair == b")#" { 2 } else { 1 };
        if depth == 0 {
            return Some(at);
        }
    }
}

pub fn fenced(text: &str) -> Option<usize> {
    let level = text[1..].find('[')?;
    let closing = format!("]{}]", "=".repeat(level));
    Some(level + 2 + text[level + 2..].find(&closing)? + closing.len())
}

pub fn faulty(text: &str) -> Option<usize> {
    text[1..2].parse().ok()
}

ambigram::grammar! {
    mod lists;

    skip r"\s+";
    skip r"#[^\n]*";
    skip r"#\(" scan super::nested;
    #[example("[=[]]]=]")]
    token long: &'input str = r"\[=*\[" scan super::fenced;
    token odd = "%[0-9]" scan super::faulty;

    pub list = "[" ~ ^long* ~ "]";
    pub other = odd;
}

#[needs::full_package]
#[test]
fn a_function_finds_the_end_of_a_token_and_of_skipped_text() {
    let text = "[ [[a]] #( b #( \n c )# )# [==[é]] #( ]==] # d ]\n]";
    assert_eq!(lists::list::parse(text).unwrap(), ["[[a]]", "[==[é]] #( ]==]"]);
    assert_eq!(lists::list::forest(text).unwrap().root().span(), 0..text.len());
}

#[test]
fn what_does_not_end_is_reported_at_its_opening() {
    for (text, span) in [("[ [=[a]] ]", 2..5), ("[ #( #( )# ]", 2..4)] {
        let error = lists::list::parse(text).unwrap_err();
        assert_eq!((error.kind(), error.span()), (&ParseErrorKind::UnfinishedToken, span));
    }
    let error = lists::list::parse("[ [=[").unwrap_err();
    assert_eq!(error.to_string(), "1:3: nothing closes this `[=[`");
}

#[test]
fn a_length_that_is_no_end_of_a_token_is_an_error() {
    assert_eq!(lists::other::parse("%4é"), Ok(()));
    for text in ["%0", "%3é", "%9"] {
        assert_eq!(*lists::other::parse(text).unwrap_err().kind(), ParseErrorKind::UnfinishedToken);
    }
}

#[test]
fn the_generator_checks_a_scanned_token_and_keeps_it_apart() {
    let long = format!("[[{}]]", "é".repeat(5000));
    for token in ["[[a]]", &long] {
        let text = lists::list::generate(&vec![token]).unwrap();
        assert_eq!(text, format!("[ {token}]"));
    }
    for token in ["[[a]] b]]", "[[a"] {
        let error = lists::list::generate(&vec![token]).unwrap_err();
        assert_eq!(*error.kind(), GenerateErrorKind::BadToken);
    }
}

#[needs::full_package]
#[test]
fn samples_use_the_example() {
    let samples: Vec<_> = lists::list::sample(1).take(20).map(Result::unwrap).collect();
    assert!(samples.iter().any(|text| text.contains("[=[]]]=]")));
    assert!(samples.iter().all(|text| lists::list::parse(text).is_ok()));
}
