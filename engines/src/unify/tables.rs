//! What the compiler works out for a grammar with features.

use ambigram_format::features::{Op, Role, Signature};
use ambigram_format::index::{CategoryId, Column, ColumnLayout, IdLists, Ids, RuleId};
use ambigram_format::table::{Lists, Memberships, NONE, Sections, Texts, TokenSets, U32s};
use ambigram_terms::convert::Strings;
use ambigram_terms::term::Term;
use core::ops::Range;
use core::sync::atomic::AtomicU8;

/// Gives the term of the constant with an index, or the name of such a constructor as a constant.
/// It gives `None` if the written name is right. The strings of a constant are added to the set.
pub type Resolver = for<'input> fn(u32, &mut Strings<'input>) -> Option<Term>;

/// The tables of a grammar with features.
///
/// The rules past those of [`Rules`](crate::packed::Rules) are the generator's own.
pub struct Tables<'t> {
    /// How many words a set of constants has.
    pub(crate) set_words: usize,
    /// The most variables that any rule has.
    pub(crate) most_variables: usize,
    /// The symbol of `()`.
    pub(crate) unit: u32,
    /// Whether meanings hold lambda terms or the like, which are to be reduced.
    pub(crate) has_logic: bool,
    /// Whether anything depends on its left context.
    pub(crate) has_dependents: bool,
    /// The symbol in a marked slot that makes a category dependent, or `NONE` for any structure.
    marker: u32,

    // For each symbol:
    /// The byte of its kind, and then its name.
    pub names: Texts<'t>,
    /// Its number of parts.
    pub(crate) arities: U32s<'t>,
    /// Its code in a signature.
    pub(crate) codes: &'t [u8],
    /// Whether it only builds meanings.
    pub(crate) builds_meaning: &'t [u8],
    /// The names of its slots, as indices into `labels`.
    pub(crate) slots: Lists<'t>,

    pub(crate) labels: Texts<'t>,
    /// The symbols, hashed by name.
    pub(crate) by_name: U32s<'t>,
    /// The bits of all sets of constants, `set_words` words for each.
    pub(crate) sets: U32s<'t>,
    /// For each name that `resolver` is asked about, its symbol as it is written.
    pub(crate) written_names: U32s<'t>,
    pub(crate) resolver: Resolver,
    /// All templates, one after another.
    code: U32s<'t>,
    /// For each public category, where the template starts that a sentence must unify with.
    pub(crate) entries: U32s<'t>,

    // For each category:
    /// Its flags.
    pub(crate) sorts: &'t [u8],
    /// Pairs of a slot and its field in signatures.
    pub(crate) fields: Lists<'t>,
    /// Its *marked slot*, whose value says whether a phrase holds a gap, or `NONE`.
    pub(crate) marked: U32s<'t>,

    /// For each rule and one more, its first item.
    first_items: U32s<'t>,

    // For each item:
    /// Its rule.
    pub(crate) rules: Ids<'t, RuleId>,
    /// Its token or category.
    pub(crate) columns: Ids<'t, Column>,
    /// Where its template starts, or `NONE`.
    pub(crate) templates: U32s<'t>,
    /// Its [`Role`].
    roles: &'t [u8],
    /// The signature of its template, in four words.
    signatures: U32s<'t>,
    /// Pairs of an index into `live` and the field of the signature that this variable fills.
    pub(crate) open_fields: Lists<'t>,
    /// The variables that are met before it and needed from there on.
    pub(crate) live: Lists<'t>,
    /// The set in `token_sets` of the tokens that can come there.
    lookaheads: U32s<'t>,
    /// What its marked slot can hold, which the chart's `prediction` decodes.
    pub(crate) marks: U32s<'t>,
    /// If it moves a head or is the antecedent of one, the variable that has the words.
    pub(crate) voices: U32s<'t>,

    /// For each column, the items that start a rule with it. The last list has the empty rules'.
    pub(crate) begins: Lists<'t>,
    /// For each category, first without a gap and then with one, its left corners as a sparse bit
    /// set: pairs of a word's index and its bits.
    pub(crate) corners: Lists<'t>,
    pub(crate) token_sets: TokenSets<'t>,

    // For the generator, which defines heads and pivots:
    /// For each category, its rules.
    pub(crate) rules_of: IdLists<'t, RuleId>,
    /// For each category, the items at which it is the head of a rule.
    pub(crate) chains: Lists<'t>,
    /// For each category, the pivots under it whose meanings are variables.
    pub(crate) open_pivots: IdLists<'t, RuleId>,
    /// For each symbol, the pivots whose meanings it builds. A long list is split into branches by
    /// one part of the meaning, and those lists come after the symbols'.
    pub(crate) pivots: IdLists<'t, RuleId>,
    /// For each list of pivots that is split, its first branch and then the slots that lead to the
    /// deciding part.
    pub(crate) switches: Lists<'t>,
    /// For each such list, the symbols that have a branch. One more branch is for all others.
    pub(crate) keys: Lists<'t>,
    /// For each rule, the other categories that precedence has given a copy of it.
    pub(crate) twins: Lists<'t>,
    /// For each rule, its place in the source.
    pub(crate) ranks: U32s<'t>,
    /// For each rule that stands for the inflected forms of a word, their rules.
    pub(crate) forms: IdLists<'t, RuleId>,
    /// For each category, the categories that can be its head at any depth, in order.
    pub(crate) heads: Lists<'t>,
    /// For each of those heads, an index into `ways`.
    pub(crate) head_ways: Lists<'t>,
    /// Lists of ways to be a head, each an index into `equations`.
    pub(crate) ways: Lists<'t>,
    /// For each way, pairs of [`Link`](ambigram_format::features::Link)s that must unify.
    pub(crate) equations: Lists<'t>,

    /// For each rule, where the templates of its facts start. It is empty if no rule has facts.
    facts: Lists<'t>,
    /// For each item, what `live` would be if the facts came before the daughters. It too is empty
    /// if no rule has facts.
    pub(crate) carried: Lists<'t>,
    /// For each token, how many [classes](super::classes) it has. It is empty if none has any.
    pub(crate) class_counts: U32s<'t>,
    /// For each rule, the class that it asks of its token, or `NONE`. It too may be empty.
    pub(crate) classes: U32s<'t>,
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
            lookaheads: sections.u32s(),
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
            class_counts: sections.u32s(),
            classes: sections.u32s(),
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
        let mut ops = (start..self.code.len()).map(|at| self.op(at));
        matches!(ops.find(|op| !matches!(op, Op::Shared(_))), Some(Op::Resolved(_)))
    }

    /// The word of a template at the position `at`.
    #[inline(always)]
    pub(crate) fn op(&self, at: usize) -> Op {
        Op::decode(self.code.at(at))
    }

    /// Where the templates of a rule's facts start.
    pub(crate) fn facts_of(&self, rule: RuleId) -> U32s<'t> {
        if self.facts.count() == 0 { U32s::EMPTY } else { self.facts.at(rule.index()) }
    }

    /// Whether a value with this `symbol` in a marked slot makes its phrase depend on its context.
    #[inline(always)]
    pub(crate) fn is_marker(&self, symbol: usize, is_structure: bool) -> bool {
        symbol as u32 == self.marker || (self.marker == NONE && is_structure)
    }

    /// Whether a token that is in the sets `next` can come at `item`.
    #[inline(always)]
    pub(crate) fn can_come_at(&self, item: usize, next: Memberships<'_>) -> bool {
        next.has(self.lookaheads.at(item))
    }

    /// Whether `item` is a mother's, so that an edge which reaches it is complete.
    #[inline(always)]
    pub(crate) fn is_mother(&self, item: usize) -> bool {
        self.items(self.rules.at(item)).end == item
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

    /// Whether a category has one of the flags in [`sort`](ambigram_format::features::sort).
    #[inline(always)]
    pub(crate) fn is(&self, category: CategoryId, flag: u8) -> bool {
        self.sorts[category.index()] & flag != 0
    }

    /// What the template of an item tells of its signature, whatever its variables hold.
    #[inline(always)]
    pub(crate) fn signature(&self, item: usize) -> Signature {
        let words = self.signatures.slice(4 * item..4 * item + 4);
        let wide = |index| u64::from(words.at(index)) | u64::from(words.at(index + 1)) << 32;
        Signature { known: wide(0), bits: wide(2) }
    }
}
