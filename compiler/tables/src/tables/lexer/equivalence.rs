//! The table by which a word is matched whatever code points spell it.

use crate::tables::TableWriter;
use ambigram_model::grammar::{Grammar, Token, TokenKind};
use ambigram_model::sets::{CollectVec, MergeSort, sort_unique};
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::{canonical_combining_class, decompose_canonical};

/// Outside these, only Hangul syllables decompose, and the runtime works those out.
const DECOMPOSABLE: [std::ops::Range<char>; 4] = [
    '\u{C0}'..'\u{3400}',
    '\u{F900}'..'\u{12000}',
    '\u{16000}'..'\u{1F000}',
    '\u{2F800}'..'\u{2FA20}',
];

/// A character of a decomposition, with its combining class in the top byte.
fn part(character: char) -> u32 {
    u32::from(canonical_combining_class(character)) << 24 | u32::from(character)
}

pub(super) fn write(table: TableWriter, grammar: &Grammar) -> TableWriter {
    // The literals beyond ASCII, each in its canonical decomposition, and all the parts of those.
    let mut literals = Vec::new();
    let mut alphabet = Vec::new();
    for id in grammar.token_ids() {
        let Token { kind, name, .. } = grammar.token(id);
        if grammar.splits_on_space && matches!(kind, TokenKind::Literal) && !name.text.is_ascii() {
            let word = name.text.nfd().map(part).collect_vec();
            alphabet.extend_from_slice(&word);
            literals.push((word, id));
        }
    }
    literals.merge_sort();
    sort_unique(&mut alphabet);

    // Only a character whose parts are all in some literal can help to spell one.
    let mut characters = Vec::new();
    let mut decompositions = Vec::new();
    let mut parts = Vec::new();
    for range in DECOMPOSABLE {
        if alphabet.is_empty() {
            break;
        }
        for character in range {
            parts.clear();
            decompose_canonical(character, |piece| parts.push(part(piece)));
            if parts != [u32::from(character)]
                && parts.iter().all(|part| alphabet.binary_search(part).is_ok())
            {
                characters.push(u32::from(character));
                decompositions.push(parts.clone());
            }
        }
    }
    let mut words = Vec::new();
    let mut tokens = Vec::new();
    for (word, token) in &mut literals {
        words.push(std::mem::take(word));
        tokens.push(token.0);
    }
    table.u32s(&characters).lists(&decompositions).lists(&words).u32s(&tokens)
}
