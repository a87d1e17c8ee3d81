//! The table of rules that a forest reads (see `ambigram_engines::forest::Rules`).

use super::TableWriter;
use super::instructions::Instructions;
use ambigram_format::forest::Showing;
use ambigram_format::moves::GAP;
use ambigram_format::table::NONE;
use ambigram_model::grammar::{Grammar, MoveProbabilities, Role, Rule, Shortest, Symbol};
use ambigram_model::sets::{CollectVec, empty_lists};

/// The daughters of each rule, as columns.
pub(super) fn bodies(grammar: &Grammar) -> Vec<Vec<u32>> {
    let body = |rule: &Rule| {
        let mut columns = Vec::with_capacity(rule.daughters.len());
        for daughter in &rule.daughters {
            columns.push(grammar.column(daughter.symbol) as u32);
        }
        columns
    };
    grammar.rules.iter().map(body).collect_vec()
}

/// Whether a symbol has a meaning, or holds those of free daughters.
pub(super) fn has_meaning(grammar: &Grammar, symbol: Symbol) -> bool {
    let category = symbol.category().map(|category| grammar.category(category));
    grammar.type_of(symbol).is_some()
        || category.is_some_and(|own| own.role == Role::Free && own.means)
}

fn log_weights(grammar: &Grammar) -> Vec<u8> {
    if !grammar.has_weights() {
        return Vec::new();
    }
    // The product of a rule's weight and those of its groups may have overflowed.
    let log = |rule: &Rule| rule.weight.map_or(0.0, |weight| weight.min(f64::MAX).ln());
    grammar.rules.iter().flat_map(|rule| log(rule).to_le_bytes()).collect_vec()
}

/// The table of the probabilities of LR moves, for the grammar as it was lowered.
fn write_moves(moves: &MoveProbabilities, grammar: &Grammar) -> Vec<u8> {
    let numbers = |category| {
        moves.categories.get(grammar.category(category).sort()).copied().unwrap_or((NONE, NONE))
    };
    let starts = grammar.entries.iter().map(|it| numbers(it.category).1).collect_vec();
    let symbols = grammar.category_ids().map(|it| numbers(it).0).collect_vec();
    let endings =
        grammar.rules.iter().map(|rule| rule.keys.first().copied().unwrap_or(GAP)).collect_vec();
    let table = TableWriter::default().u32s(&starts).u32s(&symbols).u32s(&endings);
    table.lists(&moves.exits).lists(&moves.targets).bytes(&moves.records).finish()
}

pub(crate) fn write(grammar: &Grammar, shortest: &Shortest) -> Vec<u8> {
    let mut mothers = Vec::new();
    let mut showing = Vec::new();
    let instructions = Instructions::new(grammar);
    let mut restrictions = Vec::new();
    let mut empty_rules: Vec<Vec<u32>> = empty_lists(grammar.categories.len());
    for (index, rule) in (0..).zip(&grammar.rules) {
        mothers.push(rule.mother.0);
        rule.not_before.iter().for_each(|token| restrictions.extend([index, token.0]));
        showing.push(match (rule.source, grammar.category(rule.mother).role) {
            (None, _) => Showing::Chain,
            (_, Role::Named) => Showing::Node,
            (_, Role::Free) => Showing::Part,
            _ => Showing::Helper,
        } as u8);
        if shortest.is_nullable(Symbol::Category(rule.mother))
            && rule.symbols().all(|symbol| shortest.is_nullable(symbol))
        {
            let rules = &mut empty_rules[rule.mother.index()];
            rules.insert(
                if shortest.rule(rule.mother).is_some_and(|rule| rule.0 == index) {
                    0
                } else {
                    rules.len()
                },
                index,
            );
        }
    }
    let columns = 0..grammar.tokens.len() + grammar.categories.len();
    TableWriter::default()
        .number(grammar.tokens.len())
        .u32s(&restrictions)
        .u32s(&grammar.entries.iter().map(|entry| entry.category.0).collect_vec())
        .u32s(&mothers)
        .lists(&bodies(grammar))
        .bytes(&showing)
        .u32s(&instructions.of_rules)
        .lists(&instructions.lists.values)
        .number(grammar.rules.iter().any(Rule::has_places).into())
        .texts_by(grammar.categories.len(), &|index| &grammar.categories[index].name.text)
        .lists(&empty_rules)
        .bytes(
            &columns
                .map(|column| u8::from(has_meaning(grammar, grammar.symbol(column))))
                .collect_vec(),
        )
        .bytes(&log_weights(grammar))
        .bytes(&grammar.moves.as_ref().map(|moves| write_moves(moves, grammar)).unwrap_or_default())
        .finish()
}
