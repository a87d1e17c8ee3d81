//! Judging the readings of a grammar without features, by what the patterns of their rules build.
//!
//! Each value gets a number, which is the same for the same constructors round the same tokens,
//! whichever rules put them together. An action counts as a constructor. A row of daughters is a
//! tree of pairs of such numbers.

use super::Forest;
use super::merging::{Judge, Merged, Numbering, Summary, Verdict};
use crate::packed::{Entry, NodeId, PARTIAL, Rules, readings};
use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use ambigram_format::forest::Instruction;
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
#[derive(Clone, Copy, Default, PartialEq)]
struct Positions(u64);

impl Positions {
    const ALL: Self = Self(u64::MAX);

    /// The same set, counted from `position`.
    fn from(self, position: u32) -> Self {
        Self((self.0 as i64 >> position.min(63)) as u64)
    }

    fn has_any_below(self, count: u32) -> bool {
        self.0.trailing_zeros() < count.min(64)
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

struct PatternJudge<'f> {
    forest: &'f Forest<'f, 'f>,
    rules: &'f Rules<'f>,
    unused: Unused,
    extents: Vec<Extent>,
    /// For each partial node, the meanings in it that some rule above uses.
    used: Vec<Positions>,
    numbering: Numbering,
    texts: BTreeMap<&'f str, u32>,
    /// The meanings of the daughters of the rule at hand, and the stack of its instructions.
    row: Vec<u32>,
    stack: Vec<u32>,
}

impl<'f> PatternJudge<'f> {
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
        let both = left.words.zip(right.words).map(|(left, right)| (left.0, right.1));
        Extent { width, words: both.or(left.words).or(right.words) }
    }

    /// The meanings that are used in the left and in the right child of a reading of `node`.
    fn used_in(&self, node: usize, reading: &Entry) -> [Positions; 2] {
        let used = match reading.rule {
            PARTIAL => self.used[node],
            rule if !self.has_meaning(rule) => Positions::default(),
            rule => self.rules.instructions(rule).filter(|_| self.unused == Unused::Drop).map_or(
                Positions::ALL,
                |instructions| {
                    Positions(instructions.fold(0, |bits, instruction| match instruction {
                        Instruction::Daughter(position) => bits | 1 << position.min(63),
                        _ => bits,
                    }))
                },
            ),
        };
        [used, used.from(self.extent(reading.left).width)]
    }

    /// Hands down to each partial node which of its meanings are used.
    fn find_used(&mut self, order: &[usize]) {
        let mut open: Vec<_> = order.iter().copied().filter(|&it| !self.is_partial(it)).collect();
        while let Some(node) = open.pop() {
            for reading in readings(&self.forest.nodes.entries, node) {
                let children = [reading.left.index(), reading.right.index()];
                for (child, used) in children.into_iter().zip(self.used_in(node, reading)) {
                    if let Some(child) = child.filter(|&child| self.is_partial(child))
                        && used.0 & !self.used[child].0 != 0
                    {
                        self.used[child].0 |= used.0;
                        open.push(child);
                    }
                }
            }
        }
    }

    /// Tokens with the same text mean the same, unless a meaning can tell where they stand.
    fn number_word(&mut self, index: u32) -> u32 {
        let text = if self.rules.has_places {
            index
        } else {
            let fresh = self.texts.len() as u32;
            *self.texts.entry(self.forest.word_text(index)).or_insert(fresh)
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

    fn number_row(&mut self) -> u32 {
        self.row.iter().fold(NOTHING, |row, &meaning| self.numbering.number(row, meaning))
    }

    /// The number of what a reading's rule builds from `row`.
    fn build(&mut self, reading: &Entry) -> u32 {
        let Some(instructions) = self.rules.instructions(reading.rule) else {
            return if let [only] = self.row[..] { only } else { self.number_row() };
        };
        let mut used = 0;
        self.stack.clear();
        for instruction in instructions {
            let number = match instruction {
                Instruction::Daughter(position) => {
                    used |= 1_u64 << position.min(63);
                    self.row[position as usize]
                }
                Instruction::Shape(shape) => self.numbering.number(SHAPE, shape),
                Instruction::Apply => {
                    let part = self.stack.pop().unwrap_or(NOTHING);
                    let whole = self.stack.pop().unwrap_or(NOTHING);
                    self.numbering.number(whole, part)
                }
                // An empty phrase has one node for all the places where it stands.
                Instruction::Place => match self.extent_of_reading(reading).words {
                    Some((first, last)) => self.numbering.number(first, last),
                    None => return SEVERAL,
                },
            };
            self.stack.push(number);
        }
        let built = self.stack.pop().unwrap_or(NOTHING);
        if self.unused == Unused::Keep && (used.count_ones() as usize) < self.row.len() {
            let row = self.number_row();
            return self.numbering.number(built, row);
        }
        built
    }
}

impl Judge for PatternJudge<'_> {
    fn judge(
        &mut self,
        node: usize,
        reading: &Entry,
        summaries: [Option<Summary>; 2],
    ) -> Option<Verdict> {
        let children = [reading.left, reading.right];
        let used = self.used_in(node, reading);
        let heeds = [0, 1].map(|side| used[side].has_any_below(self.extent(children[side]).width));
        let verdict = |number| Some(Verdict { summary: Summary(number), heeds });
        if (0..2).any(|side| heeds[side] && summaries[side] == Some(Summary(SEVERAL))) {
            return verdict(SEVERAL);
        }
        if reading.rule != PARTIAL && !self.has_meaning(reading.rule) {
            return verdict(NOTHING);
        }
        self.row.clear();
        for side in 0..2 {
            let number = match (children[side].word(), summaries[side]) {
                (Some(word), _) if heeds[side] => self.number_word(word),
                (_, Some(summary)) if heeds[side] => summary.0,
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
        let mut judge = PatternJudge {
            forest: self,
            rules: self.rules(),
            unused,
            extents: alloc::vec![EMPTY; entries.len()],
            used: alloc::vec![Positions::default(); entries.len()],
            numbering: Numbering::default(),
            texts: BTreeMap::new(),
            row: Vec::new(),
            stack: Vec::new(),
        };
        for node in super::postorder(entries, order.iter().copied(), 1) {
            judge.extents[node] = judge.extent_of_reading(&entries[node]);
        }
        judge.find_used(&order);
        self.merge(&order, &mut judge)
    }
}
