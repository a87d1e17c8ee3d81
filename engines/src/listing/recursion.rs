//! The limit on recursion, by making a phrase's ancestors part of its category.
//!
//! Only the ancestors that it can lead back to are kept. There can still be exponentially many
//! sets of those, so just the categories that fit into a sentence of some length are made.

use crate::language::Language;
use crate::plain::measures::{LengthQueue, Measures, add};
use crate::plain::{Plain, Symbol};
use alloc::vec::Vec;
use ambigram_format::budget::{Budget, Spent};
use ambigram_format::graph::components;
use ambigram_format::hash::{Interner, mix};
use ambigram_format::index::RuleId;
use ambigram_format::table::NONE;

/// What a category of the unfolded grammar stands for.
struct Instance {
    category: usize,
    /// The kinds of its ancestors that it can lead back to, sorted.
    ancestors: Vec<u32>,
    /// The fewest other words that are known for a sentence with it.
    context: u32,
    has_rules: bool,
}

/// The grammar of the sentences of up to `longest` words in which no category has more than
/// `limit` ancestors of its own kind.
#[inline]
pub(super) fn unfold(
    language: Language<'_>,
    plain: &Plain,
    limit: usize,
    longest: u32,
    budget: &mut Budget,
) -> Result<Plain, Spent> {
    let measures = Measures::new(plain);
    let cycles = cycles(plain, language.generator.tables.names.count());
    let mut unfolded = plain.emptied();
    let root = plain.root as usize;
    let mut instances = alloc::vec![Instance {
        category: root,
        ancestors: Vec::new(),
        context: 0,
        has_rules: false
    }];
    let mut by_hash = Interner::default();
    // The shortest context goes first, so each instance has its least when it gets its rules.
    let mut queue = LengthQueue::default();
    queue.push(0, unfolded.add_category(plain.kinds[root]));
    while let Some((context, mother)) = queue.pop() {
        let instance = &mut instances[mother as usize];
        if instance.has_rules {
            continue;
        }
        instance.has_rules = true;
        let category = instance.category;
        let without_mother = instance.ancestors.clone();
        let mut with_mother = without_mother.clone();
        let kind = plain.kinds[category];
        if kind != NONE {
            with_mother.insert(without_mother.partition_point(|&other| other < kind), kind);
        }

        for &index in &measures.rules[category] {
            let rule = &plain.rules[index as usize];
            let body = plain.body(rule);
            let length = measures.rule_shortest[index as usize];
            // A rule that only joins two levels of precedence is no step down.
            let is_chain = rule.origin != RuleId::NONE && language.form(rule.origin).is_none();
            let ancestors = if is_chain { &without_mother[..] } else { &with_mother[..] };
            let is_too_deep = |daughter: usize| {
                ancestors.iter().filter(|&&kind| kind == plain.kinds[daughter]).count() > limit
            };
            budget.note(rule.origin);
            budget.charge((1 + body.len()) * (2 + ancestors.len() / 4))?;
            if body.iter().any(|symbol| symbol.category().is_some_and(is_too_deep)) {
                continue;
            }
            // The rules are in the order of their lengths, so no later one fits either.
            if add(context, length) > longest {
                unfolded.is_partial = true;
                break;
            }
            for &symbol in body {
                let Some(daughter) = symbol.category() else {
                    unfolded.symbols.push(symbol);
                    continue;
                };
                let kept = if cycles[daughter] == cycles[category] { ancestors } else { &[] };
                let hash =
                    kept.iter().fold(mix(0, daughter as u64), |hash, &own| mix(hash, own.into()));
                let is_same = |known: u32| {
                    let known = &instances[known as usize];
                    known.category == daughter && known.ancestors == kept
                };
                let fresh = instances.len() as u32;
                let number = by_hash.intern(hash, fresh, is_same).unwrap_or(fresh);
                if number == fresh {
                    let ancestors = kept.to_vec();
                    instances.push(Instance {
                        category: daughter,
                        ancestors,
                        context: NONE,
                        has_rules: false,
                    });
                    unfolded.add_category(plain.kinds[daughter]);
                }
                let context = add(context, length - measures.shortest[daughter]);
                if context < instances[number as usize].context {
                    instances[number as usize].context = context;
                    queue.push(context, number);
                }
                unfolded.symbols.push(Symbol::Category(number));
            }
            unfolded.end_rule(mother, rule.origin, rule.weight);
        }
    }
    Ok(unfolded)
}

/// For each category, a number that it shares with those that it leads to and that lead back to it.
/// All the categories of one of the `kind_count` kinds count as one here.
#[inline]
fn cycles(plain: &Plain, kind_count: usize) -> Vec<u32> {
    let node = |category: usize| match plain.kinds[category] {
        NONE => kind_count + category,
        kind => kind as usize,
    };
    let mut uses = alloc::vec![Vec::new(); kind_count + plain.kinds.len()];
    for rule in &plain.rules {
        for symbol in plain.body(rule) {
            if let Some(daughter) = symbol.category() {
                uses[node(rule.mother as usize)].push(node(daughter) as u32);
            }
        }
    }
    let components = components(&uses).of;
    let mut cycles = Vec::with_capacity(plain.kinds.len());
    for category in 0..plain.kinds.len() {
        cycles.push(components[node(category)]);
    }
    cycles
}
