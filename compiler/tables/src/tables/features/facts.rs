//! What `says` adds to the tables. A grammar without facts gets two empty lists.

use super::Encoded;
use super::filters::live_variables;
use super::symbols::Template;
use crate::tables::TableWriter;
use ambigram_model::sets::{CollectVec, MergeSort};

/// For each item of a rule, the variables that are met before it and needed from there on, given
/// that its facts are met first.
fn carried(rule: &Encoded) -> Vec<Vec<u32>> {
    let said = rule.facts.iter().flat_map(Template::variables).collect_vec();
    let mut carried = live_variables(rule);
    for (position, own) in carried.iter_mut().enumerate() {
        let later = rule.items[position..].iter().flat_map(|item| &item.template);
        own.extend(later.flat_map(Template::variables).filter(|variable| said.contains(variable)));
        own.merge_sort();
        own.dedup();
    }
    carried
}

/// `starts` has, for each rule, where the templates of its facts start.
pub(super) fn write(table: TableWriter, rules: &[Encoded], starts: &[Vec<u32>]) -> TableWriter {
    let count = if starts.iter().all(Vec::is_empty) { 0 } else { rules.len() };
    table.lists(&starts[..count]).lists(&rules[..count].iter().flat_map(carried).collect_vec())
}
