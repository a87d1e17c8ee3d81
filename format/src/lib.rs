//! The format of Ambigram's tables, which the compiler writes and the parsers read. Depend on the
//! `ambigram` crate, not on this one.
//!
//! Every table is one byte string. So the macro can place it in a `static`, and the command line can
//! hand it over in memory. This crate also holds the little code that both the compiler and the
//! parsers run.
//!
//! | Modules | Have |
//! |---|---|
//! | [`table`], [`index`] | the views through which every table is read, and the kinds of number in one |
//! | [`lexer`] | the lexer's automaton |
//! | [`words`] | the words of `lexicon` categories |
//! | [`cells`], [`lr`], [`moves`] | the tables of the LR and GLR parsers |
//! | [`chart`], [`forest`], [`features`] | the tables of the general parsers |
//! | [`script`], [`order`], [`template`] | the rules as a generator or an untyped grammar needs them |
//! | [`budget`], [`graph`], [`hash`], [`sort`] | shared algorithms and containers |
//! | [`quote`], [`spelling`] | what error messages are made with |
//!
//! Throughout, a *category* is a nonterminal. The *mother* of a rule is its left side, and its
//! *daughters* are the symbols on its right side. A *meaning* is a semantic value.

#![no_std]

extern crate alloc;

pub mod budget;
pub mod cells;
pub mod chart;
pub mod features;
pub mod forest;
pub mod graph;
pub mod hash;
pub mod index;
pub mod lexer;
pub mod lr;
pub mod moves;
pub mod order;
pub mod prefixes;
pub mod quote;
pub mod script;
pub mod sort;
pub mod spelling;
pub mod table;
pub mod template;
pub mod words;
