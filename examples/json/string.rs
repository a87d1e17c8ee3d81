//! JSON string tokens, to and from the text that they stand for.

use std::borrow::Cow;
use std::fmt::{self, Write};

/// Why a token is not a string.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Error {
    /// A `\u` escape is one half of a surrogate pair, and the other half is missing.
    LoneSurrogate,
    /// A quote is missing or an escape is unknown. The token's pattern rules this out.
    Malformed,
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Error::LoneSurrogate => "a `\\u` escape is only half of a surrogate pair",
            Error::Malformed => "the string is malformed",
        })
    }
}

impl std::error::Error for Error {}

/// Reads a string token, quotes included. The result borrows from it unless it has an escape.
#[inline]
pub fn parse(text: &str) -> Result<Cow<'_, str>, Error> {
    let body =
        text.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).ok_or(Error::Malformed)?;
    if any_byte(body, |byte| byte == b'\\') {
        unescape(body).map(Cow::Owned)
    } else {
        Ok(Cow::Borrowed(body))
    }
}

/// Appends `value` as a string token, with only the escapes that JSON requires.
#[inline]
pub fn print(value: &str, out: &mut String) -> fmt::Result {
    out.reserve(value.len() + 2);
    out.push('"');
    if any_byte(value, needs_escape) {
        escape(value, out)?;
    } else {
        out.push_str(value);
    }
    out.push('"');
    Ok(())
}

/// Like `bytes().any(test)`, but in blocks of eight, which compile to vector instructions.
#[inline]
fn any_byte(text: &str, test: impl Fn(u8) -> bool) -> bool {
    let bytes = text.as_bytes();
    let in_block = |block: &[u8; 8]| block.iter().fold(false, |found, &byte| found | test(byte));
    match bytes.last_chunk() {
        // The last eight bytes cover whatever the whole blocks leave over.
        Some(last) => in_block(last) || bytes.as_chunks().0.iter().any(in_block),
        None => match (bytes.first_chunk::<4>(), bytes.last_chunk::<4>()) {
            (Some(first), Some(last)) => {
                first.iter().chain(last).fold(false, |found, &byte| found | test(byte))
            }
            _ => bytes.iter().any(|&byte| test(byte)),
        },
    }
}

#[inline]
fn needs_escape(byte: u8) -> bool {
    (byte < b' ') | (byte == b'"') | (byte == b'\\')
}

fn escape(mut rest: &str, out: &mut String) -> fmt::Result {
    while let Some(at) = rest.bytes().position(needs_escape) {
        out.push_str(&rest[..at]);
        match rest.as_bytes()[at] {
            b'"' => out.push_str("\\\""),
            b'\\' => out.push_str("\\\\"),
            0x08 => out.push_str("\\b"),
            0x0c => out.push_str("\\f"),
            b'\n' => out.push_str("\\n"),
            b'\r' => out.push_str("\\r"),
            b'\t' => out.push_str("\\t"),
            control => write!(out, "\\u{control:04x}")?,
        }
        rest = &rest[at + 1..];
    }
    out.push_str(rest);
    Ok(())
}

fn unescape(mut rest: &str) -> Result<String, Error> {
    let mut out = String::with_capacity(rest.len());
    while let Some((plain, escaped)) = rest.split_once('\\') {
        out.push_str(plain);
        rest = escaped;
        out.push(match take(&mut rest, 1)? {
            "\"" => '"',
            "\\" => '\\',
            "/" => '/',
            "b" => '\u{8}',
            "f" => '\u{c}',
            "n" => '\n',
            "r" => '\r',
            "t" => '\t',
            "u" => take_character(&mut rest)?,
            _ => return Err(Error::Malformed),
        });
    }
    out.push_str(rest);
    Ok(out)
}

/// Reads what follows `\u`: one UTF-16 code unit, or the two of a surrogate pair.
fn take_character(rest: &mut &str) -> Result<char, Error> {
    let first = take_code_unit(rest)?;
    if let Some(character) = char::from_u32(first.into()) {
        return Ok(character);
    }
    *rest = rest.strip_prefix("\\u").ok_or(Error::LoneSurrogate)?;
    match char::decode_utf16([first, take_code_unit(rest)?]).next() {
        Some(Ok(character)) => Ok(character),
        _ => Err(Error::LoneSurrogate),
    }
}

fn take_code_unit(rest: &mut &str) -> Result<u16, Error> {
    u16::from_str_radix(take(rest, 4)?, 16).map_err(|_| Error::Malformed)
}

fn take<'a>(rest: &mut &'a str, length: usize) -> Result<&'a str, Error> {
    let (front, back) = rest.split_at_checked(length).ok_or(Error::Malformed)?;
    *rest = back;
    Ok(front)
}
