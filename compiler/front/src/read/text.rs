//! Cutting the text of a file into Rust's tokens, keeping their places.
//!
//! Inside a macro, `TokenStream::from_str` gives every token one span, so it cannot locate errors.

use super::tree::{self, DEEPEST, Tree};
use ambigram_model::source::{FileId, Loc};
use proc_macro2::{Delimiter, Group, Ident, Literal, Punct, Spacing, Span, TokenStream, TokenTree};
use quote::ToTokens;
use unicode_ident::{is_xid_continue, is_xid_start};

/// Why a text cannot be cut into tokens.
pub(super) struct LexicalError {
    pub loc: Loc,
    pub message: String,
}

type Outcome<T> = Result<T, LexicalError>;

/// The trees of `text`, all with the given span, or the first lexical error.
pub(super) fn trees(text: &str, file: FileId, span: Span) -> Outcome<Vec<Tree>> {
    let mut scanner = Scanner { text, file, span, start: 0, at: 0 };
    let has_shebang = text.starts_with("#!") && !text.starts_with("#![");
    if has_shebang {
        scanner.rest_of_line();
    }
    let (trees, closer) = scanner.sequence(0)?;
    match closer {
        Some(closer) => Err(scanner.error(&format!("this `{closer}` closes nothing"))),
        None => Ok(trees),
    }
}

fn is_punctuation(character: char) -> bool {
    "~!@#$%^&*-=+|;:,<.>/?".contains(character)
}

fn starts_word(character: char) -> bool {
    character == '_' || is_xid_start(character)
}

/// Whether `text` has a first character, and that is `wanted`.
fn starts_with(text: &str, wanted: fn(char) -> bool) -> bool {
    text.starts_with(wanted)
}

/// The length in bytes of the `wanted` characters at the front of `text`.
fn run_length(text: &str, wanted: fn(char) -> bool) -> usize {
    let mut length = 0;
    for character in text.chars() {
        if !wanted(character) {
            break;
        }
        length += character.len_utf8();
    }
    length
}

struct Scanner<'a> {
    text: &'a str,
    file: FileId,
    span: Span,
    /// The offset of the token that is being read.
    start: usize,
    /// The offset of the next character.
    at: usize,
}

impl<'a> Scanner<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn taken(&self) -> &'a str {
        &self.text[self.start..self.at]
    }

    fn loc(&self) -> Loc {
        Loc::new(Some(self.file), self.start, self.at)
    }

    /// An error in what has been taken of the token.
    fn error(&self, message: &str) -> LexicalError {
        LexicalError { loc: self.loc(), message: message.into() }
    }

    fn take(&mut self) -> Option<char> {
        let character = self.rest().chars().next()?;
        self.at += character.len_utf8();
        Some(character)
    }

    /// Takes `prefix` if it comes next, and says whether it did.
    fn eat(&mut self, prefix: &str) -> bool {
        let found = self.rest().starts_with(prefix);
        if found {
            self.at += prefix.len();
        }
        found
    }

    fn take_while(&mut self, wanted: fn(char) -> bool) -> &'a str {
        let start = self.at;
        self.at += run_length(self.rest(), wanted);
        &self.text[start..self.at]
    }

    fn rest_of_line(&mut self) -> &'a str {
        self.take_while(|character| character != '\n')
    }

    fn leaf(&self, mut token: TokenTree) -> Tree {
        token.set_span(self.span);
        Tree { token, loc: self.loc(), children: Vec::new() }
    }

    fn punct(&self, character: char) -> Tree {
        self.leaf(Punct::new(character, Spacing::Alone).into())
    }

    fn group(&self, delimiter: Delimiter, children: Vec<Tree>) -> Tree {
        let mut stream = TokenStream::new();
        for child in &children {
            child.token.to_tokens(&mut stream);
        }
        let mut tree = self.leaf(Group::new(delimiter, stream).into());
        tree.children = children;
        tree
    }

    /// The trees up to a closing bracket or the end, inside `depth` brackets, and that bracket.
    fn sequence(&mut self, depth: usize) -> Outcome<(Vec<Tree>, Option<char>)> {
        let mut trees = Vec::new();
        loop {
            self.take_while(char::is_whitespace);
            self.start = self.at;
            match self.take() {
                closer @ (None | Some(')' | ']' | '}')) => return Ok((trees, closer)),
                Some(opener @ ('(' | '[' | '{')) => trees.push(self.brackets(opener, depth)?),
                Some('/') if self.eat("*") => self.block_comment()?,
                Some('/') if self.eat("/") => self.line_comment(&mut trees),
                Some(first) => {
                    let token = self.token(first)?;
                    trees.push(self.leaf(token));
                }
            }
        }
    }

    /// A group whose `opener` is taken.
    fn brackets(&mut self, opener: char, depth: usize) -> Outcome<Tree> {
        if depth == DEEPEST {
            return Err(self.error(&tree::too_deep()));
        }
        let opened = self.loc();
        let (children, closer) = self.sequence(depth + 1)?;
        let delimiter = match (opener, closer) {
            ('(', Some(')')) => Delimiter::Parenthesis,
            ('[', Some(']')) => Delimiter::Bracket,
            ('{', Some('}')) => Delimiter::Brace,
            _ => {
                let message = match closer {
                    Some(closer) => format!("this `{opener}` is closed by a `{closer}`"),
                    None => format!("this `{opener}` is never closed"),
                };
                return Err(LexicalError { loc: opened, message });
            }
        };
        self.start = opened.start as usize;
        Ok(self.group(delimiter, children))
    }

    /// Skips a comment whose `/*` is taken. Such comments nest.
    fn block_comment(&mut self) -> Outcome<()> {
        let opened = self.loc();
        let mut depth = 1;
        while depth > 0 {
            if self.eat("/*") {
                depth += 1;
            } else if self.eat("*/") {
                depth -= 1;
            } else if self.take().is_none() {
                let message = "this comment is never closed".into();
                return Err(LexicalError { loc: opened, message });
            }
        }
        Ok(())
    }

    /// Skips a comment whose `//` is taken. As in Rust, documentation becomes `#[doc = "…"]`.
    fn line_comment(&mut self, trees: &mut Vec<Tree>) {
        let line = self.rest_of_line();
        let is_inner = line.starts_with('!');
        let is_outer = line.starts_with('/') && !line.starts_with("//");
        if !is_inner && !is_outer {
            return;
        }
        trees.push(self.punct('#'));
        if is_inner {
            trees.push(self.punct('!'));
        }
        let name = self.leaf(Ident::new("doc", self.span).into());
        let text = self.leaf(Literal::string(&line[1..]).into());
        trees.push(self.group(Delimiter::Bracket, vec![name, self.punct('='), text]));
    }

    /// A token whose `first` character is taken.
    fn token(&mut self, first: char) -> Outcome<TokenTree> {
        match first {
            '"' => Ok(Literal::string(&self.quoted('"')?).into()),
            '\'' => self.character_or_lifetime(),
            '0'..='9' => self.number(),
            _ if starts_word(first) => self.word(),
            _ if is_punctuation(first) => {
                let is_joint = starts_with(self.rest(), is_punctuation);
                let spacing = if is_joint { Spacing::Joint } else { Spacing::Alone };
                Ok(Punct::new(first, spacing).into())
            }
            '“' | '”' | '‘' | '’' => {
                Err(self.error(&format!("`{first}` is a typographic quote; write `\"`")))
            }
            _ => Err(self.error(&format!("unexpected character `{}`", first.escape_debug()))),
        }
    }

    /// What starts with a `'`, which is taken. Of a lifetime, that `'` is a token by itself.
    fn character_or_lifetime(&mut self) -> Outcome<TokenTree> {
        let rest = self.rest();
        let mut ahead = rest.chars();
        if ahead.next() == Some('\\') || ahead.next() == Some('\'') {
            return match self.quoted('\'')?.parse() {
                Ok(character) => Ok(Literal::character(character).into()),
                Err(_) => Err(self.error("a character literal holds one character")),
            };
        }
        let is_quoted_word = rest[run_length(rest, is_xid_continue)..].starts_with('\'');
        if starts_with(rest, starts_word) && !is_quoted_word {
            return Ok(Punct::new('\'', Spacing::Joint).into());
        }
        Err(self.error("a literal is written in double quotes"))
    }

    /// What has been taken, as a literal that rustc's own lexer must accept.
    fn verbatim(&self) -> Outcome<TokenTree> {
        match self.taken().parse::<Literal>() {
            Ok(literal) => Ok(literal.into()),
            Err(_) => Err(self.error("this literal is malformed")),
        }
    }

    fn number(&mut self) -> Outcome<TokenTree> {
        let is_part = |character: char| character.is_ascii_alphanumeric() || character == '_';
        self.take_while(is_part);

        // The point is no part of the number in `pair.0.1`, `0..9` or `1.max(2)`.
        let before = &self.text[..self.start];
        let is_field = before.ends_with('.') && !before.ends_with("..");
        if !is_field
            && self.rest().starts_with('.')
            && !starts_with(&self.rest()[1..], |next| next == '.' || starts_word(next))
        {
            self.at += 1;
            self.take_while(is_part);
        }

        // The sign is no part of the number in `0x1e-5` or `1usize-5`.
        let taken = self.taken();
        let is_at_exponent = matches!(taken.as_bytes(), [.., b'e' | b'E'])
            && !taken.starts_with("0x")
            && !taken.ends_with("size");
        if is_at_exponent && matches!(self.rest().as_bytes(), [b'+' | b'-', b'0'..=b'9', ..]) {
            self.at += 1;
            self.take_while(is_part);
        }
        self.verbatim()
    }

    /// An identifier, or a literal with a prefix.
    fn word(&mut self) -> Outcome<TokenTree> {
        self.take_while(is_xid_continue);
        let word = self.taken();
        let hashes = run_length(self.rest(), |character| character == '#');
        let after_hashes = &self.rest()[hashes..];
        match (word, after_hashes.chars().next()) {
            ("r", Some('"')) => Ok(Literal::string(self.raw_string(hashes)?).into()),
            ("br" | "cr", Some('"')) => {
                self.raw_string(hashes)?;
                self.verbatim()
            }
            ("b" | "c", Some(quote @ ('"' | '\''))) if hashes == 0 => {
                self.at += 1;
                self.quoted(quote)?;
                self.verbatim()
            }
            ("r", Some(first)) if hashes == 1 && is_xid_start(first) => {
                self.at += 1;
                match self.take_while(is_xid_continue) {
                    "self" | "Self" | "super" | "crate" => {
                        Err(self.error("this cannot be a raw identifier"))
                    }
                    name => Ok(Ident::new_raw(name, self.span).into()),
                }
            }
            _ => Ok(Ident::new(word, self.span).into()),
        }
    }

    /// The value of a raw string whose prefix is taken, and which goes on with so many `#`s.
    fn raw_string(&mut self, hashes: usize) -> Outcome<&'a str> {
        let closer = format!("\"{}", &self.rest()[..hashes]);
        self.at += closer.len();
        let rest = self.rest();
        let Some(length) = rest.find(closer.as_str()) else {
            return Err(self.error("this string is never closed"));
        };
        self.at += length + closer.len();
        Ok(&rest[..length])
    }

    /// The value of a string or character whose opening quote is taken.
    fn quoted(&mut self, quote: char) -> Outcome<String> {
        let opened = self.loc();
        let mut value = String::new();
        loop {
            let offset = self.at;
            match self.take() {
                None => {
                    let message = "this string is never closed".into();
                    return Err(LexicalError { loc: opened, message });
                }
                Some(character) if character == quote => return Ok(value),
                Some('\\') if self.eat("\n") => {
                    self.take_while(char::is_whitespace);
                }
                Some('\\') => {
                    let Some(character) = self.escape() else {
                        self.start = offset;
                        return Err(self.error(&format!(
                            "unknown escape `{}`; write a pattern as a raw string, `r\"…\"`",
                            self.taken()
                        )));
                    };
                    value.push(character);
                }
                Some(character) => value.push(character),
            }
        }
    }

    /// The character that is meant by what follows a backslash.
    fn escape(&mut self) -> Option<char> {
        let digits = match self.take()? {
            'n' => return Some('\n'),
            'r' => return Some('\r'),
            't' => return Some('\t'),
            '0' => return Some('\0'),
            same @ ('\\' | '"' | '\'') => return Some(same),
            'x' => {
                let digits = self.rest().get(..2)?;
                self.at += digits.len();
                digits.to_owned()
            }
            'u' if self.eat("{") => {
                let digits = self.take_while(|digit| digit.is_ascii_hexdigit() || digit == '_');
                if !self.eat("}") {
                    return None;
                }
                digits.replace('_', "")
            }
            _ => return None,
        };
        char::from_u32(u32::from_str_radix(&digits, 16).ok()?)
    }
}
