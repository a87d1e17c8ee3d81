//! The forest while an engine builds it.

use super::{Entry, NodeId, PARTIAL, Rules};
use alloc::vec::Vec;
use ambigram_format::hash::Map;
use ambigram_format::index::{CategoryId, Column, RuleId};
use ambigram_format::table::NONE;

/// The entries of a forest, and the account of the work done for it.
pub struct Builder<'t> {
    pub(crate) rules: &'t Rules<'t>,
    pub(crate) entries: Vec<Entry>,
    /// The node for each category that is empty somewhere. It serves at every position.
    empties: Map<CategoryId, NodeId>,
    is_packed: bool,
    /// The steps that made no entry.
    other_work: usize,
    limit: usize,
}

impl<'t> Builder<'t> {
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

    /// Forgets all that was built and charged.
    pub(crate) fn start_again(&mut self) {
        self.go_back((0, 0));
        self.is_packed = false;
    }

    /// How far the forest has got, for [`go_back`](Self::go_back).
    pub(crate) fn mark(&self) -> (usize, usize) {
        (self.entries.len(), self.other_work)
    }

    /// Forgets what was built and charged since a mark. No node from before may have been packed.
    pub(crate) fn go_back(&mut self, (entries, other_work): (usize, usize)) {
        self.entries.truncate(entries);
        self.other_work = other_work;
        self.empties.clear();
    }

    /// A node with one reading so far. `end` counts the words up to its end.
    #[inline(always)]
    pub(crate) fn node(&mut self, rule: RuleId, left: NodeId, right: NodeId, end: u32) -> NodeId {
        self.entries.push(Entry { rule, left, right, next: NodeId::NONE, end });
        NodeId(self.entries.len() as u32 - 1)
    }

    /// Gives `node` another reading, and returns it.
    #[inline(always)]
    pub(crate) fn pack(
        &mut self,
        node: NodeId,
        rule: RuleId,
        left: NodeId,
        right: NodeId,
    ) -> NodeId {
        let fresh = NodeId(self.entries.len() as u32);
        let first = &mut self.entries[node.0 as usize];
        let entry = Entry {
            rule,
            left,
            right,
            next: core::mem::replace(&mut first.next, fresh),
            end: first.end,
        };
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
        columns.fold(NodeId::NONE, |row, column| {
            let next = self.empty(self.rules.layout.known_category(column));
            self.join(row, next, NONE)
        })
    }

    /// Every way for `category` to be empty.
    pub(crate) fn empty(&mut self, category: CategoryId) -> NodeId {
        let mut open = Vec::new();
        let wanted = self.reserve(category, &mut open);
        while let Some((category, node)) = open.pop() {
            for (index, rule) in self.rules.empty_rules.at(category.index()).iter().enumerate() {
                let row = self.rules.daughters(rule).iter().fold(NodeId::NONE, |row, column| {
                    let next = self.reserve(self.rules.layout.known_category(column), &mut open);
                    self.join(row, next, NONE)
                });
                if index == 0 {
                    self.entries[node.0 as usize] = Entry {
                        rule,
                        left: row,
                        right: NodeId::NONE,
                        next: NodeId::NONE,
                        end: NONE,
                    };
                } else {
                    self.pack(node, rule, row, NodeId::NONE);
                }
            }
        }
        wanted
    }

    fn reserve(&mut self, category: CategoryId, open: &mut Vec<(CategoryId, NodeId)>) -> NodeId {
        self.empties.add(category, NodeId(self.entries.len() as u32)).unwrap_or_else(|| {
            let node = self.node(PARTIAL, NodeId::NONE, NodeId::NONE, NONE);
            open.push((category, node));
            node
        })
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
