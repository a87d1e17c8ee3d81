//! What a forest needs to know of the grammar.

use ambigram_format::forest::{Instruction, Showing};
use ambigram_format::index::{CategoryId, Column, ColumnLayout, IdLists, Ids, RuleId};
use ambigram_format::table::{Lists, Sections, Texts, U32s};

/// The rules and categories of a lowered grammar.
///
/// The *mother* of a rule is the category on its left-hand side, and its *daughters* are the symbols
/// on its right-hand side.
pub struct Rules<'t> {
    pub(crate) layout: ColumnLayout,
    /// Pairs of a rule and a token that it does not end before.
    pub(crate) restrictions: U32s<'t>,
    /// The start symbols, which are the public categories. An *entry* is an index into these.
    pub(crate) entries: Ids<'t, CategoryId>,
    /// For each rule, its mother.
    mothers: Ids<'t, CategoryId>,
    /// For each rule, its daughters.
    daughters: IdLists<'t, Column>,
    /// For each rule, its [`Showing`].
    showing: &'t [u8],
    /// For each rule, the index of its list of `instructions`, or `NONE` if it passes on the only
    /// meaning that it has.
    pub(crate) builds: U32s<'t>,
    instructions: Lists<'t>,
    /// Whether any meaning holds a place in the text.
    pub(crate) has_places: bool,
    /// For each category, its name.
    names: Texts<'t>,
    /// For each category, its rules that can derive the empty text. The first does so without a cycle.
    pub(crate) empty_rules: IdLists<'t, RuleId>,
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
            layout: ColumnLayout { tokens: sections.number() },
            restrictions: sections.u32s(),
            entries: Ids::new(sections.u32s()),
            mothers: Ids::new(sections.u32s()),
            daughters: IdLists::new(sections.lists()),
            showing: sections.bytes(),
            builds: sections.u32s(),
            instructions: sections.lists(),
            has_places: sections.number() != 0,
            names: sections.texts(),
            empty_rules: IdLists::new(sections.lists()),
            has_meaning: sections.bytes(),
            log_weights: sections.bytes().as_chunks().0,
            moves: sections.bytes(),
        }
    }

    /// Whether any rule was given a weight.
    pub fn is_weighted(&self) -> bool {
        !self.log_weights.is_empty()
    }

    /// The natural logarithm of a rule's weight. It is 0 for a rule that was given no weight, and
    /// for the stand-in rule of a partial entry.
    #[inline(always)]
    pub fn log_weight(&self, rule: RuleId) -> f64 {
        self.log_weights.get(rule.index()).map_or(0.0, |bytes| f64::from_le_bytes(*bytes))
    }

    #[inline(always)]
    pub(crate) fn mother(&self, rule: RuleId) -> CategoryId {
        self.mothers.at(rule.index())
    }

    #[inline(always)]
    pub(crate) fn daughters(&self, rule: RuleId) -> Ids<'t, Column> {
        self.daughters.at(rule.index())
    }

    /// The number of the LR item that has its dot before the daughter of `rule` at `position`.
    #[inline(always)]
    pub(crate) fn item(&self, rule: RuleId, position: usize) -> u32 {
        self.daughters.offset(rule.index()) + position as u32
    }

    /// How a rule builds its meaning, unless it passes on the only one that it has.
    pub(crate) fn instructions(
        &self,
        rule: RuleId,
    ) -> Option<impl Iterator<Item = Instruction> + 't> {
        let list = self.builds.some(rule.index())?;
        Some(self.instructions.at(list as usize).iter().map(Instruction::decode))
    }

    pub(crate) fn shows_as(&self, rule: RuleId, showing: Showing) -> bool {
        self.showing[rule.index()] == showing as u8
    }

    pub(crate) fn name(&self, category: CategoryId) -> &'t str {
        self.names.at(category.index())
    }

    /// The column of a rule's mother.
    #[inline(always)]
    pub(crate) fn mother_column(&self, rule: RuleId) -> Column {
        self.layout.column(self.mother(rule))
    }

    /// The column of the public category with the index `entry`.
    pub(crate) fn entry_column(&self, entry: usize) -> Column {
        self.layout.column(self.entries.at(entry))
    }

    /// All the rules in order.
    pub(crate) fn all(&self) -> impl Iterator<Item = RuleId> + use<> {
        (0..self.count()).map(RuleId::new)
    }

    /// How many rules there are.
    pub(crate) fn count(&self) -> usize {
        self.mothers.len()
    }

    pub(crate) fn category_count(&self) -> usize {
        self.names.count()
    }

    pub(crate) fn has_meaning(&self, column: Column) -> bool {
        self.has_meaning[column.index()] != 0
    }
}
