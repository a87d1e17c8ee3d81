//! Emitting Rust. What is the same for every grammar is in the runtime, and this writes the rest.
//!
//! The emitted code has two layers. The *machinery* is the tables and the code that the engines
//! call, under names that start with `__`. The *public functions*, such as `parse` and `generate`,
//! are thin wrappers round it, in one module for each public category. Both call the runtime
//! `__rt`. `ambigram expand` prints all of it for any grammar.
//!
//! | Module | Writes |
//! |---|---|
//! | `expansion` | what the macro expands to |
//! | `module` | the grammar's module, from all the parts below |
//! | `messages` | errors and warnings |
//! | `functions` | the public functions |
//! | `scanner` | the lexer |
//! | `parser` | the code that builds meanings while a text is parsed |
//! | `actions` | the user's semantic actions, as functions |
//! | `contexts` | the arguments that are handed on to those |
//! | `generator` | the code that takes meanings apart to print them |
//! | `general` | all that `ambigram-lite` does not have |
//!
//! They share `emitter`, `arms`, `size` and `templates`.
//!
//! The span of a token decides where rustc reports an error in it. So code that can fail to compile
//! through the user's mistake is written by `quote_spanned!`, with a span from `Emitter::at`.
//!
//! Even fixed code is written by `quote!`. To parse it from a string takes three times as long in
//! each call of the macro, and would save little of this crate's own build.
//!
//! The user's imports are in scope and may hide any name. So emitted code names everything by a
//! full path, even `::core::primitive::u32`.

mod actions;
mod arms;
mod contexts;
mod emitter;
mod expansion;
mod functions;
#[cfg(feature = "general")]
mod general;
mod generator;
mod hooks;
mod messages;
mod module;
mod parser;
mod scanner;
mod size;
mod templates;
#[cfg(not(feature = "general"))]
mod without_general;

pub use expansion::expand;
