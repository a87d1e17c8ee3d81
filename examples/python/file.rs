//! The text of a Python file, from its bytes and back (PEP 263).
//!
//! A file is in UTF-8, unless a comment on one of its first two lines names another encoding. That
//! comment is the *coding line*.

use super::code_pages::CODE_PAGES;
use std::collections::HashMap;

const BYTE_ORDER_MARK: &[u8] = "\u{FEFF}".as_bytes();

/// The text of a file, with `\n` for every line end as Python reads it, or `line:column: message`.
pub fn decode(bytes: &[u8]) -> Result<String, String> {
    if matches!(bytes, [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..]) {
        return Err("1:1: the file is in UTF-16, which Python does not read".into());
    }
    let unmarked = bytes.strip_prefix(BYTE_ORDER_MARK);
    let bytes = unify_line_ends(unmarked.unwrap_or(bytes));
    let encoding = declared_encoding(&bytes).unwrap_or("utf-8".into());
    if unmarked.is_some() && !is_variant(&encoding, "utf-8") {
        return Err(format!(
            "1:1: after a byte-order mark, the coding must be utf-8, not {encoding}"
        ));
    }
    let mut text = String::with_capacity(bytes.len());
    let is_whole = if is_utf8(&encoding) {
        text.push_str(bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid()));
        text.len() == bytes.len()
    } else {
        text.extend(bytes.iter().map_while(|&byte| character(&encoding, byte)));
        text.chars().count() == bytes.len()
    };
    if let Some(at) = text.find('\0') {
        Err(format!("{}: a Python file cannot hold a null byte", place_after(&text[..at])))
    } else if is_whole {
        Ok(text)
    } else {
        let place = place_after(&text);
        Err(format!("{place}: cannot decode this byte as {encoding}; save the file as UTF-8"))
    }
}

/// The bytes for a new layout of the `original` file's text. They have that file's encoding, its
/// byte-order mark, and the line end that it has first.
pub fn encode(text: &str, original: &[u8]) -> Vec<u8> {
    let unmarked = original.strip_prefix(BYTE_ORDER_MARK).unwrap_or(original);
    let mark = &original[..original.len() - unmarked.len()];
    let encoding = declared_encoding(&unify_line_ends(unmarked));
    // A later comment must not become the coding line because the blank lines above it are gone.
    let padding = if declared_encoding(text.as_bytes()) == encoding { "" } else { "\n\n" };
    let text = [padding, text].concat().replace('\n', first_line_end(unmarked));
    let bytes = match encoding {
        Some(encoding) if !is_utf8(&encoding) => to_single_bytes(&text, &encoding),
        _ => text.into_bytes(),
    };
    [mark, &bytes].concat()
}

/// A byte for each character of a text that was decoded from this `encoding`.
fn to_single_bytes(text: &str, encoding: &str) -> Vec<u8> {
    let bytes: HashMap<char, u8> =
        (0..=u8::MAX).filter_map(|byte| Some((character(encoding, byte)?, byte))).collect();
    text.chars().map(|character| bytes[&character]).collect()
}

fn first_line_end(bytes: &[u8]) -> &'static str {
    match bytes.iter().position(|byte| b"\r\n".contains(byte)).map(|at| &bytes[at..]) {
        Some([b'\r', b'\n', ..]) => "\r\n",
        Some([b'\r', ..]) => "\r",
        _ => "\n",
    }
}

fn unify_line_ends(bytes: &[u8]) -> Vec<u8> {
    let mut unified = Vec::with_capacity(bytes.len());
    for (at, &byte) in bytes.iter().enumerate() {
        if byte != b'\r' {
            unified.push(byte);
        } else if bytes.get(at + 1) != Some(&b'\n') {
            unified.push(b'\n');
        }
    }
    unified
}

/// The name in the coding line, in lower case and with hyphens.
fn declared_encoding(bytes: &[u8]) -> Option<String> {
    let lines = bytes.split(|&byte| byte == b'\n').take(2).map(String::from_utf8_lossy);
    let mut comments =
        lines.take_while(|line| matches!(line.trim().chars().next(), None | Some('#')));
    comments.find_map(|line| line.split("coding").skip(1).find_map(name_after_coding))
}

fn name_after_coding(rest: &str) -> Option<String> {
    let rest = rest.strip_prefix([':', '='])?.trim_start();
    let name = rest.split(|c: char| !c.is_ascii_alphanumeric() && !"-_.".contains(c)).next()?;
    (!name.is_empty()).then(|| name.to_ascii_lowercase().replace('_', "-"))
}

fn is_utf8(encoding: &str) -> bool {
    encoding == "utf8" || is_variant(encoding, "utf-8")
}

/// Whether `encoding` is `name`, perhaps with an ending as in Emacs's `utf-8-unix`.
fn is_variant(encoding: &str, name: &str) -> bool {
    encoding.strip_prefix(name).is_some_and(|ending| ending.is_empty() || ending.starts_with('-'))
}

/// The character for a byte. Of an encoding that is not known here, only ASCII is read.
fn character(encoding: &str, byte: u8) -> Option<char> {
    let is = |names: &[&str]| names.iter().any(|name| is_variant(encoding, name));
    if byte.is_ascii() {
        return Some(byte.into());
    }
    let (_, page) = CODE_PAGES.iter().find(|(names, _)| is(names))?;
    let found = page.chars().nth_back(usize::from(u8::MAX - byte)).unwrap_or(byte.into());
    (found != char::REPLACEMENT_CHARACTER).then_some(found)
}

/// The line and the column that follow a text.
fn place_after(text: &str) -> String {
    let last_line = text.rsplit('\n').next().unwrap_or("");
    format!("{}:{}", text.matches('\n').count() + 1, last_line.chars().count() + 1)
}
