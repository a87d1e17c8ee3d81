//! Cutting the text between two tokens into white space and comments.
//!
//! The lexer finds the *matches* of `skip` in that text. A *comment* is a match without the white
//! space at its ends, if anything is left. Spaces before a line end stay, as the last of its text.

use super::{BYTE_ORDER_MARK, SyntaxKind};
use crate::lexer::{Lexer, SKIP};
use ambigram_format::table::NONE;
use core::ops::Range;

/// A stretch of skipped text.
#[derive(Clone)]
pub(crate) struct Stretch {
    /// White space, a comment, or text that recovery has passed over.
    pub kind: SyntaxKind,
    pub span: Range<usize>,
    /// Where the match of a comment ends, which may be after some white space.
    pub match_end: usize,
}

/// The stretches of the text between two tokens, from the left.
#[derive(Clone)]
pub(crate) struct Stretches<'a> {
    lexer: &'a Lexer<'a>,
    text: &'a str,
    /// The bytes that have not been given.
    rest: Range<usize>,
    /// Where the next match starts.
    next_match: usize,
    /// The comment that follows the white space which was given last.
    pending: Option<Stretch>,
}

#[inline]
pub(crate) fn is_line_end(character: char) -> bool {
    character == '\n' || character == '\r'
}

/// The end of the match at the front of the `gap`, if there is one. If it `stops_early`, a match that
/// could end after a line end does, since a pattern such as `(\s|#.*)+` takes many comments at once.
#[inline]
fn match_end(lexer: &Lexer<'_>, text: &str, gap: Range<usize>, stops_early: bool) -> Option<usize> {
    let start = gap.start;
    let bytes = &text.as_bytes()[..gap.end];
    let stop =
        |state, at: usize| stops_early && bytes[at - 1] == b'\n' && lexer.accepted(state) != NONE;
    let scanned = |token| {
        let (token, length) = lexer.scan(token, &text[start..]);
        (token == SKIP).then_some(gap.end.min(start + length))
    };
    if !lexer.is_contextual() {
        let found = lexer.by_pattern(bytes, start, stop);
        return match found.token {
            token if lexer.is_scanned(token) => scanned(token),
            token => (token == SKIP).then_some(found.end),
        };
    }
    let end_from = |root| lexer.run_pattern(root, bytes, start, stop).end;
    for token in lexer.contextual.patterns.iter() {
        if lexer.is_skipped(token) && end_from(lexer.root(token)) > start {
            return scanned(token);
        }
    }
    Some(end_from(lexer.contextual.skip_root)).filter(|&end| end > start)
}

/// Whether all of `text` is skipped, as one match or several.
#[inline]
pub(crate) fn is_skipped(lexer: &Lexer<'_>, text: &str) -> bool {
    let mut at = 0;
    while at < text.len() {
        let Some(end) = match_end(lexer, text, at..text.len(), false) else { return false };
        at = end;
    }
    true
}

impl<'a> Stretches<'a> {
    #[inline]
    pub fn new(lexer: &'a Lexer<'a>, text: &'a str, gap: Range<usize>) -> Self {
        Self { lexer, text, next_match: gap.start, rest: gap, pending: None }
    }

    /// The end of the match at `start`. One that takes in the text at `first` is cut short only if
    /// what follows can be skipped too.
    #[inline]
    fn match_at(&self, start: usize, first: usize) -> Option<usize> {
        let end_of = |start, stops_early| {
            match_end(self.lexer, self.text, start..self.rest.end, stops_early)
        };
        let end = end_of(start, true)?;
        let is_cut = first < end && end < self.rest.end && self.text[..end].ends_with('\n');
        let is_continued = || self.text[..end].trim_end_matches(is_line_end).ends_with('\\');
        if is_cut && (is_continued() || end_of(end, true).is_none()) {
            return end_of(start, false);
        }
        Some(end)
    }

    /// The next stretch that is not white space.
    #[inline]
    fn find_text(&mut self) -> Option<Stretch> {
        let rest = &self.text[self.next_match..self.rest.end];
        let first = self.rest.end - rest.trim_start().len();
        while first < self.rest.end {
            let start = self.next_match;
            let Some(end) = self.match_at(start, first) else {
                // It is a line end that `indentation` has read, a byte-order mark or an error.
                self.next_match += self.text[start..].chars().next().map_or(1, char::len_utf8);
                if start == first {
                    return Some(self.unmatched(start));
                }
                continue;
            };
            self.next_match = end;
            if end > first {
                let span = first..self.comment_end(first..end);
                return Some(Stretch { kind: SyntaxKind::Comment, span, match_end: end });
            }
        }
        None
    }

    /// Where the comment ends whose match, without the white space before it, has this `span`.
    #[inline]
    fn comment_end(&self, span: Range<usize>) -> usize {
        let end = span.start + self.text[span.clone()].trim_end().len();
        match self.text[end..span.end].find(is_line_end) {
            Some(spaces) => end + spaces,
            None if self.text[span.end..].chars().next().is_none_or(is_line_end) => span.end,
            None => end,
        }
    }

    /// The stretch from `start`, where nothing is skipped: a byte-order mark, or a token that
    /// recovery has dropped.
    #[inline]
    fn unmatched(&mut self, start: usize) -> Stretch {
        let is_mark = start == 0 && self.text.starts_with(BYTE_ORDER_MARK);
        if !is_mark {
            let token_end = self.lexer.longest(self.text.as_bytes(), start, |_, _| false).end;
            self.next_match = self.next_match.max(token_end).min(self.rest.end);
        }
        let kind = if is_mark { SyntaxKind::Whitespace } else { SyntaxKind::Error };
        Stretch { kind, span: start..self.next_match, match_end: self.next_match }
    }
}

impl Iterator for Stretches<'_> {
    type Item = Stretch;

    #[inline]
    fn next(&mut self) -> Option<Stretch> {
        if self.rest.is_empty() {
            return None;
        }
        let stretch = match self.pending.take().or_else(|| self.find_text()) {
            Some(found) if found.span.start == self.rest.start => found,
            later => {
                let end = later.as_ref().map_or(self.rest.end, |later| later.span.start);
                self.pending = later;
                Stretch { kind: SyntaxKind::Whitespace, span: self.rest.start..end, match_end: end }
            }
        };
        self.rest.start = stretch.span.end;
        Some(stretch)
    }
}
