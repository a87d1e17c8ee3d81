//! What the search works on: goals, which come from above, and phrases, which rise towards them.

use crate::unify::cell::Cell;
use ambigram_format::index::{CategoryId, Column, RuleId};

/// What a goal asks for: a token or a category, or else one of the inflected forms of a word.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Target(u32);

impl Target {
    /// The bit that tells a rule from a column.
    const FORMS: u32 = 1 << 31;

    #[inline(always)]
    pub fn of_column(column: Column) -> Self {
        Self(column.0)
    }

    /// One of the forms that `rule` stands for.
    #[inline(always)]
    pub fn of_forms(rule: RuleId) -> Self {
        Self(Self::FORMS | rule.0)
    }

    /// The rule among whose forms one is to be chosen, if it is such a target.
    #[inline(always)]
    pub fn forms(self) -> Option<RuleId> {
        self.0.checked_sub(Self::FORMS).map(RuleId)
    }

    /// The column of a target that is known to be no choice of forms.
    #[inline(always)]
    pub fn column(self) -> Column {
        debug_assert!(self.forms().is_none());
        Column(self.0)
    }

    /// A number that no other target has.
    #[cfg_attr(not(debug_assertions), inline)]
    pub fn code(self) -> u32 {
        self.0
    }
}

/// Something to say.
#[derive(Clone, Copy)]
pub(super) struct Goal {
    pub target: Target,
    /// The category with its features, or the meaning of a token.
    pub term: Cell,
    /// The variable that gets its node.
    pub node: Cell,
    /// The goal for which its rule was chosen, or `NONE`.
    pub parent: u32,
    /// Whether any meaning will do, because the rules above drop it.
    pub is_free: bool,
}

/// A phrase on its way up to a goal.
#[derive(Clone, Copy)]
pub(super) struct Phrase {
    pub goal: u32,
    pub category: CategoryId,
    pub term: Cell,
    /// The variable that gets its node.
    pub node: Cell,
    pub rule: RuleId,
    /// The phrase that is its head, or `NONE` if its rule is the pivot.
    pub head: u32,
    /// Whether its pivot was found by the goal's meaning.
    pub is_specific: bool,
}
