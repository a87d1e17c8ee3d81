//! Tokens whose features are computed from their values, such as numbers with a plural category.
//!
//! A *class* of such a token is one choice of a value for each of its features. The compiler makes a
//! category with one rule for each class. The token means a pair of its value and the number of its
//! class, and only the rule of that class unifies with the pair. So parsing needs nothing more, and
//! this module serves those who make up a text, or who have compiled the features away.

use super::grammar::Grammar;
use ambigram_format::index::RuleId;
use ambigram_terms::term::{Term, TermKind, TermRef};

/// What [`Tokens::read`](super::Tokens::read) gives for a token with computed features. The `class`
/// is `None` if it cannot be computed, and the token then counts as being in every class.
pub fn with_class(value: Term, class: Option<u32>) -> Term {
    Term::tuple([value, class.map_or_else(|| Term::variable("_"), Term::from)])
}

/// The value and the class that [`with_class`] has made a `pair` of.
pub(crate) fn split(pair: TermRef<'_>) -> (TermRef<'_>, Option<u32>) {
    let mut parts = pair.parts();
    let value = parts.next().unwrap_or(pair);
    match parts.next().map(TermRef::kind) {
        Some(TermKind::Number(digits)) => (value, digits.parse().ok()),
        _ => (value, None),
    }
}

impl Grammar<'_> {
    /// How many classes `token` has, which is 0 if it has no computed features.
    #[inline]
    pub(crate) fn class_count(&self, token: u32) -> u32 {
        let counts = self.tables.class_counts;
        if (token as usize) < counts.len() { counts.at(token as usize) } else { 0 }
    }

    /// The class that `rule` asks of its token, if it is the rule of a class.
    #[inline]
    pub(crate) fn class_of_rule(&self, rule: RuleId) -> Option<u32> {
        let classes = self.tables.classes;
        if rule.index() < classes.len() { classes.some(rule.index()) } else { None }
    }

    /// The class of a `text` of `token`, if it has one that can be computed.
    pub fn class_of(&self, token: u32, text: &str) -> Option<u32> {
        if self.class_count(token) == 0 {
            return None;
        }
        split(self.tokens.read(token, text).ok()?.view()).1
    }
}
