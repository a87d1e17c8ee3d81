//! Putting tokens side by side so that the lexer takes them apart again.
//!
//! The compiler marks the tokens that could run into what follows. Their places are noted, and at
//! the end the lexer reads each again in its final setting. If one has grown, the text is rebuilt
//! from the right, where everything after a token is already settled. That is done before lines are
//! broken, so that they are measured with the spaces that they need, and again after.

use super::layout::{self, Skipped};
use super::{Generator, Mark, Part};
use crate::error::{GenerateError, GenerateErrorKind};
use crate::lexer::{END, Lexeme, Lexer, SKIP, Scan};
use crate::options::{Mode, Style};
use alloc::string::String;
use alloc::vec::Vec;
use ambigram_format::hash::Map;
use core::ops::Range;

/// A token in the text.
#[derive(Clone, Copy)]
pub(super) struct Placed {
    pub lexeme: Lexeme,
    /// How many bytes after it are to be skipped.
    pub gap: usize,
}

impl Placed {
    pub fn gap(&self) -> Range<usize> {
        self.lexeme.end..self.lexeme.end + self.gap
    }
}

pub struct Printer<'t> {
    pub generator: Generator<'t>,
    style: Style,
    out: String,
    glued: bool,
    /// The doubtful tokens, or all if their spaces may be other than the compiler foresaw.
    noted: Vec<Placed>,
    notes_all: bool,
    /// The marks for lines, each with the number of tokens before it.
    marks: Vec<(usize, Mark)>,
    /// The tokens that must not follow so many others.
    restrictions: Vec<(usize, u32)>,
}

impl<'t> Printer<'t> {
    /// A printer for those who give it no mark but `~`.
    #[inline]
    pub fn new(generator: Generator<'t>) -> Self {
        Self { notes_all: false, ..Self::styled(generator, Style::DEFAULT) }
    }

    #[inline]
    pub fn styled(generator: Generator<'t>, style: Style) -> Self {
        let tables = generator.tables;
        let notes_all = tables.has_marks || (tables.spaced && style.mode == Mode::Compact);
        let (noted, marks) = (Vec::new(), Vec::new());
        Self {
            generator,
            style,
            out: String::new(),
            glued: true,
            noted,
            notes_all,
            marks,
            restrictions: Vec::new(),
        }
    }

    #[inline(always)]
    pub fn glue(&mut self) {
        self.glued = true;
    }

    pub fn mark(&mut self, mark: Mark) {
        if let Mark::NotBefore(token) = mark {
            self.restrictions.push((self.noted.len(), token));
        } else if mark == Mark::Space {
            if self.noted.last().is_some_and(|last| last.gap == 0) {
                self.space();
            }
            self.glued = true;
        } else if self.style.mode == Mode::Lines && !mark.is_order() {
            self.marks.push((self.noted.len(), mark));
        }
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
        if self.generator.tables.spaced && self.style.mode != Mode::Compact {
            if let Some(last) = self.noted.last_mut() {
                last.gap += usize::from(last.lexeme.end == self.out.len());
            }
            self.out.push(' ');
        }
    }

    #[inline(always)]
    fn end(&mut self, token: u32, start: usize, doubtful: bool, compact: bool) {
        if doubtful || (!compact && self.notes_all) {
            self.noted
                .push(Placed { lexeme: Lexeme { token, start, end: self.out.len() }, gap: 0 });
        }
    }

    #[inline(always)]
    pub fn word(&mut self, token: u32, text: &str, doubtful: bool, compact: bool) {
        let start = self.begin(compact);
        self.out.push_str(text);
        self.end(token, start, doubtful, compact);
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
        self.end(token, start, doubtful, P::COMPACT);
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

    /// How many tokens are printed, in a grammar with marks.
    #[inline]
    pub fn count(&self) -> usize {
        self.noted.len()
    }

    /// Each restriction that the next token breaks: its index, that of the token, and the token.
    #[inline]
    pub fn breaches(&self) -> impl Iterator<Item = (usize, usize, u32)> {
        let all =
            self.restrictions.iter().enumerate().map(|(index, &(at, token))| (index, at, token));
        all.filter(|&(_, at, token)| {
            self.noted.get(at).is_some_and(|next| next.lexeme.token == token)
        })
    }

    pub fn finish(mut self) -> Result<String, GenerateError> {
        if let Some((_, at, token)) = self.breaches().next() {
            let before = at.checked_sub(1).map(|at| self.out[self.noted[at].lexeme.span()].into());
            let name = self.generator.lexer.name(token);
            return Err(GenerateError::new(GenerateErrorKind::Restricted, before, name));
        }
        if let Some(last) = self.noted.last_mut().filter(|_| self.notes_all) {
            self.out.truncate(last.lexeme.end);
            last.gap = 0;
        }
        if self.generator.lexer.is_unspaced() {
            self.check_adjacency()?;
        }
        self.settle()?;
        if !self.marks.is_empty() {
            let separators = self.generator.tables.separators;
            let skips = |text| (0..separators.count()).any(|index| separators.at(index) == text);
            let skipped = Skipped { space: skips(" "), line_end: skips("\n") };
            let marks = core::mem::take(&mut self.marks);
            self.out = layout::lay_out(&self.out, &mut self.noted, marks, self.style, skipped);
            self.settle()?;
        }
        Ok(self.out)
    }

    /// [`finish`](Self::finish) for a grammar that has no marks and is not unspaced.
    pub fn finish_plain(mut self) -> Result<String, GenerateError> {
        self.settle()?;
        Ok(self.out)
    }

    /// Makes sure that each word may follow the one before. An unspaced grammar has them all noted.
    #[cold]
    fn check_adjacency(&self) -> Result<(), GenerateError> {
        let (lexer, tokens) =
            (self.generator.lexer, self.noted.iter().map(|word| word.lexeme.token));
        let Some(index) = lexer.adjacency.first_clash(tokens) else { return Ok(()) };
        let [before, after] =
            [index.wrapping_sub(1), index].map(|index| Some(self.noted.get(index)?.lexeme));
        let texts = [before, after].map(|word| self.out.get(word?.span()));
        let name = lexer.name(after.or(before).map_or(END, |word| word.token));
        Err(GenerateError::of_neighbours(texts, name))
    }

    /// Whether only the lexer can tell that a token which was noted keeps to itself.
    fn is_doubtful(&self, token: u32) -> bool {
        // In a grammar with marks, the compiler has reckoned with every way of spacing.
        let tables = self.generator.tables;
        !tables.has_marks || tables.doubtful[token as usize] != 0
    }

    /// Makes sure that each token is read as it was printed.
    fn settle(&mut self) -> Result<(), GenerateError> {
        let (mut reader, text) = (Reader::new(self.generator.lexer), self.out.as_bytes());
        let holds = |&Placed { lexeme, gap }: &Placed| {
            !self.is_doubtful(lexeme.token) || reader.finds(text, lexeme, gap, 0)
        };
        if self.noted.iter().all(holds) { Ok(()) } else { self.separate() }
    }

    #[cold]
    fn separate(&mut self) -> Result<(), GenerateError> {
        let Generator { lexer, tables } = self.generator;
        let separators = (0..tables.separators.count()).map(|index| tables.separators.bytes(index));
        let longest = separators.clone().map(<[u8]>::len).max().unwrap_or(0);
        let mut text = Backwards::new(self.out.len() + self.noted.len() * longest);
        let (old, mut unread, mut reader) =
            (self.out.as_bytes(), self.out.len(), Reader::new(lexer));
        for index in (0..self.noted.len()).rev() {
            let (lexeme, gap) = (self.noted[index].lexeme, self.noted[index].gap());
            text.prepend(&old[gap.end..unread]);
            unread = lexeme.start;
            let (word, settled) = (&old[lexeme.span()], text.start);
            let nothing_at_the_end = (gap.end == old.len()).then_some(&[][..]);
            let gaps = [&old[gap]].into_iter().chain(nothing_at_the_end).chain(separators.clone());
            let placed = gaps.chain([&[][..]]).find_map(|gap| {
                text.start = settled;
                text.prepend(gap);
                text.prepend(word);
                let lexeme = Lexeme { start: text.start, end: text.start + word.len(), ..lexeme };
                (!self.is_doubtful(lexeme.token)
                    || reader.finds(&text.bytes, lexeme, gap.len(), settled))
                .then_some(Placed { lexeme, gap: gap.len() })
            });
            self.noted[index] = placed.ok_or_else(|| {
                let part = self.out.get(lexeme.span()).map(String::from);
                GenerateError::new(GenerateErrorKind::Inseparable, part, lexer.name(lexeme.token))
            })?;
        }
        text.prepend(&old[..unread]);
        text.bytes.drain(..text.start);
        for Placed { lexeme, .. } in &mut self.noted {
            (lexeme.start, lexeme.end) = (lexeme.start - text.start, lexeme.end - text.start);
        }
        self.out = String::from_utf8(text.bytes)
            .unwrap_or_else(|_| unreachable!("whole tokens were moved"));
        Ok(())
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
        // Where every cut is parsed, a token cannot be lost to a longer one.
        if self.lexer.is_unspaced() && self.lexer.adjacency.may_end(token, text, lexeme.end) {
            (start, token) = (lexeme.end, SKIP);
        } else if self.lexer.is_unspaced() {
            return false;
        } else if self.lexer.opens_unscanned(token, text, start) {
            (start, token) = (lexeme.end, SKIP);
        }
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
            // A literal of the dictionary may end further on than anything that the DFA accepts.
            let is_literal = found.token < SKIP && self.lexer.is_literal(found.token);
            passed.retain(|key: &(usize, u32)| !is_literal || found.end <= key.0);
            passed
                .into_iter()
                .for_each(|key| _ = self.outlook.add(key, grows || found.end > key.0));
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
