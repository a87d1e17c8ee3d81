//! Breaking a text into lines (Oppen, "Prettyprinting").
//!
//! The text comes on one line, with its marks. A *boundary* is the place before a token, and has that
//! token's index. One more boundary ends the text. Only the white space at boundaries is changed. A
//! *block* is a `%group` or a `%fill`, and decides which of the `%break`s directly in it are taken.
//!
//! One pass from the right finds how far the text would run on from each group and break, and one from
//! the left decides. Cost: linear.

use super::Mark;
use super::separation::Placed;
use crate::lexer::starts_character;
use crate::options::Style;
use alloc::string::String;
use alloc::vec::Vec;
use ambigram_format::table::Texts;

/// Without a bound, the text for a deep value would be quadratic in its size.
const MOST_INDENTATION: usize = 256;

const SPACES: &str = match str::from_utf8(&[b' '; MOST_INDENTATION]) {
    Ok(spaces) => spaces,
    Err(_) => unreachable!(),
};

/// The width of a group that holds a line end, and so fits on no line.
const NEVER_FITS: usize = usize::MAX;

/// A mark, and the boundary where it stands.
#[derive(Clone, Copy)]
pub(crate) struct PlacedMark {
    pub boundary: usize,
    pub mark: Mark,
}

/// What a contextual lexer asks of a boundary.
#[derive(Clone, Copy, Default)]
pub(crate) struct LineRule {
    /// Whether marks may end the line here.
    pub may_break: bool,
    /// Whether a `newline` does.
    pub ends_line: bool,
    /// How many `indent` tokens have had no `dedent` yet.
    pub blocks: usize,
}

impl LineRule {
    /// What any other lexer asks.
    pub const FREE: Self = Self { may_break: true, ends_line: false, blocks: 0 };
}

/// Which white space the lexer skips. No other may be added to a text.
#[derive(Clone, Copy)]
pub(crate) struct Skipped {
    pub space: bool,
    pub line_end: bool,
}

impl Skipped {
    pub const ALL: Self = Self { space: true, line_end: true };

    /// The white space that is among these skipped texts.
    pub fn among(separators: Texts<'_>) -> Self {
        let mut skipped = Self { space: false, line_end: false };
        for index in 0..separators.count() {
            skipped.space |= separators.at(index) == " ";
            skipped.line_end |= separators.at(index) == "\n";
        }
        skipped
    }
}

/// How many characters a text has in its first line, and in its last if that is another.
#[derive(Clone, Copy)]
struct Size {
    first_line: usize,
    last_line: Option<usize>,
}

impl Size {
    #[inline]
    fn of(text: &[u8]) -> Self {
        let mut first_line = None;
        let mut count = 0;
        for &byte in text {
            count += usize::from(starts_character(byte));
            if byte == b'\n' {
                first_line = first_line.or(Some(count - 1));
                count = 0;
            }
        }
        Self { first_line: first_line.unwrap_or(count), last_line: first_line.map(|_| count) }
    }
}

/// Where a token stands on the one line, in characters.
#[derive(Clone, Copy)]
struct Extent {
    start: usize,
    size: Size,
    /// The first place from its start on where a line ends whatever the width, or `usize::MAX`.
    forced_end: usize,
}

impl Extent {
    /// Of a token with several lines, only the first counts, with its line end.
    fn end(&self) -> usize {
        self.start + self.size.first_line + usize::from(self.size.last_line.is_some())
    }
}

/// What the marks ask of a boundary, whatever the width.
#[derive(Clone, Copy)]
struct Boundary {
    /// How many line ends it must have.
    line_ends: usize,
    /// How many `%indent`s enclose the token after it.
    level: usize,
}

/// Which breaks of a block are taken.
#[derive(Clone, Copy)]
enum Breaks {
    None,
    All,
    AsNeeded,
}

/// Drops the blocks and indents that have no token, with the marks in them.
fn drop_empty_blocks(marks: &mut Vec<PlacedMark>) {
    // The marks that stay are moved to `marks[..kept]`, where the open blocks start at `starts`.
    let mut kept = 0;
    let mut starts = Vec::new();
    for index in 0..marks.len() {
        let placed = marks[index];
        marks[kept] = placed;
        kept += 1;
        match placed.mark {
            Mark::Indent | Mark::Group | Mark::Fill => starts.push(kept - 1),
            Mark::EndIndent | Mark::End => {
                if let Some(start) = starts.pop()
                    && marks[start].boundary == placed.boundary
                {
                    kept = start;
                }
            }
            _ => {}
        }
    }
    marks.truncate(kept);
}

/// Takes the marks of the boundary `index` off the front of `marks`.
#[inline(always)]
fn take_marks<'m>(marks: &mut &'m [PlacedMark], index: usize) -> &'m [PlacedMark] {
    let mut count = 0;
    while count < marks.len() && marks[count].boundary == index {
        count += 1;
    }
    let (taken, rest) = marks.split_at(count);
    *marks = rest;
    taken
}

/// The boundaries of a text with so many `tokens`.
fn boundaries(
    tokens: usize,
    mut marks: &[PlacedMark],
    rules: &[LineRule],
    skipped: Skipped,
) -> Vec<Boundary> {
    let mut boundaries = Vec::with_capacity(tokens + 1);
    let mut level = 0;
    for index in 0..tokens + 1 {
        let ends_line = rules.get(index).is_some_and(|rule| rule.ends_line);
        let mut line_ends = usize::from(ends_line);
        for placed in take_marks(&mut marks, index) {
            match placed.mark {
                Mark::Line => line_ends = line_ends.max(1),
                Mark::Blank => line_ends = 2,
                Mark::Indent => level += 1,
                Mark::EndIndent => level -= 1,
                _ => {}
            }
        }
        boundaries
            .push(Boundary { line_ends: if skipped.line_end { line_ends } else { 0 }, level });
    }
    boundaries
}

/// The extent of each token.
fn extents(text: &[u8], tokens: &[Placed], boundaries: &[Boundary]) -> Vec<Extent> {
    let mut extents = Vec::with_capacity(tokens.len());
    let mut start = 0;
    for (index, token) in tokens.iter().enumerate() {
        let size = Size::of(&text[token.lexeme.span()]);
        let gap = Size::of(&text[token.gap()]);
        let has_line_end = size.last_line.is_some() || gap.last_line.is_some();
        let ends_line = has_line_end || boundaries[index + 1].line_ends > 0;
        let forced_end = if ends_line { start + size.first_line } else { usize::MAX };
        let extent = Extent { start, size, forced_end };
        start = extent.end() + gap.first_line;
        extents.push(extent);
    }
    let mut forced_end = usize::MAX;
    for extent in extents.iter_mut().rev() {
        forced_end = forced_end.min(extent.forced_end);
        extent.forced_end = forced_end;
    }
    extents
}

/// For each `%group` and `%break`, how many characters must fit after its boundary for the line to go
/// on. A group reaches to the first break after it, and a break to the next of its own block.
fn widths(marks: &[PlacedMark], extents: &[Extent]) -> Vec<usize> {
    /// A block whose end has been passed on the way from the right. Its fields are boundaries.
    struct Block {
        end: usize,
        /// The first break after the block.
        break_after: usize,
        /// Its next own break, or else `break_after`.
        next_break: usize,
    }
    let width_between = |from: usize, to: usize| {
        if from >= to {
            return 0;
        }
        extents[to - 1].end().min(extents[from].forced_end) - extents[from].start
    };
    let mut widths = alloc::vec![0; marks.len()];
    // The next break of any block. The end of the text counts as one.
    let mut next_break = extents.len();
    let mut block = Block { end: next_break, break_after: next_break, next_break };
    let mut outer = Vec::new();
    for index in (0..marks.len()).rev() {
        let PlacedMark { boundary, mark } = marks[index];
        match mark {
            Mark::Break => {
                widths[index] = width_between(boundary, block.next_break);
                block.next_break = boundary;
                next_break = boundary;
            }
            Mark::End => {
                outer.push(block);
                block = Block { end: boundary, break_after: next_break, next_break };
            }
            Mark::Group | Mark::Fill => {
                let has_line_end = extents[boundary].forced_end < extents[block.end - 1].end();
                widths[index] = if has_line_end {
                    NEVER_FITS
                } else {
                    width_between(boundary, block.break_after)
                };
                block = outer.pop().unwrap_or(block);
            }
            _ => {}
        }
    }
    widths
}

/// Decides the breaks, from the left.
struct LineBreaker<'m> {
    /// The marks that have not been passed, and the width of each.
    marks: &'m [PlacedMark],
    widths: &'m [usize],
    /// The blocks around the present place, the innermost last.
    blocks: Vec<Breaks>,
    line_width: usize,
}

impl LineBreaker<'_> {
    /// Passes the marks of the boundary `index`, and says whether a break is taken there. The next
    /// token starts at `column` if none is, and at `indentation` if one is.
    #[inline(always)]
    fn breaks(
        &mut self,
        index: usize,
        mut column: usize,
        indentation: usize,
        may_break: bool,
    ) -> bool {
        let mut is_broken = false;
        for placed in take_marks(&mut self.marks, index) {
            let width = self.widths[0];
            self.widths = &self.widths[1..];
            let fits = width != NEVER_FITS && column.saturating_add(width) <= self.line_width;
            match placed.mark {
                Mark::Group => self.blocks.push(if fits { Breaks::None } else { Breaks::All }),
                Mark::Fill => self.blocks.push(Breaks::AsNeeded),
                Mark::End => drop(self.blocks.pop()),
                Mark::Break if may_break => {
                    let is_taken = match self.blocks.last() {
                        Some(Breaks::None) => false,
                        Some(Breaks::All) => true,
                        // A break helps only if it moves some text to the left.
                        Some(Breaks::AsNeeded) | None => !fits && width > 0 && column > indentation,
                    };
                    if is_taken {
                        is_broken = true;
                        column = indentation;
                    }
                }
                _ => {}
            }
        }
        is_broken
    }
}

/// The text that is being written.
struct Page {
    text: String,
    /// It is 0 only at the start of a line.
    column: usize,
}

impl Page {
    #[inline]
    fn push(&mut self, text: &str, size: Size) {
        self.text.push_str(text);
        self.column = size.last_line.unwrap_or(self.column + size.first_line);
    }

    #[inline]
    fn indent(&mut self, columns: usize) {
        while self.column < columns {
            let spaces = &SPACES[..SPACES.len().min(columns - self.column)];
            self.text.push_str(spaces);
            self.column += spaces.len();
        }
    }

    /// Ends the line so many times, of which the text may have done one already.
    fn end_lines(&mut self, count: usize) {
        for _ in usize::from(self.column == 0)..count {
            self.text.push('\n');
            self.column = 0;
        }
    }
}

/// A function like [`lay_out`].
type LayOut<'a> =
    &'a dyn Fn(&str, &mut [Placed], Vec<PlacedMark>, &[LineRule], Style, Skipped) -> String;

/// How the formatter has a text finished.
#[derive(Clone, Copy)]
pub(crate) struct Formatting<'a> {
    /// What is run in the place of [`lay_out`], to put comments into the gaps too.
    pub lay_out: LayOut<'a>,
    /// Whether to make sure that no tokens run together.
    pub keeps_apart: bool,
}

/// The text in lines. `tokens` are all of its tokens, and are moved to their new places. `rules` has
/// one for each boundary, or none at all.
pub(crate) fn lay_out(
    text: &str,
    tokens: &mut [Placed],
    mut marks: Vec<PlacedMark>,
    rules: &[LineRule],
    style: Style,
    skipped: Skipped,
) -> String {
    drop_empty_blocks(&mut marks);
    let boundaries = boundaries(tokens.len(), &marks, rules, skipped);
    let extents = extents(text.as_bytes(), tokens, &boundaries);
    let widths = widths(&marks, &extents);
    let mut breaker =
        LineBreaker { marks: &marks, widths: &widths, blocks: Vec::new(), line_width: style.width };
    let mut page = Page { text: String::with_capacity(text.len() + text.len() / 4), column: 0 };
    let indent = if skipped.space { style.indent } else { 0 };
    // What stood at the boundary on the one line.
    let mut gap = "";
    for (index, &Boundary { mut line_ends, level }) in boundaries.iter().enumerate() {
        let is_last = index == tokens.len();
        // White space is checked along with the token before it, so none may start the text.
        let level = if index == 0 { 0 } else { level };
        let rule = rules.get(index).copied().unwrap_or(LineRule::FREE);
        // After a `newline` the indentation is read, so only the blocks may add to it.
        let marked = if rule.ends_line { 0 } else { level.saturating_mul(indent) };
        let indentation = marked.min(MOST_INDENTATION) + rule.blocks * indent.min(MOST_INDENTATION);
        let gap_size = Size::of(gap.as_bytes());
        if rule.may_break && (gap == "\n" || page.column == 0) {
            line_ends = line_ends.max(1);
        }
        let column = if line_ends > 0 { indentation } else { page.column + gap_size.first_line };
        if breaker.breaks(index, column, indentation, skipped.line_end && !is_last) {
            line_ends = line_ends.max(1);
        }

        let word = if is_last { "" } else { &text[tokens[index].lexeme.span()] };
        // A token that starts with a line end supplies one of those that are asked for.
        let opens_line = matches!(word.as_bytes().first(), Some(b'\n' | b'\r'));
        match line_ends {
            _ if index == 0 => {}
            _ if is_last => page.end_lines(line_ends.min(1)),
            _ if opens_line => page.end_lines(line_ends.saturating_sub(1)),
            0 if gap.is_empty() => {}
            0 => page.push(gap, gap_size),
            _ => page.end_lines(line_ends),
        }
        // A text may start with an `indent`.
        if page.column == 0 && (line_ends > 0 || index == 0) && !opens_line && !is_last {
            page.indent(indentation);
        }

        if index > 0 {
            let before = &mut tokens[index - 1];
            before.gap = page.text.len() - before.lexeme.end;
        }
        if let Some(token) = tokens.get_mut(index) {
            gap = &text[token.gap()];
            token.lexeme.start = page.text.len();
            page.push(word, extents[index].size);
            token.lexeme.end = page.text.len();
        }
    }
    page.text
}
