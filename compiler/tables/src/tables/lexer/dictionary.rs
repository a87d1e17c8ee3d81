//! The literals that are looked up in sorted lists and get no states (see `dictionary` in
//! `ambigram_runtime::lexer`).

use super::nfa::cases;
use super::{Dfa, characters};
use crate::tables::TableWriter;
use ambigram_format::lexer::START;
use ambigram_format::table::NONE;
use ambigram_model::grammar::{Grammar, Token, TokenId};
use ambigram_model::sets::{BitSet, CollectVec, FastMap, MergeSort};

/// Literals get states while they have at most so many bytes in all, since states are quicker.
pub(super) const MOST_IN_STATES: usize = 2048;

/// A literal with more bytes always gets states. Only the DFA remembers where it has failed, which
/// keeps the lexer linear on a text that nearly has a long literal again and again.
pub(super) const LONGEST_LISTED: usize = 256;

/// The least byte that is not ASCII.
const BEYOND_ASCII: usize = 0x80;

pub(super) struct Dictionary<'g> {
    grammar: &'g Grammar,
    /// Its literals.
    tokens: Vec<TokenId>,
    /// All the cases of each character of the literals that ignore case, in order.
    cases: FastMap<char, Vec<char>>,
}

/// Where the literals of the dictionary go in the DFA.
pub(super) struct Overlap {
    /// For each state, the characters by which a text that leads there may go on in a literal.
    pub continuations: Vec<BitSet>,
    /// For each token, how many of the literals its pattern matches.
    pub hosted: Vec<usize>,
}

impl<'g> Dictionary<'g> {
    fn empty(grammar: &'g Grammar) -> Self {
        let mut dictionary = Self { grammar, tokens: Vec::new(), cases: FastMap::default() };
        for token in &grammar.tokens {
            if token.ignores_case {
                for character in token.name.text.chars() {
                    dictionary.cases.entry(character).or_insert_with(|| all_cases(character));
                }
            }
        }
        dictionary
    }

    /// Takes all of the `literals` that it can hold.
    pub fn take_all(literals: &mut Vec<TokenId>, grammar: &'g Grammar) -> Self {
        let mut dictionary = Self::empty(grammar);
        for id in std::mem::take(literals) {
            let is_listed = dictionary.can_list(grammar.token(id));
            if is_listed { dictionary.tokens.push(id) } else { literals.push(id) }
        }
        dictionary
    }

    /// Takes those of the `literals` that should not get states.
    pub fn take_from(literals: &mut Vec<TokenId>, grammar: &'g Grammar) -> Self {
        let mut dictionary = Self::empty(grammar);
        let is_sign = |literal: &Token| !literal.name.text.chars().any(char::is_alphanumeric);
        let mut bytes = 0;
        let mut bytes_in_signs = 0;
        for &id in &*literals {
            let literal = grammar.token(id);
            bytes += literal.name.text.len();
            if is_sign(literal) {
                bytes_in_signs += literal.name.text.len();
            }
        }
        if bytes <= MOST_IN_STATES {
            return dictionary;
        }
        // Punctuation is frequent, so it keeps its states if it can.
        let keeps_signs = bytes_in_signs <= MOST_IN_STATES;
        for id in std::mem::take(literals) {
            let literal = grammar.token(id);
            if dictionary.can_list(literal) && !(keeps_signs && is_sign(literal)) {
                dictionary.tokens.push(id);
            } else {
                literals.push(id);
            }
        }
        dictionary
    }

    fn can_list(&self, literal: &Token) -> bool {
        let text = &literal.name.text;
        text.len() <= LONGEST_LISTED
            && (!literal.ignores_case || text.chars().all(|own| self.is_sortable(own)))
    }

    /// The sign for kelvin matches `k`, but `k` does not match it, so no order can serve both.
    fn is_sortable(&self, character: char) -> bool {
        character.is_ascii() || !self.cases[&character][0].is_ascii()
    }

    /// The characters by which a literal is sorted.
    fn key(&self, literal: &Token) -> String {
        if !literal.ignores_case {
            return literal.name.text.clone();
        }
        let mut key = String::new();
        for own in literal.name.text.chars() {
            key.push(if own.is_ascii() { own.to_ascii_lowercase() } else { self.cases[&own][0] });
        }
        key
    }

    /// Follows every spelling of each literal through `dfa`.
    pub fn overlap(&self, dfa: &Dfa) -> Overlap {
        let mut continuations = vec![characters::none(); dfa.labels.len()];
        let mut hosted = vec![0; self.grammar.tokens.len()];
        for &token in &self.tokens {
            let literal = self.grammar.token(token);
            let mut states = vec![START];
            for own in literal.name.text.chars() {
                let spellings = if literal.ignores_case { &self.cases[&own][..] } else { &[own] };
                for &state in &std::mem::take(&mut states) {
                    for &spelling in spellings {
                        continuations[usize::from(state)].insert(characters::member(spelling));
                        let next = dfa.step(state, spelling);
                        if !states.contains(&next) {
                            states.push(next);
                        }
                    }
                }
            }
            for &state in &states {
                if let Some(count) = hosted.get_mut(dfa.labels[usize::from(state)][0] as usize) {
                    *count += 1;
                }
            }
        }
        Overlap { continuations, hosted }
    }

    pub fn write(&self, table: TableWriter) -> TableWriter {
        let table = self.write_list(table, false);
        let table = self.write_list(table, true);
        // Each case of a character beyond ASCII, with the one by which it is sorted.
        let mut folded = Vec::new();
        for (&character, cases) in self.cases.iter() {
            if !character.is_ascii() && self.is_sortable(character) {
                for &case in &cases[1..] {
                    folded.push((case as u32, cases[0] as u32));
                }
            }
        }
        folded.merge_sort();
        let mut cases = Vec::new();
        let mut keys = Vec::new();
        for &(case, key) in &folded {
            if cases.last() != Some(&case) {
                cases.push(case);
                keys.push(key);
            }
        }
        table.u32s(&cases).u32s(&keys)
    }

    /// Writes the literals that ignore case, or the others, in the order of their keys.
    fn write_list(&self, table: TableWriter, ignores_case: bool) -> TableWriter {
        let mut ids = Vec::new();
        let mut all_keys = Vec::new();
        for &id in &self.tokens {
            let literal = self.grammar.token(id);
            if literal.ignores_case == ignores_case {
                ids.push(id);
                all_keys.push(self.key(literal));
            }
        }
        let all_keys = &all_keys[..];
        let mut order = (0..ids.len()).collect_vec();
        order.merge_sort_by(|&first, &second| {
            all_keys[first].as_str().cmp(all_keys[second].as_str())
        });

        let mut tokens = Vec::new();
        let mut keys: Vec<&str> = Vec::new();
        // For each literal, the place of the longest other one that it starts with.
        let mut prefixes = Vec::new();
        // For each first byte, the place of the first literal that has it or a later one. All bytes
        // beyond ASCII count as one.
        let mut initials = Vec::new();
        for index in order {
            let key = all_keys[index].as_str();
            // Of literals that are read alike the first wins, as it does in the DFA.
            if keys.last() == Some(&key) {
                continue;
            }
            // A prefix of this literal is the one before it, or a prefix of that.
            let mut prefix = keys.len().checked_sub(1).map_or(NONE, |last| last as u32);
            while prefix != NONE && !key.starts_with(keys[prefix as usize]) {
                prefix = prefixes[prefix as usize];
            }
            while initials.len() <= usize::from(key.as_bytes()[0]).min(BEYOND_ASCII) {
                initials.push(keys.len() as u32);
            }
            prefixes.push(prefix);
            tokens.push(ids[index].0);
            keys.push(key);
        }
        if !keys.is_empty() {
            initials.resize(BEYOND_ASCII + 2, keys.len() as u32);
        }
        table.u32s(&tokens).u32s(&prefixes).u32s(&initials)
    }
}

pub(super) fn all_cases(character: char) -> Vec<char> {
    let mut all = Vec::new();
    for &(first, last) in &cases(character) {
        for code in first..last + 1 {
            if let Some(case) = char::from_u32(code) {
                all.push(case);
            }
        }
    }
    all
}
