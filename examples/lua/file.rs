//! A Lua file as a text. It is any bytes, perhaps after a byte-order mark and a line for the shell.

use super::tokens::{push_bytes, stand_in};

/// The byte-order mark that a file starts with, or nothing.
pub fn byte_order_mark(bytes: &[u8]) -> &'static [u8] {
    let mark = "\u{FEFF}".as_bytes();
    if bytes.starts_with(mark) { mark } else { &[] }
}

/// The text of a file, with a stand-in for each byte that is not UTF-8.
pub fn decode(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes[byte_order_mark(bytes).len()..].utf8_chunks() {
        for character in chunk.valid().chars() {
            if character < stand_in(0) {
                text.push(character);
            } else {
                text.extend(character.encode_utf8(&mut [0; 4]).bytes().map(stand_in));
            }
        }
        text.extend(chunk.invalid().iter().copied().map(stand_in));
    }
    text
}

/// The bytes for a text with stand-ins.
pub fn encode(text: &str) -> Vec<u8> {
    let mut bytes = Vec::with_capacity(text.len());
    text.chars().for_each(|character| push_bytes(character, &mut bytes));
    bytes
}

/// A first line that starts with `#`, and the program. That keeps the line end, so lines count alike.
pub fn split_shebang(text: &str) -> (&str, &str) {
    text.split_at(if text.starts_with('#') { text.find('\n').unwrap_or(text.len()) } else { 0 })
}
