//! The comparison is fair only if every contestant reads and writes the same language.

use std::borrow::Cow;

use ambigram_benches::json::{PARSERS, agreed_text, agreed_value};
use json_value::{Value, number, string};

#[test]
fn every_parser_accepts_json() {
    let cases = [
        (" \t\r\n[ null , true,false ] \n", "[null,true,false]"),
        ("[[ ],{ },[[1]]]", "[[],{},[[1]]]"),
        (r#"{ "a" : 1 , "a":{"":2} }"#, r#"{"a":1,"a":{"":2}}"#),
        ("[0,-0,-12,1.5,1E2,1e+2,25e-1,1e-999]", "[0,-0.0,-12,1.5,100,100,2.5,0]"),
        (r#""\"\\\/\b\f\n\r\t\u0000""#, r#""\"\\/\b\f\n\r\t\u0000""#),
        (r#""\u00e9\uD83D\ude00\u00411""#, r#""é😀A1""#),
        ("\" !#[]é😀\u{7f}\u{10ffff}\"", "\" !#[]é😀\u{7f}\u{10ffff}\""),
    ];
    for (text, printed) in cases {
        assert_eq!(agreed_text(&agreed_value(text).unwrap()).unwrap(), printed);
    }
}

#[test]
fn every_parser_rejects_what_is_not_json() {
    let structure = r#"[ ] [1,] [,1] [1,,2] [1} {"a"} {"a":} {"a":1,} {1:2} [][] nul nulll True"#;
    let numbers = "01 -01 - +1 1. .5 1e 1e+ 0x1 1e999 -1e999 NaN ٣";
    let strings = r#"" "a "\" "\x" "\é" "\u12" "\u+123" "\ud800" "\udc00" "\ud800\u0041" 'a'"#;
    let spaces =
        ["", " ", "1 2", "- 1", "1 .5", "\"\n\"", "\"\t\"", "\"\u{1f}\"", "\u{c}1", "\u{a0}1"];
    let texts = [structure, numbers, strings].into_iter().flat_map(str::split_whitespace);
    for text in texts.chain(spaces) {
        for parser in PARSERS {
            assert!((parser.parse)(text).is_err(), "{} accepts {text:?}", parser.name);
        }
    }
}

#[test]
fn strings_print_as_in_serde_json_and_read_back() {
    for character in ('\0'..='\u{ff}').chain(['\u{2028}', '😀']) {
        for (before, after) in (0..20).flat_map(|before| (0..10).map(move |after| (before, after)))
        {
            let value = format!("{}{character}{}", "a".repeat(before), "b".repeat(after));
            let mut token = String::new();
            string::print(&value, &mut token).unwrap();
            assert_eq!(token, serde_json::to_string(&value).unwrap());
            let read = string::parse(&token).unwrap();
            assert_eq!(matches!(read, Cow::Owned(_)), token.contains('\\'));
            assert_eq!(read, value);
        }
    }
}

#[test]
fn numbers_print_as_in_serde_json_and_read_back() {
    let limit = 2f64.powi(53);
    let sizes = [0.0, 5e-324, 0.1, 7.0, 1e15 - 1.0, limit - 1.0, limit, 2f64.powi(63), f64::MAX];
    for value in sizes.into_iter().flat_map(|size| [size, -size]) {
        let mut token = String::new();
        number::print(&value, &mut token).unwrap();
        assert_eq!(token, agreed_text(&Value::Number(value)).unwrap());
        assert_eq!(number::parse(&token).unwrap().to_bits(), value.to_bits());
    }
}

#[test]
fn numbers_that_json_lacks_do_not_print() {
    for value in [f64::NAN, f64::INFINITY, f64::NEG_INFINITY] {
        assert!(number::print(&value, &mut String::new()).is_err());
    }
}
