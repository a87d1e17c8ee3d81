//! The words, numbers and quoted texts of a term.

use super::{TermError, logic, number};
use alloc::format;
use alloc::string::String;
use ambigram_format::quote::Quoted;

/// What an identifier stands for when it is not in backquotes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Word {
    Constant,
    Variable,
    Infinity,
}

impl Word {
    /// `None` if `text` is no identifier.
    #[inline]
    pub fn of(text: &str) -> Option<Self> {
        let first = text.chars().next().filter(|&first| starts_word(first))?;
        text.chars().all(continues_word).then_some(match text {
            "true" | "false" => Self::Constant,
            "inf" => Self::Infinity,
            _ if first == '_' || first.is_lowercase() => Self::Variable,
            _ => Self::Constant,
        })
    }
}

#[inline]
fn starts_word(character: char) -> bool {
    character == '_' || character.is_alphabetic()
}

#[inline]
fn continues_word(character: char) -> bool {
    character == '_' || character.is_alphanumeric()
}

/// A place in the text of a term.
pub(super) struct Scanner<'i> {
    input: &'i str,
    pub at: usize,
}

impl<'i> Scanner<'i> {
    #[inline]
    pub fn new(input: &'i str) -> Self {
        Self { input, at: 0 }
    }

    #[inline]
    fn rest(&self) -> &'i str {
        &self.input[self.at..]
    }

    /// Passes the next character, and gives it.
    #[inline]
    fn bump(&mut self) -> Option<char> {
        let character = self.rest().chars().next()?;
        self.at += character.len_utf8();
        Some(character)
    }

    /// Passes characters for as long as they are `wanted`, and gives them.
    fn take_while(&mut self, mut wanted: impl FnMut(char) -> bool) -> &'i str {
        let start = self.at;
        for character in self.rest().chars() {
            if !wanted(character) {
                break;
            }
            self.at += character.len_utf8();
        }
        &self.input[start..self.at]
    }

    /// Skips white space, and gives the text after it.
    #[inline]
    pub fn ahead(&mut self) -> &'i str {
        self.take_while(char::is_whitespace);
        self.rest()
    }

    /// Skips white space, and gives the character after it.
    #[inline]
    pub fn peek(&mut self) -> Option<char> {
        self.ahead().chars().next()
    }

    /// Passes `mark` if it comes next, and says whether it did.
    #[inline]
    pub fn eat(&mut self, mark: &str) -> bool {
        let found = self.ahead().starts_with(mark);
        if found {
            self.at += mark.len();
        }
        found
    }

    /// An error about the text from `start` to here.
    #[inline]
    pub fn error(&self, start: usize, message: &str) -> TermError {
        TermError::new(self.input, start..self.at, message)
    }

    /// An error about what comes next.
    #[inline]
    pub fn expected(&mut self, wanted: &str) -> TermError {
        self.ahead();
        let start = self.at;
        if self.take_while(continues_word).is_empty() && self.bump().is_none() {
            return self.error(start, &format!("expected {wanted}, found the end of the input"));
        }
        let found = Quoted(&self.input[start..self.at]);
        self.error(start, &format!("expected {wanted}, found {found}"))
    }

    /// An identifier, without any `r#`.
    #[inline]
    pub fn word(&mut self) -> Option<&'i str> {
        let ahead = self.ahead();
        let bare = ahead.strip_prefix("r#").unwrap_or(ahead);
        if !starts_word(bare.chars().next()?) {
            return None;
        }
        self.at += ahead.len() - bare.len();
        Some(self.take_while(continues_word))
    }

    /// The canonical text of the number that starts here.
    #[inline]
    pub fn number(&mut self) -> Result<String, TermError> {
        let start = self.at;
        let mut previous = self.bump();
        self.take_while(|character| {
            let after_e = matches!(previous.replace(character), Some('e' | 'E'));
            continues_word(character)
                || character == '.'
                || (after_e && matches!(character, '+' | '-'))
        });
        let literal = &self.input[start..self.at];
        number::canonical(literal).map_err(|reason| {
            self.error(start, &format!("cannot read {} as a number: {reason}", Quoted(literal)))
        })
    }

    /// The canonical text of the formula whose `<` stands here.
    #[inline]
    pub fn formula(&mut self) -> Result<String, TermError> {
        self.at += 1;
        let start = self.at;
        let rest = self.rest();
        let length = logic::length(rest);
        let length = length.ok_or_else(|| self.error(start - 1, "this `<` is never closed"))?;
        self.at += length + 1;
        logic::canonical(&rest[..length]).map_err(|logic::FormulaError { span, message }| {
            TermError::new(self.input, start + span.start..start + span.end, &message)
        })
    }

    /// A string such as `r#"…"#`, if one starts here.
    #[inline]
    pub fn raw_string(&mut self) -> Result<Option<&'i str>, TermError> {
        let start = self.at;
        if !self.rest().starts_with("r") {
            return Ok(None);
        }
        self.at += 1;
        let fence = self.take_while(|character| character == '#');
        if self.bump() != Some('"') {
            // It is a name that starts with `r`, or with `r#`.
            self.at = start;
            return Ok(None);
        }
        let body = self.rest();
        for (length, &byte) in body.as_bytes().iter().enumerate() {
            if byte == b'"' && body[length + 1..].starts_with(fence) {
                self.at += length + 1 + fence.len();
                return Ok(Some(&body[..length]));
            }
        }
        Err(self.error(start, "this quote is never closed"))
    }

    /// The text between the quote that stands here and the next like it, with escapes undone.
    #[inline]
    pub fn quoted(&mut self) -> Result<String, TermError> {
        let start = self.at;
        let quote = self.bump();
        let mut text = String::new();
        loop {
            match self.bump() {
                None => {
                    self.at = start + 1;
                    return Err(self.error(start, "this quote is never closed"));
                }
                found if found == quote => return Ok(text),
                // As in Rust, a `\` at the end of a line skips the white space after it.
                Some('\\') if matches!(self.rest().as_bytes(), [b'\n' | b'\r', ..]) => {
                    self.ahead();
                }
                Some('\\') => {
                    let start = self.at - 1;
                    let Some(character) = self.escape() else {
                        let escape = Quoted(&self.input[start..self.at]);
                        let message = format!("{escape} is not one of Rust's escapes");
                        return Err(self.error(start, &message));
                    };
                    text.push(character);
                }
                Some(character) => text.push(character),
            }
        }
    }

    /// Reads what follows a `\`, and gives the character that it stands for.
    #[inline]
    fn escape(&mut self) -> Option<char> {
        match self.bump()? {
            'n' => Some('\n'),
            'r' => Some('\r'),
            't' => Some('\t'),
            '0' => Some('\0'),
            same @ ('\\' | '"' | '\'' | '`') => Some(same),
            'x' => {
                let code = self.bump()?.to_digit(8)? * 16 + self.bump()?.to_digit(16)?;
                char::from_u32(code)
            }
            'u' if self.bump()? == '{' => {
                let digits = self.take_while(|character| character.is_ascii_hexdigit());
                if self.bump()? != '}' {
                    return None;
                }
                char::from_u32(u32::from_str_radix(digits, 16).ok()?)
            }
            _ => None,
        }
    }
}
