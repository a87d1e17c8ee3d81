//! The probabilities of a `.pcfg` file: those that are left out, repeated, or do not add up to 1.

use super::daughters::daughters;
use crate::read::syntax::{Alternative, Item};
use ambigram_model::diagnostic::Diagnostics;
use ambigram_model::sets::{CollectVec, FastMap};
use ambigram_model::source::{Loc, Name};

/// How far a sum may be from 1, as in NLTK, so that thirds can be written with three digits.
const SLACK: f64 = 0.01;

/// The rules of one category.
struct Distribution<'r> {
    name: &'r Name,
    rules: Vec<&'r mut Alternative>,
}

pub(super) fn settle(items: &mut [Item], diagnostics: &mut Diagnostics) {
    let has_probability = |item: &Item| match item {
        Item::Rules(line) => line.alternatives.iter().any(|rule| rule.attributes.weight.is_some()),
        _ => false,
    };
    let is_broken = |item: &Item| matches!(item, Item::Broken { .. });
    if !items.iter().any(has_probability) || items.iter().any(is_broken) {
        return;
    }
    let mut distributions = FastMap::default();
    for item in items {
        let Item::Rules(line) = item else { continue };
        let name = &line.name;
        let own = distributions.entry(&name.text).or_insert(Distribution { name, rules: vec![] });
        own.rules.extend(&mut line.alternatives);
    }
    for mut distribution in distributions.into_values() {
        distribution.fill_in_zeros(diagnostics);
        distribution.check_sum(diagnostics);
        distribution.check_repeats(diagnostics);
    }
}

fn is_one(sum: f64) -> bool {
    (sum - 1.0).abs() < SLACK
}

impl Distribution<'_> {
    /// NLTK gives 0 to a rule without a probability, and so loads the file only if the other rules
    /// sum to 1. In any other file the rule keeps the weight that it would have in our notation.
    fn fill_in_zeros(&mut self, diagnostics: &mut Diagnostics) {
        if !is_one(self.rules.iter().filter_map(|rule| rule.attributes.weight).sum()) {
            return;
        }
        for rule in self.rules.iter_mut().filter(|rule| rule.attributes.weight.is_none()) {
            rule.attributes.weight = Some(0.0);
            diagnostics
                .warning(rule.loc, "this rule has no probability, so it gets 0, as in NLTK")
                .note(format!("the other rules of `{}` already sum to 1", self.name.text))
                .help("write its probability after it, or `[0]` if that is what you mean");
        }
    }

    fn check_sum(&self, diagnostics: &mut Diagnostics) {
        let sum = self.rules.iter().map(|rule| rule.attributes.weight.unwrap_or(1.0)).sum();
        if is_one(sum) {
            return;
        }
        let rounded = (sum * 1e6).round() / 1e6;
        let message = format!("the probabilities of `{}` sum to {rounded}, not 1", self.name.text);
        let warning = diagnostics.warning(self.name.loc, message);
        warning.help("trees are ranked by them as they are; `ambigram train` can estimate them");
        if self.rules.iter().any(|rule| rule.attributes.weight.is_none()) {
            warning.note("a rule without a probability counts as 1");
        }
    }

    fn check_repeats(&self, diagnostics: &mut Diagnostics) {
        let mut first_places = FastMap::<_, Loc>::default();
        for rule in &self.rules {
            let row = daughters(rule).map(|daughter| daughter.label).collect_vec();
            if *first_places.entry(row).or_insert(rule.loc) == rule.loc {
                continue;
            }
            let name = &self.name.text;
            let message =
                format!("this rule of `{name}` is repeated, so its probabilities are added");
            diagnostics
                .warning(rule.loc, message)
                .note("NLTK keeps the two apart, and so may find another tree to be the best")
                .help("write the rule once, with the probability that it is to have");
        }
    }
}
