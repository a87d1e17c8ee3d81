//! The tables of a grammar with features (see `ambigram_engines::unify`).
//!
//! An *item* is a daughter or the mother of a rule, and its *template* is its features as a term. The
//! features of a category stand in numbered *slots*, of which slot 0 is the meaning. A *sort* is the
//! symbol at the top of the templates of a category, which all its variants share.

mod classes;
mod encoded;
mod facts;
mod filters;
mod forms;
mod heads;
mod links;
mod signatures;
mod switches;
mod symbols;

use super::TableWriter;
use ambigram_format::features::sort;
use ambigram_format::table::NONE;
use ambigram_model::diagnostic::Diagnostics;
use ambigram_model::grammar::{Grammar, Shortest, Slots};
use ambigram_model::sets::Interner;
use encoded::{Encoded, Item};
use symbols::{Symbols, Template};

/// The templates in one row of words, with each distinct one once.
#[derive(Default)]
struct Code {
    words: Vec<u32>,
    templates: Interner<Vec<u32>>,
    starts: Vec<u32>,
}

impl Code {
    /// Where a template starts.
    fn place(&mut self, template: &Template) -> u32 {
        let mut words = Vec::new();
        for op in &template.ops {
            words.push(op.encode());
        }
        let number = self.templates.intern(words) as usize;
        if number == self.starts.len() {
            self.starts.push(self.words.len() as u32);
            self.words.extend_from_slice(&self.templates.values[number]);
        }
        self.starts[number]
    }

    fn place_all(&mut self, templates: &[Template]) -> Vec<u32> {
        let mut places = Vec::new();
        for template in templates {
            places.push(self.place(template));
        }
        places
    }
}

/// The items of all rules in one row, with a list for each of their fields.
#[derive(Default)]
struct ItemTable {
    /// Where the items of each rule start, and where those of the last one end.
    first_items: Vec<u32>,
    rules: Vec<u32>,
    columns: Vec<u32>,
    templates: Vec<u32>,
    roles: Vec<u8>,
    words_variables: Vec<u32>,
}

impl ItemTable {
    fn new(grammar: &Grammar, rules: &[Encoded], code: &mut Code) -> Self {
        let mut items = Self { first_items: vec![0], ..Self::default() };
        for index in 0..rules.len() {
            for item in &rules[index].items {
                items.rules.push(index as u32);
                items.columns.push(grammar.column(item.symbol) as u32);
                items.templates.push(item.template.as_ref().map_or(NONE, |own| code.place(own)));
                items.roles.push(item.role as u8);
                items.words_variables.push(item.words_variable.unwrap_or(NONE));
            }
            items.first_items.push(items.rules.len() as u32);
        }
        items
    }
}

/// The rules of the grammar with the same indices, and then those for the generator alone.
fn encode_rules(grammar: &Grammar, symbols: &mut Symbols<'_>) -> Vec<Encoded> {
    let mut rules = Vec::new();
    for id in grammar.rule_ids() {
        rules.push(encoded::encode(grammar, id, grammar.rule(id), symbols));
    }
    for id in grammar.rule_ids() {
        if grammar.rule(id).words_variable.is_some()
            && let Some(rule) = encoded::moving_rule(grammar, id, symbols)
        {
            rules.push(rule);
        }
    }
    let mut merged = forms::merge(grammar, &rules[..grammar.rules.len()], symbols);
    rules.append(&mut merged);
    rules
}

/// The table, unless a cycle of heads has been reported.
pub(crate) fn write(
    grammar: &Grammar,
    shortest: &Shortest,
    diagnostics: &mut Diagnostics,
) -> Option<Vec<u8>> {
    let slots = Slots::new(grammar);
    let mut symbols = Symbols::new(grammar, &slots);
    let rules = encode_rules(grammar, &mut symbols);
    links::check_cycles(grammar, &rules, shortest, diagnostics)?;

    let mut most_variables = 0;
    let mut starts = Vec::new();
    for entry in &grammar.entries {
        let mut variables = Interner::default();
        starts.push(symbols.record(
            grammar.category(entry.category).sort(),
            &entry.features,
            &mut variables,
        ));
        most_variables = most_variables.max(variables.len());
    }
    let mut sorts = Vec::new();
    for category in &grammar.categories {
        sorts.push(symbols.record(category.sort(), &[], &mut Interner::default()).symbol());
    }
    let marker = filters::Marker::new(grammar, &sorts, &mut symbols);

    let mut code = Code::default();
    let items = ItemTable::new(grammar, &rules, &mut code);
    let mut fact_places = Vec::new();
    for rule in &rules {
        fact_places.push(code.place_all(&rule.facts));
        most_variables = most_variables.max(rule.variables);
    }
    let entries = code.place_all(&starts);
    let mut is_shaping = heads::shaping_sorts(&rules, &symbols);
    // A token's meaning settles its class, so saying it first spares its sisters all guessing.
    for sort in classes::deciding_sorts(grammar, &rules, is_shaping.len()).members() {
        is_shaping[sort] = true;
    }
    let mut flags = Vec::new();
    for category in &grammar.categories {
        flags.push(
            u8::from(category.means) * sort::MEANS
                + u8::from(category.depends) * sort::DEPENDS
                + u8::from(is_shaping[sorts[flags.len()]]) * sort::SHAPES,
        );
    }

    let table = TableWriter::default()
        .number(grammar.tokens.len())
        .number(most_variables)
        .flag(marker.is_used() || grammar.categories.iter().any(|category| category.depends))
        .number(marker.symbol.unwrap_or(NONE) as usize);
    let table = symbols
        .write_to(table)
        .u32s(&code.words)
        .u32s(&entries)
        .bytes(&flags)
        .u32s(&items.first_items)
        .u32s(&items.rules)
        .u32s(&items.columns)
        .u32s(&items.templates)
        .bytes(&items.roles)
        .u32s(&items.words_variables);
    let table = filters::write(table, grammar, shortest, &rules, &sorts, &symbols, &marker);
    let table = heads::write(table, grammar, &rules, &items.first_items, &sorts, &symbols);
    let table = facts::write(table, &rules, &fact_places);
    Some(classes::write(table, grammar).finish())
}
