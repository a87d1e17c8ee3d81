//! The tokens of Lua, by logos.

use logos::{FilterResult, Lexer, Logos};
use lua_tree::tokens::long;

/// Takes all that `length` finds from the start of the token.
fn scan<'a>(
    lexer: &mut Lexer<'a, Token<'a>>,
    length: fn(&str) -> Option<usize>,
) -> Option<&'a str> {
    let span = lexer.span();
    lexer.bump(length(&lexer.source()[span.start..])? - span.len());
    Some(lexer.slice())
}

fn long_comment<'a>(lexer: &mut Lexer<'a, Token<'a>>) -> FilterResult<(), ()> {
    scan(lexer, long::comment).map_or(FilterResult::Error(()), |_| FilterResult::Skip)
}

#[derive(Clone, Copy, Debug, Logos)]
#[logos(skip r"[ \t\r\n\v\f]+")]
#[logos(skip(r"--([^\[\r\n][^\r\n]*|\[=*([^\[=\r\n][^\r\n]*)?)?", allow_greedy = true))]
pub enum Token<'a> {
    #[regex("[A-Za-z_][A-Za-z0-9_]*")]
    Name(&'a str),
    #[regex("0|0[xX]([0-9A-Za-z_.]|[pP][+-])*")]
    #[regex(r"(0([0-9A-WYZa-wyz_.]|[eE][+-])|[1-9]|\.[0-9])([0-9A-Za-z_.]|[eE][+-])*")]
    Number(&'a str),
    #[regex(r#""([^"\\\r\n]|\\z[ \t\r\n\v\f]*|\\\r\n|\\\n\r|\\(?s:.))*""#)]
    #[regex(r"'([^'\\\r\n]|\\z[ \t\r\n\v\f]*|\\\r\n|\\\n\r|\\(?s:.))*'")]
    String(&'a str),
    #[regex(r"\[=*\[", |lexer| scan(lexer, long::length))]
    LongString(&'a str),
    #[regex(r"--\[=*\[", long_comment)]
    LongComment,
    #[token("and")]
    And,
    #[token("break")]
    Break,
    #[token("do")]
    Do,
    #[token("else")]
    Else,
    #[token("elseif")]
    Elseif,
    #[token("end")]
    End,
    #[token("false")]
    False,
    #[token("for")]
    For,
    #[token("function")]
    Function,
    #[token("goto")]
    Goto,
    #[token("if")]
    If,
    #[token("in")]
    In,
    #[token("local")]
    Local,
    #[token("nil")]
    Nil,
    #[token("not")]
    Not,
    #[token("or")]
    Or,
    #[token("repeat")]
    Repeat,
    #[token("return")]
    Return,
    #[token("then")]
    Then,
    #[token("true")]
    True,
    #[token("until")]
    Until,
    #[token("while")]
    While,
    #[token("+")]
    Plus,
    #[token("-")]
    Minus,
    #[token("*")]
    Star,
    #[token("/")]
    Slash,
    #[token("//")]
    Slashes,
    #[token("%")]
    Percent,
    #[token("^")]
    Caret,
    #[token("#")]
    Hash,
    #[token("&")]
    Ampersand,
    #[token("~")]
    Tilde,
    #[token("|")]
    Bar,
    #[token("<<")]
    ShiftLeft,
    #[token(">>")]
    ShiftRight,
    #[token("==")]
    Equal,
    #[token("~=")]
    Unequal,
    #[token("<=")]
    AtMost,
    #[token(">=")]
    AtLeast,
    #[token("<")]
    Less,
    #[token(">")]
    Greater,
    #[token("=")]
    Assign,
    #[token("(")]
    OpenRound,
    #[token(")")]
    CloseRound,
    #[token("{")]
    OpenCurly,
    #[token("}")]
    CloseCurly,
    #[token("[")]
    OpenSquare,
    #[token("]")]
    CloseSquare,
    #[token("::")]
    Colons,
    #[token(";")]
    Semicolon,
    #[token(":")]
    Colon,
    #[token(",")]
    Comma,
    #[token(".")]
    Dot,
    #[token("..")]
    Dots,
    #[token("...")]
    Ellipsis,
}
