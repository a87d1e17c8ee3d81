//! From a term to its text.

use super::scan::Word;
use super::{Term, TermKind, TermRef};
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt::{self, Debug, Display, Formatter, Write};

/// A term whose parts are being printed.
struct Open<'t> {
    kind: TermKind<'t>,
    arity: usize,
    printed: usize,
}

impl Display for TermRef<'_> {
    #[inline]
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let mut open: Vec<Open<'_>> = Vec::new();
        for term in self.walk() {
            if let Some(parent) = open.last_mut() {
                parent.begin_part(term, f)?;
            }
            begin(term.kind(), f)?;
            open.push(Open { kind: term.kind(), arity: term.parts().len(), printed: 0 });
            while let Some(done) = open.pop_if(|term| term.printed == term.arity) {
                f.write_str(done.ending())?;
            }
        }
        Ok(())
    }
}

/// A term for people alone, without the backquotes that let a name such as `np` be read back.
#[must_use]
#[inline]
pub fn unquoted(term: &Term) -> String {
    let printed = term.to_string();
    for part in term.view().walk() {
        let has_backquote = match part.kind() {
            TermKind::Text(text) | TermKind::Constant(text) | TermKind::Formula(text) => {
                text.as_bytes().contains(&b'`')
            }
            kind => kind == TermKind::Character('`'),
        };
        // A backquote of the term's own could not be told from those that printing adds.
        if has_backquote {
            return printed;
        }
    }
    let mut bare = String::with_capacity(printed.len());
    for character in printed.chars() {
        if character != '`' {
            bare.push(character);
        }
    }
    bare
}

impl Open<'_> {
    /// Prints what comes between the last part and `part`.
    #[inline]
    fn begin_part(&mut self, part: TermRef<'_>, f: &mut Formatter<'_>) -> fmt::Result {
        self.printed += 1;
        if self.printed > 1 {
            f.write_str(", ")?;
        }
        match self.kind {
            TermKind::Record(_) => {
                f.write_str(if self.printed == 1 { " " } else { "" })?;
                name(part.field(), Word::of(part.field()).is_some(), f)?;
                f.write_str(": ")
            }
            TermKind::OpenList if self.printed == self.arity => f.write_str(".."),
            _ => Ok(()),
        }
    }

    /// What comes after the parts.
    #[inline]
    fn ending(&self) -> &'static str {
        match (self.kind, self.arity) {
            (TermKind::Tuple, 1) => ",)",
            (TermKind::Tuple | TermKind::Compound(_), _) => ")",
            (TermKind::Record(_), 0) => "}",
            (TermKind::Record(_), _) => " }",
            (TermKind::List | TermKind::OpenList, _) => "]",
            _ => "",
        }
    }
}

/// Prints what comes before the parts.
#[inline]
fn begin(kind: TermKind<'_>, f: &mut Formatter<'_>) -> fmt::Result {
    let constructor = |text, after, f: &mut Formatter<'_>| {
        name(text, Word::of(text) == Some(Word::Constant), f)?;
        f.write_str(after)
    };
    match kind {
        TermKind::Constant(text) => constructor(text, "", f),
        TermKind::Compound(text) => constructor(text, "(", f),
        TermKind::Record(text) => constructor(text, " {", f),
        TermKind::Tuple => f.write_char('('),
        TermKind::List | TermKind::OpenList => f.write_char('['),
        TermKind::Text(text) => write!(f, "{text:?}"),
        TermKind::Character(character) => write!(f, "{character:?}"),
        TermKind::Formula(text) => write!(f, "<{text}>"),
        TermKind::Number(digits) => f.write_str(digits),
        TermKind::Variable(text) if Word::of(text) == Some(Word::Variable) => f.write_str(text),
        TermKind::Variable(text) => {
            f.write_char('?')?;
            name(text, false, f)
        }
        _ => unreachable!("{kind:?} is no kind of term"),
    }
}

/// Prints a name, in backquotes unless it `is_bare`.
#[inline]
fn name(text: &str, is_bare: bool, f: &mut Formatter<'_>) -> fmt::Result {
    if is_bare {
        return f.write_str(text);
    }
    f.write_char('`')?;
    for character in text.chars() {
        match character {
            '`' => f.write_str("\\`"),
            '"' | '\'' => f.write_char(character),
            _ => write!(f, "{}", character.escape_debug()),
        }?;
    }
    f.write_char('`')
}

impl Debug for TermRef<'_> {
    #[inline]
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Display::fmt(self, f)
    }
}

impl Display for Term {
    #[inline]
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Display::fmt(&self.view(), f)
    }
}

impl Debug for Term {
    #[inline]
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Display::fmt(self, f)
    }
}
