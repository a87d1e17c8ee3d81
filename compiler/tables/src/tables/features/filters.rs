//! What lets the chart skip work: signatures, live variables, the left-corner table and the sets of
//! next words.

use super::signatures::{Field, SignatureLayout};
use super::symbols::Symbols;
use super::{Encoded, Item};
use crate::tables::TableWriter;
use ambigram_format::features::{Op, Signature};
use ambigram_format::table::NONE;
use ambigram_model::grammar::{FirstSets, Grammar, Shortest, Symbol, ValueKind};
use ambigram_model::sets::{self, BitSet, CollectVec, Interner, empty_lists};

/// The feature that says whether a category of an included grammar holds a gap.
pub(super) struct Marker {
    /// Its slot in each category.
    slots: Vec<u32>,
    /// The symbol that it then has, if not any structure.
    pub symbol: Option<u32>,
}

const PLAIN: u32 = 1;
const MARKED: u32 = 2;

/// What an item says of its marker.
#[derive(Clone, Copy)]
struct Marks {
    /// Whether it can be [`PLAIN`], and whether it can be [`MARKED`].
    bits: u32,
    /// The variable that decides it, if it can be both.
    variable: Option<u32>,
}

impl Marker {
    /// Unless one is declared, it is NLTK's slash.
    pub fn new(grammar: &Grammar, sorts: &[usize], symbols: &mut Symbols<'_>) -> Self {
        let value = grammar
            .marker
            .as_ref()
            .map(|marker| &marker.value)
            .filter(|value| !matches!(value.kind, ValueKind::Any));
        let symbol = match symbols.lone(value, &mut Interner::default()).ops[0] {
            Op::Atom(symbol) | Op::Structure(symbol) => Some(symbol),
            _ => None,
        };
        let name = grammar.marker.as_ref().map_or("/", |marker| &marker.name.text);
        let slot = |&sort: &usize| {
            symbols.labelled[sort]
                .iter()
                .position(|&label| symbols.labels.values[label as usize] == name)
                .map_or(NONE, |slot| slot as u32)
        };
        Self { slots: sorts.iter().map(slot).collect_vec(), symbol }
    }

    pub fn is_used(&self) -> bool {
        self.slots.iter().any(|&slot| slot != NONE)
    }

    fn marks(&self, item: &Item) -> Marks {
        let only = |bits: u32| Marks { bits, variable: None };
        let Some((category, template)) = item.category() else { return only(PLAIN) };
        let slot = self.slots[category.index()];
        if slot == NONE {
            return only(PLAIN);
        }
        match template.top(slot as usize) {
            Op::Atom(symbol) | Op::Structure(symbol) if self.symbol == Some(symbol) => only(MARKED),
            Op::Structure(_) if self.symbol.is_none() => only(MARKED),
            Op::Atom(_) | Op::Structure(_) => only(PLAIN),
            _ => Marks {
                bits: PLAIN | MARKED,
                variable: template.top_variables(slot as usize).first().copied(),
            },
        }
    }
}

/// For each item of a rule, the variables that are met before it and needed from there on.
pub(super) fn live_variables(rule: &Encoded) -> Vec<Vec<u32>> {
    let mut live = empty_lists(rule.items.len());
    if rule.variables == 0 {
        return live;
    }
    // The first and the last item that has each variable. One that only facts have is in none.
    let mut first = vec![rule.items.len(); rule.variables];
    let mut last = vec![0; rule.variables];
    for position in 0..rule.items.len() {
        for variable in rule.items[position].variables() {
            first[variable as usize] = first[variable as usize].min(position);
            last[variable as usize] = position;
        }
    }
    for variable in 0..rule.variables {
        for position in first[variable]..last[variable] {
            live[position + 1].push(variable as u32);
        }
    }
    live
}

/// The left-corner table. It has two nodes for each category: an even one for the plain category,
/// and the next for the marked one.
fn corners(
    grammar: &Grammar,
    shortest: &Shortest,
    rules: &[Encoded],
    marker: &Marker,
) -> Vec<Vec<u32>> {
    let count = 2 * grammar.categories.len();
    let mut edges = empty_lists(count);
    for id in grammar.rule_ids() {
        let rule = grammar.rule(id);
        let items = &rules[id.index()].items;
        let mother = marker.marks(&items[items.len() - 1]);
        for item in &items[..shortest.left_corners(&rule.daughters).len()] {
            let Symbol::Category(category) = item.symbol else { continue };
            let corner = marker.marks(item);
            let must_agree = corner.variable.is_some() && corner.variable == mother.variable;
            for &(above, below) in &[(0_u32, 0_u32), (0, 1), (1, 0), (1, 1)] {
                let can_be =
                    mother.bits & (PLAIN << above) != 0 && corner.bits & (PLAIN << below) != 0;
                if can_be && (above == below || !must_agree) {
                    edges[2 * rule.mother.index() + above as usize].push(2 * category.0 + below);
                }
            }
        }
    }
    let mut corners = vec![BitSet::new(count); count];
    for node in 0..count {
        corners[node].insert(node);
    }
    sets::close(&edges, &mut corners);
    corners.iter().map(BitSet::sparse).collect_vec()
}

/// The filters of the items of all rules, in one row.
#[derive(Default)]
struct ItemFilters {
    /// Four words for each: the bits of its signature that are known, and their values.
    signatures: Vec<u32>,
    /// Pairs of the index of a live variable and the field that its value fills.
    open_fields: Vec<Vec<u32>>,
    live: Vec<Vec<u32>>,
    /// The bits of its [`Marks`], and above them one more than the index of their live variable.
    marks: Vec<u32>,
}

impl ItemFilters {
    fn add_rule(&mut self, rule: &Encoded, layout: &SignatureLayout, marker: &Marker) {
        let mut all_live = live_variables(rule);
        for (position, item) in rule.items.iter().enumerate() {
            let is_daughter = position + 1 < rule.items.len();
            let live = if is_daughter { &all_live[position][..] } else { &[] };
            let live_index =
                |variable: u32| Some(live.iter().position(|&own| own == variable)? as u32);
            let mut signature = Signature::default();
            let mut open = Vec::new();
            if is_daughter && let Some((_, template)) = item.category() {
                for &Field { slot, code } in &layout.fields[template.symbol()] {
                    match template.top(slot) {
                        Op::Atom(symbol) | Op::Structure(symbol) => {
                            signature.add(code, layout.codes[symbol as usize])
                        }
                        _ if live.is_empty() => {}
                        _ => {
                            for &variable in &template.top_variables(slot) {
                                if let Some(index) = live_index(variable) {
                                    open.push(index);
                                    open.push(code);
                                    break;
                                }
                            }
                        }
                    }
                }
            }
            for wide in &[signature.known, signature.bits] {
                self.signatures.extend_from_slice(&[*wide as u32, (wide >> 32) as u32]);
            }
            self.open_fields.push(open);
            let Marks { bits, variable } = marker.marks(item);
            self.marks.push(bits | variable.and_then(live_index).map_or(0, |index| index + 1) << 2);
        }
        self.live.append(&mut all_live);
    }
}

/// For each item, the number of the set of tokens that can come next before it.
fn gates(
    grammar: &Grammar,
    shortest: &Shortest,
    rules: &[Encoded],
    token_sets: &mut Interner<BitSet>,
) -> Vec<u32> {
    let first = FirstSets::new(grammar, shortest);
    let follow = first.follow(grammar, shortest);
    let nothing = token_sets.intern(BitSet::new(grammar.tokens.len()));
    let mut after = Vec::new();
    for set in &follow {
        after.push(token_sets.intern(set.clone()));
    }
    let mut gates = Vec::new();
    for index in 0..rules.len() {
        let (mother, _) = rules[index].mother();
        let is_public = grammar.entries.iter().any(|entry| entry.category == mother);
        for position in 0..rules[index].daughters().len() {
            gates.push(match grammar.rules.get(index) {
                // The chart asks what can start a rule only of a public category, for an error.
                Some(rule) if position > 0 || is_public => {
                    let mut set = BitSet::new(grammar.tokens.len());
                    if first.add(&mut set, shortest, &rule.daughters[position..]) {
                        set.union(&follow[mother.index()]);
                    }
                    token_sets.intern(set)
                }
                _ => nothing,
            });
        }
        gates.push(after[mother.index()]);
    }
    gates
}

/// For each column, the first items of the rules that start with its symbol. One more list has those
/// of the empty rules.
fn beginnings(grammar: &Grammar) -> Vec<Vec<u32>> {
    let columns = grammar.tokens.len() + grammar.categories.len();
    let mut begins = empty_lists(columns + 1);
    let mut first_item = 0;
    for rule in &grammar.rules {
        let column = rule.daughters.first().map_or(columns, |first| grammar.column(first.symbol));
        begins[column].push(first_item);
        first_item += rule.daughters.len() as u32 + 1;
    }
    begins
}

pub(super) fn write(
    table: TableWriter,
    grammar: &Grammar,
    shortest: &Shortest,
    rules: &[Encoded],
    sorts: &[usize],
    symbols: &Symbols<'_>,
    marker: &Marker,
) -> TableWriter {
    let layout = SignatureLayout::new(rules, symbols);
    let mut fields = Vec::new();
    for &sort in sorts {
        let mut pairs = Vec::new();
        for &Field { slot, code } in &layout.fields[sort] {
            pairs.extend_from_slice(&[slot as u32, code]);
        }
        fields.push(pairs);
    }
    let mut items = ItemFilters::default();
    for rule in rules {
        items.add_rule(rule, &layout, marker);
    }
    let mut token_sets = Interner::default();
    table
        .bytes(&layout.codes)
        .lists(&fields)
        .u32s(&items.signatures)
        .lists(&items.open_fields)
        .lists(&items.live)
        .u32s(&marker.slots)
        .u32s(&items.marks)
        .lists(&corners(grammar, shortest, rules, marker))
        .u32s(&gates(grammar, shortest, rules, &mut token_sets))
        .lists(&beginnings(grammar))
        .token_sets(&token_sets.values, grammar.tokens.len())
}
