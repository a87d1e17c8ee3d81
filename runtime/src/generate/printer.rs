//! Putting tokens side by side so that the lexer takes them apart again.
//!
//! The compiler marks the tokens that could run into what follows. Their places are noted, and at
//! the end the lexer reads each again in its final setting. If one has grown, the text is rebuilt
//! from the right, where everything after a token is already settled.

use super::{Generator, Part};
use crate::error::{GenerateError, GenerateErrorKind};
use crate::lexer::{Lexeme, Lexer, SKIP, Scan, UNSURE};
use alloc::string::String;
use alloc::vec::Vec;

/// A scan that is still going this far past a token is taken to swallow it, to keep checks linear.
const FAR: usize = 256;

#[derive(Clone, Copy)]
struct Doubt {
    lexeme: Lexeme,
    /// Whether a space was printed after it.
    spaced: bool,
}

pub(super) struct Printer<'t> {
    pub generator: Generator<'t>,
    out: String,
    glued: bool,
    doubts: Vec<Doubt>,
}

impl<'t> Printer<'t> {
    #[inline]
    pub fn new(generator: Generator<'t>) -> Self {
        Self { generator, out: String::new(), glued: true, doubts: Vec::new() }
    }

    #[inline(always)]
    pub fn glue(&mut self) {
        self.glued = true;
    }

    /// Prints the space before a token, and gives the offset where the token starts.
    #[inline(always)]
    fn begin(&mut self) -> usize {
        if !core::mem::replace(&mut self.glued, false) {
            self.space();
        }
        self.out.len()
    }

    fn space(&mut self) {
        if self.generator.tables.spaced {
            if let Some(doubt) = self.doubts.last_mut() {
                doubt.spaced |= doubt.lexeme.end == self.out.len();
            }
            self.out.push(' ');
        }
    }

    #[inline(always)]
    fn end(&mut self, token: u32, start: usize, doubtful: bool) {
        if doubtful {
            self.doubts.push(Doubt {
                lexeme: Lexeme { token, start, end: self.out.len() },
                spaced: false,
            });
        }
    }

    #[inline(always)]
    pub fn word(&mut self, token: u32, text: &str, doubtful: bool) {
        let start = self.begin();
        self.out.push_str(text);
        self.end(token, start, doubtful);
    }

    /// Prints a token with the given text, or else its fixed one.
    pub fn spell(&mut self, token: u32, text: Option<&str>) {
        let tables = self.generator.tables;
        let text = text.unwrap_or_else(|| tables.spellings.at(token as usize));
        self.word(token, text, tables.doubtful[token as usize] != 0);
    }

    /// Prints `part`, and says whether that gave a `token`.
    #[inline(always)]
    pub fn token<P: Part>(&mut self, part: P, token: u32, doubtful: bool) -> bool {
        let start = self.begin();
        let printed = print_token(self.generator.lexer, part, token, &mut self.out, start);
        self.end(token, start, doubtful);
        printed
    }

    pub fn finish(self) -> Result<String, GenerateError> {
        let (lexer, text) = (self.generator.lexer, self.out.as_bytes());
        let holds =
            |doubt: &Doubt| stands(lexer, text, doubt.lexeme, usize::from(doubt.spaced), FAR);
        if self.doubts.iter().all(holds) { Ok(self.out) } else { self.separate() }
    }

    #[cold]
    fn separate(self) -> Result<String, GenerateError> {
        let Generator { lexer, tables } = self.generator;
        let separators = (0..tables.separators.count()).map(|index| tables.separators.bytes(index));
        let longest = separators.clone().map(<[u8]>::len).max().unwrap_or(0);
        let mut text = Backwards::new(self.out.len() + self.doubts.len() * longest);
        let (old, mut unread) = (self.out.as_bytes(), self.out.len());
        for &Doubt { lexeme, spaced } in self.doubts.iter().rev() {
            let gap = lexeme.end..lexeme.end + usize::from(spaced);
            text.prepend(&old[gap.end..unread]);
            unread = lexeme.start;
            let (word, settled) = (&old[lexeme.span()], text.start);
            let gaps = [&old[gap]].into_iter().chain(separators.clone()).chain([&[][..]]);
            let fits = [FAR, usize::MAX].into_iter().any(|far| {
                gaps.clone().any(|gap| {
                    text.start = settled;
                    text.prepend(gap);
                    text.prepend(word);
                    let placed =
                        Lexeme { start: text.start, end: text.start + word.len(), ..lexeme };
                    stands(lexer, &text.bytes, placed, gap.len(), far)
                })
            });
            if !fits {
                let part = self.out.get(lexeme.span()).map(String::from);
                return Err(GenerateError::new(
                    GenerateErrorKind::Inseparable,
                    part,
                    lexer.name(lexeme.token),
                ));
            }
        }
        text.prepend(&old[..unread]);
        text.bytes.drain(..text.start);
        Ok(String::from_utf8(text.bytes)
            .unwrap_or_else(|_| unreachable!("whole tokens were moved")))
    }
}

/// Appends the text of `part` to `out`, which is `start` long, and says whether it is a `token`.
#[inline(always)]
pub(super) fn print_token<P: Part>(
    lexer: &Lexer<'_>,
    part: P,
    token: u32,
    out: &mut String,
    start: usize,
) -> bool {
    part.print(out)
        && is_token::<P::Scanner>(lexer, out, start, token)
        && out.get(start..).is_some_and(|text| part.reads_back(text))
}

#[inline(never)]
fn is_token<S: Scan>(lexer: &Lexer<'_>, out: &str, start: usize, token: u32) -> bool {
    let found = S::scan(out.as_bytes(), start);
    match found.token {
        UNSURE => out.get(start..).is_some_and(|text| lexer.classify(text) == Some(token)),
        _ => found == Lexeme { token, start, end: out.len() },
    }
}

/// Whether the lexer finds `lexeme` in `text`, and then skips exactly `gap` bytes.
fn stands(lexer: &Lexer<'_>, text: &[u8], lexeme: Lexeme, gap: usize, far: usize) -> bool {
    let horizon = lexeme.end.saturating_add(far);
    let (mut start, mut token) = (lexeme.start, lexeme.token);
    while start < lexeme.end + gap {
        let found = lexer.longest(text, start, |_, at| at > horizon);
        if found.token != token
            || found.reach > horizon
            || (token != SKIP && found.end != lexeme.end)
        {
            return false;
        }
        (start, token) = (found.end, SKIP);
    }
    start == lexeme.end + gap
}

/// A text that is written from its end.
struct Backwards {
    bytes: Vec<u8>,
    start: usize,
}

impl Backwards {
    fn new(capacity: usize) -> Self {
        Self { bytes: alloc::vec![0; capacity], start: capacity }
    }

    fn prepend(&mut self, bytes: &[u8]) {
        self.start -= bytes.len();
        self.bytes[self.start..self.start + bytes.len()].copy_from_slice(bytes);
    }
}
