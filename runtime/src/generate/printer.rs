//! Putting tokens side by side.
//!
//! Printing a token only appends its text. All that needs to see the tokens after it is put off until
//! the text is finished: restrictions, the classes of adjoining words, `separation` and `layout`. For
//! those the printer notes where tokens stand. In a grammar without marks, that is only the few that
//! might merge with the next. The text of a contextual grammar is finished by `in_context`.

use super::layout::{self, Formatting, PlacedMark, Skipped};
use super::separation::{self, Placed};
use super::{Generator, Mark, Part, in_context};
use crate::error::{GenerateError, GenerateErrorKind};
use crate::lexer::{END, Lexeme, Scan};
use crate::options::{Mode, Style};
use alloc::string::String;
use alloc::vec::Vec;

/// A `!token` that was printed.
#[derive(Clone, Copy)]
struct Restriction {
    /// The index of the token after it.
    at: usize,
    /// The token that must not stand there.
    token: u32,
}

/// A restriction whose token does follow it.
#[derive(Clone, Copy)]
pub(super) struct Violation {
    /// Its index among all the restrictions that were printed.
    pub restriction: usize,
    /// The index of the token after it.
    pub at: usize,
    /// That token.
    pub token: u32,
}

/// All that was printed in a contextual grammar, before any of it is checked.
pub(super) struct Printed<'t> {
    pub generator: Generator<'t>,
    pub style: Style,
    pub text: String,
    pub tokens: Vec<Placed>,
    pub marks: Vec<PlacedMark>,
    /// The index of the token after each `%tight`.
    pub tight: Vec<usize>,
}

/// A text that is being printed.
pub struct Printer<'t> {
    /// The tables.
    pub generator: Generator<'t>,
    style: Style,
    out: String,
    /// Whether the next token gets no space before it.
    glued: bool,
    /// The tokens that might merge with the next, or all of them if `notes_all`.
    noted: Vec<Placed>,
    /// Whether marks need every token's place, or the spaces may be other than the compiler foresaw.
    notes_all: bool,
    /// The marks for lines.
    marks: Vec<PlacedMark>,
    restrictions: Vec<Restriction>,
    /// The index of the token after each `%tight`.
    tight: Vec<usize>,
    /// Whether the text is to be checked by a contextual lexer, and not by the plain one.
    is_in_context: bool,
}

impl<'t> Printer<'t> {
    /// A printer for those who give it no mark but `~`.
    #[inline]
    pub fn new(generator: Generator<'t>) -> Self {
        let printer = Self::styled(generator, Style::DEFAULT);
        Self { notes_all: printer.is_in_context, ..printer }
    }

    /// A printer that lays its text out in `style`.
    #[inline]
    pub fn styled(generator: Generator<'t>, style: Style) -> Self {
        Self::checked_by(generator, style, generator.lexer.is_contextual())
    }

    /// The same, with a choice of the lexer that checks the text. If the grammar is contextual, the
    /// plain one is quicker, but gives up where it would have to add a space.
    #[inline]
    pub(super) fn checked_by(generator: Generator<'t>, style: Style, is_in_context: bool) -> Self {
        let tables = generator.tables;
        let notes_all =
            is_in_context || tables.has_marks || (tables.spaced && style.mode == Mode::Compact);
        Self {
            generator,
            style,
            out: String::new(),
            glued: true,
            noted: Vec::new(),
            notes_all,
            marks: Vec::new(),
            restrictions: Vec::new(),
            tight: Vec::new(),
            is_in_context,
        }
    }

    /// Asks for no space before the next token.
    #[inline(always)]
    pub fn glue(&mut self) {
        self.glued = true;
    }

    /// Adds any other mark.
    pub fn mark(&mut self, mark: Mark) {
        if let Mark::NotBefore(token) = mark {
            self.restrictions.push(Restriction { at: self.noted.len(), token });
        } else if mark == Mark::Tight {
            self.tight.push(self.noted.len());
        } else if mark == Mark::Space {
            // The space is printed now and only once, so that a later `~` cannot take it back.
            if self.noted.last().is_some_and(|last| last.gap == 0) {
                self.space();
            }
            self.glued = true;
        } else if self.style.mode == Mode::Lines && !mark.is_order() {
            self.marks.push(PlacedMark { boundary: self.noted.len(), mark });
        }
    }

    /// Prints the space before a token, unless the grammar is `compact`, and gives the token's offset.
    #[inline(always)]
    fn begin(&mut self, compact: bool) -> usize {
        if !compact && !core::mem::replace(&mut self.glued, false) {
            self.space();
        }
        self.out.len()
    }

    /// Prints a space, if the grammar and the style have any.
    #[inline(never)]
    fn space(&mut self) {
        if self.generator.tables.spaced && self.style.mode != Mode::Compact {
            if let Some(last) = self.noted.last_mut() {
                // The last token that was noted need not be the last that was printed.
                last.gap += usize::from(last.lexeme.end == self.out.len());
            }
            self.out.push(' ');
        }
    }

    /// Notes the place of the token that was just printed from `start` on, if that will be needed.
    #[inline(always)]
    fn end(&mut self, token: u32, start: usize, may_merge: bool, compact: bool) {
        if may_merge || (!compact && self.notes_all) {
            let lexeme = Lexeme { token, start, end: self.out.len() };
            self.noted.push(Placed { lexeme, gap: 0 });
        }
    }

    /// Prints a token. It `may_merge` if the lexer might read it and the next as one. `compact` says
    /// that the grammar asks for no space anywhere.
    #[inline(always)]
    pub fn word(&mut self, token: u32, text: &str, may_merge: bool, compact: bool) {
        let start = self.begin(compact);
        self.out.push_str(text);
        self.end(token, start, may_merge, compact);
    }

    /// Prints a token with the given text, or else its fixed one.
    pub fn spell(&mut self, token: u32, text: Option<&str>) {
        let tables = self.generator.tables;
        let text = text.unwrap_or_else(|| tables.spellings.at(token as usize));
        self.word(token, text, tables.may_merge(token), false);
    }

    /// Prints `part` and gives its place, unless that failed. It is yet to be checked to be a `token`.
    #[inline(always)]
    pub(super) fn token<P: Part>(
        &mut self,
        part: P,
        token: u32,
        may_merge: bool,
    ) -> Option<Lexeme> {
        let start = self.begin(P::COMPACT);
        let printed =
            part.print(&mut self.out) && part.reads_back(self.out.get(start..).unwrap_or_default());
        self.end(token, start, may_merge, P::COMPACT);
        printed.then_some(Lexeme { token, start, end: self.out.len() })
    }

    /// Whether the text of each lexeme, taken alone, is its token.
    #[inline(never)]
    pub(super) fn are_tokens<S: Scan>(&self, lexemes: &[Lexeme]) -> bool {
        let lexer = self.generator.lexer;
        let text = self.out.as_bytes();
        // In context, `finish` reads every token.
        self.is_in_context
            || lexemes.iter().all(|&lexeme| {
                // The emitted scanner is quick, but it sees what follows. Before a letter or digit it
                // would take a keyword for a name, and so pass a name that alone is that keyword.
                let is_apart = !S::HAS_KEYWORDS
                    || text
                        .get(lexeme.end)
                        .is_none_or(|next| next.is_ascii() && !next.is_ascii_alphanumeric());
                if is_apart && S::scan(text, lexeme.start) == lexeme {
                    return true;
                }
                let alone = self.out.get(lexeme.span());
                alone.is_some_and(|alone| lexer.classify(alone) == Some(lexeme.token))
            })
    }

    /// How many tokens are printed, in a grammar with marks.
    #[inline]
    pub(super) fn token_count(&self) -> usize {
        self.noted.len()
    }

    /// The restrictions whose token follows them, in the order in which they were printed.
    pub(super) fn violations(&self) -> Vec<Violation> {
        let mut violations = Vec::new();
        for (restriction, &Restriction { at, token }) in self.restrictions.iter().enumerate() {
            if at < self.noted.len() && self.noted[at].lexeme.token == token {
                violations.push(Violation { restriction, at, token });
            }
        }
        violations
    }

    /// The text of the noted token with this index, if there is one.
    fn noted_text(&self, index: usize) -> Option<&str> {
        self.out.get(self.noted.get(index)?.lexeme.span())
    }

    /// The text, laid out, and with its tokens kept apart.
    pub fn finish(mut self) -> Result<String, GenerateError> {
        let Generator { lexer, tables, .. } = self.generator;
        if let Some(violation) = self.violations().first() {
            let before = self.noted_text(violation.at.wrapping_sub(1)).map(String::from);
            let name = lexer.name(violation.token);
            return Err(GenerateError::new(GenerateErrorKind::Restricted, before, name));
        }
        if self.notes_all {
            self.trim_end();
        }
        if let Some(finish) = tables.finish_in_context.filter(|_| self.is_in_context) {
            return finish(self.into_printed());
        }
        if lexer.is_unspaced() {
            self.check_adjacency()?;
        }
        // Tokens are kept apart before the layout, so that lines are measured with the spaces that
        // they need. They are checked again after it, since it changes the white space.
        self.keep_apart()?;
        if !self.marks.is_empty() {
            let skipped = Skipped::among(tables.separators);
            let marks = core::mem::take(&mut self.marks);
            self.out = layout::lay_out(&self.out, &mut self.noted, marks, &[], self.style, skipped);
            self.keep_apart()?;
        }
        Ok(self.out)
    }

    /// [`finish`](Self::finish) for the formatter, which has had every token noted. Those were read in
    /// this order, so they break no restriction.
    #[inline]
    pub(crate) fn finish_with(mut self, how: Formatting<'_>) -> Result<String, GenerateError> {
        self.trim_end();
        if self.is_in_context {
            return in_context::finish_with(self.into_printed(), Some(how));
        } else if how.keeps_apart {
            self.keep_apart()?;
        }
        let skipped = Skipped::among(self.generator.tables.separators);
        let marks = core::mem::take(&mut self.marks);
        self.out = (how.lay_out)(&self.out, &mut self.noted, marks, &[], self.style, skipped);
        if how.keeps_apart {
            self.keep_apart()?;
        }
        Ok(self.out)
    }

    /// Drops any `%space` that was printed after the last token, which must have been noted.
    #[inline]
    fn trim_end(&mut self) {
        if let Some(last) = self.noted.last_mut() {
            self.out.truncate(last.lexeme.end);
            last.gap = 0;
        }
    }

    #[inline]
    fn into_printed(self) -> Printed<'t> {
        let Self { generator, style, out: text, noted: tokens, marks, tight, .. } = self;
        Printed { generator, style, text, tokens, marks, tight }
    }

    /// [`finish`](Self::finish) for a grammar that has no marks and is not unspaced.
    pub(super) fn finish_plain(mut self) -> Result<String, GenerateError> {
        self.keep_apart()?;
        Ok(self.out)
    }

    fn keep_apart(&mut self) -> Result<(), GenerateError> {
        separation::keep_apart(self.generator, &mut self.out, &mut self.noted)
    }

    /// Makes sure that each word may follow the one before. An unspaced grammar has them all noted.
    #[cold]
    fn check_adjacency(&self) -> Result<(), GenerateError> {
        let lexer = self.generator.lexer;
        // Either edge of the text counts as one more word, of the class 0.
        let mut previous = END;
        let mut class = 0;
        for index in 0..self.noted.len() + 1 {
            let is_edge = index == self.noted.len();
            let token = if is_edge { END } else { self.noted[index].lexeme.token };
            if !lexer.adjacency.allows(class, token) {
                let words = [self.noted_text(index.wrapping_sub(1)), self.noted_text(index)];
                let name = lexer.name(if is_edge { previous } else { token });
                return Err(GenerateError::of_neighbours(words, name));
            }
            previous = token;
            class = lexer.adjacency.class(token);
        }
        Ok(())
    }
}
