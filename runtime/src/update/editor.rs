//! The merge: going down the user's outline and the new one together, wherever they differ.
//!
//! The output is made from left to right by *steps*, which wait on a stack. A *cursor* tells how much
//! of the user's text has been dealt with, so what no step mentions is copied.
//!
//! The merge is run twice. The first run finds which written nodes are lost and which new ones are
//! needed. A node that is both has *moved*, and the second run copies it from the user's text.
//!
//! A node is merged with a *limit*: the offset in the user's text up to which the comments after it
//! are its to move or remove. Those further on belong to an item of an enclosing list.

use super::margins::Margins;
use super::outline::{Kind, Node, NodeId, Outline, Span};
use super::output::{Boundary, Output, Shift};
use super::written::Written;
use alloc::string::String;
use alloc::vec::Vec;
use ambigram_format::hash::Map;

/// How much of the user's style a merge gives up, so as to be surer of its result.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Caution {
    None,
    /// A part that changes has the words, brackets and separators of the new text.
    NewShapes,
    /// So has every other part, and tokens are spelt as in the new text. The comments within
    /// a part that has to be printed anew are lost.
    NewSpellings,
}

/// An index into [`Editor::shifts`].
pub(super) type ShiftId = usize;

#[derive(Clone, Copy)]
pub(super) enum Step {
    /// Copies the user's text from the cursor up to this offset, if that lies ahead.
    Keep(usize),
    /// Puts the cursor at this offset.
    Seek(usize),
    /// Moves the cursor on to this offset, if that lies ahead.
    Skip(usize),
    /// Copies some of the user's text, wherever the cursor is.
    Copy(Span),
    /// Copies a comment that ends its line, unless the cursor has passed it.
    Trailing(Span),
    /// Copies some of the new text.
    CopyNew(Span, ShiftId),
    /// Ends so many `lines`, and indents by so many `levels` more than the user's line at an offset.
    Break {
        lines: usize,
        like: Option<usize>,
        levels: usize,
    },
    /// Indents like the user's line at this offset, if the output is at the start of a line.
    Align(usize),
    Space,
    Require(Boundary),
    /// Starts to indent the user's text from this offset as the output is indented.
    Indent(usize),
    /// Indents the user's text as before.
    Restore(Option<ShiftId>),
    /// Makes a written node say a new one. It takes no comments that lie past the `limit`.
    Merge {
        own: NodeId,
        new: NodeId,
        limit: usize,
    },
    /// Prints a new node.
    Print(NodeId),
    /// Prints a new node without its wrapping.
    PrintCore(NodeId),
}

pub(super) struct Editor<'a> {
    pub written: Written<'a>,
    pub new: &'a Outline<'a>,
    pub caution: Caution,
    /// Whether items keep the user's order, even if nothing shows that their list is a map.
    pub keeps_order: bool,
    /// Whether an item has changed its place in a list.
    pub has_reordered: bool,
    pub cursor: usize,
    /// The next step is the last, but a node's own are pushed from the left and then turned round.
    pub steps: Vec<Step>,
    pub output: Output<'a>,
    shifts: Vec<Shift>,
    /// How the user's text is indented again, while a part of it is being moved.
    pub shift: Option<ShiftId>,
    /// The written nodes that do not stay as they are. If all within one is lost too, it comes with
    /// the text that is removed, which may include comments around it.
    pub lost: Vec<(NodeId, Option<Span>)>,
    /// The new nodes that no written one says in their place.
    pub needed: Vec<NodeId>,
    /// The nodes that move, by their keys.
    moved: Map<(u32, u64), NodeId>,
    /// The comments of the items that may leave their lists. It is never cleared, because an item may
    /// move to a place that the second run reaches before the item's old list.
    pub margins: Map<NodeId, Margins>,
}

impl<'a> Editor<'a> {
    /// `new_unit` is the number of spaces by which the new text is indented.
    #[inline]
    pub fn new(
        written: &'a Outline<'a>,
        old: Option<&'a Outline<'a>>,
        new: &'a Outline<'a>,
        caution: Caution,
        new_unit: usize,
    ) -> Self {
        Self {
            written: Written::new(written, old.filter(|_| caution < Caution::NewSpellings)),
            new,
            caution,
            keeps_order: false,
            has_reordered: false,
            cursor: 0,
            steps: Vec::new(),
            output: Output::new(written, new_unit),
            shifts: Vec::new(),
            shift: None,
            lost: Vec::new(),
            needed: Vec::new(),
            moved: Map::default(),
            margins: Map::default(),
        }
    }

    /// The merged text.
    #[inline]
    pub fn run(&mut self) -> String {
        self.moved.clear();
        let text = self.run_once();
        if self.find_moves() { self.run_once() } else { text }
    }

    #[inline]
    fn run_once(&mut self) -> String {
        let written = self.written.outline;
        self.lost.clear();
        self.needed.clear();
        self.cursor = 0;
        self.steps.push(Step::Keep(written.text.len()));
        if written.tokens.is_empty() && written.children(written.root()).is_empty() {
            // There is nothing but comments, and they come first.
            self.output.push(written.text);
            self.output.require(Boundary::LineEnd);
            self.cursor = written.text.len();
            let shift = self.add_shift(0, String::new());
            self.steps.push(Step::CopyNew(Span::new(0, self.new.text.len()), shift));
        } else {
            let own = written.root_id();
            self.steps.push(Step::Merge { own, new: self.new.root_id(), limit: usize::MAX });
        }
        while let Some(step) = self.steps.pop() {
            let base = self.steps.len();
            self.execute(step);
            self.steps[base..].reverse();
        }
        self.output.take()
    }

    /// Notes the lost nodes that are needed elsewhere, and says whether there is any.
    #[inline]
    fn find_moves(&mut self) -> bool {
        let mut needed = Map::default();
        for &id in &self.needed {
            needed.add(self.new.node(id).key(), ());
        }
        let mut has_moves = false;
        while let Some((id, removed)) = self.lost.pop() {
            let own = self.written.own(id);
            let old = self.written.old(id).node;
            let can_move = own.node.symbol == old.symbol
                && own.node.kind != Kind::Literal
                && !own.node.core.is_empty();
            if can_move && needed.get(old.key()).is_some() {
                self.moved.set(old.key(), id);
                has_moves = true;
            }
            if let Some(removed) = removed {
                self.note_margins(own.node, removed);
                self.written.tie_children(id);
                for index in 0..own.children().len() {
                    self.lost.push((Outline::child_id(own.node, index), Some(removed)));
                }
            }
        }
        has_moves
    }

    /// The written node that moves to the place of a new one.
    #[inline]
    pub fn source_of(&self, new: &Node) -> Option<NodeId> {
        self.moved.get(new.key())
    }

    #[inline]
    pub fn moves_away(&self, own: NodeId) -> bool {
        self.source_of(self.written.old(own).node) == Some(own)
    }

    #[inline]
    fn execute(&mut self, step: Step) {
        let written = self.written.outline;
        let shift = self.shift.map(|id| &self.shifts[id]);
        match step {
            Step::Keep(end) => {
                self.output.copy_written(written, Span::new(self.cursor, end), shift);
                self.cursor = self.cursor.max(end);
            }
            Step::Seek(offset) => self.cursor = offset,
            Step::Skip(offset) => self.cursor = self.cursor.max(offset),
            Step::Copy(span) => self.output.copy_written(written, span, shift),
            Step::Trailing(span) if span.is_empty() || self.cursor >= span.end() => {}
            Step::Trailing(span) => {
                self.output.copy_written(written, span, shift);
                self.output.require(Boundary::LineEnd);
                self.cursor = span.end();
            }
            Step::CopyNew(span, shift) => self.output.copy_new(self.new, span, &self.shifts[shift]),
            Step::Break { lines, like, levels } => {
                self.output.push(&self.output.line_end.repeat(lines));
                if let Some(offset) = like {
                    self.output.indent(written.indentation(offset), shift);
                    self.output.indent_by(levels);
                }
            }
            Step::Align(offset) => {
                if self.output.unindent() {
                    self.output.indent(written.indentation(offset), shift);
                }
            }
            Step::Space => self.output.push(" "),
            Step::Require(boundary) => self.output.require(boundary),
            Step::Indent(offset) => {
                let own = written.indentation(offset);
                let wanted = self.output.indentation();
                let added = (own != wanted).then(|| wanted.into());
                self.shift = added.map(|added| self.add_shift(own.len(), added));
            }
            Step::Restore(shift) => self.shift = shift,
            Step::Merge { own, new, limit } => self.merge(own, new, limit),
            Step::Print(new) => self.print(new),
            Step::PrintCore(new) => self.print_core(new),
        }
    }

    #[inline]
    pub fn add_shift(&mut self, removed: usize, added: String) -> ShiftId {
        self.shifts.push(Shift { removed, added });
        self.shifts.len() - 1
    }

    /// The shift that indents the line of the new text at `new` like the user's line at `own`.
    #[inline]
    pub fn shift_between(&mut self, new: usize, own: usize) -> ShiftId {
        let own = self.written.outline.indentation(own);
        let added = match self.shift.map(|id| &self.shifts[id]) {
            Some(shift) => shift.added.clone() + own.get(shift.removed..).unwrap_or_default(),
            None => own.into(),
        };
        self.add_shift(self.new.indentation(new).len(), added)
    }

    /// Adds a step to merge two nodes, unless they say the same.
    #[inline]
    pub fn push_merge(&mut self, own: NodeId, new: NodeId, limit: usize) {
        if !self.written.old(own).node.is_same(self.new.node(new)) {
            self.steps.push(Step::Merge { own, new, limit });
        }
    }

    /// Keeps tokens apart here, if the new text has white space next to `offset`.
    #[inline]
    pub fn keep_apart(&mut self, offset: usize) {
        let (before, after) = self.new.text.split_at(offset);
        if before.ends_with(char::is_whitespace) || after.starts_with(char::is_whitespace) {
            let keeps_style = self.caution == Caution::None;
            self.steps.push(Step::Require(if keeps_style {
                Boundary::Distinct
            } else {
                Boundary::Space
            }));
        }
    }

    #[inline]
    fn merge(&mut self, own_id: NodeId, new_id: NodeId, limit: usize) {
        let own = self.written.own(own_id).node;
        let old = self.written.old(own_id).node;
        let new = self.new.node(new_id);
        // Brackets that the user chose stay, and may be the very ones that are needed.
        let has_user_wrapping = own.wrapping != old.wrapping
            && self.caution == Caution::None
            && !self.moves_away(own_id);
        let wrapping_suffices = own.wrapping == new.wrapping
            || (has_user_wrapping && (old.wrapping == new.wrapping || self.wraps_like(own, new)));
        let [before, after] = wrapping(own);
        let has_comment = self.has_comment_within(before) || self.has_comment_within(after);
        let keeps_wrapping = has_user_wrapping || (has_comment && self.caution == Caution::None);
        if wrapping_suffices || (keeps_wrapping && new.wrapping == 0) {
            return self.merge_cores(own_id, new_id, limit);
        }
        let replaced = if keeps_wrapping { own.core } else { own.span };
        let shift = self.shift_between(new.span.start(), own.span.start());
        let [before, after] = wrapping(new);
        self.steps.push(Step::Keep(replaced.start()));
        self.keep_apart(new.span.start());
        self.steps.extend([Step::CopyNew(before, shift), Step::Skip(own.core.start())]);
        self.merge_cores(own_id, new_id, own.core.end());
        self.steps.extend([Step::Keep(own.core.end()), Step::CopyNew(after, shift)]);
        self.steps.push(Step::Skip(replaced.end()));
        self.keep_apart(new.span.end());
    }

    /// Whether the outermost wrapping of a written node is that of a `new` one.
    #[inline]
    fn wraps_like(&self, own: &Node, new: &Node) -> bool {
        let [own_before, own_after] = wrapping(own).map(|span| self.written.outline.slice(span));
        let [before, after] = wrapping(new).map(|span| self.new.slice(span).trim());
        own_before.starts_with(before) && own_after.ends_with(after)
    }

    /// Whether a comment stands among the user's tokens in `span`.
    #[inline]
    pub fn has_comment_within(&self, span: Span) -> bool {
        let written = self.written.outline;
        let mut at = span.start();
        while at < span.end() {
            let next = written.tokens.get(written.token_after(at)).copied();
            let next = next.unwrap_or(Span::at(span.end()));
            if written.has_comment(Span::new(at, next.start().min(span.end()))) {
                return true;
            }
            at = next.end();
        }
        false
    }

    #[inline]
    fn merge_cores(&mut self, own_id: NodeId, new_id: NodeId, limit: usize) {
        let own = self.written.own(own_id).node;
        let old = self.written.old(own_id).node;
        let new = self.new.node(new_id);
        if old.exact == new.exact {
            return;
        }
        self.needed.push(new_id);
        let stays =
            old.kind == new.kind && !self.moves_away(own_id) && self.source_of(new).is_none();
        let is_merged = match own.kind {
            _ if !stays => false,
            _ if own.kind != old.kind => self.merge_parts(own_id, new, limit),
            Kind::List => self.merge_lists(own_id, new, limit),
            Kind::Phrase => self.merge_phrases(own_id, new, limit),
            Kind::Literal | Kind::Token => false,
        };
        if is_merged {
            return self.lost.push((own_id, None));
        }
        let is_bare = own.wrapping == 0 && new.wrapping == 0;
        let print = |editor: &mut Self| {
            editor.keep_apart(new.core.start());
            editor.steps.push(if is_bare { Step::Print(new_id) } else { Step::PrintCore(new_id) });
            editor.keep_apart(new.core.end());
        };
        let removed = if own.kind == Kind::List && (new.kind == Kind::List || new.core.is_empty()) {
            self.replace_list(own_id, new, limit, print)
        } else if is_bare && self.changes_block(own, new) {
            self.replace_block(own.span, new.span, limit, print)
        } else {
            self.steps.push(Step::Keep(own.core.start()));
            print(self);
            self.steps.push(Step::Skip(own.core.end()));
            own.core
        };
        self.lost.push((own_id, Some(removed)));
    }
}

/// The text of a node before its core, and after it.
#[inline]
pub(super) fn wrapping(node: &Node) -> [Span; 2] {
    [Span::new(node.span.start(), node.core.start()), Span::new(node.core.end(), node.span.end())]
}
