//! The limit on recursion, by making a phrase's ancestors part of its category.
//!
//! Only the ancestors that it can lead back to are kept. There can still be exponentially many
//! sets of those, so just the categories that fit into a sentence of some length are made.

use crate::language::Language;
use crate::plain::measures::{Measures, Queue, add};
use crate::plain::{Plain, Symbol};
use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use ambigram_format::budget::{Budget, Spent};
use ambigram_format::graph::components;
use ambigram_format::index::RuleId;
use ambigram_format::table::NONE;

/// The grammar of the sentences of up to `longest` words in which no category has more than
/// `limit` ancestors of its own kind.
pub(super) fn unfold(
    language: Language<'_>,
    plain: &Plain,
    (limit, longest): (usize, u32),
    budget: &mut Budget,
) -> Result<Plain, Spent> {
    let (measures, kinds) = (Measures::new(plain), language.generator.tables.names.count());
    let node = |category: usize| match plain.kinds[category] {
        NONE => kinds + category,
        kind => kind as usize,
    };
    let mut uses = alloc::vec![Vec::new(); kinds + plain.kinds.len()];
    for rule in &plain.rules {
        let daughters = plain.body(rule).iter().filter_map(|symbol| symbol.category());
        uses[node(rule.mother as usize)].extend(daughters.map(|daughter| node(daughter) as u32));
    }
    let components = components(&uses).of;

    let (mut unfolded, mut queue) = (plain.emptied(), Queue::default());
    // A key is the kinds of the ancestors in order, and then the category. Each has its context
    // until its rules have been made.
    let (mut keys, mut numbers) = (alloc::vec![(alloc::vec![plain.root], 0)], BTreeMap::new());
    queue.push(0, unfolded.add_category(plain.kinds[plain.root as usize]));
    while let Some((context, mother)) = queue.pop() {
        let mut outer = core::mem::take(&mut keys[mother as usize].0);
        let Some(category) = outer.pop().map(|category| category as usize) else { continue };
        let (kind, mut inner) = (plain.kinds[category], outer.clone());
        if kind != NONE {
            inner.insert(outer.partition_point(|&other| other < kind), kind);
        }
        for &index in &measures.rules[category] {
            let (rule, length) =
                (&plain.rules[index as usize], measures.rule_shortest[index as usize]);
            // A rule that only joins two levels of precedence is no step down.
            let is_chain = rule.origin != RuleId::NONE
                && language.tables.forms.some(rule.origin.index()).is_none();
            let ancestors = if is_chain { &outer } else { &inner };
            let mut daughters = plain.body(rule).iter().filter_map(|symbol| symbol.category());
            let depth =
                |id: usize| ancestors.iter().filter(|&&kind| kind == plain.kinds[id]).count();
            budget.note(rule.origin);
            budget.charge((1 + plain.body(rule).len()) * (2 + ancestors.len() / 4))?;
            if daughters.any(|daughter| depth(daughter) > limit) {
                continue;
            } else if add(context, length) > longest {
                unfolded.is_partial = true;
                break;
            }
            for &symbol in plain.body(rule) {
                let Some(daughter) = symbol.category() else {
                    unfolded.symbols.push(symbol);
                    continue;
                };
                let leads_back = components[node(daughter)] == components[node(category)];
                let key =
                    [if leads_back { ancestors } else { &[][..] }, &[daughter as u32]].concat();
                let number = *numbers.entry(key).or_insert_with_key(|key: &Vec<u32>| {
                    keys.push((key.clone(), NONE));
                    unfolded.add_category(plain.kinds[daughter])
                });
                let context = add(context, length - measures.shortest[daughter]);
                if context < keys[number as usize].1 {
                    keys[number as usize].1 = context;
                    queue.push(context, number);
                }
                unfolded.symbols.push(Symbol::Category(number));
            }
            unfolded.end_rule(mother, rule.origin, rule.weight);
        }
    }
    Ok(unfolded)
}
