//! The generator's indices: pivots by the constructor of their meaning, head rules by their head.

use super::switches::Switches;
use super::symbols::Symbols;
use super::{Encoded, Item, links};
use crate::tables::TableWriter;
use crate::tables::speech::term_rivals;
use ambigram_format::features::Op;
use ambigram_model::grammar::Grammar;
use ambigram_model::sets::{self, CollectVec, Interner, MergeSort, empty_lists};

/// For each symbol, whether it is a category with a slot that may hold a structure, other than a
/// meaning or a gap. Features that share a variable are taken to hold the same.
pub(super) fn shaping_sorts(rules: &[Encoded], symbols: &Symbols<'_>) -> Vec<bool> {
    let (mut joined, mut roots) = (empty_lists(symbols.labels.len()), Vec::new());
    let is_own = |label: u32| !symbols.labels.values[label as usize].starts_with("$/");
    for rule in rules {
        let mut label_of = vec![None; rule.variables];
        for (_, template) in rule.items.iter().filter_map(Item::category) {
            for (slot, &label) in symbols.labelled[template.symbol()].iter().enumerate().skip(1) {
                if matches!(template.ops[template.starts[slot]], Op::Any | Op::Atom(_))
                    || !is_own(label)
                {
                    continue;
                }
                let (variables, rest) = template.top(slot);
                roots.extend(matches!(rest, Op::Structure(_)).then_some(label as usize));
                // The last word of a list's template is its rest.
                let tail = if let [Op::Structure(_), .., Op::Variable(tail)] = template.slot(slot) {
                    Some(*tail)
                } else {
                    None
                };
                for variable in variables.chain(tail) {
                    let other = *label_of[variable as usize].get_or_insert(label);
                    joined[label as usize].push(other);
                    joined[other as usize].push(label);
                }
            }
        }
    }
    let holds_structure = sets::reachable(&joined, roots);
    symbols
        .labelled
        .iter()
        .map(|labels| labels.iter().skip(1).any(|&label| holds_structure.contains(label as usize)))
        .collect_vec()
}

/// For each rule, the other categories that precedence has given a copy of it that says as much.
fn twins(grammar: &Grammar, rules: &[Encoded]) -> Vec<Vec<u32>> {
    let is_lossless = term_rivals::lossless_rules(grammar);
    let (mut keys, mut mothers) = (Interner::default(), Vec::<Vec<u32>>::new());
    let mut group = |rule: &Encoded| {
        let source = &grammar.rules[rule.source];
        let words = source
            .symbols()
            .map(|symbol| symbol.category().is_none().then_some(symbol))
            .collect_vec();
        let group = keys.intern((source.loc, &grammar.category(source.mother).name.text, words));
        mothers.resize(keys.len(), Vec::new());
        let known = &mut mothers[group as usize];
        let is_new = is_lossless[rule.source] && !known.contains(&source.mother.0);
        known.extend(is_new.then_some(source.mother.0));
        (group as usize, source.mother.0)
    };
    let groups = rules.iter().map(&mut group).collect_vec();
    let others = |(group, own): (usize, u32)| {
        mothers[group].iter().copied().filter(|&other| other != own).collect_vec()
    };
    groups.into_iter().map(others).collect_vec()
}

pub(super) fn write(
    table: TableWriter,
    grammar: &Grammar,
    rules: &[Encoded],
    first_items: &[u32],
    sorts: &[usize],
    symbols: &Symbols<'_>,
) -> TableWriter {
    // A phrase is said whole before it is said with a gap.
    let mut order = (0..rules.len()).collect_vec();
    order.merge_sort_by_key(|&rule| {
        (grammar.category(rules[rule].mother().0).sort.is_some(), rules[rule].source)
    });
    let mut ranks = vec![0; rules.len()];
    order.iter().zip(0..).for_each(|(&rule, rank)| ranks[rule] = rank);
    let mut is_form = vec![false; rules.len()];
    rules.iter().flat_map(|rule| &rule.forms).for_each(|&form| is_form[form as usize] = true);

    let count = grammar.categories.len();
    let (mut rules_of, mut chains, mut pivots, mut open) =
        (empty_lists(count), empty_lists(count), empty_lists(symbols.all.len()), Vec::new());
    for (index, rule) in order.iter().map(|&index| (index as u32, &rules[index])) {
        let (mother, template) = rule.mother();
        let is_own = (index as usize) < grammar.rules.len();
        rules_of[mother.index()].extend(is_own.then_some(index));
        match (rule.head(), template.top(0).1) {
            (Some((position, head, _)), _) => {
                chains[head.index()].push(first_items[index as usize] + position as u32)
            }
            _ if !grammar.category(mother).means
                || is_form[index as usize]
                || (is_own && grammar.rules[index as usize].voice.is_some()) => {}
            (None, Op::Atom(symbol) | Op::Structure(symbol)) => pivots[symbol as usize].push(index),
            (None, _) => open.push((index, mother)),
        }
    }
    let closure =
        links::closure(grammar, rules, sorts.iter().map(|&sort| symbols.labelled[sort].len()));
    let (mut ways, mut equations) = (Interner::default(), Interner::default());
    let open_pivots: Vec<Vec<_>> = closure
        .iter()
        .map(|heads| {
            open.iter()
                .filter(|pivot| heads.contains_key(&pivot.1))
                .map(|pivot| pivot.0)
                .collect_vec()
        })
        .collect_vec();
    let heads: Vec<Vec<_>> =
        closure.iter().map(|heads| heads.keys().map(|head| head.0).collect_vec()).collect_vec();
    let mut number = |own: &Vec<links::Way>| {
        ways.intern(own.iter().map(|way| equations.intern(way.equations())).collect_vec())
    };
    let head_ways: Vec<Vec<_>> =
        closure.iter().map(|heads| heads.values().map(&mut number).collect_vec()).collect_vec();
    let forms = rules.iter().map(|rule| rule.forms.clone()).collect_vec();
    let switches = Switches::new(pivots, rules, symbols);
    let table = table
        .lists(&rules_of)
        .lists(&chains)
        .lists(&open_pivots)
        .lists(&switches.pivots)
        .lists(&switches.paths)
        .lists(&switches.keys)
        .lists(&twins(grammar, rules))
        .u32s(&ranks)
        .lists(&forms);
    table.lists(&heads).lists(&head_ways).lists(&ways.values).lists(&equations.values)
}
