//! The value of the token `string`: its kind, and for an f-string its parts.

use super::grammar::python::{formatted, raw_formatted};
use super::tree::{Formatted, Literal};
use std::fmt;

pub fn parse(text: &str) -> Result<Literal<'_>, String> {
    let (prefix, quoted) = text.split_at(text.bytes().take_while(u8::is_ascii_alphabetic).count());
    let has = |letter: u8| prefix.bytes().any(|own| own.eq_ignore_ascii_case(&letter));
    let is_triple = quoted.starts_with("\"\"\"") || quoted.starts_with("'''");
    let quotes = if is_triple { 3 } else { 1 };
    let inside = quoted.get(quotes..quoted.len() - quotes).ok_or("this string never ends")?;
    if !has(b'r') {
        check_escapes(inside, has(b'b'))?;
    }
    if has(b'b') {
        let is_ascii = inside.is_ascii();
        return if is_ascii { Ok(Literal::Bytes(text)) } else { Err("bytes must be ASCII".into()) };
    }
    if !has(b'f') {
        return Ok(Literal::Text(text));
    }
    // The quote keeps spaces at the start from being read as indentation.
    let opened = &quoted[quotes - 1..quoted.len() - quotes];
    let parts = if has(b'r') { raw_formatted::parse(opened) } else { formatted::parse(opened) };
    let parts = parts.map_err(|error| format!("invalid f-string: {}", error.message()))?;
    Ok(Literal::Formatted(Box::new(Formatted { text, parts })))
}

pub fn print(literal: &Literal, out: &mut String) -> fmt::Result {
    out.push_str(match literal {
        Literal::Text(text) | Literal::Bytes(text) => text,
        Literal::Formatted(formatted) => formatted.text,
    });
    Ok(())
}

/// Checks the escapes that take digits or a name. Python allows any other escape.
fn check_escapes(mut rest: &str, is_bytes: bool) -> Result<(), String> {
    while let Some((_, escape)) = rest.split_once('\\') {
        let mut characters = escape.chars();
        let Some(letter) = characters.next() else { break };
        rest = characters.as_str();
        let is_valid = match letter {
            'x' => starts_with_code(rest, 2),
            _ if is_bytes => true,
            'u' => starts_with_code(rest, 4),
            'U' => starts_with_code(rest, 8),
            'N' => rest.starts_with('{') && rest.find('}').is_some_and(|end| end > 1),
            _ => true,
        };
        if !is_valid {
            return Err(format!("this string has a malformed `\\{letter}` escape"));
        }
    }
    Ok(())
}

/// Whether a text starts with a code point of so many hexadecimal digits.
fn starts_with_code(text: &str, digits: usize) -> bool {
    let code = text.get(..digits).filter(|code| !code.starts_with('+'));
    code.and_then(|code| u32::from_str_radix(code, 16).ok()).is_some_and(|code| code <= 0x10_FFFF)
}
