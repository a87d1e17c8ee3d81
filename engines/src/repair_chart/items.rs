//! The things that the chart holds. Each has a *label* (see [`labels`](super::labels)).

use crate::packed::NodeId;
use ambigram_format::index::Column;

/// A word or a complete phrase, which ends at the current vertex.
#[derive(Clone, Copy)]
pub(crate) struct Phrase {
    pub column: Column,
    pub label: u32,
    /// The vertex at which it starts, or `NONE` if it is empty.
    pub start: u32,
    pub node: NodeId,
}

/// An active edge: the first daughters of some rules, which wait for one more.
#[derive(Clone, Copy)]
pub(crate) struct Edge {
    /// The prefix that it will have matched once that daughter has come.
    pub prefix: u32,
    pub label: u32,
    /// The vertex at which it starts, or `NONE` if it has read no word.
    pub start: u32,
    /// The partial node of the daughters so far, or `NONE` if there are none.
    pub row: NodeId,
}

/// What one unknown word may be: a token, or a category that unary rules make of a token.
#[derive(Clone, Copy)]
pub(crate) struct Guess {
    pub column: Column,
    pub label: u32,
}
