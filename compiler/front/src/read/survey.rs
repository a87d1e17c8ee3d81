//! Looking through the rules as they were written.

use super::syntax::{Alternative, Daughter, Element, Item, Primary, Repeat};
use ambigram_model::grammar::Edge;
use ambigram_model::source::Loc;

/// Shows `visit` an alternative and all those in its groups.
pub(crate) fn each_alternative<'a>(
    alternative: &'a Alternative,
    visit: &mut dyn FnMut(&'a Alternative),
) {
    visit(alternative);
    for element in &alternative.elements {
        let Element::Daughter(daughter) = element else { continue };
        let separator = if let Some(Repeat::List { separator, .. }) = &daughter.repeat {
            separator.as_ref()
        } else {
            None
        };
        for primary in [Some(&daughter.primary), separator] {
            if let Some(Primary::Group(alternatives, _)) = primary {
                alternatives.iter().for_each(|inner| each_alternative(inner, visit));
            }
        }
    }
}

/// Shows `visit` every alternative of the rules among `items`, those of groups too.
pub(crate) fn each_rule<'a>(items: &'a [Item], visit: &mut dyn FnMut(&'a Alternative)) {
    for item in items {
        if let Item::Rules(rules) | Item::Template(_, rules) = item {
            rules.alternatives.iter().for_each(|alternative| each_alternative(alternative, visit));
        }
    }
}

/// What a daughter asks for, if it is written as a place.
pub fn edge_of(daughter: &Daughter) -> Option<Edge> {
    let Primary::Variable(name) = &daughter.primary else { return None };
    Edge::named(&name.text)
}

/// Where a rule first says anything of features, gaps or facts.
pub(crate) fn first_feature(items: &[Item]) -> Option<Loc> {
    let has_features = |daughter: &Daughter| {
        let is_chosen =
            matches!(daughter.primary, Primary::Variable(_)) && edge_of(daughter).is_none();
        is_chosen || !daughter.features.is_empty() || !daughter.gaps.is_empty()
    };
    let mut first = None;
    each_rule(items, &mut |alternative| {
        let of_mother = alternative.features.first().map(|feature| feature.name.loc);
        let of_daughter = alternative.elements.iter().find_map(|element| match element {
            Element::Daughter(daughter) if has_features(daughter) => Some(daughter.loc),
            _ => None,
        });
        let of_fact = alternative.facts.first().map(|fact| fact.loc);
        first = first.or(of_mother).or(of_daughter).or(of_fact);
    });
    first
}
