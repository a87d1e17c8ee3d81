//! The shared packed parse forest (SPPF), which every general engine builds.
//!
//! A *node* stands for a category over a stretch of the input. Each way to derive that stretch is a
//! *reading*, and is stored as one `Entry`. The entries of a node form a linked list, and the node is
//! known by the index of its first entry. Adding a second reading to a node is called *packing*.
//!
//! An entry has at most two children. A rule with more daughters (the symbols on its right-hand
//! side) hangs them in a binary tree of *partial* nodes, which keeps the forest at worst cubic in
//! the input (Scott, "SPPF-Style Parsing From Earley Recognisers"). A *row* is some daughters that
//! stand side by side: none, one node or word, or a partial node.
//!
//! A forest has cycles if a category derives itself. The first entry of a node never leads back to
//! that node, so taking first readings throughout always gives a finite tree.

mod builder;
mod node;
mod rules;

pub use builder::Builder;
pub use node::NodeId;
pub(crate) use node::{Entry, Label, PARTIAL, reading_indices, readings};
pub use rules::Rules;

use ambigram_format::index::{RuleId, TokenId};
use ambigram_runtime::lexer::Lexeme;
use core::ops::Range;

/// Stands for the index of the start symbol in the forest of a fragment, whose category need not be
/// a start symbol.
pub(crate) const NO_START: usize = usize::MAX;

/// A token of the input and its bytes. It is a [`Lexeme`] in less space.
#[derive(Clone, Copy)]
pub struct Word {
    pub(crate) token: TokenId,
    pub(crate) start: u32,
    pub(crate) end: u32,
}

impl Word {
    /// The caller has checked that the input is shorter than 2³¹ bytes.
    #[inline(always)]
    pub(crate) fn new(lexeme: Lexeme) -> Self {
        Self { token: TokenId(lexeme.token), start: lexeme.start as u32, end: lexeme.end as u32 }
    }

    pub(crate) fn lexeme(self) -> Lexeme {
        Lexeme { token: self.token.0, start: self.start as usize, end: self.end as usize }
    }
}

/// An event in a depth-first walk of a tree. Rules and tokens are those of the lowered grammar.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Step {
    /// The start of a rule.
    Open(RuleId),
    /// A token and its bytes.
    Token(TokenId, Range<usize>),
    /// The end of a rule, and its bytes.
    Close(RuleId, Range<usize>),
}
