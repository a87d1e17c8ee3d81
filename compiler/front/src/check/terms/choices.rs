//! Writing out `@` daughters: once for each category that is written as a term anywhere.

use super::rules::CHOSEN_BY;
use crate::check::checker::Checker;
use ambigram_model::grammar::{
    CategoryId, Feature, Rule, Slots, Symbol, Value, ValueKind, share_all, value_of,
};
use ambigram_model::sets::CollectVec;
use ambigram_model::sets::MergeSort;

/// How many rules one may be written out as.
const MOST_FORMS: usize = 4096;

impl Checker<'_> {
    pub(super) fn write_out_choices(&mut self) {
        let is_open = |rule: &Rule| {
            rule.daughters
                .iter()
                .position(|daughter| value_of(&daughter.features, CHOSEN_BY).is_some())
        };
        if self.grammar.rules.iter().all(|rule| self.is_nltk(rule.loc) || is_open(rule).is_none()) {
            return;
        }
        let mut categories = Vec::new();
        for value in self.grammar.rules.iter().flat_map(Rule::values) {
            value.walk(&mut |part| {
                if let ValueKind::Record(Some(name), _) = &part.kind {
                    categories
                        .extend(self.names.get(&name.text).and_then(|symbol| symbol.category()));
                }
            });
        }
        categories.merge_sort();
        categories.dedup();
        let slots = Slots::new(&self.grammar);
        for rule in std::mem::take(&mut self.grammar.rules) {
            let mut forms = vec![rule];
            while let Some(position) = is_open(&forms[0]) {
                if categories.is_empty() || forms.len() * categories.len() > MOST_FORMS {
                    let message = match categories.len() {
                        0 => "no feature holds a category for this daughter to be".into(),
                        _ => format!("this rule has more than {MOST_FORMS} forms"),
                    };
                    self.context.diagnostics.error(forms[0].daughters[position].loc, message).help(
                        "a category is written as a term with brackets, as in `comps: [np[]]`",
                    );
                    break;
                }
                forms = forms
                    .iter()
                    .flat_map(|form| {
                        categories
                            .iter()
                            .map(|&category| self.choose(form, position, category, &slots))
                    })
                    .collect_vec();
            }
            self.grammar.rules.append(&mut forms);
        }
    }

    /// `rule` where the daughter at `position`, and so its variable everywhere, is of `category`.
    fn choose(&self, rule: &Rule, position: usize, category: CategoryId, slots: &Slots) -> Rule {
        let (mut rule, name) = (rule.clone(), &self.grammar.category(category).name);
        let daughter = &mut rule.daughters[position];
        let chosen_by = |feature: &Feature| {
            feature.value.as_variable().filter(|_| feature.name.text == CHOSEN_BY).map(String::from)
        };
        let variable = daughter.features.iter().find_map(chosen_by).unwrap_or_default();
        daughter.features.retain(|feature| feature.name.text != CHOSEN_BY);
        daughter.symbol = Symbol::Category(category);
        let shared = share_all(
            &mut daughter.features,
            slots.of(&name.text),
            &format!("${variable}."),
            daughter.loc,
        );
        let term = Value::new(ValueKind::Record(Some(name.clone()), shared), daughter.loc);
        let sets = [&mut rule.features]
            .into_iter()
            .chain(rule.daughters.iter_mut().map(|daughter| &mut daughter.features));
        sets.flatten()
            .filter(|feature| feature.name.text != CHOSEN_BY)
            .for_each(|feature| feature.value.replace(&variable, &term));
        rule.daughters
            .iter_mut()
            .flat_map(|daughter| &mut daughter.gaps)
            .for_each(|gap| gap.replace(&variable, &term));
        rule.facts.iter_mut().for_each(|fact| fact.replace(&variable, &term));
        rule
    }
}
