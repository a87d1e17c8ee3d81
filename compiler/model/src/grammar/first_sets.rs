//! FIRST and FOLLOW sets.
//!
//! The members of a set need not be tokens. A caller may map each token to any set of numbers, such
//! as the characters that it can start with, and gets the unions of those.

use super::{Daughter, Grammar, Shortest, Symbol, TokenId};
use crate::sets::{self, BitSet, empty_lists};

/// Adds the members that stand for a token to a set.
type AddToken<'a> = &'a dyn Fn(&mut BitSet, TokenId);

fn add_itself(set: &mut BitSet, token: TokenId) {
    set.insert(token.index());
}

/// What each category can start with.
pub struct FirstSets(pub Vec<BitSet>);

impl FirstSets {
    /// The sets of tokens.
    pub fn new(grammar: &Grammar, shortest: &Shortest) -> Self {
        Self::with(grammar, shortest, grammar.tokens.len(), &add_itself)
    }

    /// Sets of the given `size`, to which `add` adds the members that stand for a token.
    pub fn with(grammar: &Grammar, shortest: &Shortest, size: usize, add: AddToken<'_>) -> Self {
        let mut sets = vec![BitSet::new(size); grammar.categories.len()];
        let mut corners = empty_lists(grammar.categories.len());
        for rule in &grammar.rules {
            for daughter in shortest.left_corners(&rule.daughters) {
                match daughter.symbol {
                    Symbol::Token(token) => add(&mut sets[rule.mother.index()], token),
                    Symbol::Category(category) => corners[rule.mother.index()].push(category.0),
                }
            }
        }
        sets::close(&corners, &mut sets);
        Self(sets)
    }

    /// The tokens that can follow each category. The end of the text follows the public ones.
    pub fn follow(&self, grammar: &Grammar, shortest: &Shortest) -> Vec<BitSet> {
        self.follow_with(grammar, shortest, Some(TokenId::END), &add_itself, &mut [])
    }

    /// What can follow each category, with `end` after the public ones. `add` is as for
    /// [`with`](Self::with). What can follow each token goes into `after_tokens`, unless that is empty.
    pub fn follow_with(
        &self,
        grammar: &Grammar,
        shortest: &Shortest,
        end: Option<TokenId>,
        add: AddToken<'_>,
        after_tokens: &mut [BitSet],
    ) -> Vec<BitSet> {
        let mut follow = Vec::new();
        for first in &self.0 {
            follow.push(first.emptied());
        }
        if let Some(end) = end {
            for entry in &grammar.entries {
                add(&mut follow[entry.category.index()], end);
            }
        }
        // A daughter that can end its rule is followed by all that follows the mother.
        let mut inherits = empty_lists(follow.len());
        let mut last_tokens = Vec::new();
        for rule in &grammar.rules {
            let mut rest = &rule.daughters[..];
            while let [daughter, later @ ..] = rest {
                rest = later;
                match daughter.symbol {
                    Symbol::Category(category) => {
                        if self.add_with(&mut follow[category.index()], shortest, later, add) {
                            inherits[category.index()].push(rule.mother.0);
                        }
                    }
                    Symbol::Token(_) if after_tokens.is_empty() => {}
                    Symbol::Token(token) => {
                        if self.add_with(&mut after_tokens[token.index()], shortest, later, add) {
                            last_tokens.push((token, rule.mother));
                        }
                    }
                }
            }
        }
        sets::close(&inherits, &mut follow);
        while let Some((token, mother)) = last_tokens.pop() {
            after_tokens[token.index()].union(&follow[mother.index()]);
        }
        follow
    }

    /// Adds the tokens that `daughters` can start with, and says whether they can all be empty.
    pub fn add(&self, set: &mut BitSet, shortest: &Shortest, daughters: &[Daughter]) -> bool {
        self.add_with(set, shortest, daughters, &add_itself)
    }

    fn add_with(
        &self,
        set: &mut BitSet,
        shortest: &Shortest,
        daughters: &[Daughter],
        add: AddToken<'_>,
    ) -> bool {
        for daughter in daughters {
            match daughter.symbol {
                Symbol::Token(token) => add(set, token),
                Symbol::Category(category) => {
                    set.union(&self.0[category.index()]);
                }
            }
            if !shortest.is_nullable(daughter.symbol) {
                return false;
            }
        }
        true
    }
}
