//! A place in an NLTK file. It works on bytes, since these files are large and macros run unoptimised.

use ambigram_model::source::{FileId, Loc, Name};
use unicode_normalization::UnicodeNormalization;

/// How deep values may be nested, since later passes recurse over them.
pub(super) const DEEPEST: usize = 64;

pub(super) fn too_deep<T>(loc: Loc) -> Outcome<T> {
    Err((loc, format!("values are nested more than {DEEPEST} deep")))
}

/// `text` in Unicode's composed form, so that spellings that look alike are one word or name.
pub(super) fn composed(text: &str) -> String {
    if text.is_ascii() { text.into() } else { text.nfc().collect() }
}

/// What was read, or the place and the message of a syntax error.
pub(super) type Outcome<T> = Result<T, (Loc, String)>;

#[derive(Clone, Copy)]
pub(super) struct Cursor<'a> {
    text: &'a str,
    bytes: &'a [u8],
    file: FileId,
    at: usize,
}

impl<'a> Cursor<'a> {
    pub fn new(text: &'a str, file: FileId) -> Self {
        Self { text, bytes: text.as_bytes(), file, at: 0 }
    }

    pub fn offset(&self) -> usize {
        self.at
    }

    /// From `start` to here.
    pub fn loc(&self, start: usize) -> Loc {
        Loc::new(Some(self.file), start, self.at)
    }

    /// The next character, or the last one at the end of the file.
    pub fn here(&self) -> Loc {
        Loc::new(
            Some(self.file),
            self.at,
            self.at + self.text[self.at..].chars().next().map_or(0, char::len_utf8),
        )
    }

    /// The next byte after any spaces and continued line ends. The end of the file is a line end.
    pub fn peek(&mut self) -> u8 {
        loop {
            let byte = if self.at < self.bytes.len() { self.bytes[self.at] } else { b'\n' };
            match byte {
                b' ' | b'\t' | 0x0B | 0x0C => self.at += 1,
                b'\\' => {
                    let rest = self.text[self.at + 1..].trim_start_matches([' ', '\t']);
                    if !rest.is_empty() && !rest.starts_with('\n') {
                        return byte;
                    }
                    self.at = (self.bytes.len() - rest.len() + 1).min(self.bytes.len());
                }
                0x80.. if self.text[self.at..].starts_with(char::is_whitespace) => {
                    self.at = self.here().end as usize
                }
                _ => return byte,
            }
        }
    }

    /// A byte further on, with no space skipped.
    pub fn byte(&self, ahead: usize) -> u8 {
        if self.at + ahead < self.bytes.len() { self.bytes[self.at + ahead] } else { b'\n' }
    }

    /// Passes one character.
    pub fn bump(&mut self) -> char {
        if self.at < self.bytes.len() && self.bytes[self.at] < 0x80 {
            self.at += 1;
            return self.bytes[self.at - 1] as char;
        }
        let character = self.text[self.at..].chars().next();
        self.at += character.map_or(0, char::len_utf8);
        character.unwrap_or('\n')
    }

    pub fn skip(&mut self, characters: usize) {
        for _ in 0..characters {
            self.bump();
        }
    }

    /// Passes the text before the next `end`, or else the rest of the line.
    pub fn up_to(&mut self, end: u8) -> &'a str {
        let start = self.at;
        while self.byte(0) != end && self.byte(0) != b'\n' {
            self.at += 1;
        }
        &self.text[start..self.at]
    }

    /// Whether only a comment is left of the line.
    pub fn is_at_end(&mut self) -> bool {
        matches!(self.peek(), b'\n' | b'#')
    }

    pub fn skip_line(&mut self) {
        self.at += self.text[self.at..].find('\n').unwrap_or(self.bytes.len() - self.at);
    }

    /// Moves to the next line that holds anything, and says whether there is one.
    pub fn next_line(&mut self) -> bool {
        while self.is_at_end() {
            self.skip_line();
            if self.at == self.bytes.len() {
                return false;
            }
            self.at += 1;
        }
        true
    }

    /// Passes any spaces, and then `prefix` if it comes next. It says whether that did.
    pub fn eat(&mut self, prefix: &str) -> bool {
        self.peek();
        let found = self.bytes[self.at..].starts_with(prefix.as_bytes());
        if found {
            self.at += prefix.len();
        }
        found
    }

    pub fn eat_byte(&mut self, byte: u8) -> bool {
        let found = self.peek() == byte;
        if found {
            self.at += 1;
        }
        found
    }

    pub fn expected<T>(&mut self, what: &str) -> Outcome<T> {
        let found = match self.text[self.at..].chars().next() {
            None | Some('\n') => "the end of the line".into(),
            Some(quote @ ('“' | '”' | '‘' | '’')) => {
                format!("the typographic quote `{quote}`")
            }
            Some(character @ ('"' | '\'' | '\\')) => format!("`{character}`"),
            Some(character) => format!("`{}`", character.escape_debug()),
        };
        Err((self.here(), format!("expected {what}, found {found}")))
    }

    /// The name of a category in a `.cfg` file, which may hold `/`, `^`, `<` and `>`.
    pub fn name(&mut self) -> Outcome<Name> {
        self.peek();
        let start = self.at;
        let bytes = self.bytes;
        while self.at < bytes.len() {
            match bytes[self.at] {
                b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'_' | b'/' => self.at += 1,
                b'-' if bytes.get(self.at + 1) == Some(&b'>') => break,
                b'^' | b'<' | b'>' | b'-' if self.at > start => self.at += 1,
                0x80.. if self.text[self.at..].starts_with(unicode_ident::is_xid_continue) => {
                    self.at = self.here().end as usize
                }
                _ => break,
            }
        }
        self.name_from(start, "a category")
    }

    /// A name in a `.fcfg` file, where `/` and `<` are signs.
    pub fn word(&mut self, what: &str) -> Outcome<Name> {
        self.peek();
        let start = self.at;
        self.skip_word();
        self.name_from(start, what)
    }

    pub fn skip_word(&mut self) {
        while self.at < self.bytes.len() {
            match self.bytes[self.at] {
                b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'_' => self.at += 1,
                b'-' if self.byte(1) != b'>' => self.at += 1,
                0x80.. if self.text[self.at..].starts_with(unicode_ident::is_xid_continue) => {
                    self.skip(1)
                }
                _ => break,
            }
        }
    }

    pub fn feature_name(&mut self) -> Outcome<Name> {
        self.peek();
        let start = self.at;
        while self.at < self.bytes.len() {
            match self.bytes[self.at] {
                b'a'..=b'z' => self.at += 1,
                ..=b' ' | b'(' | b')' | b'<' | b'>' | b'[' | b']' => break,
                b'"' | b'\'' | b'-' | b'=' | b',' | b'\\' => break,
                0x80.. if self.text[self.at..].starts_with(char::is_whitespace) => break,
                _ => self.skip(1),
            }
        }
        self.name_from(start, "a feature")
    }

    /// Passes a label such as `(1)`, if one is next, and gives its digits.
    pub fn label(&mut self) -> Option<&'a str> {
        if self.peek() != b'(' {
            return None;
        }
        let digits = (1..).take_while(|&ahead| self.byte(ahead).is_ascii_digit()).count();
        if digits == 0 || self.byte(digits + 1) != b')' {
            return None;
        }
        let start = self.at + 1;
        self.at = start + digits + 1;
        Some(&self.text[start..start + digits])
    }

    fn name_from(&mut self, start: usize, what: &str) -> Outcome<Name> {
        if self.at == start {
            return self.expected(what);
        }
        Ok(Name { text: composed(&self.text[start..self.at]), loc: self.loc(start) })
    }

    /// The text between the next character and `close`, on one line.
    pub fn enclosed(&mut self, close: char, unclosed: &str) -> Outcome<(&'a str, Loc)> {
        let start = self.at;
        let rest = &self.text[self.at + 1..];
        let Some(length) =
            rest.find([close, '\n']).filter(|&length| rest[length..].starts_with(close))
        else {
            return Err((self.here(), unclosed.into()));
        };
        self.at += length + 2;
        Ok((&rest[..length], self.loc(start)))
    }

    pub fn quoted(&mut self) -> Outcome<(&'a str, Loc)> {
        self.enclosed(self.bytes[self.at].into(), "this quote is never closed")
    }
}
