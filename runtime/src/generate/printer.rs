//! Putting tokens side by side so that the lexer takes them apart again.
//!
//! The compiler marks the tokens that could run into what follows. Their places are noted, and at
//! the end the lexer reads each again in its final setting. If one has grown, the text is rebuilt
//! from the right, where everything after a token is already settled.

use super::{Generator, Part};
use crate::error::{GenerateError, GenerateErrorKind};
use crate::hash::Map;
use crate::lexer::{Lexeme, Lexer, SKIP, Scan};
use alloc::string::String;
use alloc::vec::Vec;

#[derive(Clone, Copy)]
struct Doubt {
    lexeme: Lexeme,
    /// Whether a space was printed after it.
    spaced: bool,
}

pub(crate) struct Printer<'t> {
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

    /// Prints the space before a token, unless the grammar is `compact`, and gives the token's offset.
    #[inline(always)]
    fn begin(&mut self, compact: bool) -> usize {
        if !compact && !core::mem::replace(&mut self.glued, false) {
            self.space();
        }
        self.out.len()
    }

    #[inline(never)]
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
    pub fn word(&mut self, token: u32, text: &str, doubtful: bool, compact: bool) {
        let start = self.begin(compact);
        self.out.push_str(text);
        self.end(token, start, doubtful);
    }

    /// Prints a token with the given text, or else its fixed one.
    pub fn spell(&mut self, token: u32, text: Option<&str>) {
        let tables = self.generator.tables;
        let text = text.unwrap_or_else(|| tables.spellings.at(token as usize));
        self.word(token, text, tables.doubtful[token as usize] != 0, false);
    }

    /// Prints `part` and gives its place, unless that failed. It is yet to be checked to be a `token`.
    #[inline(always)]
    pub fn token<P: Part>(&mut self, part: P, token: u32, doubtful: bool) -> Option<Lexeme> {
        let start = self.begin(P::COMPACT);
        let printed =
            part.print(&mut self.out) && part.reads_back(self.out.get(start..).unwrap_or_default());
        self.end(token, start, doubtful);
        printed.then_some(Lexeme { token, start, end: self.out.len() })
    }

    /// Whether the text of each lexeme, taken alone, is its token.
    #[inline(never)]
    pub fn are_tokens<S: Scan>(&self, lexemes: &[Lexeme]) -> bool {
        let (lexer, text) = (self.generator.lexer, self.out.as_bytes());
        lexemes.iter().all(|&lexeme| {
            let is_apart = !S::HAS_KEYWORDS
                || text
                    .get(lexeme.end)
                    .is_none_or(|next| next.is_ascii() && !next.is_ascii_alphanumeric());
            (is_apart && S::scan(text, lexeme.start) == lexeme)
                || self
                    .out
                    .get(lexeme.span())
                    .is_some_and(|text| lexer.classify(text) == Some(lexeme.token))
        })
    }

    pub fn finish(self) -> Result<String, GenerateError> {
        let (lexer, text) = (self.generator.lexer, self.out.as_bytes());
        let mut reader = Reader::new(lexer);
        let holds = |doubt: &Doubt| reader.finds(text, doubt.lexeme, usize::from(doubt.spaced), 0);
        if self.doubts.iter().all(holds) { Ok(self.out) } else { self.separate() }
    }

    #[cold]
    fn separate(self) -> Result<String, GenerateError> {
        let Generator { lexer, tables } = self.generator;
        let separators = (0..tables.separators.count()).map(|index| tables.separators.bytes(index));
        let longest = separators.clone().map(<[u8]>::len).max().unwrap_or(0);
        let mut text = Backwards::new(self.out.len() + self.doubts.len() * longest);
        let (old, mut unread, mut reader) =
            (self.out.as_bytes(), self.out.len(), Reader::new(lexer));
        for &Doubt { lexeme, spaced } in self.doubts.iter().rev() {
            let gap = lexeme.end..lexeme.end + usize::from(spaced);
            text.prepend(&old[gap.end..unread]);
            unread = lexeme.start;
            let (word, settled) = (&old[lexeme.span()], text.start);
            let fits =
                [&old[gap]].into_iter().chain(separators.clone()).chain([&[][..]]).any(|gap| {
                    text.start = settled;
                    text.prepend(gap);
                    text.prepend(word);
                    let placed =
                        Lexeme { start: text.start, end: text.start + word.len(), ..lexeme };
                    reader.finds(&text.bytes, placed, gap.len(), settled)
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

/// Reads tokens in their setting. It remembers how long scans ended, so that all take linear time.
struct Reader<'t> {
    lexer: &'t Lexer<'t>,
    /// For an offset and a state, whether the DFA accepts anything further on.
    outlook: Map<(usize, u32), bool>,
}

impl<'t> Reader<'t> {
    fn new(lexer: &'t Lexer<'t>) -> Self {
        Self { lexer, outlook: Map::default() }
    }

    /// Whether the lexer finds `lexeme` in `text`, and then skips exactly `gap` bytes. From
    /// `settled` on, the text is the same in every later call.
    fn finds(&mut self, text: &[u8], lexeme: Lexeme, gap: usize, settled: usize) -> bool {
        let (mut start, mut token, next) = (lexeme.start, lexeme.token, lexeme.end + gap);
        while start < next {
            let (mut passed, mut grows) = (Vec::new(), false);
            let found = self.lexer.longest(text, start, |state, at| {
                // A character is at most four bytes long, so every scan stops at such offsets.
                let known = (at > settled.max(next + 16) && at % 64 < 4)
                    .then(|| self.outlook.get((at, state.into())));
                passed.extend(known.filter(Option::is_none).map(|_| (at, state.into())));
                grows = known == Some(Some(true));
                known.flatten().is_some()
            });
            passed.into_iter().for_each(|key: (usize, u32)| {
                _ = self.outlook.add(key, grows || found.end > key.0)
            });
            if grows || found.token != token || (token != SKIP && found.end != lexeme.end) {
                return false;
            }
            (start, token) = (found.end, SKIP);
        }
        start == next
    }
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
