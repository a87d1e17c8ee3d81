//! JSON by lalrpop with its built-in lexer.

use std::sync::LazyLock;

use json_value::Value;
use lalrpop_util::{ParseError, lalrpop_mod, lexer::Token};

lalrpop_mod!(json);

/// Constructing the parser compiles the lexer's patterns. Only the first, untimed call pays for it.
static PARSER: LazyLock<json::JsonParser> = LazyLock::new(json::JsonParser::new);

/// Parses a JSON text.
pub fn parse(text: &str) -> Result<Value<'_>, ParseError<usize, Token<'_>, &'static str>> {
    PARSER.parse(text)
}
