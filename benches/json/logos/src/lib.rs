//! JSON by recursive descent on a logos lexer, with no parser generator.

mod token;

use std::fmt;

use json_value::{Member, Value, number, string};
use logos::{Lexer, Logos};

pub use token::Token;

/// Where a text stops being JSON.
#[derive(Debug)]
pub struct Error {
    /// The first byte of the offending token.
    pub offset: usize,
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "invalid JSON at byte {}", self.offset)
    }
}

/// Parses a JSON text.
pub fn parse(text: &str) -> Result<Value<'_>, Error> {
    let mut parser = Parser(Token::lexer(text));
    let first = parser.token()?;
    let value = parser.value(first)?;
    match parser.0.next() {
        None => Ok(value),
        Some(_) => Err(parser.error()),
    }
}

/// Each method is handed its first token, which saves a look-ahead buffer.
struct Parser<'input>(Lexer<'input, Token>);

impl<'input> Parser<'input> {
    fn value(&mut self, first: Token) -> Result<Value<'input>, Error> {
        Ok(match first {
            Token::Null => Value::Null,
            Token::True => Value::Bool(true),
            Token::False => Value::Bool(false),
            Token::Number => {
                Value::Number(number::parse(self.0.slice()).map_err(|_| self.error())?)
            }
            Token::String => {
                Value::String(string::parse(self.0.slice()).map_err(|_| self.error())?)
            }
            Token::OpenArray => Value::Array(self.list(Token::CloseArray, Self::value)?),
            Token::OpenObject => Value::Object(self.list(Token::CloseObject, Self::member)?),
            _ => return Err(self.error()),
        })
    }

    fn member(&mut self, first: Token) -> Result<Member<'input>, Error> {
        if first != Token::String {
            return Err(self.error());
        }
        let key = string::parse(self.0.slice()).map_err(|_| self.error())?;
        if self.token()? != Token::Colon {
            return Err(self.error());
        }
        let first = self.token()?;
        Ok((key, self.value(first)?))
    }

    fn list<T>(
        &mut self,
        close: Token,
        item: impl Fn(&mut Self, Token) -> Result<T, Error>,
    ) -> Result<Vec<T>, Error> {
        let mut items = Vec::new();
        let mut first = self.token()?;
        if first == close {
            return Ok(items);
        }
        loop {
            items.push(item(self, first)?);
            match self.token()? {
                Token::Comma => first = self.token()?,
                token if token == close => return Ok(items),
                _ => return Err(self.error()),
            }
        }
    }

    fn token(&mut self) -> Result<Token, Error> {
        match self.0.next() {
            Some(Ok(token)) => Ok(token),
            _ => Err(self.error()),
        }
    }

    fn error(&self) -> Error {
        Error { offset: self.0.span().start }
    }
}
