//! The rules as the Earley guide of a contextual lexer reads them (see `ambigram_runtime::guide`).

use super::TableWriter;
use crate::automaton::entry_daughters;
use crate::automaton::restrictions::nullable_before;
use crate::lower::tight::loose_end_rules;
use ambigram_format::lexer::contextual::RULE_END;
use ambigram_model::grammar::{Daughter, Grammar, Symbol, TokenId};
use ambigram_model::sets::{Interner, empty_lists, sort_unique};

pub(crate) fn write(lowered: &Grammar) -> Vec<u8> {
    let mut grammar = lowered.clone();
    grammar.rules.append(&mut loose_end_rules(lowered));
    let grammar = &grammar;
    let columns = grammar.tokens.len() + grammar.categories.len();
    let column = |symbol| grammar.column(symbol) as u32;

    let mut symbols = Vec::new();
    let mut add_rule = |daughters: &[Daughter], mother| {
        let first_dot = symbols.len() as u32;
        for daughter in daughters {
            symbols.push(column(daughter.symbol));
        }
        symbols.push(RULE_END | column(Symbol::Category(mother)));
        first_dot
    };
    let mut first_dots = Vec::new();
    // For each token, the ends of the rules that forbid it.
    let mut forbidding: Vec<Vec<u32>> = empty_lists(grammar.tokens.len());
    for rule in &grammar.rules {
        let first_dot = add_rule(&rule.daughters, rule.mother);
        first_dots.push(first_dot);
        for token in &rule.not_before {
            forbidding[token.index()].push(first_dot + rule.daughters.len() as u32);
        }
    }
    let mut entries = Vec::new();
    for entry in &grammar.entries {
        entries.push(add_rule(&entry_daughters(entry.category), entry.category));
    }

    let mut classes = Interner::default();
    let mut class_of_tokens = Vec::new();
    let mut is_nullable = Vec::new();
    let mut corners = Vec::new();
    let mut starts = Vec::new();
    for (token, ends) in forbidding.into_iter().enumerate() {
        let known = classes.len();
        class_of_tokens.push(classes.intern(ends));
        if classes.len() == known {
            continue;
        }
        // The first token of a class stands for it all.
        let nullable = nullable_before(grammar, TokenId::new(token));
        let can_be_empty =
            |symbol: Symbol| symbol.category().is_some_and(|own| nullable.contains(own.index()));
        let mut own_corners: Vec<Vec<u32>> = empty_lists(columns);
        let mut own_starts: Vec<Vec<u32>> = empty_lists(columns);
        for (rule, &first_dot) in grammar.rules.iter().zip(&first_dots) {
            let mother = column(Symbol::Category(rule.mother));
            for (position, &Daughter { symbol, .. }) in rule.daughters.iter().enumerate() {
                let dot = first_dot + position as u32 + 1;
                own_starts[column(symbol) as usize].extend_from_slice(&[dot, mother]);
                if symbol.category().is_some() {
                    own_corners[mother as usize].push(column(symbol));
                }
                if !can_be_empty(symbol) {
                    break;
                }
            }
        }
        for index in 0..columns {
            is_nullable.push(can_be_empty(grammar.symbol(index)));
            sort_unique(&mut own_corners[index]);
        }
        corners.append(&mut own_corners);
        starts.append(&mut own_starts);
    }

    TableWriter::default()
        .number(grammar.tokens.len())
        .number(columns)
        .u32s(&symbols)
        .u32s(&entries)
        .u32s(&class_of_tokens)
        .lists(&classes.values)
        .flags(&is_nullable)
        .lists(&corners)
        .lists(&starts)
        .finish()
}
