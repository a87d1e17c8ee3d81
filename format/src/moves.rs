//! The keys in the table of the probabilities of LR moves.

use crate::table::NONE;

/// The part of a key that stands for whatever has no key of its own.
pub const OTHER: u32 = NONE;
/// The move that shifts a token. A move below [`GAP`] reduces by the written rule with that number.
pub const SHIFT: u32 = NONE - 1;
/// The move that ends the parse.
pub const ACCEPT: u32 = NONE - 2;
/// In place of a move: that the token comes next.
pub const NEXT: u32 = NONE - 3;
/// The move that finds a category to be missing.
pub const GAP: u32 = NONE - 4;
