//! The forest while an engine builds it.

use super::{Entry, NodeId, PARTIAL, Rules};
use alloc::vec::Vec;
use ambigram_format::budget::Spent;
use ambigram_format::hash::Map;
use ambigram_format::index::{CategoryId, Column, RuleId};
use ambigram_format::table::NONE;

/// The entries of a forest, and the account of the work done for it.
///
/// Each entry counts as one step of work, so the limit on work bounds memory as well as time.
pub struct Builder<'t> {
    pub(crate) rules: &'t Rules<'t>,
    pub(crate) entries: Vec<Entry>,
    /// For each category that has been found empty, its node. One node serves at every position.
    empties: Map<CategoryId, NodeId>,
    is_packed: bool,
    /// The steps that made no entry.
    other_work: usize,
    limit: usize,
}

/// How far a [`Builder`] had got at some moment.
#[derive(Clone, Copy)]
pub(crate) struct Checkpoint {
    entries: usize,
    other_work: usize,
}

impl<'t> Builder<'t> {
    /// A builder for an input of so many `words`, which allows `limit` steps of work.
    pub(crate) fn new(rules: &'t Rules<'t>, limit: usize, words: usize) -> Self {
        let entries = Vec::with_capacity(limit.min(words + words / 2 + 128));
        Self { rules, entries, empties: Map::default(), is_packed: false, other_work: 0, limit }
    }

    /// Counts `steps` of work besides the entries, and says whether the limit still holds.
    #[inline(always)]
    pub(crate) fn charge(&mut self, steps: usize) -> bool {
        self.other_work += steps;
        self.entries.len() + self.other_work <= self.limit
    }

    /// As [`charge`](Self::charge), for use with `?`.
    #[inline(always)]
    pub(crate) fn spend(&mut self, steps: usize) -> Result<(), Spent> {
        if self.charge(steps) { Ok(()) } else { Err(Spent) }
    }

    /// Forgets all that was built and charged.
    pub(crate) fn start_again(&mut self) {
        self.go_back(Checkpoint { entries: 0, other_work: 0 });
        self.is_packed = false;
    }

    /// How far the forest has got, for [`go_back`](Self::go_back).
    pub(crate) fn checkpoint(&self) -> Checkpoint {
        Checkpoint { entries: self.entries.len(), other_work: self.other_work }
    }

    /// Forgets what was built and charged since `checkpoint`.
    ///
    /// No older node may have been packed since then, or its list of readings would dangle.
    pub(crate) fn go_back(&mut self, checkpoint: Checkpoint) {
        self.entries.truncate(checkpoint.entries);
        self.other_work = checkpoint.other_work;
        self.empties.clear();
    }

    /// What the next call of [`node`](Self::node) will return. An engine files this in its table of
    /// nodes beforehand, so that one lookup both finds an old node and registers a new one.
    #[inline(always)]
    pub(crate) fn next_node(&self) -> NodeId {
        NodeId::of_entry(self.entries.len())
    }

    /// Adds a node with one reading. `end` is as in [`Entry::end`].
    #[inline(always)]
    pub(crate) fn node(&mut self, rule: RuleId, left: NodeId, right: NodeId, end: u32) -> NodeId {
        self.entries.push(Entry { rule, left, right, next: NodeId::NONE, end });
        NodeId(self.entries.len() as u32 - 1)
    }

    /// Gives `node` another reading, and returns `node`.
    #[inline(always)]
    pub(crate) fn pack(
        &mut self,
        node: NodeId,
        rule: RuleId,
        left: NodeId,
        right: NodeId,
    ) -> NodeId {
        // The new reading goes second in the list, since the first one names the node.
        let fresh = self.next_node();
        let first = &mut self.entries[node.0 as usize];
        let entry = Entry { rule, left, right, next: first.next, end: first.end };
        first.next = fresh;
        self.entries.push(entry);
        self.is_packed = true;
        node
    }

    /// The row of daughters `left` then `right`, either of which may be missing.
    #[inline(always)]
    pub(crate) fn join(&mut self, left: NodeId, right: NodeId, end: u32) -> NodeId {
        match (left, right) {
            (NodeId::NONE, only) | (only, NodeId::NONE) => only,
            _ => self.node(PARTIAL, left, right, end),
        }
    }

    /// The row of the categories in `columns`, all empty.
    pub(crate) fn empty_row(&mut self, columns: impl Iterator<Item = Column>) -> NodeId {
        let mut row = NodeId::NONE;
        for column in columns {
            let daughter = self.empty(self.rules.layout.known_category(column));
            row = self.join(row, daughter, NONE);
        }
        row
    }

    /// The node with every way for a nullable `category` to be empty.
    pub(crate) fn empty(&mut self, category: CategoryId) -> NodeId {
        // Empty categories may derive one another in a cycle. So each gets its node first, and that
        // node gets its readings later.
        let rules = self.rules;
        let mut unfilled = Vec::new();
        let wanted = self.reserve_empty(category, &mut unfilled);
        while let Some((category, node)) = unfilled.pop() {
            for (index, rule) in rules.empty_rules.at(category.index()).iter().enumerate() {
                let mut row = NodeId::NONE;
                for column in rules.daughters(rule).iter() {
                    let category = rules.layout.known_category(column);
                    let daughter = self.reserve_empty(category, &mut unfilled);
                    row = self.join(row, daughter, NONE);
                }
                if index == 0 {
                    let placeholder = &mut self.entries[node.0 as usize];
                    placeholder.rule = rule;
                    placeholder.left = row;
                } else {
                    self.pack(node, rule, row, NodeId::NONE);
                }
            }
        }
        wanted
    }

    /// The node for an empty `category`. A new one is a placeholder, and is added to `unfilled`.
    fn reserve_empty(
        &mut self,
        category: CategoryId,
        unfilled: &mut Vec<(CategoryId, NodeId)>,
    ) -> NodeId {
        if let Some(known) = self.empties.add(category, self.next_node()) {
            return known;
        }
        let node = self.node(PARTIAL, NodeId::NONE, NodeId::NONE, NONE);
        unfilled.push((category, node));
        node
    }

    /// Whether any node has a second reading.
    pub(crate) fn is_packed(&self) -> bool {
        self.is_packed
    }

    /// The limit on work.
    pub(crate) fn limit(&self) -> usize {
        self.limit
    }
}
