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
//! | [`generate`] | the generator and the pretty-printer |

#![no_std]

pub extern crate alloc;

pub mod error;
pub mod generate;
pub mod lexer;
pub mod lr;
pub mod meaning;
pub mod options;
