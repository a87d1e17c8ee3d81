//! Merging two lists.
//!
//! The items that keep their order are *anchors*, and are merged where they stand. The text between
//! two anchors is a *stretch*. If items leave or enter it, it is put together again: each item brings
//! its own comments, and the joints between them are the user's, or are modelled on those nearby.

use super::editor::{Caution, Editor, Margins, ShiftId, Step};
use super::margins::{Joint, Tail};
use super::matching::{Pairs, Subtree};
use super::outline::{Node, NodeId, Outline, Span};
use super::output::Boundary;
use alloc::vec::Vec;
use core::ops::Range;

/// How far ahead an item that has changed is looked for.
const WINDOW: usize = 8;

/// Items shorter than this many bytes are different items if they share no part.
const SHORT_ITEM: usize = 64;

/// An item of the merged list.
#[derive(Clone, Copy)]
struct Item {
    /// The index of the written item that it is made from.
    own: Option<usize>,
    new: usize,
}

/// Two lists that are being merged.
struct Lists<'a> {
    own: &'a Node,
    new: &'a Node,
    own_items: &'a [Node],
    new_items: &'a [Node],
    /// The margins of the list as a whole: the lead of its first item and the tail of its last.
    outer: Margins,
    /// How far the items of a list within an item may take comments.
    limit: usize,
    shift: ShiftId,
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
        for index in pairs.unpaired(0..old_items.len(), 0..0).0 {
            let id = Outline::child_id(own.node, index);
            self.lost.push((id, true));
            self.margins.set(id, self.margins_of(&lists, index));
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
                let is_opposite =
                    ahead.len() == lefts.len() - done && may_become(old[left], new[ahead[0]]);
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
    fn has_lines(&self, lists: &Lists<'_>) -> bool {
        let written = self.written.outline;
        let between = |a: &Node, b: &Node| Span::new(a.span.end(), b.span.start());
        match (lists.own_items, lists.new_items) {
            ([.., a, b], _) => written.line_ends(between(a, b)) > 0,
            (_, [a, b, ..]) if b.separator.is_empty() => self.new.line_ends(between(a, b)) > 0,
            _ => {
                let before = written.gap_before(lists.own.core.start());
                let after = written.gap_after(lists.outer.tail.separator.end());
                let is_new_line =
                    matches!(lists.new_items, [a, b, ..] if self.new.line_ends(between(a, b)) > 0);
                (written.line_ends(before) > 0 || (before.start() == 0 && is_new_line))
                    && written.first_line(after).1
            }
        }
    }

    #[inline]
    fn margins_of(&self, lists: &Lists<'_>, index: usize) -> Margins {
        let written = self.written.outline;
        let is_last = index + 1 == lists.own_items.len();
        Margins {
            lead: if index == 0 { lists.outer.lead } else { written.lead(lists.own_items, index) },
            tail: if is_last { lists.outer.tail } else { written.tail(lists.own_items, index) },
        }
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
    fn merge_item(&mut self, lists: &Lists<'_>, own: usize, new: usize) {
        let limit = lists.limit.max(lists.own_items[own].span.end());
        self.push_merge(
            Outline::child_id(lists.own, own),
            Outline::child_id(lists.new, new),
            limit,
        );
    }

    /// Adds the steps for a stretch in which the `entering` items take the place of the `leaving` ones.
    #[inline]
    fn rebuild(&mut self, lists: &Lists<'_>, leaving: Range<usize>, entering: &[Item]) {
        let written = self.written.outline;
        let count = lists.own_items.len();
        let anchor = leaving.start.checked_sub(1);
        let is_at_end = leaving.end == count;
        let old_joints = anchor.unwrap_or(0)..leaving.end.min(count - 1);
        let mut joints: Vec<_> = old_joints.map(|at| written.joint(lists.own_items, at)).collect();
        let wanted = usize::from(anchor.is_some()) + entering.len() - usize::from(is_at_end);

        // Joints that are too many are dropped, but for their free comments and the widest of them.
        let mut free = Vec::new();
        if joints.len() > wanted {
            let surplus: Vec<_> = joints.drain(..joints.len() + 1 - wanted.max(1)).collect();
            free.extend(surplus.iter().filter(|joint| !joint.free.is_empty()));
            let widest = surplus.iter().max_by_key(|joint| written.line_ends(joint.space));
            if let Some(&widest) = widest.filter(|_| wanted > 0) {
                joints.insert(0, Joint { free: Span::default(), ..widest });
            }
        }
        let fresh = wanted - joints.len();

        // The trailing comment of the latest item, which waits for the separator after it.
        let mut trailing = None;
        if let Some(anchor) = anchor {
            let tail = self.margins_of(lists, anchor).tail;
            self.steps.push(Step::Keep(tail.suffix.end()));
            trailing = Some(tail.trailing);
        } else {
            self.steps.push(Step::Keep(lists.outer.lead.start()));
        }
        let mut joined: usize = 0;
        for item in entering.iter().map(Some).chain((!is_at_end).then_some(None)) {
            if let Some(trailing) = trailing {
                match joined.checked_sub(fresh) {
                    Some(index) => self.copy_joint(joints[index], trailing),
                    None => self.make_joint(lists, anchor.unwrap_or(0), item, trailing),
                }
                joined += 1;
            }
            self.steps.extend(free.drain(..).map(|joint: Joint| Step::Copy(joint.free)));
            if let Some(&item) = item {
                trailing = Some(self.place(lists, item));
            }
        }
        if !is_at_end {
            return self.steps.push(Step::Seek(self.margins_of(lists, leaving.end).lead.start()));
        }
        let Tail { separator, trailing: last, .. } = lists.outer.tail;
        self.steps.extend([Step::Copy(separator), Step::Trailing(trailing.unwrap_or_default())]);
        for Joint { space, free, .. } in free {
            let comments =
                Span::new(free.start(), free.start() + written.slice(free).trim_end().len());
            self.steps.extend([
                Step::Copy(space),
                Step::Seek(free.start()),
                Step::Trailing(comments),
            ]);
        }
        self.steps.push(Step::Seek(last.end()));
    }

    /// Adds the steps for an item that enters a stretch, and gives its trailing comment.
    #[inline]
    fn place(&mut self, lists: &Lists<'_>, item: Item) -> Span {
        if let Some(own) = item.own {
            let Margins { lead, tail } = self.margins_of(lists, own);
            self.steps.push(Step::Seek(lead.start()));
            self.steps.push(Step::Keep(lead.end()));
            self.merge_item(lists, own, item.new);
            self.steps.push(Step::Keep(tail.suffix.end()));
            return tail.trailing;
        }
        let print = Step::Print(Outline::child_id(lists.new, item.new));
        let source = self.source_of(&lists.new_items[item.new]);
        let Some(Margins { lead, tail }) = source.and_then(|source| self.margins.get(source))
        else {
            self.steps.push(print);
            return Span::default();
        };
        self.copy_moved(lead);
        self.steps.extend([print, Step::Copy(tail.suffix), Step::Seek(tail.suffix.end())]);
        tail.trailing
    }

    #[inline]
    fn copy_joint(&mut self, joint: Joint, trailing: Span) {
        self.steps.extend([Step::Copy(joint.separator), Step::Trailing(trailing)]);
        self.steps.extend([Step::Copy(joint.space), Step::Copy(joint.free)]);
        if joint.separator.is_empty() && self.caution > Caution::None {
            self.steps.push(Step::Require(Boundary::Distinct));
        }
    }

    /// Adds a joint like those next to the written item at `near`. The `next` item follows it, unless
    /// that is an anchor.
    #[inline]
    fn make_joint(&mut self, lists: &Lists<'_>, near: usize, next: Option<&Item>, trailing: Span) {
        let written = self.written.outline;
        let items = lists.own_items;
        let new_joint = (lists.new_items.len() > 1).then(|| {
            let before = next.map_or(0, |item| item.new.saturating_sub(1));
            self.new.joint(lists.new_items, before)
        });
        let new_lines = new_joint.map_or(0, |joint| self.new.line_ends(joint.space));
        let is_empty = next.is_some_and(|item| lists.new_items[item.new].span.is_empty());
        let indent_like = |offset| (!is_empty).then_some(offset);

        let neighbours = near.saturating_sub(1)..(near + 1).min(items.len() - 1);
        let model = neighbours.map(|at| (at, written.joint(items, at)));
        let Some((at, model)) =
            model.min_by_key(|(_, joint)| written.line_ends(joint.space).max(1))
        else {
            let Some(joint) = new_joint else { return };
            self.steps
                .extend([Step::CopyNew(joint.separator, lists.shift), Step::Trailing(trailing)]);
            let like = indent_like(items[0].span.start());
            return self.steps.push(match (self.has_lines(lists), new_lines) {
                (true, _) => Step::Break { lines: new_lines.max(1), like, steps: 0 },
                (false, 0) => Step::CopyNew(joint.space, lists.shift),
                (false, _) => Step::Space,
            });
        };
        self.steps.extend([Step::Copy(model.separator), Step::Trailing(trailing)]);
        let lines = written.line_ends(model.space);
        let separator = items[at + 1].separator;
        let like = if items[at + 1].span.is_empty() { &items[at] } else { &items[at + 1] };
        if lines == 0 {
            return self.steps.push(Step::Copy(model.space));
        }
        let is_leading = separator.start() >= model.space.start() && !separator.is_empty();
        let like = if is_leading { separator.start() } else { like.span.start() };
        self.steps.push(Step::Break {
            lines: lines.max(new_lines),
            like: indent_like(like),
            steps: 0,
        });
        if is_leading {
            self.steps.push(Step::Copy(Span::new(separator.start(), model.space.end())));
        }
    }
}

/// Whether an item in the place of an `old` one is likely to be that one, changed.
#[inline]
fn may_become(old: Subtree<'_>, new: Subtree<'_>) -> bool {
    let is_short_record = |item: Subtree<'_>| {
        item.node.span.range().len() < SHORT_ITEM && item.parts().next().is_some()
    };
    old.node.span.is_empty() == new.node.span.is_empty()
        && (!is_short_record(old) || !is_short_record(new) || old.shares_part_with(new))
}
