//! Cutting the text of a file into Rust's tokens, keeping their places.
//!
//! Inside a macro, `TokenStream::from_str` gives every token one span, so it cannot locate errors.

use super::tree::{DEEPEST, Tree};
use ambigram_model::source::{FileId, Loc};
use proc_macro2::{Delimiter, Group, Ident, Literal, Punct, Spacing, Span, TokenTree};
use unicode_ident::{is_xid_continue, is_xid_start};

const PUNCTUATION: &str = "~!@#$%^&*-=+|;:,<.>/?";

type Outcome<T> = Result<T, (Loc, String)>;

struct Scanner<'a> {
    text: &'a str,
    file: FileId,
    span: Span,
    start: usize,
    at: usize,
}

/// The trees of `text`, all with the given span, or the first lexical error.
pub(super) fn trees(text: &str, file: FileId, span: Span) -> Outcome<Vec<Tree>> {
    let shebang = text.starts_with("#!") && !text.starts_with("#![");
    let at = if shebang { text.find('\n').unwrap_or(text.len()) } else { 0 };
    let mut scanner = Scanner { text, file, span, start: at, at };
    let mut open: Vec<(char, Loc, Vec<Tree>)> = Vec::new();
    let mut trees = Vec::new();
    loop {
        scanner.take_while(char::is_whitespace);
        scanner.start = scanner.at;
        let Some(first) = scanner.take() else { break };
        match first {
            '(' | '[' | '{' if open.len() == DEEPEST => {
                return scanner.fail(format!("brackets are nested more than {DEEPEST} deep"));
            }
            '(' | '[' | '{' => open.push((first, scanner.loc(), std::mem::take(&mut trees))),
            ')' | ']' | '}' => {
                let (delimiter, loc, outer) = match (open.pop(), first) {
                    (Some(('(', loc, outer)), ')') => (Delimiter::Parenthesis, loc, outer),
                    (Some(('[', loc, outer)), ']') => (Delimiter::Bracket, loc, outer),
                    (Some(('{', loc, outer)), '}') => (Delimiter::Brace, loc, outer),
                    (Some((bracket, loc, _)), _) => {
                        return Err((loc, format!("this `{bracket}` is closed by a `{first}`")));
                    }
                    (None, _) => return scanner.fail(format!("this `{first}` closes nothing")),
                };
                let children = std::mem::replace(&mut trees, outer);
                trees.push(Tree {
                    loc: loc.to(scanner.loc()),
                    ..scanner.group(delimiter, children)
                });
            }
            '/' if scanner.rest().starts_with(['/', '*']) => scanner.comment(&mut trees)?,
            _ => {
                let token = scanner.token(first)?;
                trees.push(scanner.leaf(token));
            }
        }
    }
    match open.pop() {
        Some((bracket, loc, _)) => Err((loc, format!("this `{bracket}` is never closed"))),
        None => Ok(trees),
    }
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

    fn fail<T>(&self, message: impl Into<String>) -> Outcome<T> {
        Err((self.loc(), message.into()))
    }

    fn take(&mut self) -> Option<char> {
        self.rest().chars().next().inspect(|character| self.at += character.len_utf8())
    }

    fn eat(&mut self, prefix: &str) -> bool {
        let found = self.rest().starts_with(prefix);
        self.at += if found { prefix.len() } else { 0 };
        found
    }

    fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let run = &rest[..rest.find(|character| !wanted(character)).unwrap_or(rest.len())];
        self.at += run.len();
        run
    }

    fn leaf(&self, mut token: TokenTree) -> Tree {
        token.set_span(self.span);
        Tree { token, loc: self.loc(), children: Vec::new() }
    }

    fn group(&self, delimiter: Delimiter, children: Vec<Tree>) -> Tree {
        let group =
            Group::new(delimiter, children.iter().map(|child| child.token.clone()).collect());
        Tree { children, ..self.leaf(group.into()) }
    }

    /// Skips a comment whose `/` is taken. A line of documentation becomes an attribute.
    fn comment(&mut self, trees: &mut Vec<Tree>) -> Outcome<()> {
        if self.eat("*") {
            let mut depth = 1;
            while depth > 0 {
                if self.eat("/*") {
                    depth += 1;
                } else if self.eat("*/") {
                    depth -= 1;
                } else if self.take().is_none() {
                    self.at = self.start + 2;
                    return self.fail("this comment is never closed");
                }
            }
            return Ok(());
        }
        let line = self.take_while(|character| character != '\n');
        if line.starts_with("/!") || (line.starts_with("//") && !line.starts_with("///")) {
            let punct = |character| self.leaf(Punct::new(character, Spacing::Alone).into());
            trees.push(punct('#'));
            trees.extend(line.starts_with("/!").then(|| punct('!')));
            let inside = vec![
                self.leaf(Ident::new("doc", self.span).into()),
                punct('='),
                self.leaf(Literal::string(&line[2..]).into()),
            ];
            trees.push(self.group(Delimiter::Bracket, inside));
        }
        Ok(())
    }

    fn token(&mut self, first: char) -> Outcome<TokenTree> {
        match first {
            '"' => Ok(Literal::string(&self.quoted('"')?).into()),
            '\'' if self.rest().starts_with('\\') || self.rest().chars().nth(1) == Some('\'') => {
                let text = self.quoted('\'')?;
                text.parse().map_or_else(
                    |_| self.fail("a character literal holds one character"),
                    |one| Ok(Literal::character(one).into()),
                )
            }
            '\'' if self.rest().starts_with(|next| next == '_' || is_xid_start(next))
                && !self.looks_like_string() =>
            {
                Ok(Punct::new('\'', Spacing::Joint).into())
            }
            '\'' => self.fail("a literal is written in double quotes"),
            '0'..='9' => self.number(),
            _ if first == '_' || is_xid_start(first) => self.word(),
            _ if PUNCTUATION.contains(first) => {
                let joint = self.rest().starts_with(|next| PUNCTUATION.contains(next));
                Ok(Punct::new(first, if joint { Spacing::Joint } else { Spacing::Alone }).into())
            }
            '“' | '”' | '‘' | '’' => {
                self.fail(format!("`{first}` is a typographic quote; write `\"`"))
            }
            _ => self.fail(format!("unexpected character `{}`", first.escape_debug())),
        }
    }

    /// Whether what follows a `'` is a word and another `'`, and so is no lifetime.
    fn looks_like_string(&self) -> bool {
        self.rest().trim_start_matches(is_xid_continue).starts_with('\'')
    }

    /// A literal that rustc's own lexer must accept as it stands.
    fn verbatim(&self) -> Outcome<TokenTree> {
        self.taken()
            .parse::<Literal>()
            .map_or_else(|_| self.fail("this literal is malformed"), |literal| Ok(literal.into()))
    }

    fn number(&mut self) -> Outcome<TokenTree> {
        let is_digit = |character: char| character.is_ascii_digit();
        let is_part = |character: char| character.is_ascii_alphanumeric() || character == '_';
        self.take_while(is_part);
        let is_field =
            self.text[..self.start].ends_with('.') && !self.text[..self.start].ends_with("..");
        if let Some(after) = self.rest().strip_prefix('.').filter(|_| !is_field)
            && !after.starts_with(|next| next == '.' || next == '_' || is_xid_start(next))
        {
            self.at += 1;
            self.take_while(is_part);
        }
        let signed =
            self.rest().strip_prefix(['+', '-']).is_some_and(|after| after.starts_with(is_digit));
        if signed
            && self.taken().ends_with(['e', 'E'])
            && !self.taken().starts_with("0x")
            && !self.taken().ends_with("size")
        {
            self.at += 1;
            self.take_while(is_part);
        }
        self.verbatim()
    }

    /// An identifier, or a literal with a prefix.
    fn word(&mut self) -> Outcome<TokenTree> {
        self.take_while(is_xid_continue);
        let word = self.taken();
        if matches!(word, "r" | "br" | "cr") && self.rest().trim_start_matches('#').starts_with('"')
        {
            let closer = format!("\"{}", self.take_while(|character| character == '#'));
            self.at += 1;
            let Some(length) = self.rest().find(&closer) else {
                return self.fail("this string is never closed");
            };
            let value = &self.rest()[..length];
            self.at += length + closer.len();
            return if word == "r" { Ok(Literal::string(value).into()) } else { self.verbatim() };
        }
        if let ("b" | "c", Some(quote @ ('"' | '\''))) = (word, self.rest().chars().next()) {
            self.at += 1;
            self.quoted(quote)?;
            return self.verbatim();
        }
        if word == "r"
            && self.rest().strip_prefix('#').is_some_and(|after| after.starts_with(is_xid_start))
        {
            self.at += 1;
            return match self.take_while(is_xid_continue) {
                "self" | "Self" | "super" | "crate" => self.fail("this cannot be a raw identifier"),
                name => Ok(Ident::new_raw(name, self.span).into()),
            };
        }
        Ok(Ident::new(word, self.span).into())
    }

    /// The value of a string or character whose opening quote is taken.
    fn quoted(&mut self, quote: char) -> Outcome<String> {
        let (mut value, opened) = (String::new(), self.loc());
        loop {
            let escape = self.at;
            match self.take() {
                None => return Err((opened, "this string is never closed".into())),
                Some(character) if character == quote => return Ok(value),
                Some('\\') if self.eat("\n") => drop(self.take_while(char::is_whitespace)),
                Some('\\') => {
                    let Some(character) = self.escape() else {
                        self.start = escape;
                        return self.fail(format!(
                            "unknown escape `{}`; write a pattern as a raw string, `r\"…\"`",
                            self.taken()
                        ));
                    };
                    value.push(character);
                }
                Some(character) => value.push(character),
            }
        }
    }

    fn escape(&mut self) -> Option<char> {
        let digits = match self.take()? {
            'n' => return Some('\n'),
            'r' => return Some('\r'),
            't' => return Some('\t'),
            '0' => return Some('\0'),
            same @ ('\\' | '"' | '\'') => return Some(same),
            'x' => self.rest().get(..2).inspect(|_| self.at += 2)?.to_owned(),
            'u' if self.eat("{") => {
                let digits = self
                    .take_while(|digit| digit.is_ascii_hexdigit() || digit == '_')
                    .replace('_', "");
                self.eat("}").then_some(digits)?
            }
            _ => return None,
        };
        char::from_u32(u32::from_str_radix(&digits, 16).ok()?)
    }
}
