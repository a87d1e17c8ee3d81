//! Judging the readings of a grammar without features, by what the patterns of their rules build.
//!
//! Each value gets a number, which is the same for the same constructors round the same tokens,
//! whichever rules put them together. An action counts as a constructor. The meanings in a row of
//! daughters get one number too, as a list of pairs. So two readings with the same number surely
//! mean the same, and no value has to be built to know that.

use super::merging::{Merged, Numbering, ReadingSummary, Summariser, Summary};
use super::{Follow, Forest, postorder};
use crate::packed::{Entry, NodeId, PARTIAL, Rules, readings};
use alloc::vec::Vec;
use ambigram_format::forest::Instruction;
use ambigram_format::hash::{self, Interner};
use ambigram_format::index::RuleId;
use ambigram_format::table::NONE;

/// The number of a phrase without a meaning, and of a row with no meaning in it.
const NOTHING: u32 = NONE - 1;
/// The number of trees that may differ in meaning.
const SEVERAL: u32 = NONE - 2;
/// What stands in a row for a meaning that no rule uses.
const DROPPED: u32 = NONE - 3;
/// The first halves of the pairs for a token and for a constructor.
const TOKEN: u32 = NONE - 4;
const SHAPE: u32 = NONE - 5;

/// What to make of a daughter whose meaning its rule does not use.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Unused {
    /// Any of its trees will do.
    Drop,
    /// Its trees are kept apart, since an action may fail on some and not on others.
    Keep,
}

/// A set of the meanings in a row, by their positions. The last bit stands for all from there on.
#[derive(Clone, Copy)]
struct Positions(u64);

impl Positions {
    const ALL: Self = Self(u64::MAX);
    const NONE: Self = Self(0);
    const LAST_BIT: u32 = u64::BITS - 1;

    fn insert(&mut self, position: u32) {
        self.0 |= 1 << position.min(Self::LAST_BIT);
    }

    /// Adds all of `other`, and says whether any position was new.
    fn unite(&mut self, other: Self) -> bool {
        let is_new = other.0 & !self.0 != 0;
        self.0 |= other.0;
        is_new
    }

    /// The set for the row without its first `count` meanings.
    fn skip(self, count: u32) -> Self {
        // A signed shift repeats the last bit, which stands for all the later positions.
        Self((self.0 as i64 >> count.min(Self::LAST_BIT)) as u64)
    }

    fn len(self) -> usize {
        self.0.count_ones() as usize
    }

    fn has_any_below(self, count: u32) -> bool {
        self.0.trailing_zeros() < count.min(u64::BITS)
    }
}

/// What a node covers, as its first tree has it.
#[derive(Clone, Copy)]
struct Extent {
    /// How many meanings it adds to a row.
    width: u32,
    /// The index of its first word and of its last, unless it is empty.
    words: Option<(u32, u32)>,
}

const EMPTY: Extent = Extent { width: 0, words: None };

/// The [`Summariser`] for a grammar without features. A summary is the number of a value or of a row.
struct PatternSummariser<'f> {
    forest: &'f Forest<'f, 'f>,
    rules: &'f Rules<'f>,
    unused: Unused,
    /// For each node, what it covers.
    extents: Vec<Extent>,
    /// For each partial node, the meanings in it that some rule above uses.
    used: Vec<Positions>,
    numbering: Numbering,
    /// For each different text, the first word that was seen with it.
    texts: Interner<u32>,
    /// The meanings of the daughters of the rule at hand, and the stack of its instructions.
    row: Vec<u32>,
    stack: Vec<u32>,
}

impl<'f> PatternSummariser<'f> {
    fn is_partial(&self, node: usize) -> bool {
        self.forest.nodes.entries[node].rule == PARTIAL
    }

    fn has_meaning(&self, rule: RuleId) -> bool {
        self.rules.has_meaning(self.rules.mother_column(rule))
    }

    fn extent(&self, child: NodeId) -> Extent {
        match child.word() {
            Some(word) => Extent {
                width: self.rules.has_meaning(self.forest.token(word).column()).into(),
                words: Some((word, word)),
            },
            None => child.index().map_or(EMPTY, |node| self.extents[node]),
        }
    }

    fn extent_of_reading(&self, reading: &Entry) -> Extent {
        let left = self.extent(reading.left);
        let right = self.extent(reading.right);
        let width = match reading.rule {
            PARTIAL => left.width + right.width,
            rule => self.has_meaning(rule).into(),
        };
        let words = match (left.words, right.words) {
            (Some((first, _)), Some((_, last))) => Some((first, last)),
            (only, None) | (None, only) => only,
        };
        Extent { width, words }
    }

    /// The meanings of its daughters that `rule` uses.
    fn used_by(&self, rule: RuleId) -> Positions {
        if !self.has_meaning(rule) {
            return Positions::NONE;
        }
        if self.unused == Unused::Keep {
            return Positions::ALL;
        }
        let Some(instructions) = self.rules.instructions(rule) else { return Positions::ALL };
        let mut used = Positions::NONE;
        for instruction in instructions {
            if let Instruction::Daughter(position) = instruction {
                used.insert(position);
            }
        }
        used
    }

    /// The meanings that are used in the left and in the right child of a reading of `node`.
    fn used_in(&self, node: usize, reading: &Entry) -> [Positions; 2] {
        let used =
            if reading.rule == PARTIAL { self.used[node] } else { self.used_by(reading.rule) };
        [used, used.skip(self.extent(reading.left).width)]
    }

    /// Hands down to each partial node which of its meanings are used.
    ///
    /// Several rules may share a partial node, so it is visited again whenever its set grows.
    fn find_used(&mut self, order: &[usize]) {
        let mut to_visit = Vec::new();
        for &node in order {
            if !self.is_partial(node) {
                to_visit.push(node);
            }
        }
        while let Some(node) = to_visit.pop() {
            for reading in readings(&self.forest.nodes.entries, node) {
                let [in_left, in_right] = self.used_in(node, reading);
                for (child, used) in [(reading.left, in_left), (reading.right, in_right)] {
                    if let Some(child) = child.index()
                        && self.is_partial(child)
                        && self.used[child].unite(used)
                    {
                        to_visit.push(child);
                    }
                }
            }
        }
    }

    /// Tokens with the same text mean the same, unless a meaning can tell where they stand, or
    /// the user's own lexer made them.
    fn number_word(&mut self, index: u32) -> u32 {
        let text = if self.rules.has_places || self.forest.has_own_tokens() {
            index
        } else {
            let forest = self.forest;
            let text = forest.word_text(index);
            let hash = hash::mix(0, hash::of_bytes(text.as_bytes()).into());
            self.texts.intern(hash, index, |other| forest.word_text(other) == text).unwrap_or(index)
        };
        let token = self.numbering.number(TOKEN, self.forest.token(index).0);
        self.numbering.number(token, text)
    }

    /// Adds to `row` the meanings in a child that has this `number`.
    fn spread(&mut self, child: NodeId, number: u32) {
        let end = self.row.len() + self.extent(child).width as usize;
        if number != DROPPED && child.index().is_some_and(|node| self.is_partial(node)) {
            // A row is a list of pairs, from its last meaning back to `NOTHING`.
            self.row.resize(end, DROPPED);
            let mut rest = number;
            for position in (0..end).rev() {
                let Some(&(before, last)) = self.numbering.pairs.get(rest as usize) else { break };
                self.row[position] = last;
                rest = before;
            }
        } else {
            self.row.resize(end, number);
        }
    }

    /// The number of `row` as a whole.
    fn number_row(&mut self) -> u32 {
        let mut number = NOTHING;
        for &meaning in &self.row {
            number = self.numbering.number(number, meaning);
        }
        number
    }

    /// The number of what a reading's rule builds from `row`.
    fn build(&mut self, reading: &Entry) -> u32 {
        let Some(instructions) = self.rules.instructions(reading.rule) else {
            return if let [only] = self.row[..] { only } else { self.number_row() };
        };
        let mut used = Positions::NONE;
        self.stack.clear();
        for instruction in instructions {
            let number = match instruction {
                Instruction::Daughter(position) => {
                    used.insert(position);
                    self.row[position as usize]
                }
                Instruction::Shape(shape) => self.numbering.number(SHAPE, shape),
                Instruction::Apply => {
                    let part = self.stack.pop().unwrap_or(NOTHING);
                    let whole = self.stack.pop().unwrap_or(NOTHING);
                    self.numbering.number(whole, part)
                }
                // An empty phrase has one node for all its places, so its place is not known.
                Instruction::Place => match self.extent_of_reading(reading).words {
                    Some((first, last)) => self.numbering.number(first, last),
                    None => return SEVERAL,
                },
            };
            self.stack.push(number);
        }
        let built = self.stack.pop().unwrap_or(NOTHING);
        if self.unused == Unused::Keep && used.len() < self.row.len() {
            // The unused daughters become part of the number, which keeps their trees apart.
            let row = self.number_row();
            return self.numbering.number(built, row);
        }
        built
    }
}

impl Summariser for PatternSummariser<'_> {
    fn summarise(
        &mut self,
        node: usize,
        reading: &Entry,
        summaries: [Option<Summary>; 2],
    ) -> Option<ReadingSummary> {
        let children = [reading.left, reading.right];
        let used = self.used_in(node, reading);
        let is_heeded = |side: usize| used[side].has_any_below(self.extent(children[side]).width);
        let depends_on = [is_heeded(0), is_heeded(1)];
        let verdict = |number| Some(ReadingSummary { summary: Summary(number), depends_on });
        let varies = |side: usize| depends_on[side] && summaries[side] == Some(Summary(SEVERAL));
        if varies(0) || varies(1) {
            return verdict(SEVERAL);
        }
        if reading.rule != PARTIAL && !self.has_meaning(reading.rule) {
            return verdict(NOTHING);
        }
        self.row.clear();
        for side in 0..2 {
            let number = match (children[side].word(), summaries[side]) {
                (Some(word), _) if depends_on[side] => self.number_word(word),
                (_, Some(summary)) if depends_on[side] => summary.0,
                _ => DROPPED,
            };
            self.spread(children[side], number);
        }
        verdict(if reading.rule == PARTIAL { self.number_row() } else { self.build(reading) })
    }

    fn join(&mut self, _first: Summary, _second: Summary) -> Summary {
        Summary(SEVERAL)
    }

    fn is_exact(&self, summary: Summary) -> bool {
        summary.0 != SEVERAL
    }
}

impl Forest<'_, '_> {
    /// The forest without the trees whose patterns plainly build what those of another do.
    pub(super) fn merge_by_patterns(&self, unused: Unused) -> Option<Merged> {
        let entries = &self.nodes.entries;
        let order = self.all_in_postorder();
        let mut summariser = PatternSummariser {
            forest: self,
            rules: self.rules(),
            unused,
            extents: alloc::vec![EMPTY; entries.len()],
            used: alloc::vec![Positions::NONE; entries.len()],
            numbering: Numbering::default(),
            texts: Interner::default(),
            row: Vec::new(),
            stack: Vec::new(),
        };
        for node in postorder(entries, &order, Follow::FirstReading) {
            summariser.extents[node] = summariser.extent_of_reading(&entries[node]);
        }
        summariser.find_used(&order);
        self.merge(&order, &mut summariser)
    }
}
