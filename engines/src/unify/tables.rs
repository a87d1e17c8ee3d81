//! What the compiler works out for a grammar with features.

use super::Resolver;
use ambigram_format::features::{Op, Role, Signature};
use ambigram_format::index::{CategoryId, Column, ColumnLayout, IdLists, Ids, RuleId};
use ambigram_format::table::{Lists, Sections, Texts, TokenSets, U32s};
use core::ops::Range;
use core::sync::atomic::AtomicU8;

/// The tables of a grammar with features.
///
/// Each rule has an *item* for each daughter and then one for its mother. The rules past those of
/// [`Rules`](crate::packed::Rules) are the generator's own.
pub struct Tables<'t> {
    /// How many words a set has, the most variables in a rule, and the symbol of `()`.
    pub(crate) set_words: usize,
    pub(crate) most_variables: usize,
    pub(crate) unit: u32,
    /// Whether meanings hold lambda terms or the like, which are to be reduced.
    pub(crate) has_logic: bool,
    /// Whether anything depends on its left context.
    pub(crate) has_dependents: bool,
    /// The symbol in a marked slot that makes a category dependent, or `NONE` for any structure.
    pub(crate) marker: u32,
    /// For each symbol: its kind and name, its number of parts, its code in a signature, whether
    /// it only builds meanings, and its slots' names as indices into `labels`.
    pub names: Texts<'t>,
    pub(crate) arities: U32s<'t>,
    pub(crate) codes: &'t [u8],
    pub(crate) builds_meaning: &'t [u8],
    pub(crate) slots: Lists<'t>,
    pub(crate) labels: Texts<'t>,
    /// The symbols, hashed by name.
    pub(crate) by_name: U32s<'t>,
    pub(crate) sets: U32s<'t>,
    /// For each name that emitted code resolves, its symbol as it is written; and that code.
    pub(crate) written_names: U32s<'t>,
    pub(crate) resolver: Resolver,
    /// All templates, and where that of each entry starts.
    pub(crate) code: U32s<'t>,
    pub(crate) entries: U32s<'t>,
    /// For each category: its flags, pairs of a slot and its field in signatures, and its marked slot.
    pub(crate) sorts: &'t [u8],
    pub(crate) fields: Lists<'t>,
    pub(crate) marked: U32s<'t>,
    /// For each rule and one more, its first item.
    first_items: U32s<'t>,
    /// For each item: its rule, its column, where its template starts, and its role.
    pub(crate) rules: Ids<'t, RuleId>,
    pub(crate) columns: Ids<'t, Column>,
    pub(crate) templates: U32s<'t>,
    roles: &'t [u8],
    /// For each item: the signature of its template; pairs of a variable and the field that it
    /// fills; and the variables that are met before it and needed from there on.
    signatures: U32s<'t>,
    pub(crate) open_fields: Lists<'t>,
    pub(crate) live: Lists<'t>,
    /// For each item: the set of tokens that can come there, and whether it can be independent
    /// (1) and dependent (2) by its marked slot, plus four times one more than the variable there.
    pub(crate) gates: U32s<'t>,
    pub(crate) marks: U32s<'t>,
    /// For each column, the items that start a rule with it. After them come the empty rules'.
    pub(crate) begins: Lists<'t>,
    /// For each category, twice over for its mark, the like set of its left corners.
    pub(crate) corners: Lists<'t>,
    pub(crate) token_sets: TokenSets<'t>,
    /// For each category: its rules, the rules that it is the head of, and the pivots under it
    /// whose meanings are variables.
    pub(crate) rules_of: IdLists<'t, RuleId>,
    pub(crate) chains: Lists<'t>,
    pub(crate) open_pivots: IdLists<'t, RuleId>,
    /// For each symbol, the pivots whose meanings it builds, and after those the branches of long
    /// lists. A list that is split has its first branch and the slots that lead to the deciding
    /// part, and the symbols there that have a branch. The next branch is for all other symbols.
    pub(crate) pivots: IdLists<'t, RuleId>,
    pub(crate) switches: Lists<'t>,
    pub(crate) keys: Lists<'t>,
    /// For each rule, the other categories that precedence has given a copy of it.
    pub(crate) twins: Lists<'t>,
    /// For each rule: its place in the source, and for one that stands for forms, their rules.
    pub(crate) ranks: U32s<'t>,
    pub(crate) forms: IdLists<'t, RuleId>,
    /// For each item that moves a head or is its antecedent, the variable that has the words.
    pub(crate) voices: U32s<'t>,
    /// For each category: the categories that can be its head at any depth, in order, and for each
    /// an index into `ways`. A way is an index into `equations`, which holds pairs of [`Link`]s.
    pub(crate) heads: Lists<'t>,
    pub(crate) head_ways: Lists<'t>,
    pub(crate) ways: Lists<'t>,
    pub(crate) equations: Lists<'t>,
    /// For each rule, where the templates of its facts start, and for each item, what `live` would
    /// be if those came before the daughters. Both are empty if no rule has facts.
    pub(crate) facts: Lists<'t>,
    pub(crate) carried: Lists<'t>,
    /// How the tokens and categories are numbered as columns.
    pub(crate) layout: ColumnLayout,
    /// For each of the first entries, at how many depths it has proved too much work to compile
    /// the features away. It only saves time: a `static` has no safe place for the outcome itself.
    pub(crate) failed_depths: [AtomicU8; 32],
}

impl<'t> Tables<'t> {
    /// Reads the tables.
    pub const fn read(table: &'t [u8]) -> Self {
        let mut sections = Sections::new(table);
        Self {
            layout: ColumnLayout { tokens: sections.number() },
            most_variables: sections.number() as usize,
            has_dependents: sections.number() != 0,
            marker: sections.number(),
            set_words: sections.number() as usize,
            unit: sections.number(),
            has_logic: sections.number() != 0,
            names: sections.texts(),
            arities: sections.u32s(),
            builds_meaning: sections.bytes(),
            slots: sections.lists(),
            labels: sections.texts(),
            by_name: sections.u32s(),
            sets: sections.u32s(),
            written_names: sections.u32s(),
            resolver: |_, _| None,
            code: sections.u32s(),
            entries: sections.u32s(),
            sorts: sections.bytes(),
            first_items: sections.u32s(),
            rules: Ids::new(sections.u32s()),
            columns: Ids::new(sections.u32s()),
            templates: sections.u32s(),
            roles: sections.bytes(),
            voices: sections.u32s(),
            codes: sections.bytes(),
            fields: sections.lists(),
            signatures: sections.u32s(),
            open_fields: sections.lists(),
            live: sections.lists(),
            marked: sections.u32s(),
            marks: sections.u32s(),
            corners: sections.lists(),
            gates: sections.u32s(),
            begins: sections.lists(),
            token_sets: TokenSets::read(&mut sections),
            rules_of: IdLists::new(sections.lists()),
            chains: sections.lists(),
            open_pivots: IdLists::new(sections.lists()),
            pivots: IdLists::new(sections.lists()),
            switches: sections.lists(),
            keys: sections.lists(),
            twins: sections.lists(),
            ranks: sections.u32s(),
            forms: IdLists::new(sections.lists()),
            heads: sections.lists(),
            head_ways: sections.lists(),
            ways: sections.lists(),
            equations: sections.lists(),
            facts: sections.lists(),
            carried: sections.lists(),
            failed_depths: [const { AtomicU8::new(0) }; 32],
        }
    }

    /// The same tables, with names that stand for what `resolver` says and not for themselves.
    #[must_use]
    pub const fn resolved_by(self, resolver: Resolver) -> Self {
        Self { resolver, ..self }
    }

    /// Whether a rule's meaning starts with a name that is resolved. No index has such a rule.
    pub(crate) fn has_resolved_meaning(&self, rule: RuleId) -> bool {
        // The mother's symbol comes first, and then her meaning.
        let start = self.templates.at(self.items(rule).end) as usize + 1;
        let mut ops = (start..self.code.len()).map(|at| Op::decode(self.code.at(at)));
        matches!(ops.find(|op| !matches!(op, Op::Shared(_))), Some(Op::Resolved(_)))
    }

    /// The items of a rule's daughters. That of its mother is the end of the range.
    #[inline(always)]
    pub(crate) fn items(&self, rule: RuleId) -> Range<usize> {
        self.first_items.at(rule.index()) as usize
            ..self.first_items.at(rule.index() + 1) as usize - 1
    }

    #[inline(always)]
    pub(crate) fn mother(&self, rule: RuleId) -> CategoryId {
        self.layout.known_category(self.columns.at(self.items(rule).end))
    }

    #[inline(always)]
    pub(crate) fn has_role(&self, item: usize, role: Role) -> bool {
        self.roles[item] == role as u8
    }

    #[inline(always)]
    pub(crate) fn is(&self, category: CategoryId, flag: u8) -> bool {
        self.sorts[category.index()] & flag != 0
    }

    #[inline(always)]
    pub(crate) fn signature(&self, item: usize) -> Signature {
        let words = self.signatures.slice(4 * item..4 * item + 4);
        let wide = |index| u64::from(words.at(index)) | u64::from(words.at(index + 1)) << 32;
        Signature { known: wide(0), bits: wide(2) }
    }
}
