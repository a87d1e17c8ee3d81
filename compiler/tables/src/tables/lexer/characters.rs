//! Coarse sets of characters, for finding out which tokens can touch.
//!
//! A set has a member for each ASCII character, and that for DEL stands for all the rest too.

use ambigram_model::sets::BitSet;

/// The size of a set.
pub(crate) const COUNT: usize = 128;

/// The member that stands for all characters that are not ASCII.
pub(crate) const NOT_ASCII: usize = COUNT - 1;

/// The member that stands for a character.
pub(crate) fn member(character: char) -> usize {
    (character as usize).min(NOT_ASCII)
}

pub(crate) fn none() -> BitSet {
    BitSet::new(COUNT)
}

/// The set of the codes of which `is_member` holds.
pub(crate) fn such_that(is_member: &dyn Fn(u8) -> bool) -> BitSet {
    let mut set = none();
    for code in 0..COUNT {
        if is_member(code as u8) {
            set.insert(code);
        }
    }
    set
}
