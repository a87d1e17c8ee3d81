//! Deciding whose head a `^` in nested groups is, before groups are spliced into their rules.
//!
//! A `^` belongs to the group that it stands in. A plain group also lends its head to the rule round
//! it, so that `"if" (#[free] ^a b)` means `a`. It does not where that would take a meaning away: in
//! a rule with a head or a meaning of its own, and in a group, which means all its daughters.

use super::checker::Definition;
use crate::read::syntax::{Alternative, Daughter, Element, Mention, Primary};

/// Marks the groups that keep their heads to themselves.
pub(super) fn confine(definitions: &mut [Definition]) {
    for definition in definitions {
        for rule in &mut definition.alternatives {
            confine_within(rule, rule.attributes.is_of_argument);
        }
    }
}

fn confine_within(rule: &mut Alternative, is_in_group: bool) {
    let takes_no_head = !takes_head(rule, is_in_group);
    for element in &mut rule.elements {
        let Element::Daughter(daughter) = element else { continue };
        if let Primary::Group(rules, _) = &mut daughter.primary {
            for inner in rules {
                confine_within(inner, true);
                inner.attributes.keeps_head = takes_no_head && has_only_head(inner);
            }
        }
        if let Some(Primary::Group(rules, _)) = daughter.separator_mut() {
            for inner in rules {
                confine_within(inner, true);
            }
        }
    }
}

/// Whether a rule can take the head of a group in it, and lose no meaning by that.
fn takes_head(rule: &Alternative, is_in_group: bool) -> bool {
    let mut may_mean = 0;
    for element in &rule.elements {
        let Element::Daughter(daughter) = element else { continue };
        if daughter.head {
            return false;
        }
        let is_literal = matches!(daughter.primary, Primary::Symbol(Mention::Literal(_)));
        may_mean += usize::from(!is_literal || daughter.name.is_some());
    }
    !rule.has_own_meaning() && (!is_in_group || may_mean <= 1)
}

/// Whether a rule has a head, and no variable for which it must be spliced into the rule round it.
fn has_only_head(rule: &Alternative) -> bool {
    has_mark(rule, |daughter| daughter.head) && !has_mark(rule, |daughter| daughter.name.is_some())
}

/// Whether a rule has a marked daughter, or gets one from a group that lends its marks.
fn has_mark(rule: &Alternative, is_marked: fn(&Daughter) -> bool) -> bool {
    for element in &rule.elements {
        let Element::Daughter(daughter) = element else { continue };
        if is_marked(daughter) {
            return true;
        }
        let Primary::Group(rules, _) = &daughter.primary else { continue };
        if daughter.name.is_some() || daughter.head {
            continue;
        }
        for inner in rules {
            let lends_marks = !inner.has_own_meaning() && !inner.attributes.keeps_head;
            if lends_marks && has_mark(inner, is_marked) {
                return true;
            }
        }
    }
    false
}
