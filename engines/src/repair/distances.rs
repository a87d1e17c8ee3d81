//! How far in spelling one word of the input is from each token that could take its place.

use super::cost::WHOLE_WORD;
use super::speller::{Speller, Spellings};
use alloc::vec;
use alloc::vec::Vec;
use ambigram_format::spelling::{EditDistance, letters};

/// What it costs in spelling if a token takes the place of the word.
#[derive(Clone, Copy)]
pub(super) struct Distance {
    /// See [`WHOLE_WORD`].
    pub cost: usize,
    /// Whether the word is mended by dropping a character, which loses some of its value.
    pub cuts_value: bool,
}

/// A [`Distance`] in 32 bits, or 0 if it is not known. So a new table is just zeroed memory.
type Packed = u32;

impl Distance {
    #[inline(always)]
    fn pack(self) -> Packed {
        2 * (self.cost.min(1 << 30) as u32 + 1) + u32::from(self.cuts_value)
    }

    #[inline(always)]
    fn unpack(packed: Packed) -> Self {
        Self { cost: packed as usize / 2 - 1, cuts_value: packed % 2 == 1 }
    }
}

/// The distances from one word, each measured when it is first needed.
pub(super) struct Distances<'a> {
    speller: &'a Speller<'a>,
    /// The word, which is empty for an insertion.
    old: &'a str,
    ruler: EditDistance,
    /// How many characters the word has.
    length: usize,
    known: Vec<Packed>,
}

impl<'a> Distances<'a> {
    #[inline]
    pub fn new(speller: &'a Speller<'a>, old: &'a str) -> Self {
        let known = vec![0; speller.spellings.lengths.len()];
        Self { speller, old, ruler: EditDistance::new(old), length: old.chars().count(), known }
    }

    /// The cost of a literal for which so many characters have to change.
    #[inline(always)]
    fn cost(&self, changes: usize) -> usize {
        if self.length == 0 {
            WHOLE_WORD
        } else if changes < WHOLE_WORD && 2 * changes <= self.length {
            changes
        } else {
            WHOLE_WORD + changes
        }
    }

    /// The distance to `token`, unless its cost is over `most`.
    #[inline(always)]
    pub fn within(&mut self, token: u32, most: usize) -> Option<Distance> {
        if self.known[token as usize] == 0 {
            // The difference in length is a lower bound, which rules most literals out unmeasured.
            let length = self.speller.spellings.lengths[token as usize] as usize;
            if length != 0 && self.cost(self.length.abs_diff(length)) > most {
                return None;
            }
            self.known[token as usize] = self.measure(token).pack();
        }
        let distance = Distance::unpack(self.known[token as usize]);
        (distance.cost <= most).then_some(distance)
    }

    /// The tokens that the word may be a misspelling of.
    #[inline]
    pub fn respellings(&self) -> Vec<u32> {
        let spellings = self.speller.spellings;
        let own_letters = letters(self.old);
        let mut near = Vec::new();
        for &token in &spellings.tokens {
            let length = spellings.lengths[token as usize] as usize;
            let is_literal = length != 0;
            if is_literal {
                // Each letter that only one of the two has takes a change.
                let other_letters = spellings.letters[token as usize];
                let lost = (own_letters & !other_letters).count_ones();
                let gained = (other_letters & !own_letters).count_ones();
                let least_changes = self.length.abs_diff(length).max(lost.max(gained) as usize);
                if least_changes > self.length / 2 || spellings.texts[token as usize] == self.old {
                    continue;
                }
            }
            if self.measure(token).cost < WHOLE_WORD {
                near.push(token);
            }
        }
        near
    }

    #[inline]
    fn measure(&self, token: u32) -> Distance {
        let Spellings { texts, lengths, .. } = self.speller.spellings;
        let is_literal = lengths[token as usize] != 0;
        if is_literal {
            let changes =
                if self.length == 0 { 0 } else { self.ruler.distance(&texts[token as usize]) };
            return Distance { cost: self.cost(changes), cuts_value: false };
        }
        let spelt = self.speller.spell(token, self.old);
        if spelt.is_made_up {
            // This is one more than for a literal of that length with every character changed.
            Distance { cost: WHOLE_WORD + self.length + 1, cuts_value: false }
        } else if self.speller.setup.parser.lexer.is_word_class(token) {
            Distance { cost: self.cost(self.ruler.distance(&spelt.text)), cuts_value: false }
        } else {
            let cost = spelt.text.chars().count().abs_diff(self.length);
            Distance { cost, cuts_value: spelt.text.len() < self.old.len() }
        }
    }
}
