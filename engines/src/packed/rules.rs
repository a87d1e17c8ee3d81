//! What a forest needs to know of the grammar.

use ambigram_format::forest::{Instruction, Showing};
use ambigram_format::table::{Lists, Sections, Texts, U32s};

/// The rules and categories of a lowered grammar. A *column* is a token, or the number of tokens
/// plus a category.
pub struct Rules<'t> {
    pub(crate) tokens: u32,
    /// Pairs of a rule and a token that it does not end before.
    pub(crate) restrictions: U32s<'t>,
    /// The category of each entry.
    pub(crate) entries: U32s<'t>,
    /// For each rule: its mother, its daughters as columns, and how it shows.
    mothers: U32s<'t>,
    daughters: Lists<'t>,
    showing: &'t [u8],
    /// For each rule, the index of its list of `instructions`, or `NONE` if it passes on the only
    /// meaning that it has.
    pub(crate) builds: U32s<'t>,
    instructions: Lists<'t>,
    /// Whether any meaning holds a place in the text.
    pub(crate) has_places: bool,
    /// For each category: its name, and its rules that can be empty. The first needs no cycle.
    names: Texts<'t>,
    pub(crate) empty_rules: Lists<'t>,
    /// For each column, whether it has a meaning.
    has_meaning: &'t [u8],
    /// For each rule, the logarithm of its weight. There are none unless a weight was given.
    log_weights: &'t [[u8; 8]],
    /// The table for probabilistic LR, which is empty unless a weights file has that.
    pub(crate) moves: &'t [u8],
}

impl<'t> Rules<'t> {
    /// Reads the tables.
    pub const fn read(table: &'t [u8]) -> Self {
        let mut sections = Sections::new(table);
        Self {
            tokens: sections.number(),
            restrictions: sections.u32s(),
            entries: sections.u32s(),
            mothers: sections.u32s(),
            daughters: sections.lists(),
            showing: sections.bytes(),
            builds: sections.u32s(),
            instructions: sections.lists(),
            has_places: sections.number() != 0,
            names: sections.texts(),
            empty_rules: sections.lists(),
            has_meaning: sections.bytes(),
            log_weights: sections.bytes().as_chunks().0,
            moves: sections.bytes(),
        }
    }

    /// Whether any rule was given a weight.
    pub fn is_weighted(&self) -> bool {
        !self.log_weights.is_empty()
    }

    /// The natural logarithm of a rule's weight. It is 0 where none was given, and for the mark of
    /// a partial entry. A tree's is the sum over its rules.
    #[inline(always)]
    pub fn log_weight(&self, rule: u32) -> f64 {
        self.log_weights.get(rule as usize).map_or(0.0, |bytes| f64::from_le_bytes(*bytes))
    }

    #[inline(always)]
    pub(crate) fn mother(&self, rule: u32) -> u32 {
        self.mothers.at(rule as usize)
    }

    #[inline(always)]
    pub(crate) fn daughters(&self, rule: u32) -> U32s<'t> {
        self.daughters.at(rule as usize)
    }

    /// A number for the daughter of a rule at `position`, which no other daughter has.
    #[inline(always)]
    pub(crate) fn item(&self, rule: u32, position: usize) -> u32 {
        self.daughters.offset(rule as usize) + position as u32
    }

    /// How a rule builds its meaning, unless it passes on the only one that it has.
    pub(crate) fn instructions(&self, rule: u32) -> Option<impl Iterator<Item = Instruction> + 't> {
        let list = self.builds.some(rule as usize)?;
        Some(self.instructions.at(list as usize).iter().map(Instruction::decode))
    }

    pub(crate) fn shows_as(&self, rule: u32, showing: Showing) -> bool {
        self.showing[rule as usize] == showing as u8
    }

    pub(crate) fn name(&self, category: u32) -> &'t str {
        self.names.at(category as usize)
    }

    /// How many rules there are.
    pub(crate) fn count(&self) -> usize {
        self.mothers.len()
    }

    pub(crate) fn category_count(&self) -> usize {
        self.names.count()
    }

    pub(crate) fn has_meaning(&self, column: u32) -> bool {
        self.has_meaning[column as usize] != 0
    }
}
