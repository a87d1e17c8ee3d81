//! Long brackets: `[[ … ]]`, `[=[ … ]=]` and so on, round a string or a comment.

use super::after_line_end;
use std::borrow::Cow;
use std::convert::Infallible;
use std::fmt::{self, Write};

/// How many `=` the opening bracket at the front of `text` has.
fn level(text: &str) -> usize {
    text.bytes().skip(1).take_while(|&byte| byte == b'=').count()
}

/// The length of the long string at the front of `text`.
pub fn length(text: &str) -> Option<usize> {
    let own = level(text);
    let mut at = own + 2;
    loop {
        at += text[at..].find(']')?;
        let other = level(&text[at..]);
        at += other + 1;
        if other == own && text[at..].starts_with(']') {
            return Some(at + 1);
        }
    }
}

/// The length of the long comment at the front of `text`.
pub fn comment(text: &str) -> Option<usize> {
    Some(2 + length(&text[2..])?)
}

/// The text between the brackets. A first line end is dropped, and the others become LF.
pub fn parse(token: &str) -> Result<Cow<'_, str>, Infallible> {
    let bracket = level(token) + 2;
    let text = &token[bracket..token.len() - bracket];
    let mut rest = after_line_end(text).unwrap_or(text);
    if !rest.contains('\r') {
        return Ok(rest.into());
    }
    let mut lines = String::new();
    while let Some(end) = rest.find(['\r', '\n']) {
        lines.extend([&rest[..end], "\n"]);
        rest = after_line_end(&rest[end..]).unwrap_or_default();
    }
    Ok((lines + rest).into())
}

/// Prints `text` in the smallest brackets that it does not close. It cannot hold a CR.
pub fn print(text: &str, out: &mut String) -> fmt::Result {
    let ended = format!("{text}]");
    let closed =
        ended.split(']').skip(1).filter(|between| between.bytes().all(|byte| byte == b'='));
    let mut taken: Vec<_> = closed.map(str::len).collect();
    // What follows the last `]` closes nothing.
    taken.pop();
    taken.sort_unstable();
    taken.dedup();
    let signs =
        "=".repeat(taken.iter().zip(0..).take_while(|(taken, next)| *taken == next).count());
    let first = if text.contains('\n') { "\n" } else { "" };
    if text.contains('\r') {
        Err(fmt::Error)
    } else {
        write!(out, "[{signs}[{first}{text}]{signs}]")
    }
}
