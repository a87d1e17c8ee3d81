//! Terms as flat lists that can be compared, hashed and numbered.

use alloc::vec::Vec;
use ambigram_format::hash::Map;

/// A word of a term in preorder.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Piece {
    /// The bits of the cell of a constant, or of a meaning without variables.
    Ground(u32),
    /// The bits of a structure's header, and how many parts follow.
    Structure { header: u32, parts: u32 },
    /// A variable, and the number of the set of constants that it is limited to, or `NONE`.
    Variable { number: u32, set: u32 },
    /// A term in which readings differ.
    Unknown,
}

/// A word to hash a piece by.
impl From<Piece> for u64 {
    fn from(piece: Piece) -> Self {
        match piece {
            Piece::Ground(bits) => bits.into(),
            Piece::Structure { header: low, parts: high }
            | Piece::Variable { number: low, set: high } => {
                Self::from(high) << 32 | Self::from(low)
            }
            Piece::Unknown => Self::MAX,
        }
    }
}

/// What follows the term that `pieces` start with.
fn after_term(mut pieces: &[Piece]) -> &[Piece] {
    let mut missing = 1;
    while missing > 0 {
        if let Piece::Structure { parts, .. } = pieces[0] {
            missing += parts;
        }
        missing -= 1;
        pieces = &pieces[1..];
    }
    pieces
}

/// Appends what two lists of terms have in common (Plotkin's least general generalisation, without
/// sharing).
pub(super) fn generalise(mut first: &[Piece], mut second: &[Piece], common: &mut Vec<Piece>) {
    while !first.is_empty() && !second.is_empty() {
        if first[0] == second[0] {
            common.push(first[0]);
            first = &first[1..];
            second = &second[1..];
        } else {
            common.push(Piece::Unknown);
            first = after_term(first);
            second = after_term(second);
        }
    }
    // One has more facts than the other.
    if first.len() != second.len() {
        common.push(Piece::Unknown);
    }
}

/// Numbers the variables in the order of their first occurrence, those of `first` before the rest.
pub(super) fn renumber(pieces: &mut [Piece], first: &[u32]) {
    let mut numbers = Map::default();
    let mut count = 0;
    let mut new_number = |variable: u32| {
        numbers.add(variable, count).unwrap_or_else(|| {
            count += 1;
            count - 1
        })
    };
    for &variable in first {
        new_number(variable);
    }
    for piece in pieces {
        if let Piece::Variable { number, .. } = piece {
            *number = new_number(*number);
        }
    }
}
