//! Lua by lalrpop. Its own lexer cannot read long brackets, and logos is the quicker anyway.

mod token;

use lalrpop_util::{ParseError, lalrpop_mod};
use logos::Logos;
use lua_tree::tree::Block;
use token::Token;

lalrpop_mod!(
    #[allow(clippy::ptr_arg, reason = "the code is generated")]
    lua
);

/// Parses a Lua program.
pub fn parse(text: &str) -> Result<Block<'_>, ParseError<usize, Token<'_>, &'static str>> {
    let tokens = Token::lexer(text).spanned().map(|(token, span)| match token {
        Ok(token) => Ok((span.start, token, span.end)),
        Err(()) => Err("bad token"),
    });
    lua::BlockParser::new().parse(tokens)
}
