//! Putting pieces of the user's text and of the new text together, indented for their place.

use super::outline::{Outline, Span, leading_space};
use alloc::string::String;

/// How the lines of a piece are indented again.
#[derive(Clone, Default)]
pub(super) struct Shift {
    /// How many bytes of indentation each line loses.
    pub removed: usize,
    /// What it gets in their place.
    pub added: String,
}

/// What must come before the next text.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Boundary {
    Any,
    /// A space, if the characters on both sides look as if they would join.
    Distinct,
    /// White space.
    Space,
    /// A line end, since a comment may reach that far.
    LineEnd,
}

pub(super) struct Output<'a> {
    text: String,
    /// Where its last line starts.
    line_start: usize,
    boundary: Boundary,
    /// The user's line end.
    pub line_end: &'static str,
    /// The user's unit of indentation, if the text shows one.
    own_unit: Option<&'a str>,
    /// How many spaces a level has in the new text.
    new_unit: usize,
}

impl<'a> Output<'a> {
    /// An empty text in the style of the `written` one.
    #[inline]
    pub fn new(written: &Outline<'a>, new_unit: usize) -> Self {
        let text = written.text;
        let is_crlf = text.find('\n').is_some_and(|at| text[..at].ends_with('\r'));
        Self {
            text: String::with_capacity(text.len()),
            line_start: 0,
            boundary: Boundary::Any,
            line_end: if is_crlf { "\r\n" } else { "\n" },
            own_unit: first_unit(written),
            new_unit,
        }
    }

    /// Gives the text, and starts an empty one.
    #[inline]
    pub fn take(&mut self) -> String {
        self.line_start = 0;
        self.boundary = Boundary::Any;
        core::mem::take(&mut self.text)
    }

    /// The indentation of the last line.
    #[inline]
    pub fn indentation(&self) -> &str {
        leading_space(&self.text[self.line_start..])
    }

    #[inline]
    pub fn require(&mut self, boundary: Boundary) {
        if boundary > self.boundary {
            self.boundary = boundary;
        }
    }

    #[inline]
    pub fn push(&mut self, mut text: &str) {
        let Some(next) = text.chars().next() else { return };
        let last = self.text.chars().next_back().unwrap_or('\n');
        let are_apart = last.is_whitespace() || next.is_whitespace();
        match core::mem::replace(&mut self.boundary, Boundary::Any) {
            Boundary::Distinct if !are_apart && may_join(last, next) => self.text.push(' '),
            Boundary::Space if !are_apart => self.text.push(' '),
            Boundary::LineEnd if last != '\n' => {
                let rest = text.trim_start_matches([' ', '\t']);
                if rest.is_empty() {
                    self.boundary = Boundary::LineEnd;
                    return;
                } else if !rest.starts_with(['\r', '\n']) {
                    let indentation = String::from(self.indentation());
                    self.text.push_str(self.line_end);
                    self.line_start = self.text.len();
                    self.text.push_str(&indentation);
                    text = rest;
                }
            }
            _ => {}
        }
        if let Some(at) = text.rfind('\n') {
            self.line_start = self.text.len() + at + 1;
        }
        self.text.push_str(text);
    }

    /// Empties the last line if it has only indentation, and says whether it is empty.
    #[inline]
    pub fn unindent(&mut self) -> bool {
        let is_blank = self.line_start + self.indentation().len() == self.text.len();
        if is_blank {
            self.text.truncate(self.line_start);
        }
        is_blank
    }

    /// Adds the user's `indentation` after a `shift`.
    #[inline]
    pub fn indent(&mut self, indentation: &str, shift: Option<&Shift>) {
        self.push(shift.map_or("", |shift| &shift.added));
        self.push(indentation.get(shift.map_or(0, |shift| shift.removed)..).unwrap_or_default());
    }

    /// Adds so many levels of indentation.
    #[inline]
    pub fn indent_by(&mut self, levels: usize) {
        for _ in 0..levels {
            match self.own_unit {
                Some(unit) => self.push(unit),
                None => self.push(&" ".repeat(self.new_unit)),
            }
        }
    }

    /// Adds a `span` of the user's text.
    #[inline]
    pub fn copy_written(&mut self, from: &Outline<'_>, span: Span, shift: Option<&Shift>) {
        if shift.is_none() {
            return self.push(from.slice(span));
        }
        self.copy_lines(from, span, &mut |output, indentation| {
            output.push("\n");
            if let Some(indentation) = indentation {
                output.indent(indentation, shift);
            }
        });
    }

    /// Adds a `span` of the new text, with the user's line ends and unit of indentation.
    #[inline]
    pub fn copy_new(&mut self, from: &Outline<'_>, span: Span, shift: &Shift) {
        self.copy_lines(from, span, &mut |output, indentation| {
            output.push(if output.text.ends_with('\r') { "\n" } else { output.line_end });
            if let Some(indentation) = indentation {
                let spaces = indentation.len().saturating_sub(shift.removed);
                let levels = spaces.checked_div(output.new_unit).unwrap_or(0);
                output.push(&shift.added);
                output.indent_by(levels);
                output.push(&indentation[..spaces - levels * output.new_unit]);
            }
        });
    }

    /// Adds a `span`, but leaves each line feed outside a token to `break_line`, with the indentation
    /// after it. It is given none for a blank line.
    #[inline]
    fn copy_lines(
        &mut self,
        from: &Outline<'_>,
        span: Span,
        break_line: &mut dyn FnMut(&mut Self, Option<&str>),
    ) {
        let mut done = span.start();
        for (offset, _) in from.slice(span).match_indices('\n') {
            let at = span.start() + offset;
            if from.tokens.get(from.token_after(at)).is_some_and(|token| token.start() <= at) {
                continue;
            }
            self.push(&from.text[done..at]);
            let indentation = leading_space(&from.text[at + 1..span.end()]);
            done = at + 1 + indentation.len();
            let is_blank = from.text[done..span.end()].starts_with(['\r', '\n']);
            break_line(self, (!is_blank).then_some(indentation));
        }
        self.push(&from.text[done..span.end()]);
    }
}

/// Whether two characters would be likely to be read as part of one token.
#[inline]
fn may_join(last: char, next: char) -> bool {
    let is_word = |character: char| character.is_alphanumeric() || character == '_';
    let is_operator = |character: char| "+-*/<>=!&|.:~^%#".contains(character);
    (is_word(last) && is_word(next)) || (is_operator(last) && is_operator(next))
}

/// By how much the first line that is indented further than the one before it is so. Lines that start
/// with a comment count only if no other line tells.
#[inline]
fn first_unit<'a>(outline: &Outline<'a>) -> Option<&'a str> {
    let mut previous = leading_space(outline.text);
    let mut of_comment = None;
    for pair in outline.tokens.windows(2) {
        let gap = outline.slice(Span::new(pair[0].end(), pair[1].start()));
        let Some((earlier, last_line)) = gap.rsplit_once('\n') else { continue };
        let unit_of = |line| leading_space(line).strip_prefix(previous).filter(|it| !it.is_empty());
        if let Some(unit) = unit_of(last_line) {
            return Some(unit);
        }
        // Only the first line with a comment is sure not to lie within one.
        let comment = earlier.split('\n').enumerate().find(|(_, line)| !line.trim().is_empty());
        if let Some((1.., line)) = comment {
            of_comment = of_comment.or(unit_of(line));
        }
        previous = leading_space(last_line);
    }
    of_comment
}
