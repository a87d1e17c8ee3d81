//! Finding the brackets that an input leaves unbalanced.
//!
//! Two literals are *brackets* if every rule closes each of the first with one of the second, as with
//! `(` and `)`, or `if` and `then`. Every sentence then does so too.

use crate::repair_chart::Setup;
use crate::repair_chart::groups::Groups;
use alloc::vec::Vec;
use ambigram_format::table::NONE;
use ambigram_runtime::lexer::Lexeme;

/// How many pairs of brackets are followed.
const MOST_PAIRS: usize = 3;

/// For each pair, how many brackets are open, or by how many a token changes that.
pub(super) type Depths = [i32; MOST_PAIRS];

#[derive(Clone, Copy)]
struct Pair {
    open: u32,
    close: u32,
}

impl Pair {
    fn change(self, token: u32) -> i32 {
        i32::from(token == self.open) - i32::from(token == self.close)
    }

    fn is_balanced_in(self, mut tokens: impl Iterator<Item = u32>) -> bool {
        let depth = tokens.try_fold(0, |depth, token| {
            Some(depth + self.change(token)).filter(|&depth| depth >= 0)
        });
        depth == Some(0)
    }
}

/// The pairs that an input leaves unbalanced.
pub(super) struct Brackets {
    pairs: Vec<Pair>,
    /// Their different tokens.
    pub tokens: Vec<u32>,
}

impl Brackets {
    /// There are none if `words` balance all the brackets of the grammar.
    pub fn unbalanced(setup: &Setup<'_>, words: &[Lexeme]) -> Option<Self> {
        let rules = setup.parser.rules;
        let mut mentions = Vec::new();
        for rule in rules.all() {
            let tokens =
                rules.daughters(rule).iter().filter_map(|column| rules.layout.token(column));
            mentions.extend(tokens.map(|token| (token.0, rule)));
        }
        let rules_with = Groups::new(rules.layout.tokens as usize, &mentions);
        let is_used = |&token: &u32| {
            setup.index.depths[token as usize] != NONE && setup.parser.lexer.is_literal(token)
        };
        // Brackets are in the same rules, so this brings them side by side, the opening one first.
        let mut literals: Vec<_> = (0..rules.layout.tokens).filter(is_used).collect();
        literals.sort_by_cached_key(|&token| {
            let own = rules_with.at(token);
            let first = own.first().map(|&rule| rules.daughters(rule));
            (own, first.and_then(|first| first.iter().position(|column| column.0 == token)))
        });

        let mut present: Vec<_> = words.iter().map(|word| word.token).collect();
        present.sort_unstable();
        let is_unbalanced = |&pair: &Pair| {
            let own = rules_with.at(pair.open);
            own == rules_with.at(pair.close)
                && [pair.open, pair.close].iter().any(|token| present.binary_search(token).is_ok())
                && own
                    .iter()
                    .all(|&rule| pair.is_balanced_in(rules.daughters(rule).numbers().iter()))
                && !pair.is_balanced_in(words.iter().map(|word| word.token))
        };
        let neighbours = literals.windows(2).map(|two| Pair { open: two[0], close: two[1] });
        let pairs: Vec<_> = neighbours.filter(is_unbalanced).take(MOST_PAIRS).collect();
        let mut tokens: Vec<_> = pairs.iter().flat_map(|pair| [pair.open, pair.close]).collect();
        tokens.dedup();
        (!pairs.is_empty()).then_some(Self { pairs, tokens })
    }

    /// The `depths` after `token`.
    pub fn after(&self, mut depths: Depths, token: u32) -> Depths {
        depths.iter_mut().zip(&self.pairs).for_each(|(depth, pair)| *depth += pair.change(token));
        depths
    }
}
