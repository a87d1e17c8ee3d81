//! Putting the text between two anchors of a list together again.
//!
//! Each item brings its own comments. The joints between them are the user's, or are modelled on those
//! nearby.

use super::editor::{Caution, Editor, Step};
use super::lists::{Item, Lists};
use super::margins::{Joint, Margins, Tail};
use super::outline::{Node, Outline, Span};
use super::output::Boundary;
use alloc::vec::Vec;
use core::ops::Range;

impl Editor<'_> {
    /// Adds the steps for a stretch in which the `entering` items take the place of the `leaving` ones.
    #[inline]
    pub fn rebuild(&mut self, lists: &Lists<'_>, leaving: Range<usize>, entering: &[Item]) {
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
                trailing = Some(self.place(lists, item, anchor.unwrap_or(0)));
            }
        }
        if !is_at_end {
            return self.go_to_item(lists, leaving.end);
        }
        let Tail { separator, trailing: last, .. } = lists.outer.tail;
        self.steps.extend([Step::Copy(separator), Step::Trailing(trailing.unwrap_or_default())]);
        for Joint { space, free, .. } in free {
            let comments = written.trim_end(free);
            self.steps.extend([
                Step::Copy(space),
                Step::Seek(free.start()),
                Step::Trailing(comments),
            ]);
        }
        self.steps.push(Step::Seek(last.end()));
    }

    /// Adds the steps for an item that enters a stretch, and gives its trailing comment. A new one is
    /// indented like the written item at `near`.
    #[inline]
    fn place(&mut self, lists: &Lists<'_>, item: Item, near: usize) -> Span {
        if let Some(own) = item.own {
            let tail = self.margins_of(lists, own).tail;
            self.go_to_item(lists, own);
            self.merge_item(lists, own, item.new);
            self.steps.push(Step::Keep(tail.suffix.end()));
            return tail.trailing;
        }
        let print = Step::Print(Outline::child_id(lists.new, item.new));
        let Some(Margins { lead, tail }) = self.margins_brought_by(&lists.new_items[item.new])
        else {
            if !lists.new_items[item.new].span.is_empty() {
                self.align_with(&lists.own_items[near]);
            }
            self.steps.push(print);
            return Span::default();
        };
        self.copy_moved(lead);
        self.align_with(&lists.own_items[near]);
        self.steps.extend([print, Step::Copy(tail.suffix), Step::Seek(tail.suffix.end())]);
        tail.trailing
    }

    /// Copies the lead of the written item at `index`, and leaves the cursor at that item.
    #[inline]
    fn go_to_item(&mut self, lists: &Lists<'_>, index: usize) {
        let lead = self.margins_of(lists, index).lead;
        self.steps.extend([Step::Seek(lead.start()), Step::Keep(lead.end())]);
        if lead.is_empty() {
            self.align_with(&lists.own_items[index]);
        }
    }

    /// Indents like a written `item`, if that starts its line. The joint before it may have been
    /// indented for a comment.
    #[inline]
    fn align_with(&mut self, item: &Node) {
        let before = &self.written.outline.text[..item.span.start()];
        let previous = before.trim_end_matches([' ', '\t']).chars().next_back();
        if !item.span.is_empty() && previous.is_none_or(|previous| previous == '\n') {
            self.steps.push(Step::Align(item.span.start()));
        }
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
                (true, _) => Step::Break { lines: new_lines.max(1), like, levels: 0 },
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
            levels: 0,
        });
        if is_leading {
            self.steps.push(Step::Copy(Span::new(separator.start(), model.space.end())));
        }
    }
}
