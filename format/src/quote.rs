//! Users' text inside a message: short, and on one line.

use alloc::string::String;
use core::fmt::{self, Write};

/// How many characters of a user's text a message shows.
const SHOWN: usize = 60;

/// Shows text in backquotes, cut short if it is long, with control characters escaped.
pub struct Quoted<'a>(pub &'a str);

impl fmt::Display for Quoted<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_char('`')?;
        let mut characters = self.0.chars();
        for _ in 0..SHOWN {
            let Some(character) = characters.next() else { break };
            if is_unseen(character) {
                for part in character.escape_default() {
                    f.write_char(part)?;
                }
            } else {
                f.write_char(character)?;
            }
        }
        f.write_str(if characters.next().is_some() { "…`" } else { "`" })
    }
}

/// Whether a terminal would show nothing for the character, or act on it.
pub fn is_unseen(character: char) -> bool {
    match character {
        // The no-break space, and the byte order mark.
        '\u{A0}' | '\u{FEFF}' => true,
        // Characters of no width, separators of lines, and marks of writing direction.
        '\u{200B}'..='\u{200F}' | '\u{2028}'..='\u{202E}' | '\u{2060}'..='\u{2069}' => true,
        _ => character.is_control(),
    }
}

/// The start of what `value` displays.
pub fn excerpt(value: impl fmt::Display) -> String {
    excerpt_of(format_args!("{value}"))
}

fn excerpt_of(text: fmt::Arguments<'_>) -> String {
    let mut excerpt = Excerpt::default();
    // An error only says that the excerpt is full.
    let _ = excerpt.write_fmt(text);
    excerpt.0
}

/// Collects the start of some output and then fails, which stops `Debug` on a deep value.
#[derive(Default)]
struct Excerpt(String);

impl Write for Excerpt {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        for character in text.chars() {
            // A character has at most four bytes, so this keeps more than `Quoted` shows.
            if self.0.len() > 4 * SHOWN {
                self.0.push('…');
                return Err(fmt::Error);
            }
            self.0.push(character);
        }
        Ok(())
    }
}
