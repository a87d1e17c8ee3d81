//! What the compiler works out for the chart.

use ambigram_format::index::{CategoryId, Column, Ids, RuleId};
use ambigram_format::table::{Lists, Sections, TokenSets, U32s};
use core::ops::Range;

/// The tables of a chart parser.
///
/// A *prefix* is the first daughters of any number of rules. The prefixes form a tree, numbered
/// level by level from 0, the empty one.
pub struct Tables<'t> {
    /// For each prefix: its last daughter as a column, the set of tokens that can start that, the
    /// prefix without it, and the set of the mothers of its rules.
    pub(super) last: Ids<'t, Column>,
    pub(super) gate: U32s<'t>,
    pub(super) shorter: U32s<'t>,
    pub mothers: U32s<'t>,
    /// For each prefix and one more, the first prefix that is a daughter longer.
    longer: U32s<'t>,
    /// For each prefix, the rules that it is the whole of, each followed by its mother.
    whole: Lists<'t>,
    /// For each column, the prefixes that end in it after daughters that can all be empty.
    pub(super) begins: Lists<'t>,
    /// For each category: the set of its left corners at any depth, itself included; the sets of
    /// tokens that can start and follow it; and whether it is right-recursive.
    pub(super) corners: U32s<'t>,
    pub(super) first: U32s<'t>,
    pub(super) follow: U32s<'t>,
    pub(super) right_recursive: &'t [u8],
    /// Sets of categories, as pairs of the index of a word of 32 bits and that word.
    pub(super) category_sets: Lists<'t>,
    /// In the same form, the sets of tokens that can start a category.
    pub(super) first_tokens: Lists<'t>,
    pub(super) token_sets: TokenSets<'t>,
}

impl<'t> Tables<'t> {
    /// Reads the tables.
    pub const fn read(table: &'t [u8]) -> Self {
        let mut sections = Sections::new(table);
        Self {
            last: Ids::new(sections.u32s()),
            gate: sections.u32s(),
            shorter: sections.u32s(),
            mothers: sections.u32s(),
            longer: sections.u32s(),
            whole: sections.lists(),
            begins: sections.lists(),
            corners: sections.u32s(),
            first: sections.u32s(),
            follow: sections.u32s(),
            right_recursive: sections.bytes(),
            category_sets: sections.lists(),
            first_tokens: sections.lists(),
            token_sets: TokenSets::read(&mut sections),
        }
    }

    /// The rules that `prefix` is the whole of, each with its mother.
    #[inline(always)]
    pub(super) fn whole_rules(
        &self,
        prefix: u32,
    ) -> impl Iterator<Item = (RuleId, CategoryId)> + use<'t> {
        let pairs = self.whole.at(prefix as usize).pairs();
        pairs.map(|(rule, mother)| (RuleId(rule), CategoryId(mother)))
    }

    /// The prefixes that are `prefix` and one more daughter, in the order of that daughter's column.
    #[inline(always)]
    pub(super) fn longer(&self, prefix: u32) -> Range<usize> {
        self.longer.at(prefix as usize) as usize..self.longer.at(prefix as usize + 1) as usize
    }
}
