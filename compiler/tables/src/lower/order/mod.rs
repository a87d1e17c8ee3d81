//! Giving the parser plain rules for free daughters. The generator keeps the rules as they were.
//!
//! Each row becomes one helper, which takes a daughter at a time from the left and knows which are
//! past. Without features that is a category for each such set (`sets`). With them it is one
//! category, with a feature for each daughter (`flags`). Either way, a permitted order has one tree.

mod flags;
mod scattered;
mod sets;

use ambigram_model::diagnostic::Diagnostics;
use ambigram_model::grammar::{
    Category, CategoryId, Daughter, FreeRow, Grammar, Role, Rule, RuleId, Symbol,
};
use ambigram_model::sets::CollectVec;
use ambigram_model::source::{Loc, Name};

/// The parser's grammar while it is made.
struct Spreader {
    grammar: Grammar,
    by_mother: Vec<Vec<RuleId>>,
}

/// The two cases of a daughter that can be left out.
#[derive(Clone, Copy)]
struct Optional {
    /// A category for it when it is there, unless it never is.
    present: Option<Symbol>,
    /// The rule for when it is not.
    absent: RuleId,
}

/// The parser's grammar, unless there are no free daughters.
pub(crate) fn spread(written: &Grammar, diagnostics: &mut Diagnostics) -> Option<Grammar> {
    if written.orders.is_empty() {
        return None;
    }
    let mut spreader = Spreader { grammar: written.clone(), by_mother: written.rules_by_mother() };
    let mut known = sets::Rows::default();
    // The rules that are added come after, so a copy of one with free daughters gets its turn.
    let mut index = 0;
    while let Some(rule) = spreader.grammar.rules.get(index) {
        if let Some(row) = rule.free_rows().pop() {
            let mut rule = rule.clone();
            if written.has_features {
                spreader.spread_by_flags(&mut rule, &row);
            } else {
                spreader.spread_by_sets(&mut rule, &row, &mut known, diagnostics)?;
            }
            spreader.grammar.rules[index] = rule;
        } else {
            index += 1;
        }
    }
    Some(spreader.grammar)
}

/// Puts `daughters` in place of a row and its marks.
fn replace(rule: &mut Rule, row: &FreeRow, mut daughters: Vec<Daughter>) {
    let later_marks = rule.layout.split_off(row.marks.end);
    rule.layout.truncate(row.marks.start);
    for &(boundary, mark) in &later_marks {
        rule.layout.push((boundary + daughters.len() - row.daughters.len(), mark));
    }
    let mut later = rule.daughters.split_off(row.daughters.end);
    rule.daughters.truncate(row.daughters.start);
    rule.daughters.append(&mut daughters);
    rule.daughters.append(&mut later);
}

impl Spreader {
    /// A helper. A message leaves it out if it has no name.
    fn add_category(&mut self, text: String, loc: Loc) -> CategoryId {
        self.grammar.add_category(Name { text, loc }, Role::Free)
    }

    fn add_rule(&mut self, rule: Rule) -> RuleId {
        let id = RuleId::new(self.grammar.rules.len());
        self.grammar.rules.push(Rule { source: rule.source.or(Some(id)), ..rule });
        id
    }

    /// The rules of a category, also if it is a helper that this pass has made.
    fn rules_of(&self, category: CategoryId) -> Vec<Rule> {
        let rules = self.grammar.rules.iter().filter(|rule| rule.mother == category);
        rules.cloned().collect_vec()
    }

    /// The cases of a daughter, if it can be left out.
    fn split_optional(&mut self, symbol: Symbol) -> Option<Optional> {
        let optional = symbol.category()?;
        let category = self.grammar.category(optional).clone();
        if !matches!(category.role, Role::Optional | Role::Star) {
            return None;
        }
        let mut rules = self.by_mother[optional.index()].clone();
        let empty = rules.iter().position(|&id| self.grammar.rule(id).daughters.is_empty())?;
        let absent = rules.remove(empty);
        if rules.is_empty() {
            return Some(Optional { present: None, absent });
        }
        let mother = CategoryId::new(self.grammar.categories.len());
        self.grammar.categories.push(Category { source: mother, role: Role::Free, ..category });
        for id in rules {
            self.add_rule(Rule { mother, ..self.grammar.rules[id.index()].clone() });
        }
        Some(Optional { present: Some(Symbol::Category(mother)), absent })
    }
}
