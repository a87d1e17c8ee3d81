//! Turning line ends and indentation into tokens, as Python's tokenizer does.
//!
//! A line that has tokens ends in `newline`. Before its first token, its indentation is compared
//! with that of the open *blocks*, which gives one `indent` or some `dedent`s. A line without tokens
//! gives nothing, and within brackets a line end is only skipped text. These tokens have no text:
//! `newline` stands before its line end, and the others before the first token of their line.

use super::contextual::{CLOSES, Line, OPENS};
use super::reader::{Bookmark, Context, Read, Reader};
use super::{END, Lexeme, Lexer, SKIP};
use alloc::vec::Vec;
use core::ops::Range;

/// A tab moves on to a multiple of this column.
const TAB: u32 = 8;
const FORM_FEED: u8 = 0x0C;

/// How far a line is indented. Two lines must compare alike by both measures, or else the outcome
/// would depend on the reader's editor.
#[derive(Clone, Copy, Default, PartialEq)]
struct Width {
    columns: u32,
    /// The same with a tab as wide as a space.
    characters: u32,
}

impl Width {
    /// The indentation from `at` on, and its end.
    #[inline]
    fn measure(text: &[u8], mut at: usize) -> (Self, usize) {
        let mut width = Self::default();
        loop {
            let columns = match text.get(at) {
                Some(b' ') => 1,
                Some(b'\t') => TAB - width.columns % TAB,
                Some(&FORM_FEED) => {
                    width = Self::default();
                    at += 1;
                    continue;
                }
                _ => return (width, at),
            };
            width.columns = width.columns.saturating_add(columns);
            width.characters = width.characters.saturating_add(1);
            at += 1;
        }
    }
}

/// A block, which is some lines that are indented alike.
#[derive(Clone, Copy, Default)]
struct Block {
    width: Width,
    /// The number of the block around it.
    outer: u32,
}

/// Every block that has been opened, by number. None is dropped, so that a bookmark stays good. The
/// number 0 is the text as a whole.
#[derive(Default)]
pub(super) struct Blocks(Vec<Block>);

impl Blocks {
    #[inline]
    fn get(&self, number: u32) -> Block {
        if number == 0 { Block::default() } else { self.0[number as usize - 1] }
    }

    #[inline]
    fn add(&mut self, block: Block) -> u32 {
        self.0.push(block);
        self.0.len() as u32
    }
}

/// How far the present line has been read.
#[derive(Clone, Copy, Default, PartialEq)]
enum Stage {
    /// The bookmark is at its start.
    #[default]
    Unmeasured,
    /// The bookmark is after this indentation, and a `dedent` has been given for it.
    Closing(Width),
    /// Its indentation is dealt with, and it has had no token yet.
    Indented,
    /// It has had a token.
    Open,
}

/// The part of a [`Bookmark`] that is about lines.
#[derive(Clone, Copy, Default)]
pub(crate) struct Lines {
    stage: Stage,
    /// The innermost open block.
    block: u32,
    /// How many brackets are open.
    pub brackets: u32,
}

impl Lines {
    #[inline(always)]
    pub fn is_in_brackets(self) -> bool {
        self.brackets > 0
    }

    /// Whether a `newline` is due at the next line end.
    #[inline]
    pub fn has_open_line(self) -> bool {
        self.stage == Stage::Open && !self.is_in_brackets()
    }

    /// Whether the next token may be an `indent` or a `dedent`.
    #[inline(always)]
    pub fn is_at_margin(self) -> bool {
        matches!(self.stage, Stage::Unmeasured | Stage::Closing(_))
    }

    /// The state after a token that has a text.
    #[inline(always)]
    pub fn after(self, lexer: &Lexer<'_>, token: u32) -> Self {
        let brackets = count_brackets(lexer, self.brackets, token);
        Self { stage: Stage::Open, brackets, ..self }
    }
}

/// How many brackets are open after `token`, if so many were before it.
#[inline(always)]
pub(crate) fn count_brackets(lexer: &Lexer<'_>, open: u32, token: u32) -> u32 {
    let opens = lexer.contextual.has_trait(token, OPENS);
    let closes = lexer.contextual.has_trait(token, CLOSES);
    (open + u32::from(opens)).saturating_sub(closes.into())
}

impl Reader<'_> {
    /// The `indent` or `dedent` that is due at `from`, if any is. If none is, `from` is moved past
    /// the blank lines and the indentation that it stands before.
    #[inline]
    pub(crate) fn start_line(&mut self, from: &mut Bookmark) -> Option<Read> {
        let tables = &self.lexer.contextual;
        let Lines { stage, block: number, .. } = from.lines;
        let width = match stage {
            Stage::Unmeasured if tables.is_indented() => self.pass_blank_lines(&mut from.at),
            Stage::Closing(width) => width,
            _ => return None,
        };
        let block = self.blocks.get(number);
        from.lines.stage = Stage::Indented;
        let line = if width == block.width {
            return None;
        } else if width.columns < block.width.columns {
            from.lines.stage = Stage::Closing(width);
            from.lines.block = block.outer;
            Line::Dedent
        } else if width.columns == block.width.columns {
            Line::Mixed
        } else if stage != Stage::Unmeasured {
            Line::Misaligned
        } else if width.characters <= block.width.characters {
            Line::Mixed
        } else {
            from.lines.block = self.blocks.add(Block { width, outer: number });
            Line::Indent
        };
        let lexeme = Lexeme { token: tables.line_token(line), start: from.at, end: from.at };
        Some(Read { lexeme, next: *from })
    }

    /// Moves `at` from the start of a line to the end of the indentation of the next line that has a
    /// token, and gives that indentation. The end of the text has none.
    #[inline]
    fn pass_blank_lines(&mut self, at: &mut usize) -> Width {
        let lexer = self.lexer;
        let text = self.text.as_bytes();
        'lines: loop {
            let (width, margin) = Width::measure(text, *at);
            *at = margin;
            while *at < text.len() {
                if text[*at] == b'\n' {
                    *at += 1;
                    continue 'lines;
                }
                // Most lines start with what is plainly not skipped.
                let may_be_blank = lexer.can_start(lexer.contextual.blank_root, text, *at);
                let Some(blank) = may_be_blank.then(|| self.blank_at(*at)).flatten() else {
                    *at = margin;
                    return width;
                };
                // As in Python, a continuation that is not indented takes the next line's indentation.
                let is_continued =
                    *at == margin && width.columns == 0 && text[blank.end - 1] == b'\n';
                *at = blank.end;
                if blank.token != SKIP || is_continued {
                    continue 'lines;
                }
            }
            return Width::default();
        }
    }

    /// The `newline` for the `line_end`.
    #[inline]
    pub(crate) fn newline(&self, from: Bookmark, line_end: Range<usize>) -> Read {
        let token = self.lexer.contextual.line_token(Line::Newline);
        let lexeme = Lexeme { token, start: line_end.start, end: line_end.start };
        let lines = Lines { stage: Stage::Unmeasured, ..from.lines };
        Read { lexeme, next: Bookmark { at: line_end.end, lines } }
    }

    /// The same, unless the text may end here and has no more tokens. So a start symbol that is no
    /// whole line, such as an expression, may have a line end after it.
    #[inline]
    pub(super) fn end_line(
        &mut self,
        from: Bookmark,
        line_end: Range<usize>,
        context: &mut dyn Context,
    ) -> Read {
        let mut read = self.newline(from, line_end);
        if !context.allows(read.lexeme.token) && context.allows(END) {
            let mut at = read.next.at;
            self.pass_blank_lines(&mut at);
            if at == self.text.len() {
                read.lexeme = Lexeme { token: END, start: at, end: at };
            }
        }
        read
    }
}
