//! Every token that an input may hold, before it is asked which may adjoin.
//!
//! A cut leads from one *place* to a later one. Places are offsets in the text, for a lattice too.

use crate::lattice::Lattice;
use crate::packed::Word;
use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use ambigram_runtime::error::{ParseError, ParseErrorKind};
use ambigram_runtime::lexer::{ByTable, Cursor, END, Lexeme, Lexer, SKIP, UNKNOWN};
use ambigram_runtime::options::Options;
use core::ops::Range;

/// A token, skipped text, or a word that the grammar lacks.
#[derive(Clone, Copy)]
pub(super) struct Cut {
    pub from: u32,
    pub to: u32,
    pub word: Word,
    pub log_weight: f64,
}

pub(super) struct Cuts<'input> {
    pub text: &'input str,
    /// In the order of their starts.
    all: Vec<Cut>,
    /// The limit on work, for each pass over them.
    pub limit: usize,
    work: usize,
}

impl<'input> Cuts<'input> {
    fn new(text: &'input str, options: &Options) -> Result<Self, ParseError> {
        if i32::try_from(text.len()).is_err() {
            return Err(ParseError::new(ParseErrorKind::TooLong, text, 0..0));
        }
        Ok(Self { text, all: Vec::new(), limit: options.work(text.len()), work: 0 })
    }

    pub fn of_text(
        lexer: &Lexer<'_>,
        text: &'input str,
        options: &Options,
    ) -> Result<Self, ParseError> {
        let mut cuts = Self::new(text, options)?;
        cuts.add_unspaced(lexer, 0..text.len())?;
        Ok(cuts)
    }

    /// A word of the lattice may be several tokens, or none.
    pub fn of_lattice(
        lexer: &Lexer<'_>,
        lattice: &'input Lattice,
        options: &Options,
    ) -> Result<Self, ParseError> {
        let mut cuts = Self::new(lattice.text(), options)?;
        for word in &lattice.words {
            let (first, Range { start, end }) = (cuts.all.len(), word.span.clone());
            if start == end {
                cuts.add(start, Lexeme { token: SKIP, start, end });
            } else if lexer.is_unspaced() {
                cuts.add_unspaced(lexer, start..end)?;
            } else {
                cuts.add_spaced(lexer, start..end);
            }
            for cut in &mut cuts.all[first..] {
                if cut.from as usize == start {
                    (cut.from, cut.log_weight) = (word.from as u32, word.log_weight);
                }
                if cut.to as usize == end {
                    cut.to = word.to as u32;
                }
            }
        }
        cuts.all.sort_by_key(|cut| cut.from);
        Ok(cuts)
    }

    fn add(&mut self, from: usize, Lexeme { token, start, end }: Lexeme) {
        let word = Word::new(Lexeme { token, start, end });
        self.all.push(Cut { from: from as u32, to: end as u32, word, log_weight: 0.0 });
    }

    /// Adds the tokens that the lexer takes `span` for.
    fn add_spaced(&mut self, lexer: &Lexer<'_>, span: Range<usize>) {
        let (mut cursor, mut at) = (Cursor::new(lexer, &self.text[span.clone()]), span.start);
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

    /// Adds every token of `span` that some others lead up to.
    fn add_unspaced(&mut self, lexer: &Lexer<'_>, span: Range<usize>) -> Result<(), ParseError> {
        let text = &self.text.as_bytes()[..span.end];
        let (mut is_reached, mut found) = (alloc::vec![false; span.len() + 1], Vec::new());
        is_reached[0] = true;
        for start in span.clone() {
            if !is_reached[start - span.start] {
                continue;
            }
            self.work += lexer.tokens_at(text, start, &mut found) / 4 + 2 * found.len();
            if self.work > self.limit {
                return Err(self.too_much_work(start));
            } else if found.is_empty() {
                // It gets its end if it is to be shown.
                self.add(start, Lexeme { token: UNKNOWN, start, end: start });
            }
            for &(token, end) in &found {
                is_reached[end - span.start] = true;
                self.add(start, Lexeme { token, start, end });
            }
        }
        Ok(())
    }

    pub fn too_much_work(&self, place: usize) -> ParseError {
        ParseError::new(ParseErrorKind::TooMuchWork { limit: self.limit }, self.text, place..place)
    }

    /// Sets `next` to the cuts that can come first from `place`, past any skipped text, whose best
    /// weight they take on. It gives the steps taken, and the like weight to the end, if that is reached.
    pub fn next(&self, place: u32, next: &mut Vec<Cut>) -> (usize, Option<f64>) {
        next.clear();
        let (mut open, mut current, mut steps) = (BTreeMap::new(), Some((place, 0.0)), 0);
        while let Some((place, before)) = current {
            if place as usize == self.text.len() {
                return (steps, Some(before));
            }
            let from_here = self.all[self.all.partition_point(|cut| cut.from < place)..].iter();
            for &cut in from_here.take_while(|cut| cut.from == place) {
                let log_weight = before + cut.log_weight;
                if cut.word.token.0 == SKIP {
                    let best = open.entry(cut.to).or_insert(log_weight);
                    *best = log_weight.max(*best);
                } else {
                    next.push(Cut { log_weight, ..cut });
                }
                steps += 1;
            }
            current = open.pop_first();
        }
        (steps, None)
    }
}
