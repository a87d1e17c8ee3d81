//! Printing a new node as the new text has it, but for the parts that move there from the user's.

use super::editor::{Caution, Editor, ShiftId, Step, wrapping};
use super::margins::Margins;
use super::matching::Subtree;
use super::outline::{Kind, Node, NodeId, Outline, Span};

impl Editor<'_> {
    /// The shift that indents the line of the new text at `offset` like the last line of the output.
    #[inline]
    fn shift_here(&mut self, offset: usize) -> ShiftId {
        self.add_shift(self.new.indentation(offset).len(), self.output.indentation().into())
    }

    #[inline]
    pub fn print(&mut self, id: NodeId) {
        let new = self.new.node(id);
        // A part that moves to a like place keeps any brackets that the user chose.
        if let Some(source) = self.source_of(new)
            && self.written.old(source).node.wrapping == new.wrapping
            && self.written.own(source).node.slot == new.slot
            && self.caution == Caution::None
        {
            return self.copy_node(source, self.written.own(source).node.span);
        }
        if new.wrapping == 0 {
            return self.print_core(id);
        }
        let shift = self.shift_here(new.span.start());
        let [before, after] = wrapping(new).map(|span| Step::CopyNew(span, shift));
        self.steps.extend([before, Step::PrintCore(id), after]);
    }

    #[inline]
    pub fn print_core(&mut self, id: NodeId) {
        let new = Subtree { outline: self.new, node: self.new.node(id) };
        if let Some(source) = self.source_of(new.node) {
            return self.copy_node(source, self.written.own(source).node.core);
        }
        self.needed.push(id);
        if new.children().is_empty() {
            return self.output.push(self.new.slice(new.node.core));
        }
        let mut done = new.node.core.start();
        let shift = self.shift_here(done);
        let children = new.children();
        for (index, child) in children.iter().enumerate().filter(|(_, it)| !it.span.is_empty()) {
            self.steps.push(Step::CopyNew(Span::new(done, child.span.start()), shift));
            done = child.span.end();
            let print = Step::Print(Outline::child_id(new.node, index));
            let margins = self.margins_brought_by(child).filter(|_| new.node.kind == Kind::List);
            let Some(Margins { lead, tail }) = margins else {
                self.steps.push(print);
                continue;
            };
            self.copy_moved(lead);
            self.steps.extend([print, Step::Copy(tail.suffix)]);
            // The trailing comment goes behind a separator on the same line.
            let end = children.get(index + 1).map_or(done, |next| next.separator.end());
            let separator = Span::new(done, end);
            if self.new.line_ends(separator) == 0 {
                self.steps.push(Step::CopyNew(separator, shift));
                done = separator.end();
            }
            self.copy_comments(tail.trailing);
        }
    }

    /// The comments of the written item that moves to the place of a `new` one.
    #[inline]
    pub fn margins_brought_by(&self, new: &Node) -> Option<Margins> {
        self.margins.get(self.source_of(new)?)
    }

    /// Copies the `span` of a node that moves. A list brings the comments of its outermost items.
    #[inline]
    fn copy_node(&mut self, id: NodeId, span: Span) {
        let own = self.written.own(id);
        let is_bare_list = own.node.kind == Kind::List && span == own.node.core;
        let last = own.children().len().checked_sub(1).filter(|_| is_bare_list);
        let margins_at = |index| self.margins.get(Outline::child_id(own.node, index));
        let Some((first, last)) = last.and_then(|last| margins_at(0).zip(margins_at(last))) else {
            return self.copy_moved(span);
        };
        self.copy_moved(first.lead);
        self.copy_moved(span);
        self.steps.push(Step::Copy(last.tail.suffix));
        self.copy_comments(last.tail.trailing);
    }

    #[inline]
    pub fn copy_moved(&mut self, span: Span) {
        self.steps.extend([
            Step::Indent(span.start()),
            Step::Copy(span),
            Step::Restore(self.shift),
        ]);
    }
}
