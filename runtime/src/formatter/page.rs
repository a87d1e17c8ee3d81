//! The words and remarks of a text, together called *items*, as the generator's layout takes them.

use super::source::Remark;
use crate::generate::{self, LineRule, Mark, Placed, PlacedMark, Skipped};
use crate::lexer::Lexeme;
use crate::options::Style;
use alloc::string::String;
use alloc::vec::Vec;

/// All the words of a text, not yet broken into lines, as the printer has them.
pub(super) struct Printed<'a> {
    pub text: &'a str,
    pub words: &'a [Placed],
    pub marks: Vec<PlacedMark>,
    /// One for each boundary, or none at all.
    pub rules: &'a [LineRule],
    pub style: Style,
    pub skipped: Skipped,
}

/// The items of a text: on one line while they are added, and then in lines.
pub(super) struct Page<'s> {
    pub text: String,
    /// A remark has the token `SKIP`.
    pub items: Vec<Placed>,
    marks: Vec<PlacedMark>,
    /// The rule before each item, if the lexer has any.
    rules: Option<Vec<LineRule>>,
    /// The remarks that are no items, each with the index of the word that it follows.
    pub last_remarks: Vec<(usize, &'s Remark)>,
    /// What sets a remark off from a word: a space, unless the lexer would not skip that.
    pub space: &'static str,
}

impl Page<'_> {
    /// An empty page, with room for the `printed` words and so many `remarks`.
    #[inline]
    pub fn new(printed: &Printed<'_>, remarks: usize) -> Self {
        Self {
            text: String::with_capacity(printed.text.len()),
            items: Vec::with_capacity(printed.words.len() + remarks),
            marks: Vec::with_capacity(printed.marks.len() + 2 * remarks),
            rules: (!printed.rules.is_empty()).then(Vec::new),
            last_remarks: Vec::new(),
            space: if printed.skipped.space { " " } else { "" },
        }
    }

    #[inline]
    pub fn has_marks(&self) -> bool {
        !self.marks.is_empty()
    }

    #[inline(always)]
    pub fn push_mark(&mut self, mark: Mark) {
        self.marks.push(PlacedMark { boundary: self.items.len(), mark });
    }

    /// Adds the rule for the boundary before the next item, or for the end.
    #[inline(always)]
    pub fn push_rule(&mut self, rule: LineRule) {
        if let Some(rules) = &mut self.rules {
            rules.push(rule);
        }
    }

    /// Adds an item, with the `gap` before it unless it is the first.
    #[inline(always)]
    pub fn push_item(&mut self, gap: &str, token: u32, text: &str) {
        if let Some(before) = self.items.last_mut() {
            before.gap = gap.len();
            self.text.push_str(gap);
        }
        let start = self.text.len();
        self.text.push_str(text);
        self.items.push(Placed { lexeme: Lexeme { token, start, end: self.text.len() }, gap: 0 });
    }

    /// Breaks the page into lines, as the `printed` words that it was made from would be.
    #[inline]
    pub fn break_lines(&mut self, printed: &Printed<'_>) {
        let marks = core::mem::take(&mut self.marks);
        let rules = self.rules.as_deref().unwrap_or_default();
        self.text = generate::lay_out(
            &self.text,
            &mut self.items,
            marks,
            rules,
            printed.style,
            printed.skipped,
        );
    }
}
