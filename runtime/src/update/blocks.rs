//! Replacing a list as a whole, so that the comments of its first and last items go with them.
//!
//! A *block* is a list that starts a line and is indented further than the token before it. Where one
//! trades places with a part of a line, the line break comes or goes too.
//!
//! The functions that replace take a closure which adds the steps for the new part. They give the text
//! that they remove.

use super::editor::{Editor, Step};
use super::outline::{Kind, Node, NodeId, Outline, Span};
use super::output::Boundary;

impl Outline<'_> {
    /// Whether a node is a block, or starts with one.
    #[inline]
    fn starts_block(&self, node: &Node) -> bool {
        let is_list = |node: &Node| node.kind == Kind::List && node.wrapping == 0;
        let gap = self.gap_before(node.span.start());
        (is_list(node) || self.children(node).first().is_some_and(is_list))
            && self.indentation(gap.end()).len() > self.indentation(gap.start()).len()
    }

    /// Whether a node has text, and a token stands before it on its line.
    #[inline]
    fn continues_line(&self, node: &Node) -> bool {
        let gap = self.gap_before(node.span.start());
        !node.span.is_empty() && gap.start() > 0 && self.line_ends(gap) == 0
    }
}

impl Editor<'_> {
    /// Notes the comments of the items of a `node`, if it is a list, in case they move.
    #[inline]
    pub fn note_margins(&mut self, node: &Node, removed: Span) {
        let written = self.written.outline;
        let items = written.children(node);
        if node.kind == Kind::List && !items.is_empty() {
            let outer = written.outer_margins(items, removed);
            for index in 0..items.len() {
                let margins = written.margins(items, index, outer);
                self.margins.set(Outline::child_id(node, index), margins);
            }
        }
    }

    /// Puts a `new` list, which is empty or moves here, in the place of a written one.
    #[inline]
    pub fn replace_list(
        &mut self,
        id: NodeId,
        new: &Node,
        limit: usize,
        print: impl FnOnce(&mut Self),
    ) -> Span {
        let written = self.written.outline;
        let own = written.node(id);
        let items = written.children(own);
        let after = written.gap_after(own.core.end());
        let mut removed = own.core;
        if !items.is_empty() && !own.core.is_empty() {
            let within = Span::new(self.cursor, limit.min(after.end()));
            let outer = written.outer_margins(items, within);
            let start = outer.lead.start().min(own.core.start());
            removed = Span::new(start, outer.tail.trailing.end().max(own.core.end()));
        }
        if new.core.is_empty() && !own.core.is_empty() && written.first_line(after).1 {
            self.remove_lines(id, removed);
        } else {
            self.steps.push(Step::Keep(removed.start()));
            print(self);
            self.steps.push(Step::Skip(removed.end()));
        }
        removed
    }

    /// Removes a list that ends its line. It leaves the free comments, and no empty line.
    #[inline]
    fn remove_lines(&mut self, id: NodeId, removed: Span) {
        let written = self.written.outline;
        let list = written.node(id);
        let items = written.children(list);
        let before = written.gap_before(list.core.start());
        let kept = written.trim_end(Span::new(before.start(), removed.start()));
        self.steps.push(Step::Keep(kept.end()));
        let mut is_at_start = kept.end() == 0;
        if !self.moves_away(id) {
            let joints = (1..items.len()).map(|next| written.joint(items, next - 1));
            for joint in joints.filter(|joint| !joint.free.is_empty()) {
                self.steps.extend((!is_at_start).then_some(Step::Copy(joint.space)));
                self.copy_comments(written.trim_end(joint.free));
                is_at_start = false;
            }
        }
        let rest = &written.text[removed.end()..];
        let blank = if is_at_start { rest.len() - rest.trim_start().len() } else { 0 };
        self.steps.push(Step::Skip(removed.end() + blank));
    }

    /// Whether one of two nodes starts a block, and the other continues a line.
    #[inline]
    pub fn changes_block(&self, own: &Node, new: &Node) -> bool {
        let written = self.written.outline;
        written.gap_before(own.span.start()).start() >= self.cursor
            && ((written.starts_block(own) && self.new.continues_line(new))
                || (written.continues_line(own) && self.new.starts_block(new)))
    }

    /// Puts a block in the place of a part of a line, or the reverse. The comment at the end of the
    /// line that introduces them stays on that line.
    #[inline]
    pub fn replace_block(
        &mut self,
        own: Span,
        new: Span,
        limit: usize,
        print: impl FnOnce(&mut Self),
    ) -> Span {
        let written = self.written.outline;
        let own_gap = written.gap_before(own.start());
        let new_gap = self.new.gap_before(new.start());
        let shift = self.shift_between(new_gap.start(), own_gap.start());
        let (head_comments, was_block) = written.first_line(own_gap);
        let last_comments = written.trailing(own.end(), limit);
        if !was_block {
            self.steps.extend([Step::Keep(head_comments.end()), Step::Trailing(last_comments)]);
            self.steps.push(Step::CopyNew(new_gap, shift));
            print(self);
            self.steps.push(Step::Skip(own.end()));
            return own;
        }
        self.steps.extend([Step::Keep(own_gap.start()), Step::CopyNew(new_gap, shift)]);
        print(self);
        self.copy_comments(head_comments);
        self.steps.push(Step::Skip(last_comments.end()));
        Span::new(head_comments.end(), last_comments.end())
    }

    /// Copies `comments` that end their line, wherever the cursor is.
    #[inline]
    pub fn copy_comments(&mut self, comments: Span) {
        if !comments.is_empty() {
            self.steps.extend([Step::Copy(comments), Step::Require(Boundary::LineEnd)]);
        }
    }
}
