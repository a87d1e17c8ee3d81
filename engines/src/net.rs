//! The words of an input between numbered points, as the engines take them.
//!
//! A point is a place and the class of the word before it, so every path obeys the adjacency of
//! classes and no engine need know of it. Every word leads to a higher point. Point 0 is the start.

use crate::packed::Word;
use alloc::vec::Vec;
use ambigram_format::index::TokenId;
use ambigram_format::table::{Memberships, TokenSets};
use core::ops::Range;

#[derive(Clone)]
pub(crate) struct Point {
    pub place: u32,
    pub class: u32,
    /// Whether a sentence may end here.
    pub is_final: bool,
    /// The words that start here, and the `arrivals` of those that end here.
    pub leaving: Range<u32>,
    pub arriving: Range<u32>,
}

/// Where a word stands, and how likely it is.
#[derive(Clone, Copy)]
pub(crate) struct Link {
    pub from: u32,
    pub to: u32,
    pub log_weight: f64,
}

#[derive(Clone, Default)]
pub(crate) struct Net {
    /// In the order of the points that they start at, so their indices rise along every path.
    pub words: Vec<Word>,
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

    /// The bytes between two points, given the net's `words`. Where there are none, that is the end
    /// of the word before.
    pub fn span(&self, words: &[Word], points: Range<u32>) -> Range<usize> {
        let ends = self.arriving(points.end as usize).iter().map(|&word| words[word as usize].end);
        let starts = words[self.leaving(points.start as usize)].iter().map(|word| word.start);
        let end = ends.max().unwrap_or(0);
        starts.min().filter(|_| !points.is_empty()).unwrap_or(end) as usize..end as usize
    }
}

/// For each point of a net, the sets that some token after it is in.
pub(crate) struct Lookaheads {
    rows: Vec<[u8; 4]>,
    width: usize,
}

impl Lookaheads {
    /// It is `None` unless `charge` allows the steps that it takes.
    pub fn new(net: &Net, sets: TokenSets<'_>, charge: impl FnOnce(usize) -> bool) -> Option<Self> {
        let width = sets.all().row().len();
        charge(net.points.len() * width / 12).then_some(())?;
        let mut rows = alloc::vec![[0; 4]; net.points.len() * width];
        for (point, row) in rows.chunks_mut(width).enumerate() {
            for token in net.tokens_after(point) {
                let pairs =
                    row.as_flattened_mut().iter_mut().zip(sets.of(token.0).row().as_flattened());
                pairs.for_each(|(known, bits)| *known |= bits);
            }
        }
        Some(Self { rows, width })
    }

    pub fn at(&self, point: usize) -> Memberships<'_> {
        Memberships::of_row(&self.rows[point * self.width..][..self.width])
    }
}
