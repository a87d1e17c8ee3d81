//! Putting remarks among the words and marks of a text, and laying all out as the generator does.
//!
//! A *mark* is a layout instruction of the grammar, such as `%line`, `%break`, or the start or end of an
//! `%indent`. A *closer* is a closing bracket, or a literal such as `end` that ends a rule which has had
//! another literal. A *separator* is a `,` or a `;`. Remarks before a separator are *carried* behind it.
//!
//! To the layout a remark is one more word, with a `%line` on each side where it had a line end. But a
//! remark that is last in its line is only a `%line`, and is written afterwards. So it breaks the
//! groups around it, and its length breaks none before it.
//!
//! The marks of a boundary may close one indented block and open another, so it matters where among
//! them a remark is put. One that is alone on its line is *outer* as a rule: it goes after the last mark
//! that can end a line, with the word that follows. It is *inner*, and goes with the block that ends
//! there, if that word is a closer, or if the remark was indented further than that word. After an
//! outer remark, the others of its boundary are outer too.
//!
//! With `indentation`, one line end may close several blocks, by `dedent` tokens that are no marks. The
//! columns of the source then decide: a remark goes in the deepest open block that was indented no
//! further than the remark, but at least as deep as the next word. If that block ends here, the remark
//! is inner and precedes all marks, so that a `%blank` after the block also comes after the remark.

use super::page::{Page, Printed};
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
    printed: &'a Printed<'a>,
    page: Page<'s>,
    /// With `indentation`, how far each open block is indented in the source.
    margins: Vec<usize>,
    /// The remarks that have not been placed.
    remarks: &'s [Remark],
    /// How many of the `remarks` belong to earlier boundaries, and have been carried past a separator.
    carried: usize,
}

/// One boundary, while its items are placed.
struct Boundary<'a> {
    index: usize,
    /// Its marks that have not been placed.
    marks: &'a [PlacedMark],
    /// Whether a line may or must end before its next item, and how many blocks are open there.
    line_rule: LineRule,
    /// The white space to write before its next item, if that is on the same line.
    spacing: &'a str,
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

/// The `printed` words and the remarks of their `source`, in lines.
#[inline]
pub(super) fn lay_out<'s>(
    source: &'s Source<'s>,
    closers: &[bool],
    printed: Printed<'_>,
) -> Page<'s> {
    let page = Page::new(&printed, source.remarks.len());
    let margins = alloc::vec![0];
    let remarks = &source.remarks[..];
    let mut placer =
        Placer { source, closers, printed: &printed, page, margins, remarks, carried: 0 };
    let mut marks = &printed.marks[..];
    for index in 0..printed.words.len() + 1 {
        let own_marks = take(&mut marks, |placed| placed.boundary == index);
        placer.place(index, own_marks);
    }

    let mut page = placer.page;
    let is_indented = source.tree.syntax.lexer.contextual.is_indented();
    // The generator leaves a text that has no marks as it is.
    if page.has_marks() || is_indented || !source.remarks.is_empty() {
        page.break_lines(&printed);
    }
    page
}

impl<'a, 's> Placer<'a, 's> {
    /// Places all that stands at the boundary `index`, and then its word.
    #[inline(always)]
    fn place(&mut self, index: usize, marks: &'a [PlacedMark]) {
        let Printed { text, words, rules, .. } = *self.printed;
        let line_rule = rules.get(index).copied().unwrap_or(LineRule::FREE);
        let spacing = words.get(index.wrapping_sub(1)).map_or("", |before| &text[before.gap()]);
        let mut boundary = Boundary { index, marks, line_rule, spacing, is_broken: false };
        let remarks = self.take_remarks(&boundary);
        if remarks.is_empty() {
            self.finish_marks(&mut boundary);
            self.push_word(&mut boundary);
        } else {
            self.place_with_remarks(&mut boundary, remarks);
        }
        if line_rule.ends_line && index < words.len() {
            self.margins.resize(line_rule.blocks, 0);
            self.margins.push(self.source.indentation(self.source.gap(index).end));
        }
    }

    /// The remarks to place at a `boundary`: those carried to it, and then its own. There are none if
    /// all are carried on to the next boundary.
    #[inline(always)]
    fn take_remarks(&mut self, boundary: &Boundary<'_>) -> &'s [Remark] {
        let mut later = &self.remarks[self.carried..];
        let own = take(&mut later, |remark| remark.boundary == boundary.index);
        let due = &self.remarks[..self.carried + own.len()];
        if !due.is_empty() && self.can_carry(boundary, own, later.first()) {
            self.carried = due.len();
            return &[];
        }
        self.carried = 0;
        self.remarks = later;
        due
    }

    #[inline]
    fn place_with_remarks(&mut self, boundary: &mut Boundary<'a>, mut remarks: &'s [Remark]) {
        let continues = self.continues_line(boundary);
        let is_closer = self.closers.get(boundary.index) == Some(&true);
        // Only the first remark can share a line with the word before; `can_carry` keeps it so.
        if let Some((last, rest)) =
            remarks.split_first().filter(|(first, _)| first.place == Place::Last)
        {
            self.place_last(boundary, last);
            remarks = rest;
        }
        let alone = take(&mut remarks, |remark| remark.place == Place::Alone);
        self.place_alone(boundary, alone, is_closer, continues);

        // What is left is at most one remark, which is on the line of the word.
        debug_assert!(remarks.len() <= 1);
        let word = self.source.word(boundary.index);
        let leans_back = (is_closer || is_separator(word) || self.ends_operand(boundary.index))
            && !boundary.is_broken;
        let mut inline = remarks.first();
        if let Some(remark) = inline.take_if(|own| own.place == Place::Within && leans_back) {
            let Boundary { spacing, line_rule, .. } = *boundary;
            boundary.line_rule = LineRule { may_break: false, ends_line: false, ..line_rule };
            self.push_remark(boundary, remark);
            boundary.spacing = if spacing.is_empty() { "" } else { self.page.space };
            boundary.line_rule = line_rule;
        }
        self.finish_marks(boundary);
        // The word starts a line only if a remark has ended one. A closer lines up with what it closes.
        let is_indented = continues && boundary.is_broken && !is_closer;
        self.indented(is_indented, |placer| {
            if let Some(remark) = inline {
                placer.push_remark(boundary, remark);
                boundary.line_rule =
                    LineRule { may_break: false, ends_line: false, ..boundary.line_rule };
            }
            placer.push_word(boundary);
        });
    }

    /// Whether the boundary `index` has a name, a value or a closer before it, and a literal after it.
    /// A remark there is about what it follows, as in `total /* in cents */ FROM`.
    #[inline]
    fn ends_operand(&self, index: usize) -> bool {
        let words = self.printed.words;
        let is_literal =
            |word: &Placed| self.source.tree.syntax.lexer.is_literal(word.lexeme.token);
        let Some(before) = index.checked_sub(1) else { return false };
        words.get(index).is_some_and(is_literal)
            && (!is_literal(&words[before]) || self.closers.get(before) == Some(&true))
    }

    /// Whether the grammar would never end a line at this boundary, though it does at others. What
    /// follows a line end here is then indented one step further, unless it opens a block.
    #[inline]
    fn continues_line(&self, &Boundary { index, marks, line_rule, .. }: &Boundary<'_>) -> bool {
        let syntax = self.source.tree.syntax;
        (syntax.tables.breaks_lines || syntax.lexer.contextual.is_indented())
            && !line_rule.ends_line
            && !self.source.starts_line(index)
            && !self.source.word(index).chars().next().is_none_or(is_line_end)
            && !marks.iter().any(|placed| can_end_line(placed) || placed.mark == Mark::Indent)
            && !self.opens_block(index)
    }

    /// Whether the word with this `index` opens an `%indent` block, as `{` or `do` does. It must line up
    /// with its closer, which no remark moves.
    #[inline]
    fn opens_block(&self, index: usize) -> bool {
        // With `indentation`, a line that is not indented would look like a new statement.
        if self.source.tree.syntax.lexer.contextual.is_indented() {
            return false;
        }
        let marks = &self.printed.marks;
        let mut later = &marks[marks.partition_point(|placed| placed.boundary <= index)..];
        let next = take(&mut later, |placed| placed.boundary == index + 1);
        let is_followed_by = |mark| next.iter().any(|placed| placed.mark == mark);
        // An `%indent` with only a `%break` may also follow an operand, to wrap a long expression.
        let is_bracket = matches!(self.source.word(index), "(" | "[" | "{");
        is_followed_by(Mark::Indent) && (is_bracket || is_followed_by(Mark::Line))
    }

    /// Whether the remarks at a `boundary` can go behind its word, so that a separator does not start
    /// a line. `own` are those that were not carried here, and `later` is the remark after them.
    #[inline]
    fn can_carry(&self, boundary: &Boundary<'_>, own: &[Remark], later: Option<&Remark>) -> bool {
        let can_move = |remark: &Remark| {
            matches!(remark.place, Place::Last | Place::Alone) && !remark.owns_line_end
        };
        // Remarks keep their order, so none may pass one that ends the line of the separator.
        let is_in_the_way =
            |later: &Remark| later.boundary == boundary.index + 1 && later.place == Place::Last;
        is_separator(self.source.word(boundary.index))
            && own.iter().all(can_move)
            && !self.source.starts_line(boundary.index)
            && !boundary.line_rule.ends_line
            && !boundary.marks.iter().any(can_end_line)
            && !later.is_some_and(is_in_the_way)
    }

    /// Places a remark that follows a word and ends its line.
    #[inline]
    fn place_last(&mut self, boundary: &mut Boundary<'a>, remark: &'s Remark) {
        boundary.is_broken = true;
        if !remark.owns_line_end {
            return self.page.last_remarks.push((boundary.index - 1, remark));
        }
        // A remark that includes its line end, as a continuing backslash does, cannot be added after
        // the layout, which would write a second line end. So it is an item, kept on the line of the
        // word before it. The next item starts a new line even where the lexer allows no other break.
        let line_rule = boundary.line_rule;
        boundary.line_rule = LineRule { may_break: false, ends_line: false, ..line_rule };
        self.push_remark(boundary, remark);
        boundary.line_rule = LineRule { may_break: true, ..line_rule };
        if line_rule.ends_line {
            // The lexer skips the line end in the remark, so the `newline` token needs another.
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
        let Boundary { index, marks, line_rule, .. } = *boundary;
        let is_end = index == self.printed.words.len();
        // The remarks at the start of the text precede all marks, and those at its end follow all.
        let marks_before_outer = match index {
            0 => 0,
            _ if is_end => marks.len(),
            _ => marks_before_remarks(marks),
        };
        let block_end =
            marks[..marks_before_outer].iter().rposition(|placed| placed.mark == Mark::EndIndent);
        let marks_before_inner =
            if line_rule.ends_line { 0 } else { block_end.unwrap_or(marks_before_outer) };
        // Unlike the word, a remark is indented even before a closer, since it stands inside the
        // brackets. But where an `%indent` ends, that block indents the inner remarks already.
        let is_indented = continues && block_end.is_none();

        let mut is_inner = true;
        for remark in remarks {
            let mut blocks = line_rule.blocks;
            if line_rule.ends_line && is_inner {
                let around = self.margins.iter().take_while(|&&margin| margin <= remark.column);
                blocks = blocks.max(around.count().saturating_sub(1));
            }
            is_inner &= if line_rule.ends_line {
                blocks > line_rule.blocks
            } else {
                is_closer || remark.is_deeper
            };
            let marks_before = if is_inner { marks_before_inner } else { marks_before_outer };
            let marks_placed = marks.len() - boundary.marks.len();
            self.place_marks(boundary, marks_before - marks_placed, false);
            self.end_line(remark.follows_blank_line);
            boundary.line_rule.blocks = blocks;
            self.indented(is_indented, |placer| placer.push_remark(boundary, remark));
            boundary.line_rule.blocks = line_rule.blocks;
            boundary.line_rule.may_break |= remark.owns_line_end;
        }
        boundary.is_broken = true;
        // The line end that the grammar puts after the text came before the remarks, so it is repeated.
        if is_end && marks.iter().any(|placed| matches!(placed.mark, Mark::Line | Mark::Blank)) {
            self.page.push_mark(Mark::Line);
        }
    }

    /// Places the marks of a boundary that are left, and the line ends before its word.
    #[inline(always)]
    fn finish_marks(&mut self, boundary: &mut Boundary<'a>) {
        let is_end = boundary.index == self.printed.words.len();
        let is_blank = self.source.follows_blank_line[boundary.index] && !is_end;
        self.place_marks(boundary, boundary.marks.len(), is_blank);
        if (boundary.is_broken && !is_end) || (is_blank && boundary.line_rule.ends_line) {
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
        let keeps_blank = is_blank && self.printed.style.mode == Mode::Lines;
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
        let opens = boundary.spacing.is_empty() && self.page.text.ends_with(['(', '[', '{']);
        let touches =
            self.page.text.ends_with(char::is_whitespace) || (opens && remark.place != Place::Last);
        let spacing = if touches { "" } else { self.page.space };
        self.page.push_rule(boundary.line_rule);
        self.page.push_item(spacing, SKIP, self.source.remark(remark));
        boundary.spacing = if remark.owns_line_end { "" } else { self.page.space };
    }

    /// Adds the word of a boundary, or at the end of the text only its `LineRule`.
    #[inline(always)]
    fn push_word(&mut self, boundary: &mut Boundary<'a>) {
        self.page.push_rule(boundary.line_rule);
        if let Some(Placed { lexeme, .. }) = self.printed.words.get(boundary.index) {
            self.page.push_item(boundary.spacing, lexeme.token, &self.printed.text[lexeme.span()]);
        }
    }
}
