//! The merge: going down the user's outline and the new one together, wherever they differ.
//!
//! The output is made from left to right by *steps*, which wait on a stack. A *cursor* tells how much
//! of the user's text has been dealt with, so what no step mentions is copied.
//!
//! The merge is run twice. The first run finds which written nodes are lost and which new ones are
//! needed. A node that is both has *moved*, and the second run copies it from the user's text.

use super::margins::Tail;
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
    /// So has every other part, and tokens are spelt as in the new text. Comments still stay.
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
    /// Ends so many `lines`, and indents by so many `steps` more than the user's line at an offset.
    Break {
        lines: usize,
        like: Option<usize>,
        steps: usize,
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

/// The comments of an item that has left its list.
#[derive(Clone, Copy)]
pub(super) struct Margins {
    pub lead: Span,
    pub tail: Tail,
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
    /// The written nodes that do not stay as they are, and whether all within them is lost too.
    pub lost: Vec<(NodeId, bool)>,
    /// The new nodes that no written one says in their place.
    pub needed: Vec<NodeId>,
    /// The nodes that move, by their keys.
    moved: Map<(u32, u64), NodeId>,
    pub margins: Map<NodeId, Margins>,
}

impl<'a> Editor<'a> {
    /// `new_step` is the number of spaces by which the new text is indented.
    #[inline]
    pub fn new(
        written: &'a Outline<'a>,
        old: Option<&'a Outline<'a>>,
        new: &'a Outline<'a>,
        caution: Caution,
        new_step: usize,
    ) -> Self {
        Self {
            written: Written::new(written, old.filter(|_| caution < Caution::NewSpellings)),
            new,
            caution,
            keeps_order: false,
            has_reordered: false,
            cursor: 0,
            steps: Vec::new(),
            output: Output::new(written, new_step),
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
            self.take(step);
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
        while let Some((id, is_whole)) = self.lost.pop() {
            let own = self.written.own(id);
            let old = self.written.old(id).node;
            let can_move = own.node.symbol == old.symbol
                && own.node.kind != Kind::Literal
                && !own.node.core.is_empty();
            if can_move && needed.get(old.key()).is_some() {
                self.moved.set(old.key(), id);
                has_moves = true;
            }
            if is_whole {
                self.written.tie_children(id);
                let children = 0..own.children().len();
                self.lost.extend(children.map(|index| (Outline::child_id(own.node, index), true)));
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
    fn take(&mut self, step: Step) {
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
            Step::Break { lines, like, steps } => {
                self.output.push(&self.output.line_end.repeat(lines));
                if let Some(offset) = like {
                    self.output.indent(written.indentation(offset), shift);
                    self.output.step_in(steps);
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
            let is_bold = self.caution == Caution::None;
            self.steps.push(Step::Require(if is_bold {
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
        let is_chosen = own.wrapping != old.wrapping
            && self.caution == Caution::None
            && !self.moves_away(own_id);
        let is_wrapped =
            own.wrapping == new.wrapping || (is_chosen && old.wrapping == new.wrapping);
        let [before, after] = wrapping(own);
        let has_comment = self.has_comment_within(before) || self.has_comment_within(after);
        let keeps_wrapping = is_chosen || (has_comment && self.caution == Caution::None);
        if is_wrapped || (keeps_wrapping && new.wrapping == 0) {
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
        self.lost.push((own_id, !is_merged));
        if !is_merged {
            self.steps.push(Step::Keep(own.core.start()));
            self.keep_apart(new.core.start());
            let is_bare = own.wrapping == 0 && new.wrapping == 0;
            self.steps.push(if is_bare { Step::Print(new_id) } else { Step::PrintCore(new_id) });
            self.keep_apart(new.core.end());
            self.steps.push(Step::Skip(own.core.end()));
        }
    }
}

/// The text of a node before its core, and after it.
#[inline]
pub(super) fn wrapping(node: &Node) -> [Span; 2] {
    [Span::new(node.span.start(), node.core.start()), Span::new(node.core.end(), node.span.end())]
}
