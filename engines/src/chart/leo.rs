//! Shortcuts up right-recursive chains (Leo, "A general context-free parsing algorithm running in
//! linear time on every LR(k) grammar without using lookahead").
//!
//! With right recursion, each word completes a phrase for every word before it, which is quadratic.
//! But suppose that a phrase at some start can only complete one rule, that rule's phrase only one
//! more, and so on. Each such step is a *link*, and together they are a *chain*. The parser then
//! goes straight to the top of the chain, which is worked out once for each start.
//!
//! The forest gets a single *folded* entry for the whole chain. When the parse is over, only the
//! folded entries under the root are written out.

use super::tables::WholeRule;
use super::waiting::LinkCache;
use super::{Found, LeftCornerChart};
use crate::packed::{Entry, NodeId, PARTIAL};
use alloc::vec::Vec;
use ambigram_format::budget::Spent;
use ambigram_format::index::{Column, RuleId};
use ambigram_format::table::NONE;

/// Stands for the rule in a folded entry. The entry's `left` is then no node but the index of the
/// lowest link, and its `right` is the phrase below that link.
const FOLDED: RuleId = RuleId(PARTIAL.0 - 1);

/// The first position at which shortcuts are looked for. Chains are short before it, so sentences
/// of ordinary length do not pay for the search.
const FIRST_POSITION: u32 = 32;

/// The only thing that a phrase at some start can do: be the last daughter of `rule`.
#[derive(Clone, Copy)]
pub(super) struct Link {
    rule: RuleId,
    /// The daughters before the phrase, and where they start.
    row: NodeId,
    start: u32,
    /// The link that the rule's own phrase has, or `NONE`.
    above: u32,
    /// The last link of the chain.
    top: u32,
}

impl LeftCornerChart<'_, '_> {
    /// A quick test that rules out most phrases. One at the very start has no link, since the root
    /// must not be skipped.
    #[inline(always)]
    fn may_have_link(&self, column: Column, start: u32) -> bool {
        let category = self.forest.rules.layout.category(column);
        start > 0
            && category.is_some_and(|category| self.tables.right_recursive[category.index()] != 0)
    }

    /// The link for a phrase, if it has just one use. The link is not yet part of a chain.
    fn only_use(&mut self, column: Column, start: u32) -> Option<Link> {
        if !self.may_have_link(column, start) {
            return None;
        }
        let tables = self.tables;

        // Just one edge must want the phrase: one that waits for it, or one that it begins.
        let waiter = self.waiting.edges.get(self.waiting.first(start, column) as usize).copied();
        let mut begun =
            tables.begins.at(column.index()).iter().filter(|&prefix| self.is_viable(prefix, start));
        let edge = match (waiter, begun.next(), begun.next()) {
            (Some(waiter), None, _) if waiter.next == NONE => waiter,
            (None, Some(prefix), None) => self.first_edge(prefix, start),
            _ => return None,
        };

        // That edge must then complete just one rule, and be unable to go on.
        if tables.longer(edge.prefix).any(|longer| self.is_viable(longer as u32, edge.start)) {
            return None;
        }
        let is_predicted = |whole: &WholeRule| self.predictions.has(whole.mother, edge.start);
        let mut completed = tables.whole_rules(edge.prefix).filter(is_predicted);
        let rule = completed.next()?.rule;
        if completed.next().is_some() {
            return None;
        }
        Some(Link { rule, row: edge.row, start: edge.start, above: NONE, top: NONE })
    }

    /// The index of the link for a phrase, or `NONE`. It makes the chain above it where need be.
    fn link(&mut self, mut column: Column, mut start: u32) -> u32 {
        // Go up until the chain ends or joins a known one.
        let mut fresh = Vec::new();
        let mut above = loop {
            let waiter = self.waiting.first(start, column) as usize;
            if let Some(known) = self.waiting.edges.get(waiter).and_then(|edge| edge.link.get()) {
                break known;
            }
            let Some(link) = self.only_use(column, start) else {
                self.cache_link(waiter, NONE);
                break NONE;
            };
            fresh.push((waiter, link));
            column = self.forest.rules.mother_column(link.rule);
            start = link.start;
        };
        // The caller checks the limit at its next charge.
        self.forest.charge(fresh.len());

        // Come back down, so that each link is stored after the one above it.
        while let Some((waiter, link)) = fresh.pop() {
            let index = self.links.len() as u32;
            let top = self.links.get(above as usize).map_or(index, |above| above.top);
            self.links.push(Link { above, top, ..link });
            self.cache_link(waiter, index);
            above = index;
        }
        above
    }

    /// Keeps the `link` of a phrase in the first edge that waits for the phrase, if there is one.
    #[inline(always)]
    fn cache_link(&mut self, waiter: usize, link: u32) {
        if let Some(edge) = self.waiting.edges.get_mut(waiter) {
            edge.link = LinkCache::known(link);
        }
    }

    /// Completes the top of the chain above a phrase, if that has two links or more. Returns whether
    /// it did.
    #[inline(always)]
    pub(super) fn take_shortcut(&mut self, found: Found) -> bool {
        if self.position < FIRST_POSITION || !self.may_have_link(found.column, found.start) {
            return false;
        }
        let index = self.link(found.column, found.start);
        let Some(link) = self.links.get(index as usize).filter(|link| link.above != NONE) else {
            return false;
        };
        let top = self.links[link.top as usize];
        let folded = WholeRule { rule: FOLDED, mother: self.forest.rules.mother(top.rule) };
        self.complete(folded, top.start, NodeId(index), found.node);
        true
    }

    /// Writes out all the folded entries under `root`.
    pub(super) fn unfold_shortcuts(&mut self, root: NodeId) -> Result<(), Spent> {
        if self.links.is_empty() {
            return Ok(());
        }
        // The entries that unfolding adds are never folded, so they are not visited.
        let mut is_seen = alloc::vec![false; self.forest.entries.len()];
        let mut to_visit = alloc::vec![root];
        while let Some(node) = to_visit.pop() {
            let Some(index) = node.index() else { continue };
            if core::mem::replace(&mut is_seen[index], true) {
                continue;
            }
            let Entry { rule, left, right, next, end } = self.forest.entries[index];
            to_visit.push(right);
            to_visit.push(next);
            if rule != FOLDED {
                to_visit.push(left);
                continue;
            }
            // Each link but the last gets a new node. The last takes the place of the folded entry.
            let mut link = self.links[left.0 as usize];
            let mut below = right;
            while let Some(&above) = self.links.get(link.above as usize) {
                to_visit.push(link.row);
                below = self.forest.node(link.rule, link.row, below, end);
                link = above;
            }
            to_visit.push(link.row);
            self.forest.entries[index] =
                Entry { rule: link.rule, left: link.row, right: below, next, end };
            self.forest.spend(0)?;
        }
        Ok(())
    }
}
