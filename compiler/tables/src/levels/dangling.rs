//! The dangling `else` and its kin.
//!
//! A rule *absorbs* a token if it could go on with that token, and the levels say that it should:
//! a longer rule goes on with it, or the rule ends in a list that does. So the rule cannot stand at
//! the right edge of a daughter that must be followed by such a token.

use super::{RIGHT, Winner, edge_category, winner};
use ambigram_model::grammar::{Daughter, FirstSets, Grammar, Role, Rule, RuleId, Shortest};
use ambigram_model::sets::{BitSet, empty_lists};

pub(super) struct Dangling<'g> {
    grammar: &'g Grammar,
    shortest: Shortest,
    first: FirstSets,
    by_mother: Vec<Vec<RuleId>>,
    /// For each column, the rules of three daughters or more that start with its symbol.
    by_opening: Vec<Vec<RuleId>>,
}

impl<'g> Dangling<'g> {
    pub fn new(grammar: &'g Grammar) -> Self {
        let shortest = Shortest::new(grammar);
        let first = FirstSets::new(grammar, &shortest);
        let mut by_opening = empty_lists(grammar.tokens.len() + grammar.categories.len());
        for id in grammar.rule_ids() {
            if let [opening, _, _, ..] = &grammar.rule(id).daughters[..] {
                by_opening[grammar.column(opening.symbol)].push(id);
            }
        }
        Self { grammar, shortest, first, by_mother: grammar.rules_by_mother(), by_opening }
    }

    /// The tokens that an operator absorbs.
    pub fn absorbed_by(&self, rule: &Rule) -> BitSet {
        let grammar = self.grammar;
        let mut tokens = BitSet::new(grammar.tokens.len());
        let Some(last) = edge_category(rule, RIGHT) else { return tokens };
        let Some(level) = grammar.operand_levels(rule)[RIGHT] else { return tokens };
        let count = rule.daughters.len();
        for &id in &self.by_opening[grammar.column(rule.daughters[0].symbol)] {
            let other = &grammar.rule(id).daughters;
            if other.len() > count && starts_with(other, &rule.daughters) {
                self.first.add(&mut tokens, &self.shortest, &other[count..]);
            }
        }
        if grammar.category(last).role == Role::List {
            for &id in &self.by_mother[last.index()] {
                if let [_, next_item @ ..] = &grammar.rule(id).daughters[..] {
                    self.first.add(&mut tokens, &self.shortest, next_item);
                }
            }
        }
        for token in tokens.members() {
            let next = grammar.tokens[token].level;
            if next.is_none_or(|next| winner(level, next) != Winner::Later) {
                tokens.remove(token);
            }
        }
        tokens
    }

    /// The tokens of which one must follow the daughter at `position`, if the rule says so.
    pub fn tokens_after(&self, rule: &Rule, position: usize) -> Option<BitSet> {
        let mut tokens = BitSet::new(self.grammar.tokens.len());
        let can_be_last =
            self.first.add(&mut tokens, &self.shortest, &rule.daughters[position + 1..]);
        if can_be_last || rule.is_free(position) || rule.is_free(position + 1) {
            return None;
        }
        Some(tokens)
    }
}

/// Whether the symbols of `daughters` start with those of `prefix`.
pub(crate) fn starts_with(daughters: &[Daughter], prefix: &[Daughter]) -> bool {
    let mut common = 0;
    while common < prefix.len()
        && common < daughters.len()
        && daughters[common].symbol == prefix[common].symbol
    {
        common += 1;
    }
    common == prefix.len()
}
