//! A calculator whose tokens come from the logos crate.
//!
//! ```text
//! cargo run --example logos -- '2 * (3 + 4)'
//! ```

use logos::Logos;
use std::num::ParseIntError;
use std::process::ExitCode;

#[derive(Clone, Debug, Default, PartialEq)]
enum LexError {
    #[default]
    Unknown,
    Number(ParseIntError),
}

#[derive(Logos)]
#[logos(skip r"\s+", error = LexError)]
enum Token {
    #[regex("[0-9]+", |lexer| lexer.slice().parse().map_err(LexError::Number))]
    Number(i64),
    #[token("+")]
    Plus,
    #[token("*")]
    Times,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
}

ambigram::grammar! {
    mod calc;
    use crate::Token;

    token number: i64;
    extern Token {
        number = Token::Number(value),
        "+" = Token::Plus,
        "*" = Token::Times,
        "(" = Token::Open,
        ")" = Token::Close,
    };

    left "+";
    left "*";

    pub(crate) expr: i64
        = a:expr "+" b:expr =>? { a.checked_add(b).ok_or("the sum is too large") }
        | a:expr "*" b:expr =>? { a.checked_mul(b).ok_or("the product is too large") }
        | "(" ^expr ")"
        | number;
}

fn evaluate(text: &str) -> Result<i64, String> {
    calc::expr::parse_tokens(text, Token::lexer(text).spanned()).map_err(|error| {
        match error.downcast_ref() {
            Some(LexError::Number(cause)) => {
                format!("{}:{}: {cause}", error.line(), error.column())
            }
            _ => error.to_string(),
        }
    })
}

fn main() -> ExitCode {
    let text = std::env::args().nth(1).unwrap_or_else(|| "2 * (3 + 4)".into());
    match evaluate(&text) {
        Ok(value) => println!("{value}"),
        Err(message) => {
            eprintln!("error: {message}");
            return ExitCode::FAILURE;
        }
    }
    ExitCode::SUCCESS
}

#[test]
fn tokens_and_errors_of_logos_reach_the_caller() {
    assert_eq!(evaluate("2 * (3 + 4)"), Ok(14));
    assert_eq!(evaluate("2 * ?").unwrap_err(), "1:5: expected `(` or number, found `?`");
    let too_large = "1:5: number too large to fit in target type";
    assert_eq!(evaluate("1 + 99999999999999999999").unwrap_err(), too_large);
}
