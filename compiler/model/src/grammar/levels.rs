//! What the levels of precedence say of each rule.

use super::{Associativity, Grammar, Level, Role, Rule, Symbol};

impl Grammar {
    /// Whether any token, rule or daughter has a level.
    pub fn has_levels(&self) -> bool {
        let has_level = |rule: &Rule| {
            rule.level.is_some() || rule.daughters.iter().any(|daughter| daughter.above.is_some())
        };
        self.tokens.iter().any(|token| token.level.is_some()) || self.rules.iter().any(has_level)
    }

    /// The level of a token.
    pub fn level_of(&self, symbol: Symbol) -> Option<Level> {
        match symbol {
            Symbol::Token(token) => self.tokens[token.index()].level,
            Symbol::Category(_) => None,
        }
    }

    /// Whether the daughters at the ends of a rule are operands.
    pub fn can_be_operator(&self, rule: &Rule) -> bool {
        rule.daughters.len() > 1 && self.category(rule.mother).role != Role::List
    }

    /// The level of a rule at its start and at its end, by its tokens or by `#[prec]`.
    pub fn own_levels(&self, rule: &Rule) -> [Option<Level>; 2] {
        if rule.level.is_some() {
            return [rule.level, rule.level];
        }
        let mut first = None;
        let mut last = None;
        for daughter in &rule.daughters {
            if let Some(level) = self.level_of(daughter.symbol) {
                first = first.or(Some(level));
                last = Some(level);
            }
        }
        [first, last]
    }

    /// How tightly a rule binds its first daughter and its last, as far as it has a level.
    pub fn operand_levels(&self, rule: &Rule) -> [Option<Level>; 2] {
        if !self.can_be_operator(rule) {
            return [None, None];
        }
        let [start, end] = self.own_levels(rule);
        let above = |position: usize| rule.daughters[position].above.map(Level::just_above);
        [above(0).or(start), above(rule.daughters.len() - 1).or(end)]
    }
}

impl Level {
    /// Declared levels are this far apart, so that `#[above]` can stand for one between two.
    pub const STEP: u32 = 2;

    fn just_above(self) -> Self {
        Self { rank: self.rank + 1, associativity: Associativity::Left }
    }
}
