//! Finding the literal that a word spells with other code points, as `e` and an accent spell `é`.
//!
//! Two words have the same NFC exactly if they have the same NFD. The compiler tabulates only the
//! characters that decompose into those of the grammar's words, since no other can be in a match.

use crate::table::{Lists, Sections, U32s};
use alloc::vec::Vec;

pub(super) struct Equivalence<'t> {
    /// Characters in order, and what each decomposes into. A part has its combining class in its
    /// high byte. Hangul syllables are left to arithmetic.
    characters: U32s<'t>,
    parts: Lists<'t>,
    /// The decomposed literals in order, and the token of each.
    words: Lists<'t>,
    tokens: U32s<'t>,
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

    #[cold]
    pub fn literal(&self, word: &[u8]) -> Option<u32> {
        let mut parts = Vec::new();
        for code in core::str::from_utf8(word)
            .ok()
            .filter(|_| !self.tokens.is_empty())?
            .chars()
            .map(u32::from)
        {
            let entry = self
                .characters
                .count_up_to(code)
                .checked_sub(1)
                .filter(|&entry| self.characters.at(entry) == code);
            match (entry, code.wrapping_sub(0xAC00)) {
                (Some(entry), _) => parts.extend(self.parts.at(entry).iter()),
                (None, syllable @ 0..11172) => {
                    parts.extend([0x1100 + syllable / 588, 0x1161 + syllable % 588 / 28]);
                    parts.extend(Some(0x11A7 + syllable % 28).filter(|&last| last != 0x11A7));
                }
                (None, _) => parts.push(code),
            }
        }
        // No word has so many marks in a row, and the sort below is quadratic in them.
        if parts.split(|part| part >> 24 == 0).any(|marks| marks.len() > 64) {
            return None;
        }
        for mut index in 1..parts.len() {
            while index > 0
                && parts[index] >> 24 != 0
                && parts[index - 1] >> 24 > parts[index] >> 24
            {
                parts.swap(index - 1, index);
                index -= 1;
            }
        }
        let (mut low, mut high) = (0, self.tokens.len());
        while low < high {
            let middle = usize::midpoint(low, high);
            match self.words.at(middle).iter().cmp(parts.iter().copied()) {
                core::cmp::Ordering::Equal => return Some(self.tokens.at(middle)),
                core::cmp::Ordering::Less => low = middle + 1,
                core::cmp::Ordering::Greater => high = middle,
            }
        }
        None
    }
}
