//! Keys and the four kinds of string token, to and from the text that they stand for.
//!
//! Each `parse` is given only what its token's regex matches, and borrows from that where it can.
//! The generator checks what `print` writes, and so refuses a literal string that holds a `'`.

use std::borrow::Cow;
use std::fmt::{self, Write};

type Parsed<'a> = Result<Cow<'a, str>, &'static str>;

pub mod unquoted {
    use super::*;

    pub fn parse(text: &str) -> Parsed<'_> {
        Ok(text.into())
    }

    pub fn print(value: &str, out: &mut String) -> fmt::Result {
        out.write_str(value)
    }
}

pub mod basic {
    use super::*;

    pub fn parse(text: &str) -> Parsed<'_> {
        unescape(text[1..text.len() - 1].into())
    }

    pub fn print(value: &str, out: &mut String) -> fmt::Result {
        write!(out, "\"{}\"", Escaped(value))
    }
}

pub mod multiline_basic {
    use super::*;

    pub fn parse(text: &str) -> Parsed<'_> {
        unescape(multiline_body(text))
    }

    pub fn print(value: &str, out: &mut String) -> fmt::Result {
        out.push_str("\"\"\"");
        for line in value.split('\n') {
            write!(out, "\n{}", Escaped(line))?;
        }
        out.write_str("\"\"\"")
    }
}

pub mod literal {
    use super::*;

    pub fn parse(text: &str) -> Parsed<'_> {
        Ok(text[1..text.len() - 1].into())
    }

    pub fn print(value: &str, out: &mut String) -> fmt::Result {
        write!(out, "'{value}'")
    }
}

pub mod multiline_literal {
    use super::*;

    pub fn parse(text: &str) -> Parsed<'_> {
        Ok(multiline_body(text))
    }

    pub fn print(value: &str, out: &mut String) -> fmt::Result {
        write!(out, "'''\n{value}'''")
    }
}

/// What is between triple quotes, less a line end at its start, and with `\n` for each `\r\n`.
fn multiline_body(text: &str) -> Cow<'_, str> {
    let body = &text[3..text.len() - 3];
    let body = body.strip_prefix('\n').or(body.strip_prefix("\r\n")).unwrap_or(body);
    if body.contains('\r') { body.replace("\r\n", "\n").into() } else { body.into() }
}

#[inline]
fn unescape(body: Cow<'_, str>) -> Parsed<'_> {
    if body.contains('\\') { replace_escapes(&body).map(Cow::Owned) } else { Ok(body) }
}

fn replace_escapes(mut rest: &str) -> Result<String, &'static str> {
    let mut out = String::with_capacity(rest.len());
    while let Some((plain, escape)) = rest.split_once('\\') {
        out.push_str(plain);
        let (character, length) = match escape.as_bytes()[0] {
            b'"' => ('"', 1),
            b'\\' => ('\\', 1),
            b'b' => ('\u{8}', 1),
            b'f' => ('\u{c}', 1),
            b'n' => ('\n', 1),
            b'r' => ('\r', 1),
            b't' => ('\t', 1),
            b'u' => (scalar_value(&escape[1..5])?, 5),
            b'U' => (scalar_value(&escape[1..9])?, 9),
            // A backslash at the end of a line removes all the white space after it.
            _ => {
                rest = escape.trim_ascii_start();
                continue;
            }
        };
        out.push(character);
        rest = &escape[length..];
    }
    Ok(out + rest)
}

fn scalar_value(hex: &str) -> Result<char, &'static str> {
    let number = u32::from_str_radix(hex, 16).ok();
    number.and_then(char::from_u32).ok_or("an escape is not a Unicode scalar value")
}

/// Shows a text with the escapes of a basic string.
struct Escaped<'a>(&'a str);

impl fmt::Display for Escaped<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|character| match character {
            '"' | '\\' | '\n' | '\r' | '\t' => write!(f, "{}", character.escape_default()),
            _ if character.is_ascii_control() => write!(f, "\\u{:04X}", u32::from(character)),
            _ => f.write_char(character),
        })
    }
}
