//! From a text to its term, with the open brackets on the heap.

use super::scan::{Scanner, Word};
use super::{Builder, Term, TermError, TermKind};
use alloc::format;
use alloc::vec::Vec;
use ambigram_format::quote::Quoted;
use core::str::FromStr;

/// What an open bracket belongs to.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Bracket {
    Compound,
    Record,
    Tuple,
    List,
    /// A list whose rest has begun.
    Rest,
}

impl Bracket {
    #[inline]
    fn closer(self) -> &'static str {
        match self {
            Self::Compound | Self::Tuple => ")",
            Self::Record => "}",
            Self::List | Self::Rest => "]",
        }
    }
}

/// A term whose parts are being read.
struct Open {
    bracket: Bracket,
    /// The offset of the bracket.
    start: usize,
    /// How many parts have been begun.
    parts: usize,
}

/// A recursive-descent parser whose stack is `open`.
struct Reader<'i> {
    scanner: Scanner<'i>,
    builder: Builder,
    open: Vec<Open>,
}

impl FromStr for Term {
    type Err = TermError;

    #[inline]
    fn from_str(input: &str) -> Result<Self, TermError> {
        let mut reader =
            Reader { scanner: Scanner::new(input), builder: Builder::new(), open: Vec::new() };
        reader.begin_term()?;
        while let Some(open) = reader.open.pop() {
            reader.resume(open)?;
        }
        match reader.scanner.ahead() {
            "" => Ok(reader.builder.finish()),
            _ => Err(reader.scanner.expected("the end of the input")),
        }
    }
}

impl Reader<'_> {
    /// Closes a term, or begins its next part.
    #[inline]
    fn resume(&mut self, mut open: Open) -> Result<(), TermError> {
        let closer = open.bracket.closer();
        let has_comma = open.parts > 0 && self.scanner.eat(",");
        if self.scanner.eat(closer) {
            if open.bracket == Bracket::Tuple && open.parts == 1 && !has_comma {
                let message = "brackets make a tuple: leave them out, or write `(x,)`";
                return Err(self.scanner.error(open.start, message));
            }
            self.builder.close();
            return Ok(());
        } else if open.bracket == Bracket::Rest {
            return Err(self.scanner.expected("`]` after the rest of a list"));
        } else if open.parts > 0 && !has_comma {
            return Err(self.scanner.expected(&format!("`,` or `{closer}`")));
        }
        if open.bracket == Bracket::List && self.scanner.eat("..") {
            open.bracket = Bracket::Rest;
        }
        let bracket = open.bracket;
        self.open.push(Open { parts: open.parts + 1, ..open });
        match bracket {
            Bracket::Record => self.begin_field(),
            Bracket::Rest => self.begin_rest(),
            _ => self.begin_term(),
        }
    }

    /// Reads the name of a field, and begins its value.
    #[inline]
    fn begin_field(&mut self) -> Result<(), TermError> {
        let name = match self.scanner.word() {
            Some(word) => word.into(),
            None if self.scanner.peek() == Some('`') => self.scanner.quoted()?,
            None => return Err(self.scanner.expected("the name of a field")),
        };
        self.builder.field(&name);
        if self.scanner.eat(":") {
            self.begin_term()
        } else if Word::of(&name) == Some(Word::Variable)
            && matches!(self.scanner.peek(), Some(',' | '}'))
        {
            // As in Rust, `Call { name }` is short for `Call { name: name }`.
            self.leaf(TermKind::Variable(&name))
        } else {
            Err(self.scanner.expected("`:`"))
        }
    }

    /// Begins what follows the `..` in a list.
    #[inline]
    fn begin_rest(&mut self) -> Result<(), TermError> {
        self.builder.rest();
        match self.scanner.peek() {
            Some(']' | ',') => self.leaf(TermKind::Variable("_")),
            Some('[') => Err(self.scanner.expected("a variable for the rest of the list")),
            _ => self.begin_term(),
        }
    }

    /// Reads a term without parts, or one with parts up to its opening bracket.
    #[inline]
    fn begin_term(&mut self) -> Result<(), TermError> {
        let ahead = self.scanner.ahead();
        let start = self.scanner.at;
        if let Some(text) = self.scanner.raw_string()? {
            return self.leaf(TermKind::Text(text));
        }
        match ahead.chars().next() {
            Some('(') => self.open(TermKind::Tuple, Bracket::Tuple),
            Some('[') => self.open(TermKind::List, Bracket::List),
            Some('-' | '0'..='9') => {
                let digits = self.scanner.number()?;
                self.leaf(TermKind::Number(&digits))
            }
            Some('"') => {
                let text = self.scanner.quoted()?;
                self.leaf(TermKind::Text(&text))
            }
            Some('\'') => {
                let text = self.scanner.quoted()?;
                let message = "a character is one letter or sign; a string takes double quotes";
                let character = text.parse().map_err(|_| self.scanner.error(start, message))?;
                self.leaf(TermKind::Character(character))
            }
            Some('<') => {
                let formula = self.scanner.formula()?;
                self.leaf(TermKind::Formula(&formula))
            }
            Some('`') => {
                let name = self.scanner.quoted()?;
                self.constructor(&name)
            }
            Some('?') if ahead.starts_with("?`") => {
                self.scanner.at += 1;
                let name = self.scanner.quoted()?;
                self.leaf(TermKind::Variable(&name))
            }
            _ => self.path(),
        }
    }

    /// Begins a term that starts with a name or a path. Of a path, only the last name is kept.
    #[inline]
    fn path(&mut self) -> Result<(), TermError> {
        let start = self.scanner.at;
        let mut is_path = self.scanner.eat("::");
        let (name, end) = loop {
            let wanted = if is_path { "a name" } else { "a term" };
            let name = self.scanner.word().ok_or_else(|| self.scanner.expected(wanted))?;
            let end = self.scanner.at;
            if !self.scanner.eat("::") {
                break (name, end);
            }
            is_path = true;
        };
        match Word::of(name) {
            Some(Word::Constant) => self.constructor(name),
            _ if is_path || matches!(self.scanner.peek(), Some('(' | '{')) => {
                self.scanner.at = end;
                let message = "is no constructor: start it with a capital, or put it in backquotes";
                Err(self.scanner.error(start, &format!("{} {message}", Quoted(name))))
            }
            Some(Word::Infinity) => self.leaf(TermKind::Number(name)),
            _ => self.leaf(TermKind::Variable(name)),
        }
    }

    /// Begins the term whose `name` has just been read.
    #[inline]
    fn constructor(&mut self, name: &str) -> Result<(), TermError> {
        match self.scanner.peek() {
            Some('(') => self.open(TermKind::Compound(name), Bracket::Compound),
            Some('{') => self.open(TermKind::Record(name), Bracket::Record),
            _ => self.leaf(TermKind::Constant(name)),
        }
    }

    #[inline]
    fn leaf(&mut self, kind: TermKind<'_>) -> Result<(), TermError> {
        self.builder.leaf(kind);
        Ok(())
    }

    /// Passes the bracket that stands here.
    #[inline]
    fn open(&mut self, kind: TermKind<'_>, bracket: Bracket) -> Result<(), TermError> {
        self.builder.open(kind);
        self.open.push(Open { bracket, start: self.scanner.at, parts: 0 });
        self.scanner.at += 1;
        Ok(())
    }
}
