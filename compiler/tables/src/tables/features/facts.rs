//! What `says` adds to the tables. A grammar without facts gets two empty lists.

use super::Encoded;
use super::filters::live_variables;
use crate::tables::TableWriter;
use ambigram_model::sets::sort_unique;

/// For each item of a rule, the variables that are met before it and needed from there on, given
/// that its facts are met first.
fn carried(rule: &Encoded) -> Vec<Vec<u32>> {
    let mut in_facts = Vec::new();
    for fact in &rule.facts {
        in_facts.append(&mut fact.variables());
    }
    let mut carried = live_variables(rule);
    for position in 0..carried.len() {
        for item in &rule.items[position..] {
            for variable in item.variables() {
                if in_facts.contains(&variable) {
                    carried[position].push(variable);
                }
            }
        }
        sort_unique(&mut carried[position]);
    }
    carried
}

/// `starts` has, for each rule, where the templates of its facts start.
pub(super) fn write(table: TableWriter, rules: &[Encoded], starts: &[Vec<u32>]) -> TableWriter {
    if starts.iter().all(Vec::is_empty) {
        return table.lists(&[]).lists(&[]);
    }
    let mut all_carried = Vec::new();
    for rule in rules {
        all_carried.append(&mut carried(rule));
    }
    table.lists(starts).lists(&all_carried)
}
