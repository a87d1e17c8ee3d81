//! The tokens of Lua that have more to them than their patterns.

pub mod long;
pub mod numeral;
pub mod quoted;

/// The first of 256 private-use characters that stand for the bytes of a file which are not UTF-8.
const RAW: u32 = 0x10_FF00;

/// The character that stands for a byte.
pub fn stand_in(byte: u8) -> char {
    char::from_u32(RAW + u32::from(byte)).unwrap_or(char::REPLACEMENT_CHARACTER)
}

/// Appends the bytes that a character is, or stands for.
pub fn push_bytes(character: char, bytes: &mut Vec<u8>) {
    match u32::from(character).checked_sub(RAW) {
        Some(byte) => bytes.push(byte as u8),
        None => bytes.extend_from_slice(character.encode_utf8(&mut [0; 4]).as_bytes()),
    }
}

/// What follows the line end at the front of `text`, if there is one. It may be CR, LF, or one of each.
fn after_line_end(text: &str) -> Option<&str> {
    ["\r\n", "\n\r", "\n", "\r"].iter().find_map(|end| text.strip_prefix(end))
}
