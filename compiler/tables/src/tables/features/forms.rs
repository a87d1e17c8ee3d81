//! Merging the inflected forms of a word, so that the generator chooses one only at the end.
//!
//! Rules of words alone that differ only in constants get one pivot, with the sets of those constants.

use super::symbols::{Symbols, Template};
use super::{Encoded, Item};
use ambigram_format::features::{Op, Role};
use ambigram_model::grammar::{CategoryId, Grammar};
use ambigram_model::sets::Interner;

/// Whether a slot is a feature that holds only constants, in which forms may differ.
fn is_simple(template: &Template, slot: usize) -> bool {
    slot > 0 && matches!(template.slot(slot), [Op::Any | Op::Atom(_) | Op::Set(_)])
}

/// The rules are forms of one word if they have the same key.
fn key(category: CategoryId, template: &Template) -> Vec<u32> {
    let mut key = vec![category.0];
    for slot in 0..template.starts.len() {
        for op in if is_simple(template, slot) { &[Op::Any] } else { template.slot(slot) } {
            key.push(op.encode());
        }
    }
    key
}

/// A pivot for each word that has several forms.
pub(super) fn merge(
    grammar: &Grammar,
    rules: &[Encoded],
    symbols: &mut Symbols<'_>,
) -> Vec<Encoded> {
    let mut keys = Interner::default();
    let mut words: Vec<Vec<u32>> = Vec::new();
    for index in 0..rules.len() {
        let (category, template) = rules[index].mother();
        let daughters = rules[index].daughters();
        let is_word = !daughters.is_empty() && daughters.iter().all(|own| own.template.is_none());
        if is_word && grammar.category(category).means {
            let word = keys.intern(key(category, template)) as usize;
            if word == words.len() {
                words.push(Vec::new());
            }
            words[word].push(index as u32);
        }
    }
    let mut pivots = Vec::new();
    for forms in words {
        if forms.len() > 1 {
            pivots.push(pivot(forms, rules, symbols));
        }
    }
    pivots
}

fn pivot(forms: Vec<u32>, rules: &[Encoded], symbols: &mut Symbols<'_>) -> Encoded {
    let first = &rules[forms[0] as usize];
    let mut template = first.mother().1.clone();
    for slot in 0..template.starts.len() {
        if !is_simple(&template, slot) {
            continue;
        }
        let mut values = Vec::new();
        for &form in &forms {
            values.push(rules[form as usize].mother().1.slot(slot)[0]);
        }
        if values.iter().any(|value| *value != values[0]) {
            template.ops[template.starts[slot]] = symbols.union(&values);
        }
    }
    let mother =
        Item { template: Some(template), role: Role::Forms, ..first.items[first.items.len() - 1] };
    Encoded { items: vec![mother], facts: Vec::new(), forms, ..*first }
}
