//! What lets the chart skip work: signatures (Erbach, "A Bottom-Up Algorithm for Parsing and
//! Generation", section 4), live variables, the left-corner table and the sets of next words.

use super::symbols::{Symbols, Template};
use super::{Encoded, Item};
use crate::tables::TableWriter;
use ambigram_format::features::{Op, Signature};
use ambigram_format::table::NONE;
use ambigram_model::grammar::{FirstSets, Grammar, Shortest, ValueKind};
use ambigram_model::sets::{self, BitSet, CollectVec, Interner, MergeSort, empty_lists};

/// The feature that says whether a category of an included grammar holds a gap.
pub(super) struct Marker {
    /// Its slot in each category.
    slots: Vec<u32>,
    /// The symbol that it then has, if not any structure.
    pub symbol: Option<u32>,
}

const PLAIN: u32 = 1;
const MARKED: u32 = 2;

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

    /// Whether an item can be plain and marked, and the variable that decides it.
    fn marks(&self, item: &Item) -> (u32, Option<u32>) {
        let Some((category, template)) =
            item.category().filter(|(category, _)| self.slots[category.index()] != NONE)
        else {
            return (PLAIN, None);
        };
        match template.top(self.slots[category.index()] as usize) {
            (_, Op::Atom(symbol) | Op::Structure(symbol)) if self.symbol == Some(symbol) => {
                (MARKED, None)
            }
            (_, Op::Structure(_)) if self.symbol.is_none() => (MARKED, None),
            (_, Op::Atom(_) | Op::Structure(_)) => (PLAIN, None),
            (mut variables, _) => (PLAIN | MARKED, variables.next()),
        }
    }
}

/// A code for each symbol, such that the values of one feature differ, and for each sort the slots
/// that its signature has room for, with their fields.
fn layout(rules: &[Encoded], symbols: &Symbols<'_>) -> (Vec<u8>, Vec<Vec<(usize, u32)>>) {
    let (mut values, mut uses) = (empty_lists(symbols.labels.len()), vec![0; symbols.labels.len()]);
    for (_, template) in rules.iter().flat_map(|rule| &rule.items).filter_map(Item::category) {
        for (slot, &label) in symbols.labelled[template.symbol()].iter().enumerate().skip(1) {
            if let Op::Atom(symbol) | Op::Structure(symbol) = template.ops[template.starts[slot]] {
                values[label as usize].push(symbol as usize);
                uses[label as usize] += 1;
            }
        }
    }
    for values in &mut values {
        values.merge_sort();
        values.dedup();
    }
    let mut order = (0..values.len()).collect_vec();
    order.merge_sort_by_key(|&label| values[label].len());
    let mut codes: Vec<Option<u8>> = vec![None; symbols.all.len()];
    for &label in &order {
        let taken = values[label].iter().filter_map(|&symbol| codes[symbol]).collect_vec();
        let mut free = (0..=u8::MAX).filter(|code| !taken.contains(code)).cycle();
        values[label]
            .iter()
            .for_each(|&symbol| codes[symbol] = codes[symbol].or_else(|| free.next()));
    }
    let width = |label: u32| {
        values[label as usize]
            .iter()
            .filter_map(|&symbol| codes[symbol])
            .max()
            .filter(|_| values[label as usize].len() > 1)
            .map_or(0, |most| 8 - most.leading_zeros())
    };
    let widths = (0..values.len() as u32).map(width).collect_vec();
    let fields = |labels: &Vec<u32>| {
        let (mut slots, mut fields, mut used): (Vec<_>, _, _) =
            ((1..labels.len()).collect_vec(), Vec::new(), 0);
        slots.merge_sort_by_key(|&slot| std::cmp::Reverse(uses[labels[slot] as usize]));
        for (slot, width) in slots.into_iter().map(|slot| (slot, widths[labels[slot] as usize])) {
            if width > 0 && used + width <= 64 {
                fields.push((slot, used + 64 * width));
                used += width;
            }
        }
        fields
    };
    (
        codes.iter().map(|code| code.unwrap_or(0)).collect_vec(),
        symbols.labelled.iter().map(fields).collect_vec(),
    )
}

/// For each item of a rule, the variables that are met before it and needed from there on.
pub(super) fn live_variables(rule: &Encoded) -> Vec<Vec<u32>> {
    let mut spans = vec![(usize::MAX, 0); rule.variables];
    for (position, item) in rule.items.iter().enumerate().filter(|_| rule.variables > 0) {
        for variable in item.template.iter().flat_map(Template::variables) {
            spans[variable as usize] = (spans[variable as usize].0.min(position), position);
        }
    }
    let live = |position| {
        (0..)
            .zip(&spans)
            .filter(|(_, span)| span.0 < position && position <= span.1)
            .map(|(variable, _)| variable)
            .collect_vec()
    };
    (0..rule.items.len()).map(live).collect_vec()
}

/// For each category, plain and marked, the like set of its left corners.
fn corners(
    grammar: &Grammar,
    shortest: &Shortest,
    rules: &[Encoded],
    marker: &Marker,
) -> Vec<Vec<u32>> {
    let count = 2 * grammar.categories.len();
    let mut edges = empty_lists(count);
    for rule in rules {
        let (mother, (marks, variable)) =
            (rule.mother().0, marker.marks(&rule.items[rule.items.len() - 1]));
        let solid = rule
            .daughters()
            .iter()
            .position(|daughter| !shortest.is_nullable(daughter.symbol))
            .unwrap_or(rule.items.len());
        for daughter in rule.daughters().iter().take(solid + 1) {
            let (Some(corner), (own, shared)) =
                (daughter.symbol.category(), marker.marks(daughter))
            else {
                continue;
            };
            for (above, below) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
                if marks >> above & own >> below & 1 != 0
                    && (above == below || shared.is_none() || shared != variable)
                {
                    edges[2 * mother.index() + above].push(2 * corner.0 + below as u32);
                }
            }
        }
    }
    let mut corners = vec![BitSet::new(count); count];
    corners.iter_mut().enumerate().for_each(|(index, set)| _ = set.insert(index));
    sets::close(&edges, &mut corners);
    corners.iter().map(BitSet::sparse).collect_vec()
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
    let (codes, fields) = layout(rules, symbols);
    let first = FirstSets::new(grammar, shortest);
    let follow = first.follow(grammar, shortest);
    let (mut signatures, mut open_fields, mut all_live, mut marks, mut gates) =
        (Vec::new(), Vec::new(), Vec::new(), Vec::new(), Vec::new());
    let (mut token_sets, mut begins) =
        (Interner::default(), empty_lists(grammar.tokens.len() + grammar.categories.len() + 1));
    let (nothing, after): (_, Vec<_>) = (
        token_sets.intern(BitSet::new(grammar.tokens.len())),
        follow.iter().map(|set| token_sets.intern(set.clone())).collect_vec(),
    );
    for (index, rule) in rules.iter().enumerate() {
        let is_parsed = index < grammar.rules.len();
        let column = rule
            .daughters()
            .first()
            .map_or(begins.len() - 1, |daughter| grammar.column(daughter.symbol));
        begins[column].extend(is_parsed.then_some(gates.len() as u32));
        for ((position, item), live) in rule.items.iter().enumerate().zip(live_variables(rule)) {
            let (mut signature, mut open) = (Signature::default(), Vec::new());
            let is_daughter = position + 1 < rule.items.len();
            let place = |variable| {
                live.iter()
                    .position(|&own| own == variable)
                    .filter(|_| is_daughter)
                    .map(|index| index as u32)
            };
            if let Some((_, template)) = item.category().filter(|_| is_daughter) {
                for &(slot, field) in &fields[template.symbol()] {
                    match template.top(slot) {
                        (_, Op::Atom(symbol) | Op::Structure(symbol)) => {
                            signature.add(field, codes[symbol as usize])
                        }
                        (mut variables, _) => open.extend(
                            variables.find_map(place).into_iter().flat_map(|index| [index, field]),
                        ),
                    }
                }
            }
            signatures.extend(
                [signature.known, signature.bits]
                    .into_iter()
                    .flat_map(|wide| [wide as u32, (wide >> 32) as u32]),
            );
            let (own, variable) = marker.marks(item);
            marks.push(own + 4 * variable.and_then(place).map_or(0, |index| index + 1));
            gates.push(match is_daughter {
                false => after[rule.mother().0.index()],
                // The chart asks what can start a rule only of a public category, for an error.
                true if !is_parsed
                    || (position == 0
                        && grammar
                            .entries
                            .iter()
                            .all(|entry| entry.category != rule.mother().0)) =>
                {
                    nothing
                }
                true => {
                    let mut set = BitSet::new(grammar.tokens.len());
                    if first.add(&mut set, shortest, &grammar.rules[index].daughters[position..]) {
                        set.union(&follow[rule.mother().0.index()]);
                    }
                    token_sets.intern(set)
                }
            });
            open_fields.push(open);
            all_live.push(live);
        }
    }
    let fields: Vec<Vec<_>> = sorts
        .iter()
        .map(|&sort| {
            fields[sort].iter().flat_map(|&(slot, field)| [slot as u32, field]).collect_vec()
        })
        .collect_vec();
    let table = table
        .bytes(&codes)
        .lists(&fields)
        .u32s(&signatures)
        .lists(&open_fields)
        .lists(&all_live)
        .u32s(&marker.slots)
        .u32s(&marks);
    table
        .lists(&corners(grammar, shortest, &rules[..grammar.rules.len()], marker))
        .u32s(&gates)
        .lists(&begins)
        .token_sets(&token_sets.values, grammar.tokens.len())
}
