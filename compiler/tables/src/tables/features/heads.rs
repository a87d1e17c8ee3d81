//! The generator's indices: pivots by the constructor of their meaning, head rules by their head.

use super::switches::Switches;
use super::symbols::Symbols;
use super::{Encoded, links};
use crate::tables::TableWriter;
use crate::tables::generator::term_rivals;
use ambigram_format::features::Op;
use ambigram_format::table::NONE;
use ambigram_model::grammar::{Grammar, Symbol};
use ambigram_model::sets::{self, CollectVec, Interner, MergeSort, empty_lists};

/// For each symbol, whether it is a category with a slot that may hold a structure, other than a
/// meaning or a gap. Features that share a variable are taken to hold the same.
pub(super) fn shaping_sorts(rules: &[Encoded], symbols: &Symbols<'_>) -> Vec<bool> {
    // A graph over the features, and those that some rule gives a structure.
    let mut joined = empty_lists(symbols.labels.len());
    let mut structured = Vec::new();
    for rule in rules {
        let mut label_of = vec![None; rule.variables];
        for item in &rule.items {
            let Some((_, template)) = item.category() else { continue };
            let labels = &symbols.labelled[template.symbol()];
            for slot in 1..labels.len() {
                let label = labels[slot];
                let is_flat = matches!(template.ops[template.starts[slot]], Op::Any | Op::Atom(_));
                if is_flat || symbols.labels.values[label as usize].starts_with("$/") {
                    continue;
                }
                if let Op::Structure(_) = template.top(slot) {
                    structured.push(label as usize);
                }
                let mut variables = template.top_variables(slot);
                // The last word of a list's template is its rest.
                if let [Op::Structure(_), .., Op::Variable(tail)] = template.slot(slot) {
                    variables.push(*tail);
                }
                for variable in variables {
                    let other = *label_of[variable as usize].get_or_insert(label);
                    joined[label as usize].push(other);
                    joined[other as usize].push(label);
                }
            }
        }
    }
    let holds_structure = sets::reachable(&joined, structured);
    let mut is_shaping = Vec::new();
    for labels in &symbols.labelled {
        is_shaping
            .push((1..labels.len()).any(|slot| holds_structure.contains(labels[slot] as usize)));
    }
    is_shaping
}

/// For each rule, the other categories that precedence has given a copy of it that says as much.
fn twins(grammar: &Grammar, rules: &[Encoded]) -> Vec<Vec<u32>> {
    let is_lossless = term_rivals::lossless_rules(grammar);
    // The copies of one written rule are a group.
    let mut groups = Interner::default();
    let mut group_of = Vec::new();
    let mut mothers: Vec<Vec<u32>> = Vec::new();
    for rule in rules {
        let source = grammar.rule(rule.source);
        let mut words = Vec::new();
        for daughter in &source.daughters {
            words.push(if let Symbol::Token(token) = daughter.symbol { token.0 } else { NONE });
        }
        let group =
            groups.intern((source.loc, &grammar.category(source.mother).name.text, words)) as usize;
        if group == mothers.len() {
            mothers.push(Vec::new());
        }
        if is_lossless[rule.source.index()] && !mothers[group].contains(&source.mother.0) {
            mothers[group].push(source.mother.0);
        }
        group_of.push(group);
    }
    let mut twins = empty_lists(rules.len());
    for index in 0..rules.len() {
        for &other in &mothers[group_of[index]] {
            if other != grammar.rule(rules[index].source).mother.0 {
                twins[index].push(other);
            }
        }
    }
    twins
}

/// The rules as the generator looks them up. Each list is in the order in which it tries them.
struct RuleIndex {
    /// For each rule, its place in that order.
    ranks: Vec<u32>,
    by_mother: Vec<Vec<u32>>,
    /// For each category, the items at which it is a head.
    chains: Vec<Vec<u32>>,
    /// For each symbol, the pivots whose meaning starts with it.
    pivots: Vec<Vec<u32>>,
    /// The pivots whose meaning may be anything.
    open_pivots: Vec<u32>,
}

impl RuleIndex {
    fn new(grammar: &Grammar, rules: &[Encoded], first_items: &[u32], symbols: usize) -> Self {
        // A phrase is printed whole before it is printed with a gap.
        let mut keys = Vec::new();
        let mut is_form = vec![false; rules.len()];
        for rule in rules {
            keys.push((grammar.category(rule.mother().0).sort.is_some(), rule.source.0));
            for &form in &rule.forms {
                is_form[form as usize] = true;
            }
        }
        let mut order = (0..rules.len()).collect_vec();
        order.merge_sort_by_key(|&rule| keys[rule]);

        let mut index = Self {
            ranks: vec![0; rules.len()],
            by_mother: empty_lists(grammar.categories.len()),
            chains: empty_lists(grammar.categories.len()),
            pivots: empty_lists(symbols),
            open_pivots: Vec::new(),
        };
        for (rank, &number) in order.iter().enumerate() {
            index.ranks[number] = rank as u32;
            let (mother, template) = rules[number].mother();
            let written = grammar.rules.get(number);
            if written.is_some() {
                index.by_mother[mother.index()].push(number as u32);
            }
            let is_head_gap = written.is_some_and(|rule| rule.words_variable.is_some());
            if let Some((position, head, _)) = rules[number].head() {
                index.chains[head.index()].push(first_items[number] + position as u32);
            } else if grammar.category(mother).means && !is_form[number] && !is_head_gap {
                match template.top(0) {
                    Op::Atom(symbol) | Op::Structure(symbol) => {
                        index.pivots[symbol as usize].push(number as u32)
                    }
                    _ => index.open_pivots.push(number as u32),
                }
            }
        }
        index
    }
}

pub(super) fn write(
    table: TableWriter,
    grammar: &Grammar,
    rules: &[Encoded],
    first_items: &[u32],
    sorts: &[usize],
    symbols: &Symbols<'_>,
) -> TableWriter {
    let index = RuleIndex::new(grammar, rules, first_items, symbols.all.len());
    let head_rules = links::head_rules(grammar, rules);
    // For each category: the open pivots under it, its heads, and the list of ways to each of those.
    let mut open_pivots = empty_lists(grammar.categories.len());
    let mut heads = empty_lists(grammar.categories.len());
    let mut head_ways = empty_lists(grammar.categories.len());
    let mut way_lists = Interner::default();
    let mut equations = Interner::default();
    for goal in grammar.category_ids() {
        if !grammar.category(goal).means {
            continue;
        }
        let slots = symbols.labelled[sorts[goal.index()]].len();
        for (head, ways) in &links::ways_to_heads(goal, slots, &head_rules).into_sorted() {
            let mut numbers = Vec::new();
            for way in ways {
                numbers.push(equations.intern(way.equations()));
            }
            heads[goal.index()].push(head.0);
            head_ways[goal.index()].push(way_lists.intern(numbers));
        }
        for &pivot in &index.open_pivots {
            let (mother, _) = rules[pivot as usize].mother();
            if heads[goal.index()].binary_search(&mother.0).is_ok() {
                open_pivots[goal.index()].push(pivot);
            }
        }
    }
    let forms = rules.iter().map(|rule| rule.forms.clone()).collect_vec();
    let switches = Switches::new(index.pivots, rules, symbols);
    table
        .lists(&index.by_mother)
        .lists(&index.chains)
        .lists(&open_pivots)
        .lists(&switches.pivots)
        .lists(&switches.paths)
        .lists(&switches.keys)
        .lists(&twins(grammar, rules))
        .u32s(&index.ranks)
        .lists(&forms)
        .lists(&heads)
        .lists(&head_ways)
        .lists(&way_lists.values)
        .lists(&equations.values)
}
