//! Shortcuts up right-recursive chains (Leo, "A general context-free parsing algorithm running in
//! linear time on every LR(k) grammar without using lookahead").
//!
//! If a phrase at some start can only end one rule, and that rule's phrase only one more, and so
//! on, then finding it finds the top of that chain. The chain is worked out once for each start.
//! The forest gets one folded entry, and only those that the whole parse uses are unfolded.

use super::{Chart, Found, key};
use crate::forest::{Entry, NodeId, PARTIAL};
use crate::hash::Map;
use crate::table::NONE;
use alloc::vec::Vec;

/// The rule of an entry that stands for a chain: `left` is its lowest link, `right` the phrase below.
const FOLDED: u32 = PARTIAL - 1;

/// Chains are short near the start, so sentences of ordinary length do without.
const FIRST_POSITION: u32 = 32;

/// The only thing that a phrase at some start can do: end `rule`, after `row`.
#[derive(Clone, Copy)]
struct Link {
    rule: u32,
    row: NodeId,
    start: u32,
    /// The link that the rule's own phrase has, and the last of the chain.
    above: u32,
    top: u32,
}

#[derive(Default)]
pub(super) struct Shortcuts {
    links: Vec<Link>,
    /// By start and column; `NONE` if there is no single thing to do.
    known: Map<u64, u32>,
}

impl Chart<'_, '_> {
    #[inline(always)]
    fn may_have_link(&self, column: u32, start: u32) -> bool {
        let category = column.checked_sub(self.forest.rules.tokens);
        start > 0
            && category.is_some_and(|category| self.tables.right_recursive[category as usize] != 0)
    }

    fn only_use(&mut self, column: u32, start: u32) -> Option<Link> {
        let tables = self.tables;
        let waiter =
            self.waiting.get(key(start, column)).map(|waiter| self.waiters[waiter as usize]);
        let mut begun = tables
            .begins
            .at(column as usize)
            .iter()
            .filter(|&prefix| self.is_viable(prefix, start));
        let edge = match (waiter, begun.next(), begun.next()) {
            (Some(waiter), None, _) if waiter.next == NONE => waiter,
            (None, Some(prefix), None) => self.beginning(prefix, start),
            _ => return None,
        };
        let mut rules = tables
            .whole
            .at(edge.prefix as usize)
            .pairs()
            .filter(|whole| self.is_predicted(whole.1, edge.start));
        let is_last =
            tables.longer(edge.prefix).all(|longer| !self.is_viable(longer as u32, edge.start));
        let (rule, _) = rules.next().filter(|_| is_last && rules.next().is_none())?;
        Some(Link { rule, row: edge.row, start: edge.start, above: NONE, top: NONE })
    }

    fn link(&mut self, mut column: u32, mut start: u32) -> u32 {
        let (rules, mut fresh) = (self.forest.rules, Vec::new());
        let mut above = loop {
            if let Some(known) = self.shortcuts.known.get(key(start, column)) {
                break known;
            }
            let Some(link) =
                self.may_have_link(column, start).then(|| self.only_use(column, start)).flatten()
            else {
                self.shortcuts.known.add(key(start, column), NONE);
                break NONE;
            };
            fresh.push((key(start, column), link));
            (column, start) = (rules.tokens + rules.mother(link.rule), link.start);
        };
        let Shortcuts { links, known } = &mut self.shortcuts;
        while let Some((key, link)) = fresh.pop() {
            let index = links.len() as u32;
            links.push(Link {
                above,
                top: links.get(above as usize).map_or(index, |above| above.top),
                ..link
            });
            known.add(key, index);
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
        let Some(link) = self.shortcuts.links.get(index as usize).filter(|link| link.above != NONE)
        else {
            return false;
        };
        let top = self.shortcuts.links[link.top as usize];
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
        if self.shortcuts.links.is_empty() {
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
            let (mut link, mut below) = (self.shortcuts.links[left.0 as usize], right);
            while let Some(&above) = self.shortcuts.links.get(link.above as usize) {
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
