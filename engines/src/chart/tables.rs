//! What the compiler works out for the chart.

use super::predictions::CategorySet;
use ambigram_format::chart::{NULLABLE, TOKEN};
use ambigram_format::index::{CategoryId, Column, Id, Ids, RuleId, TokenId};
use ambigram_format::table::{Lists, Memberships, Sections, TokenSets, U32s};
use core::ops::Range;

/// The prefix without daughters.
pub(super) const EMPTY_PREFIX: u32 = 0;

/// The tables of a chart parser.
///
/// A *prefix* is the first daughters of any number of rules. The prefixes form a trie, which is
/// numbered level by level. So the children of a prefix have consecutive numbers.
pub struct Tables<'t> {
    /// For each prefix, its last daughter.
    pub(super) last: Ids<'t, Column>,
    /// For each prefix, what its last daughter can start with.
    pub(super) gates: Ids<'t, Gate>,
    /// For each prefix, the prefix without its last daughter.
    pub(super) shorter: U32s<'t>,
    /// For each prefix, the mothers of the rules that start with it, as an index of `category_sets`.
    mothers: U32s<'t>,
    /// For each prefix and one more, its first child in the trie.
    longer: U32s<'t>,
    /// For each prefix, the rules that it is the whole of, each followed by its mother.
    whole: Lists<'t>,
    /// For each column, the prefixes that end in it after daughters that can all be empty.
    pub(super) begins: Lists<'t>,
    /// For each category, its left corners at any depth and itself, as an index of `category_sets`.
    corners: U32s<'t>,
    /// For each category, what it can start with.
    pub(super) first: Ids<'t, Gate>,
    /// For each category, its FOLLOW set, as an index of `token_sets`.
    pub(super) follow: U32s<'t>,
    /// For each category, whether it is right-recursive.
    pub(super) right_recursive: &'t [u8],
    /// Each is a [`CategorySet`].
    category_sets: Lists<'t>,
    /// The FIRST sets, in the same form as a [`CategorySet`].
    pub(super) first_tokens: Lists<'t>,
    /// For each token, the FIRST and FOLLOW sets that it is in.
    pub(super) token_sets: TokenSets<'t>,
}

/// A rule all of whose daughters have been found.
#[derive(Clone, Copy)]
pub(super) struct WholeRule {
    pub rule: RuleId,
    pub mother: CategoryId,
}

/// The test that the next token must pass to start a daughter.
///
/// For a token, it holds that token and the bit [`TOKEN`]. For a category, it holds the index of the
/// category's FIRST set, and the bit [`NULLABLE`] if the category can be empty.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Gate(u32);

impl Gate {
    #[inline(always)]
    pub fn of_token(token: TokenId) -> Self {
        Self(TOKEN | token.0)
    }

    /// The daughter, if it is a token.
    #[inline(always)]
    pub fn token(self) -> Option<TokenId> {
        self.0.checked_sub(TOKEN).map(TokenId)
    }

    /// The index of the FIRST set of a daughter that is a category.
    #[inline(always)]
    pub fn first_set(self) -> u32 {
        self.0 & !NULLABLE
    }

    #[inline(always)]
    pub fn is_nullable(self) -> bool {
        self.0 & NULLABLE != 0
    }

    /// Whether the daughter can start with the next `token`, which is in the sets `next`. If the
    /// next token is not known, any daughter that is a token is admitted.
    #[inline(always)]
    pub fn admits(self, token: Option<TokenId>, next: Memberships<'_>) -> bool {
        if self.0 >= TOKEN {
            token.is_none_or(|token| self == Self::of_token(token))
        } else {
            next.has(self.first_set())
        }
    }
}

impl Id for Gate {
    #[inline(always)]
    fn of(number: u32) -> Self {
        Self(number)
    }

    #[inline(always)]
    fn number(self) -> u32 {
        self.0
    }
}

impl<'t> Tables<'t> {
    /// Reads the tables.
    pub const fn read(table: &'t [u8]) -> Self {
        let mut sections = Sections::new(table);
        Self {
            last: Ids::new(sections.u32s()),
            gates: Ids::new(sections.u32s()),
            shorter: sections.u32s(),
            mothers: sections.u32s(),
            longer: sections.u32s(),
            whole: sections.lists(),
            begins: sections.lists(),
            corners: sections.u32s(),
            first: Ids::new(sections.u32s()),
            follow: sections.u32s(),
            right_recursive: sections.bytes(),
            category_sets: sections.lists(),
            first_tokens: sections.lists(),
            token_sets: TokenSets::read(&mut sections),
        }
    }

    /// The mothers of the rules that start with `prefix`.
    #[inline(always)]
    pub(super) fn mothers_of(&self, prefix: u32) -> CategorySet<'t> {
        CategorySet(self.category_sets.at(self.mothers.at(prefix as usize) as usize))
    }

    /// The categories that `category` can start with at any depth, itself included.
    #[inline(always)]
    pub(super) fn left_corners(&self, category: CategoryId) -> CategorySet<'t> {
        CategorySet(self.category_sets.at(self.corners.at(category.index()) as usize))
    }

    /// The rules that have exactly the daughters of `prefix`.
    #[inline(always)]
    pub(super) fn whole_rules(&self, prefix: u32) -> impl Iterator<Item = WholeRule> + use<'t> {
        let pairs = self.whole.at(prefix as usize).pairs();
        pairs.map(|(rule, mother)| WholeRule { rule: RuleId(rule), mother: CategoryId(mother) })
    }

    /// The prefixes that are `prefix` and one more daughter, in the order of that daughter's column.
    #[inline(always)]
    pub(super) fn longer(&self, prefix: u32) -> Range<usize> {
        self.longer.at(prefix as usize) as usize..self.longer.at(prefix as usize + 1) as usize
    }
}
