//! The measure by which repairs with equally many edits are put in order.

use crate::packed::Rules;
use ambigram_format::index::RuleId;

/// What it costs in spelling to insert or delete a word. Replacing a word costs the characters that
/// change if those are at most half of it (a *respelling*), and otherwise this much more.
pub(super) const WHOLE_WORD: usize = 32;

/// How often a cycle is gone round for the sake of its weights, which may grow without end.
pub(super) const ROUNDS: usize = 8;

/// Minus the logarithm of a rule's weight. It is in fixed point, so that a sum does not depend on
/// the order of its terms, and it is finite even for a weight of 0.
#[inline]
pub(super) fn penalty(rules: &Rules<'_>, rule: RuleId) -> i64 {
    (-rules.log_weight(rule).max(-1e4) * f64::from(1 << 24)) as i64
}

/// Less is better, field by field. The cost of a whole is the sum of those of its parts.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Cost {
    /// See [`WHOLE_WORD`].
    pub spelling: usize,
    /// The sum of the [`penalty`] of the rules.
    pub penalty: i64,
    /// The sum of the [`tie_break`] of the edits, and of the tokens that they bring in. So it
    /// favours keeping the user's values, then editing late, deleting, and the earlier tokens.
    pub tie_break: u64,
    /// The sum of a hash of each edit, which tells different sets of edits apart. It is 0 for none.
    pub fingerprint: u64,
}

impl Cost {
    #[inline(always)]
    pub fn plus(self, other: Self) -> Self {
        Self {
            spelling: self.spelling + other.spelling,
            penalty: self.penalty.saturating_add(other.penalty),
            tie_break: self.tie_break.saturating_add(other.tie_break),
            fingerprint: self.fingerprint.wrapping_add(other.fingerprint),
        }
    }
}

/// The share of [`Cost::tie_break`] for an edit with so many words after it. Its two parts lie in
/// separate ranges of bits, above the 24 that are left for tokens, so they can be summed at once.
#[inline]
pub(super) fn tie_break(loses_value: bool, words_after: usize) -> u64 {
    u64::from(loses_value) << 48 | (words_after as u64).min(1 << 20) << 24
}
