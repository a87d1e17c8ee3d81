//! Finding the brackets that an input leaves unbalanced.
//!
//! Two literals are *brackets* if every rule closes each of the first with one of the second, as with
//! `(` and `)`, or `if` and `then`. Every sentence then does so too.

use crate::repair_chart::Setup;
use crate::repair_chart::groups::Groups;
use alloc::vec::Vec;
use ambigram_format::index::TokenId;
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
    /// By how much `token` changes the number of open brackets.
    #[inline]
    fn change(self, token: u32) -> i32 {
        i32::from(token == self.open) - i32::from(token == self.close)
    }

    /// Whether the `tokens` close each bracket that they open, and no other.
    fn is_balanced_in(self, tokens: impl Iterator<Item = u32>) -> bool {
        let mut depth = 0;
        for token in tokens {
            depth += self.change(token);
            if depth < 0 {
                return false;
            }
        }
        depth == 0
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
    #[inline]
    pub fn unbalanced(setup: &Setup<'_>, words: &[Lexeme]) -> Option<Self> {
        let rules = setup.parser.rules;
        let token_count = rules.layout.tokens;
        let mut mentions = Vec::new();
        for rule in rules.all() {
            for column in rules.daughters(rule).iter() {
                if let Some(token) = rules.layout.token(column) {
                    mentions.push((token.0, rule));
                }
            }
        }
        let rules_with = Groups::new(token_count as usize, &mentions);

        // The two brackets of a pair are in the same rules. So sorting the literals by their rules,
        // and then by their places in the first, brings them side by side, the opening one first.
        let mut literals = Vec::new();
        for token in 0..token_count {
            let column = TokenId(token).column();
            if setup.index.is_reachable(column) && setup.parser.lexer.is_literal(token) {
                let own_rules = rules_with.at(token);
                let first_body = own_rules.first().map(|&rule| rules.daughters(rule));
                let place = first_body.and_then(|body| body.iter().position(|own| own == column));
                literals.push((own_rules, place, token));
            }
        }
        literals.sort_unstable();

        let mut is_present = alloc::vec![false; token_count as usize];
        for word in words {
            if let Some(is_present) = is_present.get_mut(word.token as usize) {
                *is_present = true;
            }
        }
        let mut found = Self { pairs: Vec::new(), tokens: Vec::new() };
        for neighbours in literals.windows(2) {
            let (open_rules, _, open) = neighbours[0];
            let (close_rules, _, close) = neighbours[1];
            let pair = Pair { open, close };
            let is_balanced_in_rule =
                |&rule: &_| pair.is_balanced_in(rules.daughters(rule).numbers().iter());
            let is_unbalanced = open_rules == close_rules
                && (is_present[open as usize] || is_present[close as usize])
                && open_rules.iter().all(is_balanced_in_rule)
                && !pair.is_balanced_in(words.iter().map(|word| word.token));
            if !is_unbalanced {
                continue;
            }
            found.pairs.push(pair);
            // In `if … then … else`, the `then` closes one pair and opens the next.
            if found.tokens.last() != Some(&open) {
                found.tokens.push(open);
            }
            found.tokens.push(close);
            if found.pairs.len() == MOST_PAIRS {
                break;
            }
        }
        if found.pairs.is_empty() { None } else { Some(found) }
    }

    /// The `depths` after `token`.
    #[inline]
    pub fn after(&self, mut depths: Depths, token: u32) -> Depths {
        for (depth, pair) in depths.iter_mut().zip(&self.pairs) {
            *depth += pair.change(token);
        }
        depths
    }
}
