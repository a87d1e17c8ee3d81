//! The chart parser behind repairs, which are edits that make a text parse, and fragments, which are
//! the parts of it that do parse. It serves every kind of grammar.
//!
//! It builds phrases bottom-up over a lattice. The caller opens the lattice's *vertices* one at a
//! time from left to right, adds the arcs that end at each, and closes it. An arc carries a word of
//! the input, or a *guess*, which stands for any word that makes a certain category.
//!
//! | Module | Holds |
//! |---|---|
//! | `groups` | the packed lists that the other modules keep their tables in |
//! | `index` | the prefix tree of the rules, and which symbols can be neighbours |
//! | `labels`, `unifier` | what tells two phrases over the same words apart |
//! | `lookahead` | what the next word allows |
//! | `items` | phrases, edges and guesses |
//! | `closure` | the empty phrases, and the edges that start rules |
//! | `prediction` | what the left context allows |
//! | `parser` | the chart itself |
//! | `setup` | a start symbol and the index of its rules, ready for the chart |
//! | `cutting`, `words` | the words of an input in a contextual grammar, and the tokens that each can be |

pub(crate) mod closure;
mod cutting;
pub(crate) mod groups;
pub(crate) mod index;
pub(crate) mod items;
pub(crate) mod labels;
pub(crate) mod lookahead;
pub(crate) mod parser;
mod prediction;
mod setup;
mod unifier;
pub(crate) mod words;

pub use setup::Setup;
