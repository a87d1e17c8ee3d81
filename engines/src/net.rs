//! Many rows of words at once, as a directed acyclic graph: the input of an engine when a text can
//! be cut into words in several ways, or when the caller gives a lattice.
//!
//! The edges are words, and the vertices are *points*. A point is a place in the text together with
//! the adjacency class of the word before it. So every path obeys the grammar's `adjoin` and `never`
//! items, and no engine needs to know of them. Point 0 is the start, and every word leads to a
//! higher point.

use crate::packed::Word;
use alloc::vec::Vec;
use ambigram_format::index::TokenId;
use ambigram_format::table::{Memberships, TokenSets};
use core::ops::Range;

/// A vertex of a [`Net`].
#[derive(Clone)]
pub(crate) struct Point {
    /// Its offset in the text.
    pub place: u32,
    /// The adjacency class of the words that end here.
    pub class: u32,
    /// Whether a sentence may end here.
    pub is_final: bool,
    /// The words that start here, as a range of [`Net::words`].
    pub leaving: Range<u32>,
    /// The words that end here, as a range of [`Net::arrivals`].
    pub arriving: Range<u32>,
}

/// The points that a word leads between, and how likely the word is.
#[derive(Clone, Copy)]
pub(crate) struct Link {
    pub from: u32,
    pub to: u32,
    pub log_weight: f64,
}

/// The graph of words.
#[derive(Clone, Default)]
pub(crate) struct Net {
    /// In the order of the points that they start at, so their indices rise along every path.
    pub words: Vec<Word>,
    /// The link of each word, at the same index.
    pub links: Vec<Link>,
    pub points: Vec<Point>,
    /// The indices of the words, by their ends, then their starts, then their tokens.
    pub arrivals: Vec<u32>,
}

impl Net {
    fn leaving(&self, point: usize) -> Range<usize> {
        let Range { start, end } = self.points[point].leaving;
        start as usize..end as usize
    }

    /// The indices of the words that end at `point`.
    pub fn arriving(&self, point: usize) -> &[u32] {
        let Range { start, end } = self.points[point].arriving;
        &self.arrivals[start as usize..end as usize]
    }

    /// The tokens that can come after `point`, with [`TokenId::END`] if it is final.
    pub fn tokens_after(&self, point: usize) -> impl Iterator<Item = TokenId> {
        let tokens = self.words[self.leaving(point)].iter().map(|word| word.token);
        tokens.chain(self.points[point].is_final.then_some(TokenId::END))
    }

    /// The token after `point`, unless there is a choice.
    pub fn only_token_after(&self, point: usize) -> Option<TokenId> {
        let mut tokens = self.tokens_after(point);
        let first = tokens.next().unwrap_or(TokenId::UNKNOWN);
        tokens.all(|token| token == first).then_some(first)
    }

    /// The bytes between two points. An empty range of points lies at the end of the word before.
    ///
    /// The net's `words` are passed in, since a forest moves them out of its net.
    pub fn span(&self, words: &[Word], points: Range<u32>) -> Range<usize> {
        let mut end = 0;
        for &word in self.arriving(points.end as usize) {
            end = end.max(words[word as usize].end);
        }
        let starts = words[self.leaving(points.start as usize)].iter().map(|word| word.start);
        let start = if points.is_empty() { end } else { starts.min().unwrap_or(end) };
        start as usize..end as usize
    }
}

/// How many words of a bit set can be filled in the time of one step of work.
pub(crate) const BIT_WORDS_PER_STEP: usize = 12;

/// For each point of a net, the lookahead sets that hold some token which can come after it.
pub(crate) struct Lookaheads {
    /// One bit set for each point, of `width` words each.
    rows: Vec<[u8; 4]>,
    width: usize,
}

impl Lookaheads {
    /// It is `None` unless `charge` allows the steps that it takes.
    pub fn new(net: &Net, sets: TokenSets<'_>, charge: impl FnOnce(usize) -> bool) -> Option<Self> {
        let width = sets.all().row().len();
        let is_allowed = charge(net.points.len() * width / BIT_WORDS_PER_STEP);
        is_allowed.then(|| Self::fill(net, sets, width))
    }

    fn fill(net: &Net, sets: TokenSets<'_>, width: usize) -> Self {
        let mut rows = alloc::vec![[0; 4]; net.points.len() * width];
        for (point, row) in rows.chunks_mut(width).enumerate() {
            for token in net.tokens_after(point) {
                let of_token = sets.of(token.0).row().as_flattened();
                for (known, bits) in row.as_flattened_mut().iter_mut().zip(of_token) {
                    *known |= bits;
                }
            }
        }
        Self { rows, width }
    }

    pub fn at(&self, point: usize) -> Memberships<'_> {
        Memberships::of_row(&self.rows[point * self.width..][..self.width])
    }
}
