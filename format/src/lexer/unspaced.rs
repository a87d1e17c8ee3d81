//! The lexer of a grammar whose words may touch: it finds every token at a place, and not the longest.
//!
//! The literals are not in its DFA, whose table would have a column for each of their characters.
//! They are found by narrowing their sorted list, one byte at a time.

use super::{Lexer, SKIP, UNKNOWN};
use crate::table::{NONE, Sections, U32s};
use alloc::vec::Vec;
use core::ops::Range;

/// Which words may stand next to which. A *class* is a set of tokens that are alike in this. A literal
/// of several classes is several tokens, which are *twins*.
pub struct Adjacency<'t> {
    /// The class of each token, unless the grammar is spaced. Class 0 is the edge of the text.
    classes: U32s<'t>,
    /// For each class, whether the next word may start with no boundary.
    is_open: &'t [u8],
    /// A row for each class, of whether each may come next.
    pairs: &'t [u8],
}

impl<'t> Adjacency<'t> {
    pub(super) const fn read(sections: &mut Sections<'t>) -> Self {
        Self { classes: sections.u32s(), is_open: sections.bytes(), pairs: sections.bytes() }
    }

    /// The class of a token. In a spaced grammar all have the same.
    #[inline]
    pub fn class(&self, token: u32) -> u32 {
        if (token as usize) < self.classes.len() { self.classes.at(token as usize) } else { 0 }
    }

    /// Whether `token` may come after a word of the class `before`.
    #[inline]
    pub fn allows(&self, before: u32, token: u32) -> bool {
        let row = before as usize * self.is_open.len();
        // A spaced grammar has no rows, and allows everything.
        self.pairs.get(row + self.class(token) as usize) != Some(&0)
    }

    /// Whether `token` may end at `end`, as far as the next character goes.
    #[inline]
    pub fn may_end(&self, token: u32, text: &[u8], end: usize) -> bool {
        self.is_open[self.class(token) as usize] != 0 || !Lexer::splits_word(text, end)
    }

    /// Whether some words must end where the letters do.
    pub fn has_boundaries(&self) -> bool {
        self.is_open.len() > 1 && self.is_open[1..].contains(&0)
    }

    /// Whether there are words that may not adjoin.
    pub fn forbids_any(&self) -> bool {
        self.pairs.contains(&0)
    }
}

/// The first of `range` for which `is_before` does not hold, by binary search.
fn first_not(mut range: Range<usize>, is_before: impl Fn(usize) -> bool) -> usize {
    while !range.is_empty() {
        let middle = usize::midpoint(range.start, range.end);
        if is_before(middle) { range.start = middle + 1 } else { range.end = middle }
    }
    range.start
}

impl Lexer<'_> {
    /// Whether the grammar is declared `unspaced`.
    #[inline]
    pub fn is_unspaced(&self) -> bool {
        !self.adjacency.classes.is_empty()
    }

    /// The literals' part of the listing, where they are sorted.
    fn literal_places(&self) -> Range<usize> {
        0..first_not(0..self.listing.len(), |place| self.is_literal(self.listing.at(place)))
    }

    /// The text of the literal at `place` in the listing.
    #[inline]
    fn spelling(&self, place: usize) -> &[u8] {
        self.names.bytes(self.listing.at(place) as usize)
    }

    /// The places in the listing of the literals that are spelt `text`.
    fn twin_places(&self, text: &[u8]) -> Range<usize> {
        let all = self.literal_places();
        let start = first_not(all.clone(), |place| self.spelling(place) < text);
        let mut end = start;
        while end < all.end && self.spelling(end) == text {
            end += 1;
        }
        start..end
    }

    /// The first literal that is spelt `text`.
    pub(super) fn first_twin(&self, text: &[u8]) -> Option<u32> {
        self.twin_places(text).next().map(|place| self.listing.at(place))
    }

    /// Adds to `found` a literal that was read in another case than its own, and its twins.
    fn add_with_twins(&self, literal: u32, end: usize, found: &mut Vec<(u32, usize)>) {
        for place in self.twin_places(self.names.bytes(literal as usize)) {
            found.push((self.listing.at(place), end));
        }
    }

    /// Adds to `found` each literal that stands at `start` as it is written, the shortest first.
    fn add_literals(&self, text: &[u8], start: usize, found: &mut Vec<(u32, usize)>) {
        // The literals that start with the bytes that have been read.
        let mut places = self.literal_places();
        for (depth, byte) in text[start..].iter().enumerate() {
            let key = |place| self.spelling(place).get(depth);
            places.start = first_not(places.clone(), |place| key(place) < Some(byte));
            places.end = first_not(places.clone(), |place| key(place) == Some(byte));
            if places.is_empty() {
                break;
            }
            // Those that end here sort before the longer ones.
            for place in places.clone() {
                if self.spelling(place).len() != depth + 1 {
                    break;
                }
                found.push((self.listing.at(place), start + depth + 1));
            }
        }
    }

    /// Sets `found` to each token that stands at `start`, with its end, and to the longest skipped
    /// text. A literal wins a tie with a pattern. It gives how many bytes were looked at.
    pub fn tokens_at(&self, text: &[u8], start: usize, found: &mut Vec<(u32, usize)>) -> usize {
        found.clear();
        self.add_literals(text, start, found);
        self.listed_at(text, start, &mut |literal, end| {
            if !any_ends_at(found, end) {
                self.add_with_twins(literal, end, found);
            }
        });
        let literals = found.len();
        let mut skipped_end = None;
        let mut scanned_reach = start;
        // The scan never gives up. Its callback is a way to see each state that the DFA passes.
        let scan = self.by_pattern(text, start, |state, mut end| {
            let mut token = self.accepted(state);
            if self.is_scanned(token) {
                let whole = self.scan_bytes(token, text, start);
                token = whole.token;
                end = whole.end;
                scanned_reach = whole.reach;
            }
            match token {
                NONE | UNKNOWN => {}
                _ if any_ends_at(&found[..literals], end) => {}
                SKIP => skipped_end = skipped_end.max(Some(end)),
                _ if self.is_literal(token) => self.add_with_twins(token, end, found),
                // A scanned token has the same end, however long its opening is taken to be.
                _ if found.last() == Some(&(token, end)) => {}
                _ => found.push((token, end)),
            }
            false
        });
        found.retain(|&(token, end)| self.adjacency.may_end(token, text, end));
        if let Some(end) = skipped_end {
            found.push((SKIP, end));
        }
        scan.reach.max(scanned_reach) - start
    }

    /// Leaves one of each set of twins among the `allowed` tokens.
    pub fn drop_twins(&self, allowed: &mut [bool]) {
        // Twins are neighbours in the listing.
        let mut previous = None;
        for token in self.listing() {
            if self.is_literal(token) && allowed[token as usize] {
                let name = Some(self.name(token));
                allowed[token as usize] = name != previous;
                previous = name;
            }
        }
    }
}

/// Whether one of the tokens that were `found` ends at `offset`.
fn any_ends_at(found: &[(u32, usize)], offset: usize) -> bool {
    found.iter().any(|&(_, end)| end == offset)
}
