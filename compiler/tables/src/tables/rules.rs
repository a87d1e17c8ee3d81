//! The table of rules that a forest reads (see `ambigram_engines::packed::Rules`).

use super::TableWriter;
use super::instructions::Instructions;
use super::syntax::showing;
use ambigram_format::moves::GAP;
use ambigram_format::table::NONE;
use ambigram_model::grammar::{Grammar, Role, Rule, Shortest, Symbol};
use ambigram_model::sets::empty_lists;

/// The daughters of each rule, as columns.
pub(super) fn bodies(grammar: &Grammar) -> Vec<Vec<u32>> {
    let mut bodies = Vec::new();
    for rule in &grammar.rules {
        let mut columns = Vec::with_capacity(rule.daughters.len());
        for daughter in &rule.daughters {
            columns.push(grammar.column(daughter.symbol) as u32);
        }
        bodies.push(columns);
    }
    bodies
}

/// Whether a symbol has a meaning, or holds those of free daughters.
pub(super) fn has_meaning(grammar: &Grammar, symbol: Symbol) -> bool {
    let category = symbol.category().map(|category| grammar.category(category));
    grammar.type_of(symbol).is_some()
        || category.is_some_and(|own| own.role == Role::Free && own.means)
}

fn log_weights(grammar: &Grammar) -> Vec<u8> {
    let mut bytes = Vec::new();
    if grammar.has_weights() {
        for rule in &grammar.rules {
            // The product of a rule's weight and those of its groups may have overflowed.
            let log = rule.weight.map_or(0.0, |weight| weight.min(f64::MAX).ln());
            bytes.extend_from_slice(&log.to_le_bytes());
        }
    }
    bytes
}

/// The table of the probabilities of LR moves, for the grammar as it was lowered. It is empty if
/// there are none.
fn moves_table(grammar: &Grammar) -> Vec<u8> {
    let Some(moves) = &grammar.moves else { return Vec::new() };
    let mut symbols = Vec::new();
    let mut first_states = Vec::new();
    for category in &grammar.categories {
        let &(symbol, first_state) = moves.categories.get(category.sort()).unwrap_or(&(NONE, NONE));
        symbols.push(symbol);
        first_states.push(first_state);
    }
    TableWriter::default()
        .u32s_by(grammar.entries.len(), &|entry| {
            first_states[grammar.entries[entry].category.index()]
        })
        .u32s(&symbols)
        .u32s_by(grammar.rules.len(), &|rule| *grammar.rules[rule].keys.first().unwrap_or(&GAP))
        .lists(&moves.exits)
        .lists(&moves.targets)
        .bytes(&moves.records)
        .finish()
}

pub(crate) fn write(grammar: &Grammar, shortest: &Shortest) -> Vec<u8> {
    let mut mothers = Vec::new();
    let mut showings = Vec::new();
    // Pairs of a rule and a token that may not follow it.
    let mut restrictions = Vec::new();
    // For each category, the rules that can be empty. The first needs no cycle for that.
    let mut empty_rules: Vec<Vec<u32>> = empty_lists(grammar.categories.len());
    for id in grammar.rule_ids() {
        let rule = grammar.rule(id);
        mothers.push(rule.mother.0);
        showings.push(showing(grammar, rule) as u8);
        for token in &rule.not_before {
            restrictions.extend_from_slice(&[id.0, token.0]);
        }
        if shortest.are_nullable(&rule.daughters) {
            let rules = &mut empty_rules[rule.mother.index()];
            let is_shortest = shortest.rule(rule.mother) == Some(id);
            rules.insert(if is_shortest { 0 } else { rules.len() }, id.0);
        }
    }
    let mut has_meanings = Vec::new();
    for column in 0..grammar.tokens.len() + grammar.categories.len() {
        has_meanings.push(has_meaning(grammar, grammar.symbol(column)));
    }
    let instructions = Instructions::new(grammar);
    TableWriter::default()
        .number(grammar.tokens.len())
        .u32s(&restrictions)
        .u32s_by(grammar.entries.len(), &|entry| grammar.entries[entry].category.0)
        .u32s(&mothers)
        .lists(&bodies(grammar))
        .bytes(&showings)
        .u32s(&instructions.of_rules)
        .lists(&instructions.lists.values)
        .flag(grammar.rules.iter().any(Rule::has_places))
        .texts_by(grammar.categories.len(), &|index| &grammar.categories[index].name.text)
        .lists(&empty_rules)
        .flags(&has_meanings)
        .bytes(&log_weights(grammar))
        .bytes(&moves_table(grammar))
        .finish()
}
