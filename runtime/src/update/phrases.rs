//! Merging two phrases, whose rules may differ.
//!
//! A daughter that both the old and the new phrase have *stays*, and so do the words that only the user
//! wrote, such as a last comma. Between two that stay, some daughters are removed and some are added.

use super::editor::{Caution, Editor, ShiftId, Step};
use super::matching::Pairs;
use super::outline::{Kind, Node, NodeId, Outline, Span};
use alloc::vec::Vec;
use core::ops::Range;

/// Two phrases that are being merged.
struct Phrases<'a> {
    own: &'a Node,
    new: &'a Node,
    own_daughters: &'a [Node],
    new_daughters: &'a [Node],
    shift: ShiftId,
}

impl<'a> Editor<'a> {
    /// Adds the steps that make a written phrase say a `new` one, and says whether that can be done.
    #[inline]
    pub fn merge_phrases(&mut self, id: NodeId, new: &'a Node, limit: usize) -> bool {
        let own = self.written.own(id);
        let old = self.written.old(id);
        let new_daughters = self.new.children(new);
        let ties = self.written.tie_children(id);
        let is_bold = self.caution == Caution::None;
        let changes =
            Pairs::of_daughters(if is_bold { old } else { own }.children(), new_daughters);
        let mut staying = Vec::new();
        for left in 0..own.children().len() {
            let tie = if is_bold { ties.right(left) } else { Some(left) };
            if let Some(right) = tie.and_then(|tie| changes.right(tie)) {
                staying.push((left, right));
            }
        }
        // The daughters of the new phrase that the user has left out of the old one stay out.
        let is_left_out = |right: usize| {
            let tie = changes.left(right).filter(|_| is_bold);
            tie.is_some_and(|tie| {
                ties.left(tie).is_none() && old.children()[tie].is_same(&new_daughters[right])
            })
        };
        let left_out = (0..new_daughters.len()).filter(|&right| is_left_out(right)).count();
        let is_same_rule = is_bold
            && staying.len() + left_out == new_daughters.len()
            && old.children().len() == new_daughters.len();
        if is_same_rule {
            for (left, right) in staying {
                let own = Outline::child_id(own.node, left);
                self.push_merge(own, Outline::child_id(new, right), limit);
            }
            return true;
        }
        if staying.is_empty() && own.children().len() != new_daughters.len()
            || !staying.is_sorted_by_key(|&(_, right)| right)
            || own.node.symbol != new.symbol
            || own.children().is_empty()
            || new_daughters.is_empty()
        {
            return false;
        }

        let shift = self.shift_between(new.core.start(), own.node.core.start());
        let own_daughters = own.children();
        let phrases = Phrases { own: own.node, new, own_daughters, new_daughters, shift };
        let mut removed = 0..0;
        let mut added = 0..0;
        let end = (own_daughters.len(), new_daughters.len());
        for (left, right) in staying.into_iter().chain([end]) {
            removed.end = left;
            added.end = right;
            // The user's own words go with the daughter before them.
            let is_own = |&left: &usize| is_bold && ties.right(left).is_none();
            removed.start += removed.clone().take_while(is_own).count();
            added.start += added.clone().take_while(|&right| is_left_out(right)).count();
            self.replace(&phrases, removed.clone(), added.clone(), limit);
            if (left, right) != end {
                let own = Outline::child_id(own.node, left);
                self.push_merge(own, Outline::child_id(new, right), limit);
            }
            removed.start = left + 1;
            added.start = right + 1;
        }
        true
    }

    /// Merges only the children of a node that the user has written by quite another rule, such as
    /// `f "a"` for `f("a")`. It says whether all the changes lie in those.
    #[inline]
    pub fn merge_parts(&mut self, id: NodeId, new: &Node, limit: usize) -> bool {
        let own = self.written.own(id);
        let old_children = self.written.old(id).children();
        let new_children = self.new.children(new);
        let ties = self.written.tie_children(id);
        let is_reached = |right: usize| {
            ties.left(right).is_some() || old_children[right].is_same(&new_children[right])
        };
        let is_possible = self.caution == Caution::None
            && !new_children.is_empty()
            && old_children.len() == new_children.len()
            && (0..new_children.len()).all(is_reached);
        for left in (0..own.children().len()).filter(|_| is_possible) {
            if let Some(right) = ties.right(left) {
                self.push_merge(
                    Outline::child_id(own.node, left),
                    Outline::child_id(new, right),
                    limit,
                );
            }
        }
        is_possible
    }

    /// Puts the `added` daughters in the place of the `removed` ones.
    #[inline]
    fn replace(
        &mut self,
        both: &Phrases<'_>,
        removed: Range<usize>,
        added: Range<usize>,
        limit: usize,
    ) {
        for left in removed.clone() {
            self.lost.push((Outline::child_id(both.own, left), true));
        }
        match (removed.is_empty(), added.is_empty()) {
            (true, true) => {}
            (true, false) => self.insert(both, removed.start, added, limit),
            (false, true) => self.remove(both, removed, added.start),
            (false, false) => {
                self.steps.push(Step::Keep(both.own_daughters[removed.start].span.start()));
                self.print_daughters(both, added);
                self.steps.push(Step::Skip(both.own_daughters[removed.end - 1].span.end()));
            }
        }
    }

    #[inline]
    fn print_daughters(&mut self, both: &Phrases<'_>, added: Range<usize>) {
        self.keep_apart(both.new_daughters[added.start].span.start());
        for right in added.clone() {
            if right > added.start {
                self.steps.push(Step::CopyNew(gap_before(both.new_daughters, right), both.shift));
            }
            self.steps.push(Step::Print(Outline::child_id(both.new, right)));
        }
        self.keep_apart(both.new_daughters[added.end - 1].span.end());
    }

    /// Adds daughters before the written one at `index`.
    #[inline]
    fn insert(&mut self, both: &Phrases<'_>, index: usize, added: Range<usize>, limit: usize) {
        let written = self.written.outline;
        let gap = gap_before(both.own_daughters, index);
        let before = gap_before(both.new_daughters, added.start);
        let after = gap_before(both.new_daughters, added.end);
        let breaks = written.line_ends(gap) > 0;
        // A list that was empty gets lines of its own if its brackets have.
        let is_block = breaks
            && self.new.line_ends(before) == 0
            && both.new_daughters[added.start].kind == Kind::List;
        self.steps.push(Step::Keep(gap.start()));
        if index > 0 && (is_block || self.new.line_ends(before) > 0) {
            let (comment, ends_line) = written.first_line(written.gap_after(gap.start()));
            if ends_line && comment.end() <= limit {
                self.steps.push(Step::Trailing(comment));
            }
        }
        self.steps.push(match is_block {
            true => Step::Break { lines: 1, like: Some(gap.end()), steps: 1 },
            false => Step::CopyNew(before, both.shift),
        });
        self.print_daughters(both, added);
        if !breaks && !written.has_comment(gap) {
            self.steps.extend([Step::CopyNew(after, both.shift), Step::Skip(gap.end())]);
        }
    }

    /// Removes daughters that stood before the new one at `index`.
    #[inline]
    fn remove(&mut self, both: &Phrases<'_>, removed: Range<usize>, index: usize) {
        let written = self.written.outline;
        let mut before = gap_before(both.own_daughters, removed.start);
        let mut after = gap_before(both.own_daughters, removed.end);
        let first = &both.own_daughters[removed.start];
        let is_enclosed = removed.start > 0 && removed.end < both.own_daughters.len();
        if first.kind == Kind::List && is_enclosed {
            // The items take their comments with them.
            before = Span::new(before.start(), written.lead(written.children(first), 0).start());
            after = Span::new(written.first_line(after).0.end(), after.end());
        }
        let new_gap = gap_before(both.new_daughters, index);
        if written.has_comment(before) {
            let is_followed = written.line_ends(after) > 0;
            let kept = written.slice(before);
            let kept = if is_followed { kept.trim_end() } else { kept };
            self.steps.extend([Step::Keep(before.start() + kept.len()), Step::Skip(after.start())]);
        } else if written.has_comment(after)
            || (is_enclosed && !new_gap.is_empty() && !after.is_empty())
        {
            self.steps.extend([Step::Keep(before.start()), Step::Skip(after.start())]);
        } else {
            self.steps.extend([Step::Keep(before.start()), Step::CopyNew(new_gap, both.shift)]);
            self.steps.push(Step::Skip(after.end()));
        }
    }
}

/// The text between the daughter at `index` and the one before. It is empty at either end.
#[inline]
fn gap_before(daughters: &[Node], index: usize) -> Span {
    let start = index.checked_sub(1).map(|previous| daughters[previous].span.end());
    let end = daughters.get(index).map(|next| next.span.start());
    Span::new(start.or(end).unwrap_or(0), end.or(start).unwrap_or(0))
}
