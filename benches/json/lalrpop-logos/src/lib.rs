//! JSON by lalrpop with a logos lexer.

use json_logos::{Error, Token};
use json_value::Value;
use lalrpop_util::{ParseError, lalrpop_mod};
use logos::Logos;

lalrpop_mod!(json);

/// Parses a JSON text.
pub fn parse(text: &str) -> Result<Value<'_>, ParseError<usize, Token, Error>> {
    let tokens = Token::lexer(text).spanned().map(|(token, span)| match token {
        Ok(token) => Ok((span.start, token, span.end)),
        Err(()) => Err(Error { offset: span.start }),
    });
    json::JsonParser::new().parse(text, tokens)
}
