//! What the code that Ambigram emits for a deterministic grammar needs: the lexer, the LR parser,
//! the generator with its layout, and the errors. Depend on the `ambigram` or `ambigram-lite` crate,
//! not on this one.
//!
//! A module imports only from those above it here.
//!
//! | Module | Has |
//! |---|---|
//! | [`options`] | the limits and the layout of one call |
//! | [`error`] | the errors of parsing and of generating |
//! | [`lexer`] | the cursor that cuts a text into tokens |
//! | [`meaning`] | what emitted code builds the user's values with |
//! | [`lr`] | the LR parser, with error recovery |
//! | [`guide`] | the recogniser that tells a contextual lexer what can come, outside the LR parser |
//! | [`generate`] | the generator and the pretty-printer |
//! | [`syntax`] | the syntax tree that holds every byte of a text |
//! | [`formatter`] | laying out the tokens and comments of such a tree |
//! | [`update`] | the merge that changes a text so that it means another value |
//!
//! Throughout, a *category* is a nonterminal. The *mother* of a rule is its left side, and its
//! *daughters* are the symbols on its right side. A *meaning* is a semantic value. A daughter *waits*
//! while it is on the parser's stack, until its rule *ends* by a reduction.
//!
//! Some large functions that are not generic are marked `#[inline]`. Such a function is compiled only
//! in the crates that call it, so a user whose grammar has no need of it does not wait for it.

#![no_std]

pub extern crate alloc;

pub mod error;
pub mod formatter;
pub mod generate;
pub mod guide;
pub mod lexer;
pub mod lr;
pub mod meaning;
pub mod options;
pub mod syntax;
pub mod update;
