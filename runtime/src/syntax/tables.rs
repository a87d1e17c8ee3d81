//! What the compiler says of the parser's rules, for syntax trees and for formatting them.

use ambigram_format::forest::Showing;
use ambigram_format::table::{Lists, NONE, Sections, Texts, U32s};

/// The table of a grammar's syntax trees.
pub struct Tables<'t> {
    /// The token `error`, or [`NONE`].
    pub(super) error_token: u32,
    /// The category of each start symbol.
    pub(super) entries: U32s<'t>,
    /// The rule of each step of the LR table.
    pub(super) step_rules: U32s<'t>,
    /// For each rule, its category.
    pub(super) mothers: U32s<'t>,
    /// For each rule, the category of each daughter, or [`NONE`] for a token.
    pub(super) daughters: Lists<'t>,
    /// For each rule, its [`Showing`].
    showings: &'t [u8],
    /// For each rule, the daughter whose meaning it passes up, or [`NONE`].
    heads: U32s<'t>,
    /// For each category, whether it is an `x+`.
    lists: &'t [u8],
    /// For each category, the first of those that were written as the same one.
    pub(super) sources: U32s<'t>,
    /// For each category, its name.
    pub(super) names: Texts<'t>,
    /// For each category, those that the LR parser may give in its place, in order. Each is listed
    /// only if a written rule is passed over on the way to it.
    renamed: Lists<'t>,
    /// For each of those, the first such rule.
    renamings: Lists<'t>,
    /// For each rule, which script of a run it has (see `formatter`).
    pub(crate) origins: U32s<'t>,
    /// For each start symbol, where its run of `scripts` starts.
    pub(crate) entry_runs: U32s<'t>,
    /// The daughters and marks of the rules, before the parser has shared or split any.
    pub(crate) scripts: Lists<'t>,
    /// Whether any mark can end a line.
    pub(crate) breaks_lines: bool,
}

impl<'t> Tables<'t> {
    /// Reads the table.
    #[inline]
    pub const fn read(table: &'t [u8]) -> Self {
        let mut sections = Sections::new(table);
        Self {
            error_token: sections.number(),
            entries: sections.u32s(),
            step_rules: sections.u32s(),
            mothers: sections.u32s(),
            daughters: sections.lists(),
            showings: sections.bytes(),
            heads: sections.u32s(),
            lists: sections.bytes(),
            sources: sections.u32s(),
            names: sections.texts(),
            renamed: sections.lists(),
            renamings: sections.lists(),
            origins: sections.u32s(),
            entry_runs: sections.u32s(),
            scripts: sections.lists(),
            breaks_lines: sections.number() != 0,
        }
    }

    /// How many daughters a rule has.
    #[inline]
    pub fn daughter_count(&self, rule: u32) -> usize {
        self.daughters.at(rule as usize).len()
    }

    #[inline(always)]
    pub(super) fn shows_as(&self, rule: u32, showing: Showing) -> bool {
        self.showings[rule as usize] == showing as u8
    }

    /// The category of a rule, as it was written.
    #[inline]
    pub(crate) fn symbol(&self, rule: u32) -> u32 {
        self.sources.at(self.mothers.at(rule as usize) as usize)
    }

    /// The daughter whose meaning a rule passes up.
    #[inline]
    pub(crate) fn head(&self, rule: u32) -> Option<usize> {
        self.heads.some(rule as usize).map(|head| head as usize)
    }

    /// Whether a rule is one of a list, or of a row of free daughters.
    #[inline]
    pub(crate) fn is_list(&self, rule: u32) -> bool {
        self.lists[self.mothers.at(rule as usize) as usize] != 0
            || self.shows_as(rule, Showing::Part)
    }

    /// Whether `rule` only adds to the list that its `first` daughter is.
    #[inline]
    pub(crate) fn extends(&self, rule: u32, first: u32) -> bool {
        let is_row = |rule| self.shows_as(rule, Showing::Part);
        self.is_list(rule)
            && (self.symbol(rule) == self.symbol(first) || (is_row(rule) && is_row(first)))
    }

    /// The first written rule that the LR parser has passed over, if it gave the category `found` in
    /// the place of `wanted`.
    #[inline(always)]
    pub(super) fn passed_over(&self, wanted: u32, found: u32) -> Option<u32> {
        if wanted == found || wanted == NONE || self.step_rules.is_empty() {
            return None;
        }
        let index = self.renamed.at(wanted as usize).position(found)?;
        Some(self.renamings.at(wanted as usize).at(index))
    }
}
