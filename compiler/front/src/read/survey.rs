//! Looking through the rules as they were written.

use super::syntax::{Alternative, Element, Item, Primary};
use ambigram_model::source::Loc;

/// Adds to `found` an alternative and all those in its groups, outermost first.
pub(crate) fn add_nested<'a>(alternative: &'a Alternative, found: &mut Vec<&'a Alternative>) {
    found.push(alternative);
    for element in &alternative.elements {
        let Element::Daughter(daughter) = element else { continue };
        add_of_group(&daughter.primary, found);
        if let Some(separator) = daughter.separator() {
            add_of_group(separator, found);
        }
    }
}

fn add_of_group<'a>(primary: &'a Primary, found: &mut Vec<&'a Alternative>) {
    let Primary::Group(alternatives, _) = primary else { return };
    for alternative in alternatives {
        add_nested(alternative, found);
    }
}

/// Every rule among `items`, those of groups too.
pub(crate) fn all_rules(items: &[Item]) -> Vec<&Alternative> {
    let mut found = Vec::new();
    for item in items {
        let (Item::Rules(rules) | Item::Template(_, rules)) = item else { continue };
        for alternative in &rules.alternatives {
            add_nested(alternative, &mut found);
        }
    }
    found
}

/// Where one of `rules` first says anything of features, gaps or facts.
pub(crate) fn first_feature(rules: &[&Alternative]) -> Option<Loc> {
    for rule in rules {
        if let Some(feature) = rule.features.first() {
            return Some(feature.name.loc);
        }
        for element in &rule.elements {
            let Element::Daughter(daughter) = element else { continue };
            let is_variable_category =
                matches!(daughter.primary, Primary::Variable(_)) && daughter.edge().is_none();
            if is_variable_category || !daughter.features.is_empty() || !daughter.gaps.is_empty() {
                return Some(daughter.loc);
            }
        }
        if let Some(fact) = rule.facts.first() {
            return Some(fact.loc);
        }
    }
    None
}
