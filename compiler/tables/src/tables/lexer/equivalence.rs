//! The table by which a word is matched whatever code points spell it.

use crate::tables::Blob;
use ambigram_model::grammar::{Grammar, TokenKind};
use ambigram_model::sets::CollectVec;
use ambigram_model::sets::MergeSort;
use std::collections::BTreeSet;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::{canonical_combining_class, decompose_canonical};

/// Outside these, only Hangul syllables decompose, and the runtime works those out.
const DECOMPOSABLE: [std::ops::Range<char>; 4] = [
    '\u{C0}'..'\u{3400}',
    '\u{F900}'..'\u{12000}',
    '\u{16000}'..'\u{1F000}',
    '\u{2F800}'..'\u{2FA20}',
];

fn part(character: char) -> u32 {
    u32::from(canonical_combining_class(character)) << 24 | u32::from(character)
}

pub(super) fn write(blob: Blob, grammar: &Grammar) -> Blob {
    let literals = (0..).zip(&grammar.tokens).filter(|(_, token)| {
        grammar.splits_on_space
            && matches!(token.kind, TokenKind::Literal)
            && !token.name.text.is_ascii()
    });
    let mut words: Vec<(Vec<u32>, u32)> = literals
        .map(|(index, token)| (token.name.text.nfd().map(part).collect_vec(), index))
        .collect_vec();
    words.merge_sort();
    let alphabet: BTreeSet<_> = words.iter().flat_map(|word| word.0.iter().copied()).collect();
    let (mut characters, mut decompositions, mut parts) = (Vec::new(), Vec::new(), Vec::new());
    for character in DECOMPOSABLE.into_iter().filter(|_| !alphabet.is_empty()).flatten() {
        parts.clear();
        decompose_canonical(character, |piece| parts.push(part(piece)));
        if parts != [u32::from(character)] && parts.iter().all(|part| alphabet.contains(part)) {
            characters.push(u32::from(character));
            decompositions.push(parts.clone());
        }
    }
    let (words, tokens): (Vec<_>, Vec<_>) = words.into_iter().unzip();
    blob.u32s(&characters).lists(&decompositions).lists(&words).u32s(&tokens)
}
