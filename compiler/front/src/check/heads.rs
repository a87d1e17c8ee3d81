//! Deciding whose head a `^` in nested groups is, before groups are spliced into their rules.
//!
//! A `^` belongs to the group that it stands in. A plain group also lends its head to the rule round
//! it, so that `"if" (#[free] ^a b)` means `a`. It does not where that would take a meaning away: in
//! a rule with a head or a meaning of its own, and in a group, which means all its daughters.

use crate::read::syntax::{Alternative, Daughter, Element, Mention, Primary, Repeat};
use ambigram_model::grammar::CategoryId;

/// Marks the groups that keep their heads to themselves.
pub(super) fn confine(definitions: &mut [(CategoryId, Vec<Alternative>)]) {
    for rule in definitions.iter_mut().flat_map(|(_, rules)| rules) {
        confine_within(rule, rule.attributes.is_of_argument);
    }
}

fn confine_within(rule: &mut Alternative, is_in_group: bool) {
    let is_literal = |own: &Daughter| matches!(own.primary, Primary::Symbol(Mention::Literal(_)));
    let may_mean = daughters(rule).filter(|own| !is_literal(own) || own.name.is_some()).count();
    let takes_no_head = rule.meaning.is_some()
        || daughters(rule).any(|own| own.head)
        || (is_in_group && may_mean > 1);
    for element in &mut rule.elements {
        let Element::Daughter(daughter) = element else { continue };
        if let Primary::Group(rules, _) = &mut daughter.primary {
            for inner in rules {
                confine_within(inner, true);
                inner.attributes.keeps_head = takes_no_head && has_only_head(inner);
            }
        }
        if let Some(Repeat::List { separator: Some(Primary::Group(rules, _)), .. }) =
            &mut daughter.repeat
        {
            rules.iter_mut().for_each(|inner| confine_within(inner, true));
        }
    }
}

fn daughters(rule: &Alternative) -> impl Iterator<Item = &Daughter> {
    rule.elements.iter().filter_map(|element| match element {
        Element::Daughter(daughter) => Some(&**daughter),
        _ => None,
    })
}

/// Whether a rule has a head, and no variable for which it must be spliced into the rule round it.
fn has_only_head(rule: &Alternative) -> bool {
    has_mark(rule, &|own| own.head) && !has_mark(rule, &|own| own.name.is_some())
}

/// Whether a rule has a marked daughter, or gets one from a group that lends its marks.
fn has_mark(rule: &Alternative, is_marked: &dyn Fn(&Daughter) -> bool) -> bool {
    let lends = |inner: &Alternative| inner.meaning.is_none() && !inner.attributes.keeps_head;
    daughters(rule).any(|own| match &own.primary {
        _ if is_marked(own) => true,
        Primary::Group(rules, _) if own.name.is_none() && !own.head => {
            rules.iter().any(|inner| lends(inner) && has_mark(inner, is_marked))
        }
        _ => false,
    })
}
