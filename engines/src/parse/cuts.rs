//! Every way to cut an input into tokens, whether or not the grammar lets them stand side by side.
//!
//! A *cut* is a token, or some skipped text, that leads from one *place* to a later one. Places are
//! offsets in the text. A lattice has a text too, in which each of its points has an offset. Only a
//! contextual grammar numbers its places from 0, since some of its tokens have no text.

use super::check_length;
use super::contextual::Words;
use super::matches::matches_at;
use crate::lattice::Lattice;
use crate::packed::Word;
use alloc::collections::BinaryHeap;
use alloc::vec::Vec;
use ambigram_runtime::error::{ParseError, ParseErrorKind};
use ambigram_runtime::lexer::{ByTable, Cursor, END, Lexeme, Lexer, SKIP, UNKNOWN};
use ambigram_runtime::options::Options;
use core::cmp::Reverse;
use core::ops::Range;

/// How many bytes the lexer can look at in one step of work.
const BYTES_PER_STEP: usize = 4;

/// The work that is charged for making a cut, and for passing one.
pub(super) const STEPS_PER_CUT: usize = 2;

/// A token, skipped text, or a word that the grammar lacks.
#[derive(Clone, Copy)]
pub(super) struct Cut {
    pub from: u32,
    pub to: u32,
    pub word: Word,
    pub log_weight: f64,
}

/// What [`Cuts::next`] finds besides the cuts.
pub(super) struct Onward {
    /// How many cuts it looked at.
    pub passed: usize,
    /// If skipped text alone leads to the end of the input, the logarithm of its best weight.
    pub to_the_end: Option<f64>,
}

/// All the cuts of an input.
pub(crate) struct Cuts<'input> {
    pub text: &'input str,
    /// In the order of their starts.
    all: Vec<Cut>,
    /// The place at the end of the input.
    end: u32,
    /// The offset of each place, unless they are offsets already.
    offsets: Vec<u32>,
    /// The limit on work, for each pass over them.
    pub limit: usize,
    /// The work that finding them has taken.
    work: usize,
}

impl<'input> Cuts<'input> {
    fn new(text: &'input str, options: &Options) -> Result<Self, ParseError> {
        check_length(text)?;
        let end = text.len() as u32;
        Ok(Self {
            text,
            all: Vec::new(),
            end,
            offsets: Vec::new(),
            limit: options.work(text.len()),
            work: 0,
        })
    }

    /// The cuts of a text in an unspaced grammar.
    pub fn of_text(
        lexer: &Lexer<'_>,
        text: &'input str,
        options: &Options,
    ) -> Result<Self, ParseError> {
        let mut cuts = Self::new(text, options)?;
        cuts.add_unspaced(lexer, 0..text.len())?;
        Ok(cuts)
    }

    /// The cuts of a text in a contextual grammar.
    pub fn of_words(
        text: &'input str,
        words: &Words,
        options: &Options,
    ) -> Result<Self, ParseError> {
        let mut cuts = Self::new(text, options)?;
        for (&word, &from) in words.all.iter().zip(&words.places) {
            cuts.add_numbered(from, word);
        }
        if words.last.token != END {
            cuts.add_numbered(cuts.offsets.len() as u32, Word::new(words.last));
        }
        cuts.end = cuts.offsets.len() as u32;
        cuts.offsets.push(text.len() as u32);
        Ok(cuts)
    }

    fn add_numbered(&mut self, from: u32, word: Word) {
        self.offsets.resize(from as usize + 1, word.start);
        self.all.push(Cut { from, to: from + 1, word, log_weight: 0.0 });
    }

    /// Where a place is in the text.
    pub fn offset(&self, place: u32) -> usize {
        *self.offsets.get(place as usize).unwrap_or(&place) as usize
    }

    /// The cuts of a lattice. One of its words may be several tokens, or none.
    pub fn of_lattice(
        lexer: &Lexer<'_>,
        lattice: &'input Lattice,
        options: &Options,
    ) -> Result<Self, ParseError> {
        let mut cuts = Self::new(lattice.text(), options)?;
        for word in &lattice.words {
            let first = cuts.all.len();
            let Range { start, end } = word.span;
            if start == end {
                cuts.add(start, Lexeme { token: SKIP, start, end });
            } else if lexer.is_unspaced() {
                cuts.add_unspaced(lexer, start..end)?;
            } else if lexer.is_contextual() {
                cuts.add_contextual(lexer, start..end, word.from == 0)?;
            } else {
                cuts.add_spaced(lexer, start..end);
            }
            // The cuts at the edges of the word are tied to its points, and the first bear its weight.
            for cut in &mut cuts.all[first..] {
                if cut.from as usize == start {
                    cut.from = word.from as u32;
                    cut.log_weight = word.log_weight;
                }
                if cut.to as usize == end {
                    cut.to = word.to as u32;
                }
            }
        }
        cuts.sort();
        Ok(cuts)
    }

    /// Sorts the cuts by their starts, and otherwise keeps their order.
    fn sort(&mut self) {
        // Sorting plain integers spares every user's build a copy of the sort for this type.
        let mut keys = Vec::with_capacity(self.all.len());
        for (index, cut) in self.all.iter().enumerate() {
            keys.push(u64::from(cut.from) << 32 | index as u64);
        }
        keys.sort_unstable();
        let mut sorted = Vec::with_capacity(keys.len());
        for key in keys {
            sorted.push(self.all[key as u32 as usize]);
        }
        self.all = sorted;
    }

    /// Adds a cut from the place `from` to the end of `lexeme`.
    fn add(&mut self, from: usize, lexeme: Lexeme) {
        let word = Word::new(lexeme);
        self.all.push(Cut { from: from as u32, to: word.end, word, log_weight: 0.0 });
    }

    /// Adds the one row of tokens that the lexer finds in `span`.
    fn add_spaced(&mut self, lexer: &Lexer<'_>, span: Range<usize>) {
        let mut cursor = Cursor::new(lexer, &self.text[span.clone()]);
        let mut at = span.start;
        while at < span.end {
            let Lexeme { token, start, end } = cursor.take::<ByTable>();
            let token = match token {
                END => SKIP,
                _ if token == lexer.any_word() => UNKNOWN,
                _ => token,
            };
            self.add(at, Lexeme { token, start: span.start + start, end: span.start + end });
            at = span.start + end;
        }
    }

    /// Adds every token in `span` that starts where the span does, or where another such token ends.
    fn add_unspaced(&mut self, lexer: &Lexer<'_>, span: Range<usize>) -> Result<(), ParseError> {
        let text = &self.text.as_bytes()[..span.end];
        let mut found = Vec::new();
        let mut is_reached = alloc::vec![false; span.len() + 1];
        is_reached[0] = true;
        for start in span.clone() {
            if !is_reached[start - span.start] {
                continue;
            }
            let bytes_read = lexer.tokens_at(text, start, &mut found);
            self.work += bytes_read / BYTES_PER_STEP + STEPS_PER_CUT * found.len();
            if self.work > self.limit {
                return Err(self.too_much_work(start));
            }
            if found.is_empty() {
                // The end of an unknown word is only worked out if an error shows it.
                self.add(start, Lexeme { token: UNKNOWN, start, end: start });
            }
            for &(token, end) in &found {
                is_reached[end - span.start] = true;
                self.add(start, Lexeme { token, start, end });
            }
        }
        Ok(())
    }

    /// Adds every row of candidates in `span`, which is a word of a lattice. Words are set apart, so
    /// a tight token stands only within one, unless it `is_first` in the text.
    fn add_contextual(
        &mut self,
        lexer: &Lexer<'_>,
        span: Range<usize>,
        is_first: bool,
    ) -> Result<(), ParseError> {
        let text = &self.text[..span.end];
        let mut is_reached = alloc::vec![false; span.len() + 1];
        is_reached[0] = true;
        for from in span.clone() {
            if !is_reached[from - span.start] {
                continue;
            }
            let first = self.all.len();
            let may_be_tight = is_first || from > span.start;
            let may_be_loose = from == span.start || !Lexer::splits_word(text.as_bytes(), from);
            // Skipped text is part of the cut after it, so that no tight token can follow it.
            let mut next = Some(from);
            while let Some(start) = next.take() {
                if start == span.end {
                    self.add(from, Lexeme { token: SKIP, start, end: start });
                    break;
                }
                for lexeme in matches_at(lexer, text, start) {
                    self.work += (lexeme.end - start) / BYTES_PER_STEP + STEPS_PER_CUT;
                    if lexeme.token == SKIP {
                        next = next.max(Some(lexeme.end));
                        continue;
                    }
                    if may_be_loose {
                        self.add(from, lexeme);
                    }
                    if let Some(token) = lexer.contextual.tight_copy(lexeme.token)
                        && may_be_tight
                        && start == from
                    {
                        self.add(from, Lexeme { token, ..lexeme });
                    }
                }
            }
            if self.work > self.limit {
                return Err(self.too_much_work(from));
            } else if self.all.len() == first {
                self.add(from, Lexeme { token: UNKNOWN, start: from, end: span.end });
            }
            for cut in &self.all[first..] {
                is_reached[cut.to as usize - span.start] = true;
            }
        }
        Ok(())
    }

    pub fn too_much_work(&self, place: usize) -> ParseError {
        ParseError::new(ParseErrorKind::TooMuchWork { limit: self.limit }, self.text, place..place)
    }

    /// Sets `next` to the tokens that can come first from `place`, past any skipped text. Each takes
    /// on the best weight of the skipped text before it.
    pub(super) fn next(&self, place: u32, next: &mut Vec<Cut>) -> Onward {
        next.clear();
        let mut passed = 0;
        // The places that skipped text leads to, each with the bits of a weight. They are taken in
        // rising order, so all the ways to a place are known when its turn comes.
        let mut ahead = BinaryHeap::new();
        let mut place = place;
        let mut skipped_weight = 0.0;
        while place != self.end {
            let first = self.all.partition_point(|cut| cut.from < place);
            for &cut in self.all[first..].iter().take_while(|cut| cut.from == place) {
                passed += 1;
                let log_weight = skipped_weight + cut.log_weight;
                if cut.word.token.0 != SKIP {
                    next.push(Cut { log_weight, ..cut });
                } else {
                    ahead.push(Reverse((cut.to, log_weight.to_bits())));
                }
            }
            let Some(Reverse((nearest, bits))) = ahead.pop() else {
                return Onward { passed, to_the_end: None };
            };
            place = nearest;
            skipped_weight = f64::from_bits(bits);
            while let Some(&Reverse((other, bits))) = ahead.peek()
                && other == place
            {
                ahead.pop();
                skipped_weight = skipped_weight.max(f64::from_bits(bits));
            }
        }
        Onward { passed, to_the_end: Some(skipped_weight) }
    }
}
