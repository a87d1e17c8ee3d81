//! What the next word allows. It is worked out for many words of the input at once, with a bit each.

use super::groups::ColumnGraph;
use super::index::Index;
use alloc::vec;
use alloc::vec::Vec;
use ambigram_format::budget::{Budget, Spent};
use ambigram_format::hash::Map;
use ambigram_format::index::{Column, TokenId};
use ambigram_runtime::lexer::{END, Lexeme, UNKNOWN};

/// For each column, a bit for each of some tokens.
type Masks = Vec<u32>;

/// The bit that stands for any word. The others of a block are for so many tokens.
const ANY: u32 = 1 << BLOCK;
const BLOCK: usize = 31;

/// Which columns can start with the next word, and which it can follow.
#[derive(Clone, Copy)]
pub(crate) struct Outlook<'a> {
    starts: &'a [u32],
    follows: &'a [u32],
    bit: u32,
}

impl Outlook<'_> {
    #[inline(always)]
    pub fn starts(&self, column: Column) -> bool {
        self.starts[column.index()] & self.bit != 0
    }

    #[inline(always)]
    pub fn follows(&self, column: Column) -> bool {
        self.follows[column.index()] & self.bit != 0
    }
}

/// The outlook before each word of an input.
pub(crate) struct Outlooks {
    blocks: Vec<[Masks; 2]>,
    /// For each word, the number of its token among the different ones.
    numbers: Vec<usize>,
}

impl Outlooks {
    /// Unless the `words` are to be `in_sentence`, any phrase may end before any of them.
    pub fn new(
        index: &Index,
        words: &[Lexeme],
        in_sentence: bool,
        budget: &mut Budget,
    ) -> Result<Self, Spent> {
        let (mut tokens, mut known) = (Vec::new(), Map::default());
        let number = |word: &Lexeme| {
            known.add(word.token, tokens.len()).unwrap_or_else(|| {
                tokens.push(word.token);
                tokens.len() - 1
            })
        };
        let numbers = words.iter().map(number).collect();
        let sets: Vec<_> = tokens.into_iter().enumerate().collect();
        Ok(Self { numbers, ..Self::of_sets(index, &sets, in_sentence, budget)? })
    }

    /// For words that may each be one of several tokens. Each token comes with the position of its
    /// word, in order, and no position is left out.
    pub fn of_sets(
        index: &Index,
        sets: &[(usize, u32)],
        in_sentence: bool,
        budget: &mut Budget,
    ) -> Result<Self, Spent> {
        let mut blocks = Vec::new();
        for sets in sets.chunk_by(|a, b| a.0 / BLOCK == b.0 / BLOCK) {
            budget.charge(index.columns as usize / 4)?;
            let mut starts = Spread::new(index);
            for &(number, token) in sets.iter().filter(|own| own.1 != UNKNOWN) {
                starts.add(&[TokenId(token).column()], 1 << (number % BLOCK));
            }
            starts.run(&index.starts);
            let mut follows = Spread::new(index);
            if in_sentence {
                follows.add(&[index.goal], starts.masks[END as usize]);
                for &column in &starts.queue {
                    follows.add(index.sisters.at(column), starts.masks[column.index()]);
                }
                follows.run(&index.ends);
            } else {
                follows.masks.fill(u32::MAX);
            }
            blocks.push([starts.masks, follows.masks]);
        }
        Ok(Self { blocks, numbers: (0..sets.last().map_or(0, |last| last.0 + 1)).collect() })
    }

    /// Before the word at `position`.
    pub fn before(&self, position: usize) -> Outlook<'_> {
        let number = self.numbers[position];
        let [starts, follows] = &self.blocks[number / BLOCK];
        Outlook { starts, follows, bit: 1 << (number % BLOCK) }
    }

    /// Where any word may be next.
    pub fn open(&self) -> Outlook<'_> {
        Outlook { bit: ANY, ..self.before(0) }
    }
}

/// Passes bits on along the edges of a graph.
struct Spread {
    masks: Masks,
    /// Each column that has gained a bit, as often as it had to wait its turn again.
    queue: Vec<Column>,
    is_waiting: Vec<bool>,
}

impl Spread {
    fn new(index: &Index) -> Self {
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
                if !core::mem::replace(&mut self.is_waiting[column.index()], true) {
                    self.queue.push(column);
                }
            }
        }
    }

    fn run(&mut self, edges: &ColumnGraph) {
        let mut done = 0;
        while let Some(&column) = self.queue.get(done) {
            self.is_waiting[column.index()] = false;
            self.add(edges.at(column), self.masks[column.index()]);
            done += 1;
        }
    }
}
