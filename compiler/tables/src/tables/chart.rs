//! The chart's tables: the tree of prefixes and the left-corner closure (see `ambigram_engines::chart`).

use super::{TableWriter, rules};
use ambigram_format::chart::{NULLABLE, TOKEN};
use ambigram_model::grammar::{FirstSets, Grammar, Shortest, Symbol};
use ambigram_model::sets::{self, BitSet, CollectVec, Interner, MergeSort, empty_lists};

/// How many categories the closure, which takes a bit for each pair of them, may be over.
pub(super) const MOST_CATEGORIES: usize = 65_536;

/// The rules, as a range of them in order, that start with the same `length` daughters.
struct Prefix {
    rules: std::ops::Range<usize>,
    length: usize,
    last: u32,
    shorter: u32,
    /// Whether it can be empty.
    is_nullable: bool,
}

/// The pairs of a word's index and its bits, for a set of categories.
fn sparse(mut categories: Vec<u32>) -> Vec<u32> {
    categories.merge_sort();
    let mut pairs = Vec::with_capacity(2);
    for category in categories {
        if pairs.is_empty() || pairs[pairs.len() - 2] != category / 32 {
            pairs.extend([category / 32, 0]);
        }
        let last = pairs.len() - 1;
        pairs[last] |= 1 << (category % 32);
    }
    pairs
}

/// For each category, all that can start it, and whether it can end itself.
fn edges(grammar: &Grammar, shortest: &Shortest) -> (Vec<BitSet>, Vec<u8>) {
    let count = grammar.categories.len();
    let (mut firsts, mut lasts) = (empty_lists(count), empty_lists(count));
    for rule in &grammar.rules {
        for daughter in &rule.daughters {
            firsts[rule.mother.index()]
                .extend(daughter.symbol.category().map(|category| category.0));
            if !shortest.is_nullable(daughter.symbol) {
                break;
            }
        }
        lasts[rule.mother.index()].extend(
            rule.daughters
                .last()
                .and_then(|last| last.symbol.category())
                .map(|category| category.0),
        );
    }
    let mut corners = vec![BitSet::new(count); count];
    corners.iter_mut().enumerate().for_each(|(index, set)| _ = set.insert(index));
    sets::close(&firsts, &mut corners);
    let components = sets::components(&lasts);
    (
        corners,
        (0..count).map(|category| u8::from(components.is_cyclic(&lasts, category))).collect_vec(),
    )
}

/// The table and its number of prefixes, unless the grammar has too many categories.
pub(crate) fn write(grammar: &Grammar, shortest: &Shortest) -> Option<(Vec<u8>, usize)> {
    if grammar.categories.len() > MOST_CATEGORIES {
        return None;
    }
    let (mut token_sets, mut category_sets) = (Interner::default(), Interner::default());
    let first = FirstSets::new(grammar, shortest);
    let follow = first.follow(grammar, shortest);
    let [first, follow] = [first.0, follow]
        .map(|sets| sets.into_iter().map(|set| token_sets.intern(set)).collect_vec());
    let first_sets = first.iter().max().map_or(0, |&last| last as usize + 1);
    let first_tokens = token_sets.values[..first_sets].iter().map(BitSet::sparse).collect_vec();
    let (corners, right_recursive) = edges(grammar, shortest);
    let corners = corners.iter().map(|set| category_sets.intern(set.sparse())).collect_vec();

    let bodies = rules::bodies(grammar);
    let mut order = (0..bodies.len()).collect_vec();
    order.merge_sort_by(|&first, &second| bodies[first].cmp(&bodies[second]));
    let mother = |place: usize| grammar.rules[order[place]].mother.0;
    let mut prefixes =
        vec![Prefix { rules: 0..order.len(), length: 0, last: 0, shorter: 0, is_nullable: true }];
    let (mut longer, mut gates, mut mothers, mut whole) =
        (Vec::new(), vec![0], Vec::new(), Vec::new());
    let mut begins = empty_lists(grammar.tokens.len() + grammar.categories.len());
    while let Some(&Prefix { ref rules, length, is_nullable, .. }) = prefixes.get(longer.len()) {
        let (mut rules, index, mut own) = (rules.clone(), longer.len() as u32, Vec::new());
        longer.push(prefixes.len() as u32);
        mothers.push(category_sets.intern(sparse(rules.clone().map(mother).collect_vec())));
        while rules.start < rules.end {
            let start = rules.start;
            rules.start += 1;
            let Some(&last) = bodies[order[start]].get(length) else {
                own.extend([order[start] as u32, mother(start)]);
                continue;
            };
            while rules.start < rules.end && bodies[order[rules.start]][length] == last {
                rules.start += 1;
            }
            let symbol = grammar.symbol(last as usize);
            gates.push(match symbol {
                Symbol::Token(token) => TOKEN | token.0,
                Symbol::Category(category) => {
                    first[category.index()]
                        | if shortest.is_nullable(symbol) { NULLABLE } else { 0 }
                }
            });
            if is_nullable {
                begins[last as usize].push(prefixes.len() as u32);
            }
            prefixes.push(Prefix {
                rules: start..rules.start,
                length: length + 1,
                last,
                shorter: index,
                is_nullable: is_nullable && shortest.is_nullable(symbol),
            });
        }
        whole.push(own);
    }
    longer.push(prefixes.len() as u32);
    let (lasts, shorter): (Vec<_>, Vec<_>) =
        prefixes.iter().map(|prefix| (prefix.last, prefix.shorter)).unzip();
    let table = TableWriter::default()
        .u32s(&lasts)
        .u32s(&gates)
        .u32s(&shorter)
        .u32s(&mothers)
        .u32s(&longer)
        .lists(&whole)
        .lists(&begins);
    let table = table
        .u32s(&corners)
        .u32s(&first)
        .u32s(&follow)
        .bytes(&right_recursive)
        .lists(&category_sets.values)
        .lists(&first_tokens);
    Some((table.token_sets(&token_sets.values, grammar.tokens.len()).finish(), prefixes.len()))
}
