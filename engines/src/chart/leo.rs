//! Shortcuts up right-recursive chains (Leo, "A general context-free parsing algorithm running in
//! linear time on every LR(k) grammar without using lookahead").
//!
//! If a phrase at some start can only end one rule, and that rule's phrase only one more, and so
//! on, then finding it finds the top of that chain. The chain is worked out once for each start.
//! The forest gets one folded entry, and only those that the whole parse uses are unfolded.

use super::{Chart, Found};
use crate::packed::{Entry, NodeId, PARTIAL};
use alloc::vec::Vec;
use ambigram_format::index::{Column, RuleId};
use ambigram_format::table::NONE;
use core::num::NonZeroU32;

/// The rule of an entry that stands for a chain: `left` is its lowest link, `right` the phrase below.
const FOLDED: RuleId = RuleId(PARTIAL.0 - 1);

/// Chains are short near the start, so sentences of ordinary length do without.
const FIRST_POSITION: u32 = 32;

/// The only thing that a phrase at some start can do: end `rule`, after `row`.
#[derive(Clone, Copy)]
pub(super) struct Link {
    rule: RuleId,
    row: NodeId,
    start: u32,
    /// The link that the rule's own phrase has, and the last of the chain.
    above: u32,
    top: u32,
}

impl Chart<'_, '_> {
    #[inline(always)]
    fn may_have_link(&self, column: Column, start: u32) -> bool {
        let category = self.forest.rules.layout.category(column);
        start > 0
            && category.is_some_and(|category| self.tables.right_recursive[category.index()] != 0)
    }

    fn only_use(&mut self, column: Column, start: u32) -> Option<Link> {
        let tables = self.tables;
        let waiter = self.waiting.edges.get(self.waiting.first(start, column) as usize).copied();
        let mut begun =
            tables.begins.at(column.index()).iter().filter(|&prefix| self.is_viable(prefix, start));
        let edge = match (waiter, begun.next(), begun.next()) {
            (Some(waiter), None, _) if waiter.next == NONE => waiter,
            (None, Some(prefix), None) => self.beginning(prefix, start),
            _ => return None,
        };
        let mut rules =
            tables.whole_rules(edge.prefix).filter(|whole| self.is_predicted(whole.1, edge.start));
        let is_last =
            tables.longer(edge.prefix).all(|longer| !self.is_viable(longer as u32, edge.start));
        let (rule, _) = rules.next().filter(|_| is_last && rules.next().is_none())?;
        Some(Link { rule, row: edge.row, start: edge.start, above: NONE, top: NONE })
    }

    /// The index of the link for a phrase, or `NONE`. A waiting edge keeps it, plus two.
    fn link(&mut self, mut column: Column, mut start: u32) -> u32 {
        let (rules, mut fresh) = (self.forest.rules, Vec::new());
        let remember = |index: u32| NonZeroU32::new(index.wrapping_add(2));
        let mut above = loop {
            let waiter = self.waiting.first(start, column) as usize;
            if let Some(known) = self.waiting.edges.get(waiter).and_then(|waiter| waiter.link) {
                break known.get().wrapping_sub(2);
            }
            let Some(link) =
                self.may_have_link(column, start).then(|| self.only_use(column, start)).flatten()
            else {
                self.waiting
                    .edges
                    .get_mut(waiter)
                    .into_iter()
                    .for_each(|waiter| waiter.link = remember(NONE));
                break NONE;
            };
            fresh.push((waiter, link));
            (column, start) = (rules.mother_column(link.rule), link.start);
        };
        self.forest.charge(fresh.len());
        while let Some((waiter, link)) = fresh.pop() {
            let index = self.links.len() as u32;
            self.links.push(Link {
                above,
                top: self.links.get(above as usize).map_or(index, |above| above.top),
                ..link
            });
            self.waiting
                .edges
                .get_mut(waiter)
                .into_iter()
                .for_each(|waiter| waiter.link = remember(index));
            above = index;
        }
        above
    }

    /// Finds the top of the chain above a phrase, if it has one of two links or more.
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
        self.complete(
            (FOLDED, self.forest.rules.mother(top.rule)),
            top.start,
            NodeId(index),
            found.node,
        );
        true
    }

    /// Writes out the chains under `root`, unless that passes the limit on work.
    pub(super) fn unfold_shortcuts(&mut self, root: NodeId) -> Option<NodeId> {
        if self.links.is_empty() {
            return Some(root);
        }
        let (mut seen, mut open) =
            (alloc::vec![false; self.forest.entries.len()], alloc::vec![root]);
        while let Some(node) = open.pop() {
            let Some(index) =
                node.index().filter(|&index| !core::mem::replace(&mut seen[index], true))
            else {
                continue;
            };
            let Entry { rule, left, right, next, end } = self.forest.entries[index];
            open.extend([right, next]);
            if rule != FOLDED {
                open.push(left);
                continue;
            }
            let (mut link, mut below) = (self.links[left.0 as usize], right);
            while let Some(&above) = self.links.get(link.above as usize) {
                open.push(link.row);
                (below, link) = (self.forest.node(link.rule, link.row, below, end), above);
            }
            open.push(link.row);
            self.forest.entries[index] =
                Entry { rule: link.rule, left: link.row, right: below, next, end };
            self.forest.charge(0).then_some(())?;
        }
        Some(root)
    }
}
