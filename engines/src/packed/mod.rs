//! The shared packed forest, which every general engine builds.
//!
//! A node is a chain of *entries*, one for each reading. An entry has at most two children, so a
//! rule's daughters hang in a binary tree of *partial* nodes, and the forest is at worst cubic in
//! the input. A node's first entry never leads back to it.

mod builder;
mod rules;

pub use builder::Builder;
pub use rules::Rules;

use ambigram_format::index::{RuleId, TokenId};
use ambigram_format::table::NONE;
use ambigram_runtime::lexer::Lexeme;
use core::ops::Range;

/// The rule of an entry that is only some of a rule's daughters.
pub(crate) const PARTIAL: RuleId = RuleId::NONE;

/// The entry of a fragment's forest, whose category need not be public.
pub(crate) const NO_ENTRY: usize = usize::MAX;

/// A token of the input.
#[derive(Clone, Copy)]
pub struct Word {
    pub(crate) token: TokenId,
    pub(crate) start: u32,
    pub(crate) end: u32,
}

impl Word {
    /// The input is shorter than 2³¹ bytes.
    #[inline(always)]
    pub(crate) fn new(lexeme: Lexeme) -> Self {
        Self { token: TokenId(lexeme.token), start: lexeme.start as u32, end: lexeme.end as u32 }
    }

    pub(crate) fn lexeme(self) -> Lexeme {
        Lexeme { token: self.token.0, start: self.start as usize, end: self.end as usize }
    }
}

/// A node by its first entry, a word, or nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NodeId(pub(crate) u32);

impl NodeId {
    pub(crate) const NONE: Self = Self(NONE);
    const WORD: u32 = 1 << 31;

    #[inline(always)]
    pub(crate) fn of_word(position: usize) -> Self {
        Self(Self::WORD | position as u32)
    }

    /// Its position, if it is a word.
    pub(crate) fn word(self) -> Option<u32> {
        self.0.checked_sub(Self::WORD).filter(|_| self != Self::NONE)
    }

    /// The index of its first entry, if it has entries.
    #[inline(always)]
    pub(crate) fn index(self) -> Option<usize> {
        (self.0 < Self::WORD).then_some(self.0 as usize)
    }
}

/// One reading of a node.
#[derive(Clone, Copy)]
pub(crate) struct Entry {
    pub rule: RuleId,
    pub left: NodeId,
    pub right: NodeId,
    /// The next reading.
    pub next: NodeId,
    /// How many words there are up to its end, or the point of a net that it ends at, or
    /// `NONE` if it is empty.
    pub end: u32,
}

/// The entries of a node.
pub(crate) fn readings(entries: &[Entry], node: usize) -> impl Iterator<Item = &Entry> + Clone {
    core::iter::successors(Some(&entries[node]), |entry| {
        entry.next.index().map(|next| &entries[next])
    })
}

/// Something met on the way round a tree. Rules and tokens are those of the lowered grammar.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Step {
    /// The start of a rule.
    Open(RuleId),
    /// A token and its bytes.
    Token(TokenId, Range<usize>),
    /// The end of a rule, and its bytes.
    Close(RuleId, Range<usize>),
}
