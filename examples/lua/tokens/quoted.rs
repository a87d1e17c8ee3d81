//! Strings in quotes. They are bytes, which need not be UTF-8.

use super::{after_line_end, push_bytes};
use std::borrow::Cow;
use std::fmt::{self, Write};

/// The escapes of one letter, and their bytes.
const LETTERS: [(char, u8); 10] = [
    ('a', 7),
    ('b', 8),
    ('f', 12),
    ('n', b'\n'),
    ('r', b'\r'),
    ('t', b'\t'),
    ('v', 11),
    ('\\', b'\\'),
    ('"', b'"'),
    ('\'', b'\''),
];

/// The number that up to `most` digits at the front of `text` spell, and what follows them.
fn digits(text: &str, radix: u32, most: usize) -> Option<(u32, &str)> {
    let count = text.chars().take(most).take_while(|digit| digit.is_digit(radix)).count();
    Some((u32::from_str_radix(&text[..count], radix).ok()?, &text[count..]))
}

/// Appends a number below 2³¹ in the first form of UTF-8, which goes up to six bytes.
fn push_code(code: u32, bytes: &mut Vec<u8>) {
    let followers = [7, 11, 16, 21, 26].iter().filter(|&&bits| code >> bits != 0).count();
    let lead = if followers == 0 { 0 } else { 0xFF80_u32 >> followers };
    bytes.push((lead | code >> (6 * followers)) as u8);
    bytes.extend((0..followers).rev().map(|index| 0x80 | (code >> (6 * index)) as u8 & 0x3F));
}

/// Appends the bytes of the escape whose backslash stood before `text`, and gives what follows it.
fn escape<'a>(text: &'a str, bytes: &mut Vec<u8>) -> Option<&'a str> {
    let mut characters = text.chars();
    let (first, rest) = (characters.next()?, characters.as_str());
    let (byte, rest) = match first {
        'z' => return Some(rest.trim_start_matches([' ', '\t', '\r', '\n', '\x0B', '\x0C'])),
        'u' => {
            let (code, rest) = digits(rest.strip_prefix('{')?, 16, usize::MAX)?;
            push_code(Some(code).filter(|code| code >> 31 == 0)?, bytes);
            return rest.strip_prefix('}');
        }
        'x' => digits(rest, 16, 2).filter(|(_, after)| after.len() + 2 == rest.len())?,
        '0'..='9' => digits(text, 10, 3)?,
        '\r' | '\n' => (b'\n'.into(), after_line_end(text)?),
        _ => (LETTERS.iter().find(|letter| letter.0 == first)?.1.into(), rest),
    };
    bytes.push(byte.try_into().ok()?);
    Some(rest)
}

#[inline]
pub fn parse(token: &str) -> Result<Cow<'_, [u8]>, &'static str> {
    let text = &token[1..token.len() - 1];
    // Each character that stands for a byte starts with 0xF4.
    if text.bytes().all(|byte| byte != b'\\' && byte != 0xF4) {
        return Ok(text.as_bytes().into());
    }
    let (mut bytes, mut characters) = (Vec::with_capacity(text.len()), text.chars());
    while let Some(character) = characters.next() {
        if character == '\\' {
            characters = escape(characters.as_str(), &mut bytes).ok_or("invalid escape")?.chars();
        } else {
            push_bytes(character, &mut bytes);
        }
    }
    Ok(bytes.into())
}

pub fn print(bytes: &[u8], out: &mut String) -> fmt::Result {
    let quote = if bytes.contains(&b'"') && !bytes.contains(&b'\'') { '\'' } else { '"' };
    let in_hex = |bytes: &[u8], out: &mut String| {
        bytes.iter().try_for_each(|byte| write!(out, "\\x{byte:02X}"))
    };
    out.push(quote);
    for chunk in bytes.utf8_chunks() {
        for character in chunk.valid().chars() {
            let letter = LETTERS.iter().find(|letter| char::from(letter.1) == character);
            match letter {
                Some(('"' | '\'', _)) if character != quote => out.push(character),
                Some(&(letter, _)) => out.extend(['\\', letter]),
                None if character.is_control() || character >= super::stand_in(0) => {
                    in_hex(character.encode_utf8(&mut [0; 4]).as_bytes(), out)?;
                }
                None => out.push(character),
            }
        }
        in_hex(chunk.invalid(), out)?;
    }
    out.write_char(quote)
}
