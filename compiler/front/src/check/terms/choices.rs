//! Writing out `@` daughters: once for each category that is written as a term anywhere.

use super::rules::CHOSEN_BY;
use crate::check::checker::Checker;
use ambigram_model::grammar::{
    CategoryId, Feature, Rule, Slots, Symbol, Value, ValueKind, share_all, value_of,
};
use ambigram_model::sets::BitSet;

/// How many rules one may be written out as.
const MOST_FORMS: usize = 4096;

/// The position of the first `@` daughter that is yet to be written out.
fn first_choice(rule: &Rule) -> Option<usize> {
    rule.daughters.iter().position(|daughter| value_of(&daughter.features, CHOSEN_BY).is_some())
}

/// Puts `term` for `variable`, except where that chooses another daughter.
fn replace_in(features: &mut [Feature], variable: &str, term: &Value) {
    for feature in features {
        if feature.name.text != CHOSEN_BY {
            feature.value.replace(variable, term);
        }
    }
}

impl Checker<'_> {
    pub(super) fn write_out_choices(&mut self) {
        if self
            .grammar
            .rules
            .iter()
            .all(|rule| self.is_nltk(rule.loc) || first_choice(rule).is_none())
        {
            return;
        }
        let categories = self.categories_in_values();
        let slots = Slots::new(&self.grammar);
        for rule in std::mem::take(&mut self.grammar.rules) {
            let mut forms = vec![rule];
            while let Some(position) = first_choice(&forms[0]) {
                if categories.is_empty() || forms.len() * categories.len() > MOST_FORMS {
                    let message = match categories.len() {
                        0 => "no feature holds a category for this daughter to be".into(),
                        _ => format!("this rule has more than {MOST_FORMS} forms"),
                    };
                    self.error(forms[0].daughters[position].loc, message).help(
                        "a category is written as a term with brackets, as in `comps: [np[]]`",
                    );
                    break;
                }
                for form in &std::mem::take(&mut forms) {
                    for &index in &categories {
                        forms.push(self.choose(form, position, CategoryId::new(index), &slots));
                    }
                }
            }
            self.grammar.rules.append(&mut forms);
        }
    }

    /// The indices of the categories that are written as terms.
    fn categories_in_values(&self) -> Vec<usize> {
        let mut categories = BitSet::new(self.grammar.categories.len());
        for rule in &self.grammar.rules {
            for value in rule.values() {
                value.walk(&mut |part| {
                    if let ValueKind::Record(Some(name), _) = &part.kind
                        && let Some(Symbol::Category(category)) = self.names.get(&name.text)
                    {
                        categories.insert(category.index());
                    }
                });
            }
        }
        categories.members()
    }

    /// `rule` where the daughter at `position`, and so its variable everywhere, is of `category`.
    fn choose(&self, rule: &Rule, position: usize, category: CategoryId, slots: &Slots) -> Rule {
        let mut rule = rule.clone();
        let name = &self.grammar.category(category).name;
        let daughter = &mut rule.daughters[position];
        daughter.symbol = Symbol::Category(category);
        let mut variable = String::new();
        if let Some(index) = daughter.features.iter().position(|own| own.name.text == CHOSEN_BY) {
            variable =
                daughter.features.remove(index).value.as_variable().unwrap_or_default().into();
        }
        // The term and the daughter share a variable for each feature of the category.
        let prefix = format!("${variable}.");
        let shared = share_all(&mut daughter.features, slots.of(&name.text), &prefix, daughter.loc);
        let term = Value::new(ValueKind::Record(Some(name.clone()), shared), daughter.loc);
        replace_in(&mut rule.features, &variable, &term);
        for daughter in &mut rule.daughters {
            replace_in(&mut daughter.features, &variable, &term);
            for gap in &mut daughter.gaps {
                gap.replace(&variable, &term);
            }
        }
        for fact in &mut rule.facts {
            fact.replace(&variable, &term);
        }
        rule
    }
}
