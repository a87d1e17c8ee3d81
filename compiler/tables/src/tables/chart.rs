//! The chart's tables: the tree of prefixes and the left-corner closure (see `ambigram_engines::chart`).

use super::{TableWriter, rules};
use ambigram_format::chart::{NULLABLE, TOKEN};
use ambigram_format::index::Column;
use ambigram_format::prefixes;
use ambigram_model::grammar::{Daughter, FirstSets, Grammar, Shortest, Symbol};
use ambigram_model::sets::{self, BitSet, CollectVec, Interner, MergeSort, empty_lists};

/// How many categories the closure, which takes a bit for each pair of them, may be over.
pub(super) const MOST_CATEGORIES: usize = 65_536;

/// The first daughters of some rules.
struct Prefix {
    /// The column of its last daughter, and the prefix without that.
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
            pairs.extend_from_slice(&[category / 32, 0]);
        }
        let last = pairs.len() - 1;
        pairs[last] |= 1 << (category % 32);
    }
    pairs
}

/// For each category, those that can start it at any depth, itself included.
fn left_corners(grammar: &Grammar, shortest: &Shortest) -> Vec<BitSet> {
    let count = grammar.categories.len();
    let mut edges = empty_lists(count);
    for rule in &grammar.rules {
        for corner in shortest.left_corners(&rule.daughters) {
            if let Symbol::Category(category) = corner.symbol {
                edges[rule.mother.index()].push(category.0);
            }
        }
    }
    let mut corners = vec![BitSet::new(count); count];
    for category in 0..count {
        corners[category].insert(category);
    }
    sets::close(&edges, &mut corners);
    corners
}

/// For each category, whether it can end itself.
fn right_recursive(grammar: &Grammar) -> Vec<bool> {
    let mut edges = empty_lists(grammar.categories.len());
    for rule in &grammar.rules {
        if let Some(Daughter { symbol: Symbol::Category(last), .. }) = rule.daughters.last() {
            edges[rule.mother.index()].push(last.0);
        }
    }
    let components = sets::components(&edges);
    let mut is_recursive = Vec::new();
    for category in 0..edges.len() {
        is_recursive.push(components.is_cyclic(&edges, category));
    }
    is_recursive
}

/// The prefixes of all rules, breadth first, so that the children of each stand together.
#[derive(Default)]
struct PrefixTree {
    prefixes: Vec<Prefix>,
    /// Where the children of each prefix start, and where those of the last one end.
    longer: Vec<u32>,
    /// For each prefix, the number of the set of its rules' mothers.
    mothers: Vec<u32>,
    /// For each prefix, the rules that it is the whole of, each followed by its mother.
    whole: Vec<Vec<u32>>,
    /// For each column, the prefixes that its symbol can begin.
    begins: Vec<Vec<u32>>,
}

impl PrefixTree {
    fn new(grammar: &Grammar, shortest: &Shortest, category_sets: &mut Interner<Vec<u32>>) -> Self {
        let bodies = rules::bodies(grammar);
        let mother = |rule: u32| grammar.rules[rule as usize].mother.0;
        let daughter = |rule: u32, position: usize| match bodies[rule as usize].get(position) {
            Some(&column) => Column(column),
            None => Column::NONE,
        };

        let begins = empty_lists(grammar.tokens.len() + grammar.categories.len());
        let mut tree = Self { begins, ..Self::default() };
        tree.prefixes.push(Prefix { last: 0, shorter: 0, is_nullable: true });
        prefixes::walk(bodies.len(), true, daughter, |prefix| {
            let number = tree.longer.len();
            tree.longer.push(prefix.first_child);
            let mothers = prefix.rules.iter().map(|&rule| mother(rule)).collect_vec();
            tree.mothers.push(category_sets.intern(sparse(mothers)));
            let mut whole = Vec::new();
            for &rule in prefix.whole_rules {
                whole.extend_from_slice(&[rule, mother(rule)]);
            }
            tree.whole.push(whole);

            let is_nullable = tree.prefixes[number].is_nullable;
            for last in prefix.children {
                if is_nullable {
                    tree.begins[last.index()].push(tree.prefixes.len() as u32);
                }
                let is_nullable = is_nullable && shortest.is_nullable(grammar.symbol(last.index()));
                tree.prefixes.push(Prefix { last: last.0, shorter: number as u32, is_nullable });
            }
        });
        tree.longer.push(tree.prefixes.len() as u32);
        tree
    }
}

fn intern_all(sets: &[BitSet], numbers: &mut Interner<BitSet>) -> Vec<u32> {
    let mut all = Vec::new();
    for set in sets {
        all.push(numbers.intern(set.clone()));
    }
    all
}

/// The table and its number of prefixes, unless the grammar has too many categories.
pub(crate) fn write(grammar: &Grammar, shortest: &Shortest) -> Option<(Vec<u8>, usize)> {
    if grammar.categories.len() > MOST_CATEGORIES {
        return None;
    }
    let first_sets = FirstSets::new(grammar, shortest);
    let mut token_sets = Interner::default();
    let first = intern_all(&first_sets.0, &mut token_sets);
    // The FIRST sets, which have the lowest numbers, are also kept as lists of tokens.
    let mut first_tokens = Vec::new();
    for set in &token_sets.values {
        first_tokens.push(set.sparse());
    }
    let follow = intern_all(&first_sets.follow(grammar, shortest), &mut token_sets);

    let mut category_sets = Interner::default();
    let mut corners = Vec::new();
    for set in &left_corners(grammar, shortest) {
        corners.push(category_sets.intern(set.sparse()));
    }
    let tree = PrefixTree::new(grammar, shortest, &mut category_sets);
    let prefixes = &tree.prefixes[..];
    // What the next token must be for the last daughter of a prefix to be found.
    let gate = |prefix: usize| match grammar.symbol(prefixes[prefix].last as usize) {
        _ if prefix == 0 => 0,
        Symbol::Token(token) => TOKEN | token.0,
        symbol @ Symbol::Category(category) => {
            first[category.index()] | if shortest.is_nullable(symbol) { NULLABLE } else { 0 }
        }
    };
    let table = TableWriter::default()
        .u32s_by(prefixes.len(), &|prefix| prefixes[prefix].last)
        .u32s_by(prefixes.len(), &gate)
        .u32s_by(prefixes.len(), &|prefix| prefixes[prefix].shorter)
        .u32s(&tree.mothers)
        .u32s(&tree.longer)
        .lists(&tree.whole)
        .lists(&tree.begins)
        .u32s(&corners)
        .u32s(&first)
        .u32s(&follow)
        .flags(&right_recursive(grammar))
        .lists(&category_sets.values)
        .lists(&first_tokens)
        .token_sets(&token_sets.values, grammar.tokens.len());
    Some((table.finish(), prefixes.len()))
}
