//! Printing a new node as the new text has it, but for the parts that move there from the user's.

use super::editor::{Caution, Editor, ShiftId, Step, wrapping};
use super::matching::Subtree;
use super::outline::{NodeId, Outline, Span};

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
            return self.copy_moved(self.written.own(source).node.span);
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
            return self.copy_moved(self.written.own(source).node.core);
        }
        self.needed.push(id);
        if new.children().is_empty() {
            return self.output.push(self.new.slice(new.node.core));
        }
        let mut done = new.node.core.start();
        let shift = self.shift_here(done);
        for (index, child) in new.children().iter().enumerate() {
            if !child.span.is_empty() {
                self.steps.push(Step::CopyNew(Span::new(done, child.span.start()), shift));
                self.steps.push(Step::Print(Outline::child_id(new.node, index)));
                done = child.span.end();
            }
        }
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
