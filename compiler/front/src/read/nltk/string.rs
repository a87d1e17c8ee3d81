//! A quoted value of a feature, which is a string of Python.

use super::cursor::{Cursor, Outcome, composed};

/// How many letters stand before the quote, as in `r'…'`.
fn prefix(cursor: &Cursor<'_>) -> usize {
    let unicode = usize::from(matches!(cursor.byte(0), b'u' | b'U'));
    unicode + usize::from(matches!(cursor.byte(unicode), b'r' | b'R'))
}

pub(super) fn is_next(cursor: &Cursor<'_>) -> bool {
    matches!(cursor.byte(prefix(cursor)), b'"' | b'\'')
}

pub(super) fn read(cursor: &mut Cursor<'_>) -> Outcome<String> {
    let mut is_raw = false;
    for _ in 0..prefix(cursor) {
        is_raw = matches!(cursor.bump(), 'r' | 'R');
    }
    let quote = cursor.byte(0);
    let opening = cursor.here();
    let is_at_quotes = |cursor: &Cursor<'_>, count| (0..count).all(|at| cursor.byte(at) == quote);
    let quotes = if is_at_quotes(cursor, 3) { 3 } else { 1 };
    cursor.skip(quotes);
    let mut text = String::new();
    while !is_at_quotes(cursor, quotes) {
        match cursor.byte(0) {
            b'\n' => return Err((opening, "this quote is never closed".into())),
            b'\\' if cursor.byte(1) == b'\n' => {
                text.truncate(text.trim_end().len());
                text.push(' ');
                cursor.peek();
            }
            b'\\' if is_raw => text.extend([cursor.bump(), cursor.bump()]),
            b'\\' => text.push(escape(cursor)?),
            _ => text.push(cursor.bump()),
        }
    }
    cursor.skip(quotes);
    Ok(composed(&text))
}

/// A backslash that starts no escape stands for itself.
fn escape(cursor: &mut Cursor<'_>) -> Outcome<char> {
    let start = cursor.offset();
    cursor.bump();
    let (radix, lengths) = match cursor.byte(0) {
        b'0'..=b'7' => (8, 1..=3),
        b'x' => (16, 2..=2),
        b'u' => (16, 4..=4),
        b'U' => (16, 8..=8),
        b'N' => return Err((cursor.here(), "write the character itself, not its name".into())),
        letter => {
            let Some(index) = b"\\'\"abfnrtv".iter().position(|&known| known == letter) else {
                return Ok('\\');
            };
            cursor.bump();
            return Ok(b"\\'\"\x07\x08\x0C\n\r\t\x0B"[index].into());
        }
    };
    // A hexadecimal escape has a letter before its digits.
    if radix == 16 {
        cursor.bump();
    }
    let mut code = 0;
    let mut length = 0;
    while length < *lengths.end()
        && let Some(digit) = char::from(cursor.byte(0)).to_digit(radix)
    {
        code = code * radix + digit;
        length += 1;
        cursor.bump();
    }
    let character = char::from_u32(code).filter(|_| lengths.contains(&length));
    character.ok_or_else(|| (cursor.loc(start), "this escape spells no character".into()))
}
