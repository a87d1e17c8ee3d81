//! The tables of a grammar with features (see `ambigram_engines::unify`).

mod facts;
mod filters;
mod forms;
mod heads;
mod links;
mod switches;
mod symbols;

use super::TableWriter;
use ambigram_format::features::{Op, Role, sort};
use ambigram_format::table::NONE;
use ambigram_model::diagnostic::Diagnostics;
use ambigram_model::grammar::{
    CategoryId, Daughter, Grammar, MEANING, Rule, Shortest, Slots, Symbol, value_of,
};
use ambigram_model::sets::{CollectVec, FastMap, Interner};
use symbols::{Symbols, Template};

/// A daughter or a mother.
#[derive(Clone)]
struct Item {
    symbol: Symbol,
    /// A token without a type has none.
    template: Option<Template>,
    role: Role,
    voice: Option<u32>,
}

/// A rule with its values numbered: its daughters, and then its mother.
#[derive(Clone)]
struct Encoded {
    items: Vec<Item>,
    facts: Vec<Template>,
    variables: usize,
    /// The rule of the grammar that it is or stands for.
    source: usize,
    /// The rules that it stands for, if they are the forms of one word.
    forms: Vec<u32>,
}

impl Encoded {
    fn mother(&self) -> (CategoryId, &Template) {
        self.items[self.items.len() - 1].category().expect("a mother is a category")
    }

    fn daughters(&self) -> &[Item] {
        &self.items[..self.items.len() - 1]
    }

    fn head(&self) -> Option<(usize, CategoryId, &Template)> {
        let position = self.daughters().iter().position(|daughter| daughter.role == Role::Head)?;
        self.items[position].category().map(|(category, template)| (position, category, template))
    }
}

impl Item {
    fn category(&self) -> Option<(CategoryId, &Template)> {
        self.symbol.category().zip(self.template.as_ref())
    }
}

fn encode(grammar: &Grammar, source: usize, rule: &Rule, symbols: &mut Symbols<'_>) -> Encoded {
    let (mut variables, mut items) = (Interner::default(), Vec::new());
    let mother = grammar.category(rule.mother);
    for (position, daughter) in rule.daughters.iter().enumerate() {
        let (template, means) = match daughter.symbol {
            Symbol::Category(category) => (
                Some(symbols.record(
                    grammar.category(category).sort(),
                    &daughter.features,
                    &mut variables,
                )),
                grammar.category(category).means,
            ),
            token => (
                grammar
                    .type_of(token)
                    .map(|_| symbols.lone(value_of(&daughter.features, MEANING), &mut variables)),
                false,
            ),
        };
        let voice = daughter.voice.as_ref().map(|name| variables.intern(name));
        let role = match voice {
            Some(_) => Role::Antecedent,
            None if rule.term_head == Some(position) && means && mother.means => Role::Head,
            None => Role::Plain,
        };
        items.push(Item { symbol: daughter.symbol, template, role, voice });
    }
    let template = Some(symbols.record(mother.sort(), &rule.features, &mut variables));
    items.push(Item {
        symbol: Symbol::Category(rule.mother),
        template,
        role: Role::Plain,
        voice: rule.voice.as_ref().map(|name| variables.intern(name)),
    });

    let facts = rule.facts.iter().map(|fact| symbols.fact(fact, &mut variables)).collect_vec();

    let mut counts = vec![0; variables.len()];
    items
        .iter()
        .flat_map(|item| &item.template)
        .flat_map(Template::variables)
        .for_each(|variable| counts[variable as usize] += 1);
    for item in items.iter_mut().rev().skip(1).filter(|item| item.role == Role::Plain) {
        let is_dropped = |template: &Template| {
            matches!(template.slot(0), [Op::Any])
                || matches!(template.slot(0), [Op::Variable(only)] if counts[*only as usize] == 1)
        };
        if item.template.as_ref().is_some_and(is_dropped) {
            item.role = Role::Free;
        }
    }
    Encoded { items, facts, variables: variables.len(), source, forms: Vec::new() }
}

/// The rule by which the generator makes the gap of a moved head from the head itself.
fn moving(grammar: &Grammar, source: usize, gap: &Rule, symbols: &mut Symbols<'_>) -> Vec<Encoded> {
    let sort = grammar.category(gap.mother).sort();
    let spoken = grammar
        .category_ids()
        .filter(|&id| grammar.category(id).name.text == sort && grammar.category(id).means);
    let features = gap
        .features
        .iter()
        .filter(|feature| !feature.name.text.starts_with('$'))
        .cloned()
        .collect_vec();
    let rule = |category| {
        let daughters = vec![Daughter {
            features: features.clone(),
            ..Daughter::new(Symbol::Category(category), gap.loc)
        }];
        let mut encoded = encode(
            grammar,
            source,
            &Rule { daughters, term_head: Some(0), ..gap.clone() },
            symbols,
        );
        encoded.items[1].role = Role::Moves;
        encoded
    };
    spoken.take(1).map(rule).collect_vec()
}

/// The table, unless a cycle of heads has been reported.
pub(crate) fn write(
    grammar: &Grammar,
    shortest: &Shortest,
    diagnostics: &mut Diagnostics,
) -> Option<Vec<u8>> {
    let slots = Slots::new(grammar);
    let mut symbols = Symbols::new(grammar, &slots);
    let mut rules = grammar
        .rules
        .iter()
        .enumerate()
        .map(|(index, rule)| encode(grammar, index, rule, &mut symbols))
        .collect_vec();
    for (index, gap) in grammar.rules.iter().enumerate().filter(|(_, rule)| rule.voice.is_some()) {
        rules.append(&mut moving(grammar, index, gap, &mut symbols));
    }
    let mut merged = forms::merge(grammar, &rules[..grammar.rules.len()], &mut symbols);
    rules.append(&mut merged);
    links::check_cycles(grammar, &rules, shortest, diagnostics)?;

    let starts = grammar
        .entries
        .iter()
        .map(|entry| {
            symbols.record(
                grammar.category(entry.category).sort(),
                &entry.features,
                &mut Interner::default(),
            )
        })
        .collect_vec();
    let sorts = grammar
        .categories
        .iter()
        .map(|category| symbols.record(category.sort(), &[], &mut Interner::default()).symbol())
        .collect_vec();
    let marker = filters::Marker::new(grammar, &sorts, &mut symbols);
    let (mut code, mut known) = (Vec::new(), FastMap::default());
    let mut place = |template: &Template| {
        *known.entry(template.ops.iter().map(|op| op.encode()).collect_vec()).or_insert_with_key(
            |words| {
                code.extend_from_slice(words);
                (code.len() - words.len()) as u32
            },
        )
    };
    let items = || rules.iter().flat_map(|rule| &rule.items);
    let templates =
        items().map(|item| item.template.as_ref().map_or(NONE, &mut place)).collect_vec();
    let said: Vec<Vec<_>> =
        rules.iter().map(|rule| rule.facts.iter().map(&mut place).collect_vec()).collect_vec();
    let entries = starts.iter().map(place).collect_vec();
    let mut first_items = vec![0];
    rules.iter().for_each(|rule| {
        first_items.push(first_items[first_items.len() - 1] + rule.items.len() as u32)
    });
    let shapes = heads::shaping_sorts(&rules, &symbols);
    let flags = grammar.categories.iter().zip(&sorts).map(|(category, &symbol)| {
        u8::from(category.means) * sort::MEANS
            + u8::from(category.depends) * sort::DEPENDS
            + u8::from(shapes[symbol]) * sort::SHAPES
    });
    let entry_variables =
        starts.iter().flat_map(Template::variables).map(|variable| variable as usize + 1);

    let table = TableWriter::default()
        .number(grammar.tokens.len())
        .number(rules.iter().map(|rule| rule.variables).chain(entry_variables).max().unwrap_or(0))
        .number(
            (marker.is_used() || grammar.categories.iter().any(|category| category.depends)).into(),
        )
        .number(marker.symbol.unwrap_or(NONE) as usize);
    let table = symbols
        .write_to(table)
        .u32s(&code)
        .u32s(&entries)
        .bytes(&flags.collect_vec())
        .u32s(&first_items)
        .u32s(
            &(0..)
                .zip(&rules)
                .flat_map(|(index, rule)| rule.items.iter().map(move |_| index))
                .collect_vec(),
        )
        .u32s(&items().map(|item| grammar.column(item.symbol) as u32).collect_vec())
        .u32s(&templates)
        .bytes(&items().map(|item| item.role as u8).collect_vec())
        .u32s(&items().map(|item| item.voice.unwrap_or(NONE)).collect_vec());
    let table = filters::write(table, grammar, shortest, &rules, &sorts, &symbols, &marker);
    let table = heads::write(table, grammar, &rules, &first_items, &sorts, &symbols);
    Some(facts::write(table, &rules, &said).finish())
}
