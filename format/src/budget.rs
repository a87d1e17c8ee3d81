//! The limit on the work of a search, which makes it end on any input.

use crate::index::RuleId;

/// The error of a search whose [`Budget`] is used up.
#[derive(Clone, Copy, Debug)]
pub struct Spent;

/// The steps that a search may still take, and the rules that it worked on last.
#[derive(Clone)]
pub struct Budget {
    left: usize,
    /// The latest comes first, and `NONE` fills the rest.
    recent_rules: [RuleId; 4],
}

impl Budget {
    /// A budget that is spent as soon as `limit` steps have been charged.
    #[inline]
    pub fn new(limit: usize) -> Self {
        Self { left: limit, recent_rules: [RuleId::NONE; 4] }
    }

    /// A budget that is spent only once more than `steps` have been charged.
    #[inline]
    pub fn allowing(steps: usize) -> Self {
        Self::new(steps.saturating_add(1))
    }

    /// Counts `steps` of work. Once this has failed, it always does.
    #[inline]
    pub fn charge(&mut self, steps: usize) -> Result<(), Spent> {
        self.left = self.left.saturating_sub(steps);
        if self.left == 0 { Err(Spent) } else { Ok(()) }
    }

    /// Whether no step is left.
    #[inline]
    pub fn is_spent(&self) -> bool {
        self.left == 0
    }

    /// Notes work on a lowered rule, unless that is `NONE`, so that an error can name the rule.
    #[inline]
    pub fn note(&mut self, rule: RuleId) {
        if rule != RuleId::NONE && !self.recent_rules.contains(&rule) {
            self.recent_rules.rotate_right(1);
            self.recent_rules[0] = rule;
        }
    }

    /// The last few rules that were noted, padded with `NONE`.
    #[inline]
    pub fn recent_rules(&self) -> &[RuleId] {
        &self.recent_rules
    }
}
