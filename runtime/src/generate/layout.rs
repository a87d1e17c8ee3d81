//! Breaking a text into lines (Oppen, "Prettyprinting").
//!
//! The text comes on one line, with its marks. A *joint* is the place before a token, and has that
//! token's index. Only what stands in joints is changed. One pass from the right finds how far the
//! text would run on from each group and break, and one from the left decides. Cost: linear.

use super::Mark;
use super::printer::Placed;
use crate::options::Style;
use alloc::string::String;
use alloc::vec::Vec;

/// Without a bound, the text for a deep value would be quadratic in its size.
const MOST_INDENTATION: usize = 256;

const SPACES: &str = match str::from_utf8(&[b' '; MOST_INDENTATION]) {
    Ok(spaces) => spaces,
    Err(_) => unreachable!(),
};

/// Which white space the lexer skips.
#[derive(Clone, Copy)]
pub(super) struct Skipped {
    pub space: bool,
    pub line_end: bool,
}

/// How many characters a text has in its first line, and in its last if that is another.
#[derive(Clone, Copy, Default)]
struct Size {
    first_line: usize,
    last_line: Option<usize>,
}

impl Size {
    #[inline]
    fn of(text: &[u8]) -> Self {
        let (mut first_line, mut count) = (None, 0);
        for &byte in text {
            count += usize::from(byte & 0xC0 != 0x80);
            if byte == b'\n' {
                (first_line, count) = (first_line.or(Some(count - 1)), 0);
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
    /// The first place from its start on where a line ends, whatever the width.
    forced: usize,
}

impl Extent {
    /// Of a token with several lines, only the first counts, with its line end.
    fn end(&self) -> usize {
        self.start + self.size.first_line + usize::from(self.size.last_line.is_some())
    }
}

#[derive(Clone, Copy)]
struct Joint {
    /// How many line ends it must have.
    line_ends: usize,
    /// How many `%indent`s enclose the token after it.
    level: usize,
}

/// What the breaks of a block do.
#[derive(Clone, Copy, PartialEq)]
enum Breaks {
    None,
    All,
    AsNeeded,
}

/// Drops the blocks that have no token, with the marks in them.
fn drop_empty_blocks(marks: &mut Vec<(usize, Mark)>) {
    let (mut kept, mut open) = (0, Vec::new());
    for index in 0..marks.len() {
        let (joint, mark) = marks[index];
        marks[kept] = (joint, mark);
        kept += 1;
        match mark {
            Mark::Indent | Mark::Group | Mark::Fill => open.push(kept - 1),
            Mark::EndIndent | Mark::End => {
                kept = open.pop().filter(|&start| marks[start].0 == joint).unwrap_or(kept);
            }
            _ => {}
        }
    }
    marks.truncate(kept);
}

fn joints(count: usize, marks: &[(usize, Mark)], skipped: Skipped) -> Vec<Joint> {
    let (mut marks, mut level) = (marks.iter().peekable(), 0);
    let joint = |index| {
        let mut line_ends = 0;
        while let Some((_, mark)) = marks.next_if(|mark| mark.0 == index) {
            match mark {
                Mark::Line => line_ends = line_ends.max(1),
                Mark::Blank => line_ends = 2,
                Mark::Indent => level += 1,
                Mark::EndIndent => level -= 1,
                _ => {}
            }
        }
        Joint { line_ends: if skipped.line_end { line_ends } else { 0 }, level }
    };
    (0..=count).map(joint).collect()
}

fn extents(text: &[u8], tokens: &[Placed], joints: &[Joint]) -> Vec<Extent> {
    let (mut extents, mut start) = (Vec::with_capacity(tokens.len()), 0);
    for (token, after) in tokens.iter().zip(&joints[1..]) {
        let (size, gap) = (Size::of(&text[token.lexeme.span()]), Size::of(&text[token.gap()]));
        let ends_line = after.line_ends > 0 || size.last_line.or(gap.last_line).is_some();
        let forced = if ends_line { start + size.first_line } else { usize::MAX };
        let extent = Extent { start, size, forced };
        start = extent.end() + gap.first_line;
        extents.push(extent);
    }
    for index in (1..extents.len()).rev() {
        extents[index - 1].forced = extents[index - 1].forced.min(extents[index].forced);
    }
    extents
}

/// For each `%group` and `%break`, how many characters must fit after its joint for the line to go
/// on. A group reaches to the first break after it, and a break to the next of its own block.
fn needs(marks: &[(usize, Mark)], extents: &[Extent]) -> Vec<usize> {
    /// A block by the joints of its end, of the first break after it, and of its own next break.
    struct Block {
        end: usize,
        after: usize,
        next: usize,
    }
    let run = |from: usize, to: usize| match from < to {
        true => extents[to - 1].end().min(extents[from].forced) - extents[from].start,
        false => 0,
    };
    let (mut needs, mut after) = (alloc::vec![0; marks.len()], extents.len());
    let (mut block, mut outer) = (Block { end: after, after, next: after }, Vec::new());
    for (need, &(joint, mark)) in needs.iter_mut().zip(marks).rev() {
        match mark {
            Mark::Break => {
                *need = run(joint, block.next);
                (block.next, after) = (joint, joint);
            }
            Mark::End => {
                outer.push(core::mem::replace(&mut block, Block { end: joint, after, next: after }))
            }
            Mark::Group | Mark::Fill => {
                let has_line_end = extents[joint].forced < extents[block.end - 1].end();
                *need = if has_line_end { usize::MAX } else { run(joint, block.after) };
                block = outer.pop().unwrap_or(block);
            }
            _ => {}
        }
    }
    needs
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

    /// Ends the line so many times, of which the text may have done one already.
    fn end_lines(&mut self, count: usize) {
        for _ in usize::from(self.column == 0)..count {
            self.text.push('\n');
            self.column = 0;
        }
    }
}

/// The text in lines. `tokens` are all of its tokens, and are moved to their new places.
pub(super) fn lay_out(
    text: &str,
    tokens: &mut [Placed],
    mut marks: Vec<(usize, Mark)>,
    style: Style,
    skipped: Skipped,
) -> String {
    drop_empty_blocks(&mut marks);
    let joints = joints(tokens.len(), &marks, skipped);
    let extents = extents(text.as_bytes(), tokens, &joints);
    let needs = needs(&marks, &extents);
    let mut marks = marks.iter().zip(needs).peekable();
    let mut page = Page { text: String::with_capacity(text.len() + text.len() / 4), column: 0 };
    let (mut blocks, mut gap) = (Vec::new(), "");
    let step = if skipped.space { style.indent } else { 0 };
    for (index, &Joint { mut line_ends, level }) in joints.iter().enumerate() {
        // White space is checked along with the token before it, so none may start the text.
        let level = if index == 0 { 0 } else { level };
        let indentation = level.saturating_mul(step).min(MOST_INDENTATION);
        let gap_size = Size::of(gap.as_bytes());
        if gap == "\n" || page.column == 0 {
            line_ends = line_ends.max(1);
        }
        while let Some((&(_, mark), need)) = marks.next_if(|mark| mark.0.0 == index) {
            let column =
                if line_ends > 0 { indentation } else { page.column + gap_size.first_line };
            let fits = need < usize::MAX && column.saturating_add(need) <= style.width;
            match mark {
                Mark::Group => blocks.push(if fits { Breaks::None } else { Breaks::All }),
                Mark::Fill => blocks.push(Breaks::AsNeeded),
                Mark::End => drop(blocks.pop()),
                Mark::Break if skipped.line_end && index < tokens.len() => {
                    let is_taken = match blocks.last().unwrap_or(&Breaks::AsNeeded) {
                        Breaks::AsNeeded => !fits && need > 0 && column > indentation,
                        breaks => *breaks == Breaks::All,
                    };
                    line_ends = line_ends.max(is_taken.into());
                }
                _ => {}
            }
        }
        let word = tokens.get(index).map_or("", |token| &text[token.lexeme.span()]);
        let opens_line = word.starts_with(['\n', '\r']);
        match line_ends {
            _ if index == 0 => {}
            _ if index == tokens.len() => page.end_lines(line_ends.min(1)),
            _ if opens_line => page.end_lines(line_ends.saturating_sub(1)),
            0 if gap.is_empty() => {}
            0 => page.push(gap, gap_size),
            _ => page.end_lines(line_ends),
        }
        if page.column == 0 && !opens_line && index < tokens.len() {
            page.text.push_str(&SPACES[..indentation]);
            page.column = indentation;
        }
        if let Some(before) = index.checked_sub(1).map(|before| &mut tokens[before]) {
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
