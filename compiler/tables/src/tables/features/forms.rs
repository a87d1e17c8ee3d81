//! Merging the inflected forms of a word, so that the generator chooses one only at the end.
//!
//! Rules of words alone that differ only in constants get one pivot, with the sets of those constants.

use super::symbols::{Symbols, Template};
use super::{Encoded, Item};
use ambigram_format::features::{Op, Role};
use ambigram_model::grammar::Grammar;
use ambigram_model::sets::{CollectVec, Interner};

fn is_simple(slot: usize, ops: &[Op]) -> bool {
    slot > 0 && matches!(ops, [Op::Any | Op::Atom(_) | Op::Set(_)])
}

pub(super) fn merge(
    grammar: &Grammar,
    rules: &[Encoded],
    symbols: &mut Symbols<'_>,
) -> Vec<Encoded> {
    let (mut keys, mut groups) = (Interner::default(), Vec::<Vec<u32>>::new());
    for (index, rule) in (0..).zip(rules) {
        let (category, template) = rule.mother();
        if grammar.category(category).means
            && !rule.daughters().is_empty()
            && rule.daughters().iter().all(|daughter| daughter.template.is_none())
        {
            let slots = (0..template.starts.len()).map(|slot| template.slot(slot)).enumerate();
            let key = slots
                .flat_map(|(slot, ops)| if is_simple(slot, ops) { &[Op::Any] } else { ops })
                .copied()
                .collect_vec();
            let group = keys.intern((category, key)) as usize;
            groups.resize(keys.len(), Vec::new());
            groups[group].push(index);
        }
    }
    let pivot = |forms: Vec<u32>| {
        let first = &rules[forms[0] as usize];
        let mut template = first.mother().1.clone();
        for (slot, start) in template
            .starts
            .clone()
            .into_iter()
            .enumerate()
            .filter(|&(slot, _)| is_simple(slot, first.mother().1.slot(slot)))
        {
            let values = forms.iter().map(|&form| rules[form as usize].mother().1.slot(slot)[0]);
            if values.clone().any(|value| value != template.ops[start]) {
                template.ops[start] = symbols.union(values);
            }
        }
        let mother = Item {
            template: Some::<Template>(template),
            role: Role::Forms,
            ..first.items[first.items.len() - 1].clone()
        };
        Encoded { items: vec![mother], facts: Vec::new(), forms, ..*first }
    };
    groups.into_iter().filter(|forms| forms.len() > 1).map(pivot).collect_vec()
}
