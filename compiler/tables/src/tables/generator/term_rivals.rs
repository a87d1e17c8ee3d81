//! [`rivals`](super::rivals), in a grammar whose meanings are terms.

use super::rivals::{is_term_bracket, words};
use ambigram_model::grammar::{CategoryId, Functor, Grammar, MEANING, Rule, ValueKind, value_of};
use ambigram_model::sets::{self, FastMap, empty_lists};

/// Whether each rule can say all that any other variant of it can. It can
/// if each daughter is the only variant of its category, or can get out of its bans by a head rule
/// that prints.
pub(crate) fn lossless_rules(grammar: &Grammar) -> Vec<bool> {
    let mut variants = vec![0; grammar.categories.len()];
    for category in &grammar.categories {
        variants[category.source.index()] += 1;
    }
    let mut up = empty_lists(grammar.categories.len());
    let mut printing = Vec::new();
    for rule in &grammar.rules {
        let Some(head) = rule.term_head.and_then(|head| rule.daughters[head].symbol.category())
        else {
            continue;
        };
        up[head.index()].push(rule.mother.0);
        if rule.daughters.len() > 1 {
            printing.push(rule.mother.index());
        }
    }
    let can_get_out = sets::reachable(&up, printing);
    let is_whole = |id: CategoryId| {
        variants[grammar.category(id).source.index()] == 1 || can_get_out.contains(id.index())
    };
    let mut is_lossless = Vec::new();
    for rule in &grammar.rules {
        is_lossless.push(rule.categories().iter().all(|&daughter| is_whole(daughter)));
    }
    is_lossless
}

/// Whether the first derivation may have a pair of brackets to spare:
/// a variant of a rule says less than another, two rules have the same constructor and words, or
/// brackets do not lead back to their category.
pub(super) fn has_rivals(grammar: &Grammar) -> bool {
    if !grammar.rules.iter().any(|rule| is_term_bracket(grammar, rule)) {
        return false;
    } else if lossless_rules(grammar).contains(&false) {
        return true;
    }
    let source = |category| grammar.category(category).source;
    let head = |rule: &Rule| rule.daughters[rule.term_head?].symbol.category().map(source);
    let mut down = empty_lists(grammar.categories.len());
    let mut sources: FastMap<(Option<&Functor>, _), _> = FastMap::default();
    for rule in &grammar.rules {
        if let Some(head) = head(rule) {
            down[source(rule.mother).index()].push(head.0);
        }
        let functor = match value_of(&rule.features, MEANING).map(|meaning| &meaning.kind) {
            _ if rule.term_head.is_some() => continue,
            Some(ValueKind::Compound(functor, _)) => Some(functor),
            Some(ValueKind::Literal(_)) => None,
            _ => continue,
        };
        if *sources.entry((functor, words(rule))).or_insert(rule.source) != rule.source {
            return true;
        }
    }
    let component = sets::components(&down).of;
    grammar.rules.iter().any(|rule| {
        is_term_bracket(grammar, rule)
            && head(rule).is_some_and(|head| {
                component[head.index()] != component[source(rule.mother).index()]
            })
    })
}
