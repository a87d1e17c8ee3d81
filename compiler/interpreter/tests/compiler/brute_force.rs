//! Slow and plain answers about a grammar.

use crate::random::Rules;
use std::collections::{BTreeMap, BTreeSet};

type Strings = BTreeSet<Vec<char>>;

/// The sentences of each category, cut off after `length` words. A cut one is a prefix of a sentence.
fn languages(rules: &Rules, length: usize) -> BTreeMap<char, Strings> {
    let mut known = BTreeMap::new();
    loop {
        let before = known.clone();
        for (mother, daughters) in &rules.0 {
            let strings = strings_of(daughters, &known, length);
            known.entry(*mother).or_default().extend(strings);
        }
        if known == before {
            return known;
        }
    }
}

fn strings_of(symbols: &[char], known: &BTreeMap<char, Strings>, length: usize) -> Strings {
    symbols.iter().fold(Strings::from([Vec::new()]), |fronts, symbol| {
        let backs = if symbol.is_ascii_digit() {
            known.get(symbol).cloned().unwrap_or_default()
        } else {
            Strings::from([vec![*symbol]])
        };
        fronts
            .iter()
            .flat_map(|front| {
                backs
                    .iter()
                    .map(move |back| front.iter().chain(back).copied().take(length).collect())
            })
            .collect()
    })
}

/// The language up to a length.
pub struct Language(Strings);

impl Language {
    pub fn new(rules: &Rules, longest: usize) -> Self {
        Self(languages(rules, longest + 1).remove(&'0').unwrap_or_default())
    }

    pub fn has(&self, words: &[char]) -> bool {
        self.0.contains(words)
    }

    /// The words that can follow `prefix` in order, and then the empty string if it can end there.
    pub fn next(&self, prefix: &[char]) -> Vec<String> {
        let words: BTreeSet<_> =
            self.0.iter().filter_map(|words| words.strip_prefix(prefix)?.first()).collect();
        words.into_iter().map(char::to_string).chain(self.has(prefix).then(String::new)).collect()
    }
}

/// Whether Knuth's canonical LR(1) construction meets no conflict.
pub fn is_lr1(rules: &Rules) -> bool {
    type Items<'r> = BTreeSet<(char, &'r [char], usize, char)>;
    let first = languages(rules, 1);
    let (mut open, mut seen) =
        (vec![Items::from([('S', &['0', '$'][..], 0, '$')])], BTreeSet::new());
    while let Some(mut items) = open.pop() {
        let mut fresh: Vec<_> = items.iter().copied().collect();
        while let Some((_, daughters, dot, follow)) = fresh.pop() {
            let Some(&next) = daughters.get(dot) else { continue };
            for start in strings_of(&[&daughters[dot + 1..], &[follow]].concat(), &first, 1) {
                fresh.extend(
                    rules
                        .of(next)
                        .map(|rule| (next, rule, 0, start[0]))
                        .filter(|item| items.insert(*item)),
                );
            }
        }
        let mut moves: BTreeMap<char, Items> = BTreeMap::new();
        for &(mother, daughters, dot, follow) in items.iter().filter(|item| item.2 < item.1.len()) {
            moves.entry(daughters[dot]).or_default().insert((mother, daughters, dot + 1, follow));
        }
        let mut taken: BTreeSet<_> = moves.keys().copied().collect();
        if !items.iter().filter(|item| item.2 == item.1.len()).all(|item| taken.insert(item.3)) {
            return false;
        }
        open.extend(moves.into_values().filter(|kernel| seen.insert(kernel.clone())));
    }
    true
}

/// Counts the trees of one input, by trying every rule at every split.
pub struct Counter<'a> {
    rules: &'a Rules,
    words: &'a [char],
    /// Rules, by their indices, and words that they may not end before.
    restrictions: &'a [(usize, char)],
    derivable: BTreeSet<(char, usize, usize)>,
    /// `None` for a phrase that is being counted, or has no end of trees.
    counts: BTreeMap<(char, usize, usize), Option<u128>>,
}

impl<'a> Counter<'a> {
    /// The number of trees, or `None` if there is no end to them.
    pub fn count(rules: &'a Rules, words: &'a [char]) -> Option<u128> {
        Self::count_restricted(rules, &[], words)
    }

    fn may_end(&self, rule: usize, end: usize) -> bool {
        self.words.get(end).is_none_or(|&next| !self.restrictions.contains(&(rule, next)))
    }

    pub fn count_restricted(
        rules: &'a Rules,
        restrictions: &'a [(usize, char)],
        words: &'a [char],
    ) -> Option<u128> {
        let derivable = (0..words.len()).map(|at| (words[at], at, at + 1)).collect();
        let mut counter = Self { rules, words, restrictions, derivable, counts: BTreeMap::new() };
        loop {
            let before = counter.derivable.len();
            for (start, end) in
                (0..=words.len()).flat_map(|end| (0..=end).map(move |start| (start, end)))
            {
                for (index, (mother, daughters)) in rules.0.iter().enumerate() {
                    if counter.may_end(index, end) && counter.spans(daughters, start, end) {
                        counter.derivable.insert((*mother, start, end));
                    }
                }
            }
            if counter.derivable.len() == before {
                return counter.phrase('0', 0, words.len());
            }
        }
    }

    fn splits(&self, first: char, rest: &[char], start: usize, end: usize) -> Vec<usize> {
        (start..=end)
            .filter(|&split| {
                self.derivable.contains(&(first, start, split)) && self.spans(rest, split, end)
            })
            .collect()
    }

    fn spans(&self, symbols: &[char], start: usize, end: usize) -> bool {
        symbols
            .split_first()
            .map_or(start == end, |(&first, rest)| !self.splits(first, rest, start, end).is_empty())
    }

    fn row(&mut self, symbols: &[char], start: usize, end: usize) -> Option<u128> {
        let Some((&first, rest)) = symbols.split_first() else {
            return Some((start == end).into());
        };
        self.splits(first, rest, start, end)
            .into_iter()
            .map(|split| Some(self.phrase(first, start, split)? * self.row(rest, split, end)?))
            .sum()
    }

    fn phrase(&mut self, symbol: char, start: usize, end: usize) -> Option<u128> {
        if !symbol.is_ascii_digit() {
            return Some((self.words[start..end] == [symbol]).into());
        } else if let Some(&known) = self.counts.get(&(symbol, start, end)) {
            return known;
        }
        self.counts.insert((symbol, start, end), None);
        let own = self.rules.0.iter().enumerate().filter(|(_, rule)| rule.0 == symbol);
        let own: Vec<_> = own.filter(|&(index, _)| self.may_end(index, end)).collect();
        let count = own.into_iter().map(|(_, rule)| self.row(&rule.1, start, end)).sum();
        self.counts.insert((symbol, start, end), count);
        count
    }
}
