//! Putting remarks among the words and marks of a text, and laying all out as the generator does.
//!
//! To the layout a remark is one more word, with a `%line` on each side where it had a line end. But a
//! remark that is last in its line is only a `%line`, and is written afterwards. So it breaks the
//! groups around it, and its length breaks none before it.
//!
//! The marks of a boundary may close one indented block and open another, so it matters where among
//! them a remark is put. One that is alone on its line goes after the last mark that can end a line,
//! with the word that follows. It is *inner*, and goes with the block that ends there, if that word is
//! a closer, or if the remark was indented further than that word.

use super::page::{Line, Page};
use super::source::{Place, Remark, Source};
use crate::generate::{LineRule, Mark, Placed, PlacedMark};
use crate::lexer::SKIP;
use crate::options::Mode;
use crate::syntax::is_line_end;
use alloc::vec::Vec;

/// Fills a page, one boundary at a time.
struct Placer<'a, 's> {
    source: &'s Source<'s>,
    closers: &'a [bool],
    line: &'a Line<'a>,
    page: Page<'s>,
    /// With `indentation`, how far each open block is indented in the source.
    margins: Vec<usize>,
    /// A remark that is to follow the next word, which is a separator.
    carried: Option<&'s Remark>,
}

/// One boundary, while its items are placed.
struct Boundary<'a> {
    index: usize,
    /// Its marks that have not been placed.
    marks: &'a [PlacedMark],
    /// The rule for its next item.
    rule: LineRule,
    /// What stands before its next item, if that is on the same line.
    gap: &'a str,
    /// Whether a remark has ended a line here.
    is_broken: bool,
}

#[inline]
fn can_end_line(placed: &PlacedMark) -> bool {
    matches!(placed.mark, Mark::Break | Mark::Line | Mark::Blank)
}

/// How many of the `marks` between two words come before a remark that goes with the second word.
#[inline]
fn marks_before_remarks(marks: &[PlacedMark]) -> usize {
    let opens_group = |placed: &PlacedMark| matches!(placed.mark, Mark::Group | Mark::Fill);
    match marks.iter().rposition(can_end_line) {
        Some(last) => last + 1,
        None => marks.iter().position(opens_group).unwrap_or(marks.len()),
    }
}

#[inline]
fn is_separator(word: &str) -> bool {
    matches!(word, "," | ";")
}

/// Takes the elements that belong to a boundary off the front of `all`.
#[inline(always)]
fn take<'a, T>(all: &mut &'a [T], belongs: impl Fn(&T) -> bool) -> &'a [T] {
    let (taken, rest) = all.split_at(all.iter().take_while(|own| belongs(own)).count());
    *all = rest;
    taken
}

/// The words of the `line` and the remarks of its `source`, in lines.
#[inline]
pub(super) fn lay_out<'s>(source: &'s Source<'s>, closers: &[bool], line: Line<'_>) -> Page<'s> {
    let page = Page::new(&line, source.remarks.len());
    let margins = alloc::vec![0];
    let mut placer = Placer { source, closers, line: &line, page, margins, carried: None };
    let mut marks = &line.marks[..];
    let mut remarks = &source.remarks[..];
    for index in 0..line.words.len() + 1 {
        let own_marks = take(&mut marks, |placed| placed.boundary == index);
        let own_remarks = take(&mut remarks, |remark| remark.boundary == index);
        placer.place(index, own_marks, own_remarks, remarks.first());
    }

    let mut page = placer.page;
    let is_indented = source.tree.syntax.lexer.contextual.is_indented();
    // The generator leaves a text that has no marks as it is.
    if page.has_marks() || is_indented || !source.remarks.is_empty() {
        page.break_lines(&line);
    }
    page
}

impl<'a, 's> Placer<'a, 's> {
    /// Places all that stands at the boundary `index`, and then its word. `later` is the next remark
    /// of a later boundary.
    #[inline(always)]
    fn place(
        &mut self,
        index: usize,
        marks: &'a [PlacedMark],
        remarks: &'s [Remark],
        later: Option<&Remark>,
    ) {
        let Line { text, words, rules, .. } = *self.line;
        let rule = rules.get(index).copied().unwrap_or(LineRule::FREE);
        let gap = words.get(index.wrapping_sub(1)).map_or("", |before| &text[before.gap()]);
        let mut boundary = Boundary { index, marks, rule, gap, is_broken: false };
        if remarks.is_empty() && self.carried.is_none() {
            self.finish_marks(&mut boundary);
            self.push_word(&mut boundary);
        } else {
            self.place_with_remarks(&mut boundary, remarks, later);
        }
        if rule.ends_line && index < words.len() {
            self.margins.resize(rule.blocks, 0);
            self.margins.push(self.source.indentation(self.source.gap(index).end));
        }
    }

    #[inline]
    fn place_with_remarks(
        &mut self,
        boundary: &mut Boundary<'a>,
        mut remarks: &'s [Remark],
        later: Option<&Remark>,
    ) {
        let continues = self.continues_line(boundary);
        let is_closer = self.closers.get(boundary.index) == Some(&true);
        let last = take(&mut remarks, |remark| remark.place == Place::Last);
        let alone = take(&mut remarks, |remark| remark.place == Place::Alone);
        if let Some(last) = self.carried.take().or(last.first()) {
            if alone.is_empty() && remarks.is_empty() && self.can_carry(boundary, last, later) {
                self.carried = Some(last);
            } else {
                self.place_last(boundary, last);
            }
        }
        self.place_alone(boundary, alone, is_closer, continues);

        // What is left is at most one remark, which is on the line of the word.
        let word = self.source.word(boundary.index);
        let leans_back = (is_closer || is_separator(word) || self.ends_operand(boundary.index))
            && !boundary.is_broken;
        let mut inline = remarks.first();
        if let Some(remark) = inline.take_if(|own| own.place == Place::Within && leans_back) {
            let Boundary { gap, rule, .. } = *boundary;
            boundary.rule = LineRule { may_break: false, ends_line: false, ..rule };
            self.push_remark(boundary, remark);
            boundary.gap = if gap.is_empty() { "" } else { self.page.space };
            boundary.rule = rule;
        }
        self.finish_marks(boundary);
        let is_indented = continues && boundary.is_broken && !is_closer;
        self.indented(is_indented, |placer| {
            if let Some(remark) = inline {
                placer.push_remark(boundary, remark);
                boundary.rule = LineRule { may_break: false, ends_line: false, ..boundary.rule };
            }
            placer.push_word(boundary);
        });
    }

    /// Whether the boundary `index` has a name, a value or a closer before it, and a literal after it.
    /// A remark there is about what it follows, as in `total /* in cents */ FROM`.
    #[inline]
    fn ends_operand(&self, index: usize) -> bool {
        let words = self.line.words;
        let is_literal =
            |word: &Placed| self.source.tree.syntax.lexer.is_literal(word.lexeme.token);
        let Some(before) = index.checked_sub(1) else { return false };
        words.get(index).is_some_and(is_literal)
            && (!is_literal(&words[before]) || self.closers.get(before) == Some(&true))
    }

    /// Whether the grammar would never end a line at this boundary, though it does at others. What
    /// follows a line end here is then indented one step further.
    #[inline]
    fn continues_line(&self, &Boundary { index, marks, rule, .. }: &Boundary<'_>) -> bool {
        let syntax = self.source.tree.syntax;
        (syntax.tables.breaks_lines || syntax.lexer.contextual.is_indented())
            && !rule.ends_line
            && !self.source.starts_line(index)
            && !self.source.word(index).chars().next().is_none_or(is_line_end)
            && !marks.iter().any(|placed| can_end_line(placed) || placed.mark == Mark::Indent)
    }

    /// Whether a `remark` that ends its line can go behind the word of this boundary.
    #[inline]
    fn can_carry(&self, boundary: &Boundary<'_>, remark: &Remark, later: Option<&Remark>) -> bool {
        let is_taken =
            |later: &Remark| later.boundary == boundary.index + 1 && later.place == Place::Last;
        is_separator(self.source.word(boundary.index))
            && !remark.owns_line_end
            && !boundary.rule.ends_line
            && !boundary.marks.iter().any(can_end_line)
            && !later.is_some_and(is_taken)
    }

    #[inline]
    fn place_last(&mut self, boundary: &mut Boundary<'a>, remark: &'s Remark) {
        boundary.is_broken = true;
        if !remark.owns_line_end {
            return self.page.last_remarks.push((boundary.index - 1, remark));
        }
        let rule = boundary.rule;
        boundary.rule = LineRule { may_break: false, ends_line: false, ..rule };
        self.push_remark(boundary, remark);
        boundary.rule = LineRule { may_break: true, ..rule };
        if rule.ends_line {
            // The remark hides its own line end, so the `newline` needs another.
            self.page.push_mark(Mark::Blank);
        }
    }

    /// Places the remarks that have lines to themselves.
    #[inline]
    fn place_alone(
        &mut self,
        boundary: &mut Boundary<'a>,
        remarks: &[Remark],
        is_closer: bool,
        continues: bool,
    ) {
        if remarks.is_empty() {
            return;
        }
        let Boundary { index, marks, rule, .. } = *boundary;
        let is_end = index == self.line.words.len();
        let outer = match index {
            0 => 0,
            _ if is_end => marks.len(),
            _ => marks_before_remarks(marks),
        };
        let block_end = marks[..outer].iter().rposition(|placed| placed.mark == Mark::EndIndent);
        // How many marks come before an inner remark, as `outer` do before any other.
        let inner = if rule.ends_line { 0 } else { block_end.unwrap_or(outer) };

        let mut is_inner = true;
        for remark in remarks {
            let mut blocks = rule.blocks;
            if rule.ends_line && is_inner {
                let around = self.margins.iter().take_while(|&&margin| margin <= remark.column);
                blocks = blocks.max(around.count().saturating_sub(1));
            }
            is_inner &=
                if rule.ends_line { blocks > rule.blocks } else { is_closer || remark.is_deeper };
            let done = marks.len() - boundary.marks.len();
            self.place_marks(boundary, if is_inner { inner } else { outer } - done, false);
            self.end_line(remark.follows_blank_line);
            boundary.rule.blocks = blocks;
            self.indented(continues && block_end.is_none(), |placer| {
                placer.push_remark(boundary, remark)
            });
            boundary.rule.blocks = rule.blocks;
            boundary.rule.may_break |= remark.owns_line_end;
        }
        boundary.is_broken = true;
        if is_end && marks.iter().any(|placed| matches!(placed.mark, Mark::Line | Mark::Blank)) {
            self.page.push_mark(Mark::Line);
        }
    }

    /// Places the marks of a boundary that are left, and the line ends before its word.
    #[inline(always)]
    fn finish_marks(&mut self, boundary: &mut Boundary<'a>) {
        let is_end = boundary.index == self.line.words.len();
        let is_blank = self.source.follows_blank_line[boundary.index] && !is_end;
        self.place_marks(boundary, boundary.marks.len(), is_blank);
        if (boundary.is_broken && !is_end) || (is_blank && boundary.rule.ends_line) {
            self.end_line(is_blank);
        }
    }

    /// Places the next `count` marks. If a blank line was here, each that can end a line keeps it.
    #[inline(always)]
    fn place_marks(&mut self, boundary: &mut Boundary<'a>, count: usize, is_blank: bool) {
        let (marks, rest) = boundary.marks.split_at(count);
        boundary.marks = rest;
        for placed in marks {
            // The grammar's line ends before the first word do not set it off from its remarks.
            if boundary.index == 0 && !self.page.items.is_empty() && can_end_line(placed) {
                continue;
            }
            self.page.push_mark(placed.mark);
            if is_blank && can_end_line(placed) {
                self.page.push_mark(Mark::Blank);
            }
        }
    }

    #[inline]
    fn end_line(&mut self, is_blank: bool) {
        let keeps_blank = is_blank && self.line.style.mode == Mode::Lines;
        self.page.push_mark(if keeps_blank { Mark::Blank } else { Mark::Line });
    }

    /// Runs `place`, within an `%indent` if it `is_indented`.
    #[inline]
    fn indented(&mut self, is_indented: bool, place: impl FnOnce(&mut Self)) {
        if !is_indented {
            return place(self);
        }
        self.page.push_mark(Mark::Indent);
        place(self);
        self.page.push_mark(Mark::EndIndent);
    }

    /// Adds a remark, with a space on each side where one would be usual.
    #[inline]
    fn push_remark(&mut self, boundary: &mut Boundary<'a>, remark: &Remark) {
        let opens = boundary.gap.is_empty() && self.page.text.ends_with(['(', '[', '{']);
        let touches =
            self.page.text.ends_with(char::is_whitespace) || (opens && remark.place != Place::Last);
        let gap = if touches { "" } else { self.page.space };
        self.page.push_rule(boundary.rule);
        self.page.push_item(gap, SKIP, self.source.remark(remark));
        boundary.gap = if remark.owns_line_end { "" } else { self.page.space };
    }

    /// Adds the word of a boundary, or at the end of the text only its rule.
    #[inline(always)]
    fn push_word(&mut self, boundary: &mut Boundary<'a>) {
        self.page.push_rule(boundary.rule);
        if let Some(Placed { lexeme, .. }) = self.line.words.get(boundary.index) {
            self.page.push_item(boundary.gap, lexeme.token, &self.line.text[lexeme.span()]);
        }
    }
}
