//! The lexer of a grammar whose words may touch: it finds every token at a place, and not the longest.
//!
//! The literals are not in its DFA, whose table would have a column for each of their characters.
//! They are found by narrowing their sorted list, one byte at a time.

use super::{END, Lexer, Match, SKIP, UNKNOWN};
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
    pub const fn read(sections: &mut Sections<'t>) -> Self {
        Self { classes: sections.u32s(), is_open: sections.bytes(), pairs: sections.bytes() }
    }

    /// The class of a token. In a spaced grammar all have one.
    #[inline]
    pub fn class(&self, token: u32) -> u32 {
        if (token as usize) < self.classes.len() { self.classes.at(token as usize) } else { 0 }
    }

    /// Whether `token` may come after a word of the class `before`.
    #[inline]
    pub fn allows(&self, before: u32, token: u32) -> bool {
        self.pairs.get(before as usize * self.is_open.len() + self.class(token) as usize)
            != Some(&0)
    }

    /// Whether `token` may end at `end`, as far as the next character goes.
    #[inline]
    pub fn may_end(&self, token: u32, text: &[u8], end: usize) -> bool {
        self.is_open[self.class(token) as usize] != 0 || !Lexer::splits_word(text, end)
    }

    /// Whether some words must end where the letters do.
    pub fn has_boundaries(&self) -> bool {
        self.is_open.iter().skip(1).any(|&is_open| is_open == 0)
    }

    /// Whether there are words that may not adjoin.
    pub fn forbids_any(&self) -> bool {
        self.pairs.contains(&0)
    }

    /// The index of the first of `tokens` that may not follow the one before, where the end of the
    /// text counts as one more.
    pub fn first_clash(&self, tokens: impl Iterator<Item = u32>) -> Option<usize> {
        let mut before = 0;
        tokens.chain([END]).position(|token| {
            !self.allows(core::mem::replace(&mut before, self.class(token)), token)
        })
    }
}

/// The first of `range` for which `is_before` does not hold.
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

    #[inline]
    fn spelling(&self, place: usize) -> &[u8] {
        self.names.bytes(self.listing.at(place) as usize)
    }

    /// The literals that are spelt `text`.
    pub(super) fn twins(&self, text: &[u8]) -> impl Iterator<Item = u32> {
        let all = self.literal_places();
        let from_first = first_not(all.clone(), |place| self.spelling(place) < text)..all.end;
        from_first
            .take_while(move |&place| self.spelling(place) == text)
            .map(|place| self.listing.at(place))
    }

    /// Sets `found` to each token that stands at `start`, with its end, and to the longest skipped
    /// text. A literal wins a tie with a pattern. It gives how many bytes were looked at.
    pub fn tokens_at(&self, text: &[u8], start: usize, found: &mut Vec<(u32, usize)>) -> usize {
        found.clear();
        let (spelling, mut places) = (|place| self.spelling(place), self.literal_places());
        for (depth, byte) in text[start..].iter().enumerate() {
            let key = |place| spelling(place).get(depth);
            places.start = first_not(places.clone(), |place| key(place) < Some(byte));
            places.end = first_not(places.clone(), |place| key(place) == Some(byte));
            if places.is_empty() {
                break;
            }
            let whole = places.clone().take_while(|&place| spelling(place).len() == depth + 1);
            found.extend(whole.map(|place| (self.listing.at(place), start + depth + 1)));
        }
        // These are in another case than their own, and each stands for its twins too.
        self.listed_at(text, start, &mut |token, end| {
            if found.iter().all(|literal| literal.1 != end) {
                found.extend(self.twins(self.names.bytes(token as usize)).map(|twin| (twin, end)));
            }
        });
        let (literals, mut skipped, mut reach) = (found.len(), None, start);
        let scan = self.by_pattern(text, start, |state, mut end| {
            let mut token = self.accepted(state);
            if self.is_scanned(token) {
                Match { token, end, reach } = self.scan_bytes(token, text, start);
            }
            match token {
                NONE | UNKNOWN => {}
                _ if found[..literals].iter().any(|literal| literal.1 == end) => {}
                SKIP => skipped = skipped.max(Some((SKIP, end))),
                // A literal in another case than its own, which stands for its twins too.
                _ if self.is_literal(token) => {
                    found.extend(
                        self.twins(self.names.bytes(token as usize)).map(|twin| (twin, end)),
                    );
                }
                _ if found.last() == Some(&(token, end)) => {}
                _ => found.push((token, end)),
            }
            false
        });
        found.retain(|&(token, end)| self.adjacency.may_end(token, text, end));
        found.extend(skipped);
        scan.reach.max(reach) - start
    }

    /// Leaves one of each set of twins among the `allowed` tokens.
    pub fn drop_twins(&self, allowed: &mut [bool]) {
        let mut last = None;
        for token in self.listing().filter(|&token| self.is_literal(token)) {
            let name = Some(self.name(token));
            if allowed[token as usize] {
                allowed[token as usize] = core::mem::replace(&mut last, name) != name;
            }
        }
    }
}
