//! Finding the literal that a word spells with other code points, as `e` and an accent spell `é`.
//!
//! Two words have the same composed form (NFC) exactly if they have the same decomposed form (NFD),
//! so words are compared by their decompositions. The compiler tabulates only the
//! characters that decompose into those of the grammar's words, since no other can be in a match.

use crate::table::{Lists, Sections, U32s};
use alloc::vec::Vec;
use core::cmp::Ordering;

/// The first of the Hangul syllables, which decompose by arithmetic (The Unicode Standard, 3.12).
const FIRST_SYLLABLE: u32 = 0xAC00;
const SYLLABLES: u32 = 11_172;
/// A syllable is a leading consonant, a vowel, and perhaps a trailing consonant.
const FIRST_LEADING: u32 = 0x1100;
const FIRST_VOWEL: u32 = 0x1161;
const VOWELS: u32 = 21;
/// The trailing consonants are counted from 1, and 0 stands for none.
const BEFORE_TRAILING: u32 = 0x11A7;
const TRAILINGS: u32 = 28;

/// No word has more combining marks than this in a row, and sorting them is quadratic.
const MOST_MARKS: usize = 64;

/// The tables for finding literals by their decompositions.
pub(super) struct Equivalence<'t> {
    /// Characters in order, and the parts that each decomposes into. A part is a code point with
    /// its combining class in the high byte.
    characters: U32s<'t>,
    parts: Lists<'t>,
    /// The decomposed literals in order, and the token of each.
    words: Lists<'t>,
    tokens: U32s<'t>,
}

/// The combining class of a part, which is 0 unless the part is a mark such as an accent.
fn combining_class(part: u32) -> u32 {
    part >> 24
}

/// Sorts each run of marks by class, and says whether no run was too long.
fn order_marks(parts: &mut [u32]) -> bool {
    let mut marks = 0;
    for next in 0..parts.len() {
        let class = combining_class(parts[next]);
        marks = if class == 0 { 0 } else { marks + 1 };
        if marks > MOST_MARKS {
            return false;
        }
        let mut index = next;
        while class != 0 && index > 0 && combining_class(parts[index - 1]) > class {
            parts.swap(index - 1, index);
            index -= 1;
        }
    }
    true
}

/// Compares two words as a dictionary does.
fn compare(word: U32s<'_>, parts: &[u32]) -> Ordering {
    for (index, part) in parts.iter().enumerate() {
        if index == word.len() {
            break;
        } else if word.at(index) != *part {
            return word.at(index).cmp(part);
        }
    }
    word.len().cmp(&parts.len())
}

impl<'t> Equivalence<'t> {
    pub const fn read(sections: &mut Sections<'t>) -> Self {
        Self {
            characters: sections.u32s(),
            parts: sections.lists(),
            words: sections.lists(),
            tokens: sections.u32s(),
        }
    }

    /// Appends the parts of the character `code`.
    fn decompose(&self, code: u32, parts: &mut Vec<u32>) {
        let syllable = code.wrapping_sub(FIRST_SYLLABLE);
        if let Some(entry) = self.characters.position(code) {
            for part in self.parts.at(entry).iter() {
                parts.push(part);
            }
        } else if syllable < SYLLABLES {
            parts.push(FIRST_LEADING + syllable / TRAILINGS / VOWELS);
            parts.push(FIRST_VOWEL + syllable / TRAILINGS % VOWELS);
            let trailing = syllable % TRAILINGS;
            if trailing != 0 {
                parts.push(BEFORE_TRAILING + trailing);
            }
        } else {
            parts.push(code);
        }
    }

    /// The literal that has the same decomposition as `word`.
    #[cold]
    pub fn literal(&self, word: &[u8]) -> Option<u32> {
        if self.tokens.is_empty() {
            return None;
        }
        let mut parts = Vec::new();
        for character in core::str::from_utf8(word).ok()?.chars() {
            self.decompose(character.into(), &mut parts);
        }
        if !order_marks(&mut parts) {
            return None;
        }
        let mut low = 0;
        let mut high = self.tokens.len();
        while low < high {
            let middle = usize::midpoint(low, high);
            match compare(self.words.at(middle), &parts) {
                Ordering::Equal => return Some(self.tokens.at(middle)),
                Ordering::Less => low = middle + 1,
                Ordering::Greater => high = middle,
            }
        }
        None
    }
}
