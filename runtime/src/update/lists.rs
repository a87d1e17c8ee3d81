//! Merging two lists.
//!
//! The items that keep their order are *anchors*, and are merged where they stand. The text between
//! two anchors is a *stretch*. It is rebuilt if items leave or enter it.

use super::editor::{Editor, ShiftId};
use super::margins::{Margins, Tail};
use super::matching::{Pairs, Subtree};
use super::outline::{Node, NodeId, Outline, Span};
use alloc::vec::Vec;

/// How far ahead an item that has changed is looked for.
const WINDOW: usize = 8;

/// Items shorter than this many bytes are different items if they share no word.
const SHORT_ITEM: usize = 64;

/// An item of the merged list.
#[derive(Clone, Copy)]
pub(super) struct Item {
    /// The index of the written item that it is made from.
    pub own: Option<usize>,
    pub new: usize,
}

/// Two lists that are being merged.
pub(super) struct Lists<'a> {
    pub own: &'a Node,
    pub new: &'a Node,
    pub own_items: &'a [Node],
    pub new_items: &'a [Node],
    /// The margins of the list as a whole: the lead of its first item and the tail of its last.
    pub outer: Margins,
    /// How far the items of a list within an item may take comments.
    limit: usize,
    pub shift: ShiftId,
}

impl<'a> Editor<'a> {
    /// Adds the steps that make a written list say a `new` one, and says whether that can be done.
    #[inline]
    pub fn merge_lists(&mut self, id: NodeId, new: &'a Node, limit: usize) -> bool {
        let own = self.written.own(id);
        let new_items = Subtree { outline: self.new, node: new }.all_children();
        if own.children().is_empty() || new_items.is_empty() {
            return false;
        }
        let is_unordered = !self.written.tie_children(id).is_in_order();
        let ids = (0..own.children().len()).map(|index| Outline::child_id(own.node, index));
        let old_items: Vec<_> = ids.map(|id| self.written.old(id)).collect();
        let mut pairs = Pairs::of_items(&old_items, &new_items);
        pairs.add_equal(&old_items, &new_items);
        let mut items = Vec::with_capacity(new_items.len());
        if is_unordered || (self.keeps_order && !pairs.is_in_order()) {
            let kept = (0..old_items.len()).filter_map(|own| Some((Some(own), pairs.right(own)?)));
            let (_, added) = pairs.unpaired(0..0, 0..new_items.len());
            items.extend(kept.chain(added.into_iter().map(|new| (None, new))));
        } else {
            self.has_reordered |= !pairs.is_in_order();
            self.pair_changed(own.node, &old_items, &new_items, &mut pairs);
            items.extend((0..new_items.len()).map(|new| (pairs.left(new), new)));
        }
        let items: Vec<_> = items.into_iter().map(|(own, new)| Item { own, new }).collect();
        let lists = self.lists(own.node, new, limit);
        for (index, old) in old_items.iter().enumerate() {
            // An item that seems to change may turn out to move, and so may the list as a whole.
            let partner = pairs.right(index).map(|right| new_items[right].node);
            let is_outer = index == 0 || index + 1 == old_items.len();
            if is_outer || partner.is_none_or(|partner| !partner.is_same(old.node)) {
                let id = Outline::child_id(own.node, index);
                let margins = self.margins_of(&lists, index);
                self.margins.set(id, margins);
                if partner.is_none() {
                    let removed = Span::new(margins.lead.start(), margins.tail.trailing.end());
                    self.lost.push((id, Some(removed)));
                }
            }
        }
        self.arrange(&lists, &items);
        true
    }

    /// Pairs the items between two anchors that seem to have been changed, and not replaced.
    #[inline]
    fn pair_changed(
        &self,
        list: &Node,
        old: &[Subtree<'_>],
        new: &[Subtree<'_>],
        pairs: &mut Pairs,
    ) {
        let mut from = (0, 0);
        for to in pairs.longest_rising().into_iter().chain([(old.len(), new.len())]) {
            let (mut lefts, mut rights) = pairs.unpaired(from.0..to.0, from.1..to.1);
            from = (to.0 + 1, to.1 + 1);
            lefts.retain(|&left| !self.moves_away(Outline::child_id(list, left)));
            rights.retain(|&right| self.source_of(new[right].node).is_none());
            let mut next = 0;
            for (done, &left) in lefts.iter().enumerate() {
                let ahead = &rights[next..];
                let is_alike = |&right: &usize| old[left].shares_part_with(new[right]);
                let is_opposite = ahead.len() == lefts.len() - done
                    && self.may_become(Outline::child_id(list, left), new[ahead[0]]);
                let found = match is_opposite {
                    true => Some(0),
                    false => ahead.iter().take(WINDOW).position(is_alike),
                };
                if let Some(found) = found {
                    pairs.add(left, ahead[found]);
                    next += found + 1;
                }
            }
        }
    }

    /// Whether a `new` item in the place of a written one is likely to be that one, changed.
    #[inline]
    fn may_become(&self, id: NodeId, new: Subtree<'_>) -> bool {
        let old = self.written.old(id);
        let is_short_record = |item: Subtree<'_>| {
            item.node.span.range().len() < SHORT_ITEM && item.parts().next().is_some()
        };
        old.node.span.is_empty() == new.node.span.is_empty()
            && (!is_short_record(old)
                || !is_short_record(new)
                || old.words().any(|own| new.words().any(|word| word == own))
                || self.has_comment_within(self.written.own(id).node.span))
    }

    #[inline]
    fn lists(&mut self, own: &'a Node, new: &'a Node, limit: usize) -> Lists<'a> {
        let written = self.written.outline;
        let own_items = written.children(own);
        let new_items = self.new.children(new);
        let last = &own_items[own_items.len() - 1];
        let separator = match (own_items, new_items) {
            ([_], [_, second, ..]) => self.new.slice(second.separator),
            _ => written.slice(last.separator),
        };
        let shift = self.shift_between(new.core.start(), own.core.start());
        let lead = written.lead(own_items, 0);
        let tail = written.last_tail(last.span.end(), separator);
        let inner_limit = if separator.is_empty() { limit } else { 0 };
        let outer = Margins { lead, tail };
        let mut lists = Lists { own, new, own_items, new_items, outer, limit: inner_limit, shift };

        // The comments above and beside a list within a line are about that line.
        let has_lines = self.has_lines(&lists);
        if lead.start() < self.cursor || (!has_lines && written.line_ends(lead) > 0) {
            lists.outer.lead = Span::at(lead.end());
        }
        if !has_lines || tail.trailing.end() > limit {
            lists.outer.tail.trailing = Span::at(tail.separator.end());
        }
        if tail.separator.end() > limit.max(last.span.end()) {
            let end = Span::at(last.span.end());
            lists.outer.tail = Tail { suffix: end, separator: end, trailing: end };
        }
        lists
    }

    /// Whether the items of a list have lines of their own.
    #[inline]
    pub fn has_lines(&self, lists: &Lists<'_>) -> bool {
        let written = self.written.outline;
        let between = |a: &Node, b: &Node| Span::new(a.span.end(), b.span.start());
        match (lists.own_items, lists.new_items) {
            ([.., a, b], _) => written.line_ends(between(a, b)) > 0,
            (_, [a, b, ..]) if b.separator.is_empty() => self.new.line_ends(between(a, b)) > 0,
            _ => {
                let before = written.gap_before(lists.own.core.start());
                let after = written.gap_after(lists.outer.tail.separator.end());
                let new_shares_line =
                    matches!(lists.new_items, [a, b, ..] if self.new.line_ends(between(a, b)) == 0);
                (written.line_ends(before) > 0 || (before.start() == 0 && !new_shares_line))
                    && written.first_line(after).1
            }
        }
    }

    #[inline]
    pub fn margins_of(&self, lists: &Lists<'_>, index: usize) -> Margins {
        self.written.outline.margins(lists.own_items, index, lists.outer)
    }

    /// Adds the steps for all the `items` of the merged list.
    #[inline]
    fn arrange(&mut self, lists: &Lists<'_>, items: &[Item]) {
        let mut places = Pairs::new(lists.own_items.len(), items.len());
        for (place, item) in items.iter().enumerate() {
            if let Some(own) = item.own {
                places.add(own, place);
            }
        }
        let end = (lists.own_items.len(), items.len());
        let mut from = (0, 0);
        for to in places.longest_rising().into_iter().chain([end]) {
            if to != from {
                self.rebuild(lists, from.0..to.0, &items[from.1..to.1]);
            }
            if to != end {
                self.merge_item(lists, to.0, items[to.1].new);
            }
            from = (to.0 + 1, to.1 + 1);
        }
    }

    #[inline]
    pub fn merge_item(&mut self, lists: &Lists<'_>, own: usize, new: usize) {
        let limit = lists.limit.max(lists.own_items[own].span.end());
        self.push_merge(
            Outline::child_id(lists.own, own),
            Outline::child_id(lists.new, new),
            limit,
        );
    }
}
