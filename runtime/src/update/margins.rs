//! Telling which item of a list a comment belongs to.
//!
//! The text between two items is cut up like this, and any piece may be empty:
//!
//! ```text
//! first /* suffix */ ,  // trailing
//!
//! // free
//!
//! // lead
//! second
//! ```
//!
//! The suffix and the trailing comment belong to the first item, and the lead to the second. The
//! separator, the white space that follows and any free comments are the *joint*, which belongs to
//! the list.

use super::outline::{Node, Outline, Span};
use crate::syntax::{Stretches, SyntaxKind};

/// The comments of an item.
#[derive(Clone, Copy)]
pub(super) struct Margins {
    pub lead: Span,
    pub tail: Tail,
}

/// What follows an item.
#[derive(Clone, Copy)]
pub(super) struct Tail {
    pub suffix: Span,
    /// With the white space before it. It is empty if it stands on a later line.
    pub separator: Span,
    pub trailing: Span,
}

/// What stands between the tail of one item and the lead of the next.
#[derive(Clone, Copy)]
pub(super) struct Joint {
    pub separator: Span,
    /// It has any separator that starts a line.
    pub space: Span,
    /// With the white space after it.
    pub free: Span,
}

impl Outline<'_> {
    /// The comments of a `gap` between tokens.
    #[inline]
    fn comments(&self, gap: Span) -> impl Iterator<Item = Span> {
        let stretches = Stretches::new(self.lexer, self.text, gap.range());
        let comments = stretches.filter(|stretch| stretch.kind != SyntaxKind::Whitespace);
        comments.map(|comment| Span::new(comment.span.start, comment.span.end))
    }

    #[inline]
    pub fn has_comment(&self, gap: Span) -> bool {
        !self.slice(gap).trim().is_empty()
    }

    #[inline]
    pub fn line_ends(&self, span: Span) -> usize {
        self.slice(span).bytes().filter(|&byte| byte == b'\n').count()
    }

    /// The text from `offset` to the next token.
    #[inline]
    pub fn gap_after(&self, offset: usize) -> Span {
        let next = self.tokens.get(self.token_after(offset));
        Span::new(offset, next.map_or(self.text.len(), |token| token.start()))
    }

    /// The text from the token before `offset` up to there.
    #[inline]
    pub fn gap_before(&self, offset: usize) -> Span {
        let previous = self.token_after(offset).checked_sub(1);
        Span::new(previous.map_or(0, |index| self.tokens[index].end()), offset)
    }

    /// The comments on the first line of a `gap`, and whether that line ends within it.
    #[inline]
    pub fn first_line(&self, gap: Span) -> (Span, bool) {
        let mut end = gap.start();
        for comment in self.comments(gap) {
            if self.line_ends(Span::new(end, comment.start())) > 0 {
                return (Span::new(gap.start(), end), true);
            }
            end = comment.end();
        }
        let ends = self.line_ends(Span::new(end, gap.end())) > 0 || gap.end() == self.text.len();
        (Span::new(gap.start(), end), ends)
    }

    /// The comments at the end of a `gap` that no blank line parts from what follows.
    #[inline]
    fn last_comments(&self, gap: Span) -> Span {
        let mut start = None;
        let mut end = gap.start();
        for comment in self.comments(gap) {
            if start.is_none() || self.line_ends(Span::new(end, comment.start())) > 1 {
                start = Some(comment.start());
            }
            end = comment.end();
        }
        let start = start.filter(|_| self.line_ends(Span::new(end, gap.end())) <= 1);
        Span::new(start.unwrap_or(gap.end()), gap.end())
    }

    /// The lead of what follows a `gap`.
    #[inline]
    fn lead_in(&self, gap: Span) -> Span {
        match self.first_line(gap) {
            (trailing, true) if gap.start() > 0 => {
                self.last_comments(Span::new(trailing.end(), gap.end()))
            }
            _ => self.last_comments(gap),
        }
    }

    /// The lead of the item at `index`.
    #[inline]
    pub fn lead(&self, items: &[Node], index: usize) -> Span {
        let item = &items[index];
        let start = item.span.start();
        match index.checked_sub(1) {
            _ if item.span.is_empty() => item.span,
            None => self.lead_in(self.gap_before(start)),
            Some(_) if !item.separator.is_empty() => {
                self.lead_in(Span::new(item.separator.end(), start))
            }
            Some(previous) => {
                let tail = self.tail(items, previous);
                self.last_comments(Span::new(tail.trailing.end(), start))
            }
        }
    }

    /// The tail of the item at `index`. That of the last has a separator only if the others are
    /// followed by the same one.
    #[inline]
    pub fn tail(&self, items: &[Node], index: usize) -> Tail {
        let end = items[index].span.end();
        match items.get(index + 1) {
            Some(next) => self.tail_within(Span::new(end, next.span.start()), next.separator),
            None => self.last_tail(end, self.slice(items[index].separator)),
        }
    }

    /// The tail of a last item that ends at `end`, in a list that has this `separator`.
    #[inline]
    pub fn last_tail(&self, end: usize, separator: &str) -> Tail {
        let next = self.tokens.get(self.token_after(end));
        match next.filter(|&&token| self.slice(token) == separator) {
            Some(&own) => self.tail_within(Span::new(end, self.gap_after(own.end()).end()), own),
            None => self.tail_within(self.gap_after(end), Span::default()),
        }
    }

    /// The lead of the first of some `items` and the tail of the last, as far as they lie `within` a
    /// span. The comments above and beside a list that shares its line are about that line.
    #[inline]
    pub fn outer_margins(&self, items: &[Node], within: Span) -> Margins {
        let first = &items[0];
        let last = &items[items.len() - 1];
        let before = self.gap_before(first.span.start());
        let has_lines = before.start() == 0
            || self.line_ends(before) > 0
            || self.line_ends(Span::new(first.span.end(), last.span.start())) > 0;
        let mut lead = self.lead(items, 0);
        if lead.start() < within.start() || (!has_lines && self.line_ends(lead) > 0) {
            lead = Span::at(lead.end());
        }
        // A lone item shows no separator, and a comma is the one that may follow a last item.
        let separator = if items.len() == 1 { "," } else { self.slice(last.separator) };
        let mut tail = self.last_tail(last.span.end(), separator);
        if !has_lines || tail.trailing.end() > within.end() {
            let end = Span::at(last.span.end());
            tail = Tail { suffix: end, separator: end, trailing: end };
        }
        Margins { lead, tail }
    }

    /// The margins of the item at `index`, in a list that has these `outer` ones.
    #[inline]
    pub fn margins(&self, items: &[Node], index: usize, outer: Margins) -> Margins {
        Margins {
            lead: if index == 0 { outer.lead } else { self.lead(items, index) },
            tail: if index + 1 == items.len() { outer.tail } else { self.tail(items, index) },
        }
    }

    /// The comments from `offset` to the end of its line, if no token follows and they end by `limit`.
    #[inline]
    pub fn trailing(&self, offset: usize, limit: usize) -> Span {
        match self.first_line(self.gap_after(offset)) {
            (comments, true) if comments.end() <= limit => comments,
            _ => Span::at(offset),
        }
    }

    /// A `span` without the white space at its end.
    #[inline]
    pub fn trim_end(&self, span: Span) -> Span {
        Span::new(span.start(), span.start() + self.slice(span).trim_end().len())
    }

    /// The tail at the start of the text `between` two items.
    #[inline]
    fn tail_within(&self, between: Span, separator: Span) -> Tail {
        let start = between.start();
        let first_gap =
            if separator.is_empty() { between } else { Span::new(start, separator.start()) };
        let (comments, ends_line) = self.first_line(first_gap);
        if ends_line {
            return Tail {
                suffix: Span::at(start),
                separator: Span::at(start),
                trailing: comments,
            };
        }
        if separator.is_empty() {
            let end = Span::at(comments.end());
            return Tail { suffix: comments, separator: end, trailing: end };
        }
        let (later, ends_line) = self.first_line(Span::new(separator.end(), between.end()));
        Tail {
            suffix: comments,
            separator: Span::new(comments.end(), separator.end()),
            trailing: if ends_line { later } else { Span::at(separator.end()) },
        }
    }

    /// The joint after the item at `index`, which is not the last.
    #[inline]
    pub fn joint(&self, items: &[Node], index: usize) -> Joint {
        let Tail { separator, trailing, .. } = self.tail(items, index);
        let start = trailing.end();
        let end = self.lead(items, index + 1).start();
        let gap = Span::new(start.max(items[index + 1].separator.end()), end);
        let free = self.comments(gap).next().map_or(end, Span::start);
        Joint { separator, space: Span::new(start, free), free: Span::new(free, end) }
    }
}
