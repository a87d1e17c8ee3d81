//! What is printed, and what is refused with which message.

use crate::SAMPLE;
use crate::document::{Line, Quotes, Value};
use crate::grammar::toml::{document, lines};
use ambigram::Options;

fn reprint(text: &str) -> String {
    document::generate(&document::parse(text).unwrap()).unwrap()
}

fn error(text: &str) -> String {
    document::parse(text).unwrap_err().to_string()
}

#[test]
fn a_document_is_printed_in_the_usual_style() {
    let text = "[ a . 'b c' ] # c\r\n\"x\"=[\r\n0x1_0 , {y=1e3},{ } ,\n]\n\n[[ 1.2 ]]\nz=-nan";
    assert_eq!(reprint(text), "[a.\"b c\"]\nx = [16, { y = 1000.0 }, {}]\n\n[[1.2]]\nz = -nan");
}

#[test]
fn the_sample_means_the_same_in_each_style_and_with_either_line_end() {
    let parsed = document::parse(SAMPLE).unwrap();
    assert_eq!(document::parse(&SAMPLE.replace('\n', "\r\n")).unwrap(), parsed);
    for options in [Options::new(), Options::new().width(10), Options::new().compact()] {
        let printed = document::generate_with(&parsed, &options).unwrap();
        assert_eq!(document::parse(&printed).unwrap(), parsed);
    }
}

#[test]
fn a_second_definition_is_refused_in_both_directions() {
    for (text, place, what) in [
        ("a = 1\n'a' = 2", "2:1", "a value"),
        ("a = 1\na.b = 2", "2:1", "a value"),
        ("a = 1\n[a.b]", "2:2", "a value"),
        ("a = [{ b = 1, b = 2 }]", "1:15", "a value"),
        ("a = []\n[[a]]", "2:3", "an array"),
        ("[a]\n[a]", "2:2", "a table, by a header"),
        ("[a.b]\n[[a]]", "2:3", "a table, by a header"),
        ("[a.b]\n[a]\nb.c = 1", "3:1", "a table, by a header"),
        ("[a]\nb.c = 1\n[a.b]", "3:4", "a table, by a dotted key"),
        ("a = {}\na.b = 1", "2:1", "an inline table"),
        ("a = { b.c = 1 }\n[a.b.d]", "2:2", "an inline table"),
        ("[[a]]\n[a]", "2:2", "an array of tables"),
        ("[[a.b]]\n[a]\nb.c = 1", "3:1", "an array of tables"),
    ] {
        let expected = format!("{place}: this key is already defined as {what}, in `");
        assert!(error(text).starts_with(&expected), "{text}: {}", error(text));
        assert!(document::generate(&lines::parse(text).unwrap()).is_err(), "{text}");
    }
}

#[test]
fn a_value_out_of_range_is_refused() {
    for (value, message) in [
        ("9223372036854775808", "the integer does not fit in 64 bits"),
        ("0x8000000000000000", "the integer does not fit in 64 bits"),
        ("2100-02-29", "no such day"),
        ("24:00:00", "no such hour"),
        ("2000-01-01 00:00:00+00:60", "no such offset"),
        (r#""\uD800""#, "an escape is not a Unicode scalar value"),
    ] {
        let error = error(&format!("a = {value}"));
        assert!(error.starts_with("1:5: ") && error.contains(message), "{error}");
    }
}

/// Python's dates lack the last two, so `tomllib` cannot check them.
#[test]
fn the_ends_of_the_ranges_are_kept() {
    let text = "a = [-9223372036854775808, 00:00:00.999999999, 23:59:60, 0000-02-29]";
    assert_eq!(reprint(text), text);
}

#[test]
fn a_string_is_not_printed_in_quotes_that_cannot_hold_it() {
    let mut parsed = document::parse("a = 1").unwrap();
    let Line::Pair(pair) = &mut parsed[0] else { panic!("it is a pair") };
    pair.value = Value::String("it's".into(), Quotes::Literal);
    assert!(document::generate(&parsed).is_err());
}

#[test]
fn deep_nesting_is_an_error() {
    assert!(error(&format!("{}a = 1", "a.".repeat(100_000))).starts_with("1:2001: tables nest"));
    assert!(error(&format!("a = {}", "[".repeat(100_000))).contains("nest"));
}
