//! The literals that are looked up in sorted lists and get no states (see `dictionary` in
//! `ambigram_runtime::lexer`).

use super::nfa::cases;
use super::{Accepts, Dfa};
use crate::tables::Blob;
use ambigram_format::lexer::START;
use ambigram_format::table::NONE;
use ambigram_model::grammar::{Grammar, Token};
use ambigram_model::sets::BitSet;
use ambigram_model::sets::CollectVec;
use ambigram_model::sets::MergeSort;
use std::collections::BTreeMap;

/// Literals get states while they have at most so many bytes in all, since states are quicker.
const MOST_IN_STATES: usize = 2048;

/// A literal with more bytes always gets states. Only the DFA remembers where it has failed, which
/// keeps the lexer linear on a text that nearly has a long literal again and again.
pub(super) const LONGEST_LISTED: usize = 256;

pub(super) struct Dictionary<'g> {
    grammar: &'g Grammar,
    /// Its literals.
    tokens: Vec<u32>,
    /// All the cases of each character of the literals that ignore case, in order.
    cases: BTreeMap<char, Vec<char>>,
}

/// Where the literals of the dictionary go in the DFA.
pub(super) struct Overlap {
    /// For each state, the characters by which a text that leads there may go on in a literal.
    pub continuations: Vec<BitSet>,
    /// For each token, how many of the literals its pattern matches.
    pub hosted: Vec<usize>,
}

impl<'g> Dictionary<'g> {
    /// Takes those of the `literals` that should not get states.
    pub fn take_from(literals: &mut Vec<u32>, grammar: &'g Grammar) -> Self {
        let mut dictionary = Self { grammar, tokens: Vec::new(), cases: BTreeMap::new() };
        let caseless = grammar.tokens.iter().filter(|token| token.ignores_case);
        for character in caseless.flat_map(|token| token.name.text.chars()) {
            dictionary.cases.entry(character).or_insert_with(|| {
                let codes = cases(character).into_iter().flat_map(|(first, last)| first..=last);
                codes.filter_map(char::from_u32).collect_vec()
            });
        }
        let text = |literal: &u32| &grammar.tokens[*literal as usize].name.text;
        let is_sign = |literal: &u32| !text(literal).contains(char::is_alphanumeric);
        if literals.iter().map(|literal| text(literal).len()).sum::<usize>() > MOST_IN_STATES {
            // Punctuation is frequent, so it keeps its states if it can.
            let signs = literals.iter().filter(|literal| is_sign(literal));
            let keeps_signs =
                signs.map(|literal| text(literal).len()).sum::<usize>() <= MOST_IN_STATES;
            (dictionary.tokens, *literals) = literals.iter().partition(|literal| {
                dictionary.can_list(&grammar.tokens[**literal as usize])
                    && !(keeps_signs && is_sign(literal))
            });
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
        let fold = |own: char| match own.is_ascii() {
            true => own.to_ascii_lowercase(),
            false => self.cases[&own][0],
        };
        let text = &literal.name.text;
        if literal.ignores_case { text.chars().map(fold).collect() } else { text.clone() }
    }

    /// Follows every spelling of each literal through `dfa`. Sets of characters are those of
    /// [`Lexicon::onward`](super::Lexicon::onward).
    pub fn overlap(&self, dfa: &Dfa<Accepts>) -> Overlap {
        let mut continuations = vec![BitSet::new(128); dfa.labels.len()];
        let mut hosted = vec![0; self.grammar.tokens.len()];
        for literal in self.tokens.iter().map(|&token| &self.grammar.tokens[token as usize]) {
            let mut states = vec![START];
            for own in literal.name.text.chars() {
                let spellings = if literal.ignores_case { &self.cases[&own][..] } else { &[own] };
                for state in std::mem::take(&mut states) {
                    for &spelling in spellings {
                        continuations[usize::from(state)].insert((spelling as usize).min(127));
                        let next = dfa.row(state)[dfa.alphabet.class(spelling)];
                        if !states.contains(&next) {
                            states.push(next);
                        }
                    }
                }
            }
            for state in states {
                if let Some(count) = hosted.get_mut(dfa.labels[usize::from(state)][0] as usize) {
                    *count += 1;
                }
            }
        }
        Overlap { continuations, hosted }
    }

    pub fn write(&self, blob: Blob) -> Blob {
        let blob = self.write_list(self.write_list(blob, false), true);
        let wide = self.cases.iter().filter(|own| !own.0.is_ascii() && self.is_sortable(*own.0));
        let folded: BTreeMap<u32, u32> = wide
            .flat_map(|(_, cases)| cases[1..].iter().map(|&case| (case.into(), cases[0].into())))
            .collect();
        let (variants, folded): (Vec<_>, Vec<_>) = folded.into_iter().unzip();
        blob.u32s(&variants).u32s(&folded)
    }

    fn write_list(&self, blob: Blob, ignores_case: bool) -> Blob {
        let literals = self.tokens.iter().map(|&id| (&self.grammar.tokens[id as usize], id));
        let mut sorted = literals
            .filter(|(literal, _)| literal.ignores_case == ignores_case)
            .map(|(literal, id)| (self.key(literal), id))
            .collect_vec();
        sorted.merge_sort();
        // Of literals that are read alike the first wins, as it does in the DFA.
        sorted.dedup_by(|later, earlier| later.0 == earlier.0);
        let (keys, tokens): (Vec<_>, Vec<_>) = sorted.into_iter().unzip();

        let mut prefixes = Vec::new();
        // The places of the literals that the latest one starts with, itself included.
        let mut open: Vec<u32> = Vec::new();
        for (place, key) in (0..).zip(&keys) {
            while open.pop_if(|other| !key.starts_with(&keys[*other as usize])).is_some() {}
            prefixes.push(open.last().copied().unwrap_or(NONE));
            open.push(place);
        }
        let before = |byte| keys.partition_point(|key| key.as_bytes()[0].min(0x80) < byte) as u32;
        let initials = (0..=0x81).filter(|_| !keys.is_empty()).map(before).collect_vec();
        blob.u32s(&tokens).u32s(&prefixes).u32s(&initials)
    }
}
