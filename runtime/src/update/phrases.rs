//! Merging two phrases, whose rules may differ.
//!
//! A daughter that both the old and the new phrase have *stays*, and so do the words that only the user
//! wrote, such as a last comma. Between two that stay, some daughters are removed and some are added.

use super::editor::{Caution, Editor, ShiftId, Step};
use super::matching::{Pairs, Subtree};
use super::outline::{Kind, Node, NodeId, Outline, Span};
use alloc::vec::Vec;
use core::ops::Range;

/// Two phrases that are being merged.
struct Phrases<'a> {
    own: &'a Node,
    new: &'a Node,
    old: Subtree<'a>,
    /// Pairs the written daughters with the old ones.
    ties: &'a Pairs,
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
        let keeps_style = self.caution == Caution::None;
        let changes =
            Pairs::of_daughters(if keeps_style { old } else { own }.children(), new_daughters);
        let mut staying = Vec::new();
        for left in 0..own.children().len() {
            let tie = if keeps_style { ties.right(left) } else { Some(left) };
            if let Some(right) = tie.and_then(|tie| changes.right(tie)) {
                staying.push((left, right));
            }
        }
        // The daughters of the new phrase that the user has left out of the old one stay out.
        let is_left_out = |right: usize| {
            let tie = changes.left(right).filter(|_| keeps_style);
            tie.is_some_and(|tie| {
                ties.left(tie).is_none() && old.children()[tie].is_same(&new_daughters[right])
            })
        };
        let left_out = (0..new_daughters.len()).filter(|&right| is_left_out(right)).count();
        let is_same_rule = keeps_style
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
        let phrases =
            Phrases { own: own.node, new, old, ties: &ties, own_daughters, new_daughters, shift };
        let mut removed = 0..0;
        let mut added = 0..0;
        let end = (own_daughters.len(), new_daughters.len());
        for (left, right) in staying.into_iter().chain([end]) {
            removed.end = left;
            added.end = right;
            // The user's own words go with the daughter before them.
            let is_own = |&left: &usize| keeps_style && ties.right(left).is_none();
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
        let text = match (removed.is_empty(), added.is_empty()) {
            (true, true) => return,
            (true, false) => return self.insert(both, removed.start, added, limit),
            (false, true) => self.remove(both, removed.clone(), added.start),
            (false, false) => self.exchange(both, removed.clone(), added, limit),
        };
        self.lost.extend(removed.map(|left| (Outline::child_id(both.own, left), Some(text))));
    }

    /// Replaces some daughters by some others, and gives the text that goes.
    #[inline]
    fn exchange(
        &mut self,
        both: &Phrases<'_>,
        removed: Range<usize>,
        added: Range<usize>,
        limit: usize,
    ) -> Span {
        let own = &both.own_daughters[removed.start];
        let new = &both.new_daughters[added.start];
        let text = Span::new(own.span.start(), both.own_daughters[removed.end - 1].span.end());
        if self.changes_block(own, new) {
            let print = |editor: &mut Self| editor.print_daughters(both, added);
            return self.replace_block(text, new.span, limit, print);
        }
        let first_tie = both.ties.right(removed.start);
        let after_last_tie = both.ties.right(removed.end - 1).map(|tie| tie + 1);
        self.respace(both, removed.start, first_tie, added.start);
        self.steps.push(Step::Keep(text.start()));
        self.print_daughters(both, added.clone());
        self.steps.push(Step::Skip(text.end()));
        self.respace(both, removed.end, after_last_tie, added.end);
        text
    }

    /// Gives the written daughter at `own` the spaces before the `new` one, if it has those before the
    /// `old` one. Such spaces are the grammar's choice and not the user's.
    #[inline]
    fn respace(&mut self, both: &Phrases<'_>, own: usize, old: Option<usize>, new: usize) {
        let Some(old) = old else { return };
        let is_inner = |index, daughters: &[Node]| (1..daughters.len()).contains(&index);
        let own_gap = gap_before(both.own_daughters, own);
        let new_gap = gap_before(both.new_daughters, new);
        let spaces = self.written.outline.slice(own_gap);
        if is_inner(own, both.own_daughters)
            && is_inner(new, both.new_daughters)
            && spaces == both.old.outline.slice(gap_before(both.old.children(), old))
            && !spaces.contains('\n')
            && self.new.line_ends(new_gap) == 0
        {
            self.steps.extend([Step::Keep(own_gap.start()), Step::CopyNew(new_gap, both.shift)]);
            self.steps.push(Step::Skip(own_gap.end()));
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
        // A list that was empty gets lines of its own if its brackets have, or its comments need them.
        let first = &both.new_daughters[added.start];
        let is_enclosed = index > 0 && index < both.own_daughters.len();
        let is_block = first.kind == Kind::List
            && self.new.line_ends(before) == 0
            && (breaks || (is_enclosed && self.brings_line_ends(first)));
        self.steps.push(Step::Keep(gap.start()));
        if index > 0 && (is_block || self.new.line_ends(before) > 0) {
            self.steps.push(Step::Trailing(written.trailing(gap.start(), limit)));
        }
        self.steps.push(match is_block {
            true => Step::Break { lines: 1, like: Some(gap.end()), levels: 1 },
            false => Step::CopyNew(before, both.shift),
        });
        self.print_daughters(both, added);
        if !breaks && !written.has_comment(gap) {
            self.steps.push(match is_block {
                true => Step::Break { lines: 1, like: Some(gap.end()), levels: 0 },
                false => Step::CopyNew(after, both.shift),
            });
            self.steps.push(Step::Skip(gap.end()));
        }
    }

    /// Whether an item that moves into a new `list` has a comment that ends a line.
    #[inline]
    fn brings_line_ends(&self, list: &Node) -> bool {
        let items = self.new.children(list).iter();
        items.filter_map(|item| self.margins_brought_by(item)).any(|margins| {
            !margins.tail.trailing.is_empty() || self.written.outline.line_ends(margins.lead) > 0
        })
    }

    /// Removes daughters that stood before the new one at `index`, and gives the text that goes.
    #[inline]
    fn remove(&mut self, both: &Phrases<'_>, removed: Range<usize>, index: usize) -> Span {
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
        Span::new(before.end(), after.start())
    }
}

/// The text between the daughter at `index` and the one before. It is empty at either end.
#[inline]
fn gap_before(daughters: &[Node], index: usize) -> Span {
    let start = index.checked_sub(1).map(|previous| daughters[previous].span.end());
    let end = daughters.get(index).map(|next| next.span.start());
    Span::new(start.or(end).unwrap_or(0), end.or(start).unwrap_or(0))
}
