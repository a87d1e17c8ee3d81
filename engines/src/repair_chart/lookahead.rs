//! What the next word allows: the symbols that have it in their FIRST and FOLLOW sets.
//!
//! Those sets are worked out only for the tokens that the input has. Each such token gets one bit of
//! a mask, so one pass over the grammar serves a *block* of 31 tokens.
//! Cost: about the size of the grammar for each block.

use super::groups::Relation;
use super::index::RuleIndex;
use super::words::Candidates;
use alloc::vec;
use alloc::vec::Vec;
use ambigram_format::budget::{Budget, Spent};
use ambigram_format::hash::Map;
use ambigram_format::index::{Column, TokenId};
use ambigram_runtime::lexer::{END, Lexeme, UNKNOWN};

/// How many bits of a mask stand for tokens.
const BLOCK: usize = 31;

/// The last bit, which stands for any word at all. It is set in every mask.
const ANY: u32 = 1 << BLOCK;

/// Which columns can start with the next word, and which can come just before it.
#[derive(Clone, Copy)]
pub(crate) struct Lookahead<'a> {
    first: &'a [u32],
    follow: &'a [u32],
    bit: u32,
}

impl Lookahead<'_> {
    /// Whether the next word can start a phrase of `column`.
    #[inline(always)]
    pub fn can_start(&self, column: Column) -> bool {
        self.first[column.index()] & self.bit != 0
    }

    /// Whether the next word can follow a phrase of `column`.
    #[inline(always)]
    pub fn can_follow(&self, column: Column) -> bool {
        self.follow[column.index()] & self.bit != 0
    }
}

/// For each column, the tokens of one block that are in its FIRST and FOLLOW sets.
struct Block {
    first: Vec<u32>,
    follow: Vec<u32>,
}

/// What the phrases are to be part of.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Context {
    /// A sentence, so only what the rules allow can follow a phrase.
    Sentence,
    /// Nothing, so any word can follow a phrase.
    Anywhere,
}

/// One token of a numbered set of tokens.
#[derive(Clone, Copy)]
pub(crate) struct Member {
    pub set: usize,
    pub token: u32,
}

/// The lookahead before each word of an input.
pub(crate) struct Lookaheads {
    blocks: Vec<Block>,
    /// For each word, the number of its bit, counted through all the blocks.
    bits: Vec<usize>,
}

impl Lookaheads {
    #[inline]
    pub fn of_words(
        index: &RuleIndex,
        words: &[Lexeme],
        candidates: &Candidates,
        context: Context,
        budget: &mut Budget,
    ) -> Result<Self, Spent> {
        // Words with the same tokens share a set.
        let mut members = Vec::new();
        let mut set_of_key = Map::default();
        let mut bits = Vec::with_capacity(words.len());
        for position in 0..words.len() {
            let fresh = members.last().map_or(0, |last: &Member| last.set + 1);
            let known = set_of_key.add(candidates.key(words, position), fresh);
            if known.is_none() {
                for &token in candidates.of(words, position) {
                    members.push(Member { set: fresh, token });
                }
            }
            bits.push(known.unwrap_or(fresh));
        }
        Ok(Self { blocks: blocks(index, &members, context, budget)?, bits })
    }

    /// The lookaheads within a sentence for words that may each be any token of a set. The
    /// `members` are in the order of their sets, and no set is empty.
    #[inline]
    pub fn of_sets(
        index: &RuleIndex,
        members: &[Member],
        budget: &mut Budget,
    ) -> Result<Self, Spent> {
        let count = members.last().map_or(0, |last| last.set + 1);
        let blocks = blocks(index, members, Context::Sentence, budget)?;
        Ok(Self { blocks, bits: (0..count).collect() })
    }

    /// The lookahead before the word at `position`.
    #[inline]
    pub fn before(&self, position: usize) -> Lookahead<'_> {
        let bit = self.bits[position];
        let Block { first, follow } = &self.blocks[bit / BLOCK];
        Lookahead { first, follow, bit: 1 << (bit % BLOCK) }
    }

    /// The lookahead that allows everything, for where any word may be next.
    #[inline]
    pub fn any_word(&self) -> Lookahead<'_> {
        Lookahead { bit: ANY, ..self.before(0) }
    }
}

#[inline]
fn blocks(
    index: &RuleIndex,
    members: &[Member],
    context: Context,
    budget: &mut Budget,
) -> Result<Vec<Block>, Spent> {
    let mut blocks = Vec::new();
    for members in members.chunk_by(|one, next| one.set / BLOCK == next.set / BLOCK) {
        budget.charge(index.columns as usize / 4)?;

        // FIRST flows up from each token to the categories that it is a left corner of.
        let mut first = Worklist::new(index);
        for member in members {
            if member.token != UNKNOWN {
                first.add(&[TokenId(member.token).column()], 1 << (member.set % BLOCK));
            }
        }
        first.propagate(&index.left_corner_of);

        // A column's FIRST is in the FOLLOW of its left sisters, and flows down their right corners.
        let mut follow = Worklist::new(index);
        if context == Context::Sentence {
            follow.add(&[index.goal], first.masks[END as usize]);
            for &column in &first.queue {
                follow.add(index.left_sisters.at(column), first.masks[column.index()]);
            }
            follow.propagate(&index.right_corners);
        } else {
            follow.masks.fill(u32::MAX);
        }
        blocks.push(Block { first: first.masks, follow: follow.masks });
    }
    Ok(blocks)
}

/// A mask for each column, whose bits are passed on along a relation until nothing changes.
struct Worklist {
    masks: Vec<u32>,
    /// Each column that has gained a bit. It is added again if it gains another after its turn.
    queue: Vec<Column>,
    is_waiting: Vec<bool>,
}

impl Worklist {
    #[inline]
    fn new(index: &RuleIndex) -> Self {
        let count = index.columns as usize;
        Self {
            masks: vec![ANY; count],
            queue: Vec::with_capacity(count),
            is_waiting: vec![false; count],
        }
    }

    #[inline(always)]
    fn add(&mut self, columns: &[Column], bits: u32) {
        for &column in columns {
            let mask = &mut self.masks[column.index()];
            if bits & !*mask != 0 {
                *mask |= bits;
                let was_waiting = core::mem::replace(&mut self.is_waiting[column.index()], true);
                if !was_waiting {
                    self.queue.push(column);
                }
            }
        }
    }

    #[inline]
    fn propagate(&mut self, relation: &Relation) {
        let mut done = 0;
        while let Some(&column) = self.queue.get(done) {
            self.is_waiting[column.index()] = false;
            self.add(relation.at(column), self.masks[column.index()]);
            done += 1;
        }
    }
}
