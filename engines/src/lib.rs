//! The engines that only the `ambigram` crate needs: forests, GLR, charts, unification, repair and
//! listing. Depend on that crate, not on this one.
//!
//! # Why some modules have `#[inline]` on every function
//!
//! rustc makes machine code for an inline or generic function only in a crate that calls it. Few
//! programs call the modules for ranking, lattices, completion, listing, sampling, facts,
//! explanations, repairs and fragments. So all their functions are inline, and the other users do not
//! wait for them. One function without the attribute would have all that it calls compiled too, and
//! `.ci/run` checks that there is none.
//!
//! The parsers and the forest are compiled once, here, so they add nothing to each rebuild of the
//! user's crate. In a debug build, so is the generator for features.
//!
//! # Modules
//!
//! The modules are layers: each imports only those that stand before it in this table.
//!
//! | Module | Holds |
//! |---|---|
//! | [`packed`] | the nodes of a shared packed forest, their builder, and the table of rules |
//! | `net` | many rows of words at once, as a graph |
//! | [`plain`] | a context-free grammar in memory, and its shortest sentences |
//! | [`viable`] | the tokens that can come next in such a grammar |
//! | [`engine`] | the trait of the general parsers, and what they are given |
//! | [`glr`] | the GLR parser |
//! | [`chart`] | the chart parser for grammars without features |
//! | [`forest`] | the public forest: its trees, their number and their meanings |
//! | [`rank`] | the best trees of a forest by their weights |
//! | [`syntax`] | the only best tree of a forest, for a syntax tree |
//! | [`lattice`] | the public word lattice |
//! | [`lexicon`] | the meanings of the words of a table, and words that are added at run time |
//! | [`parse`] | running an engine on a text or a lattice, and wording its errors |
//! | [`complete`] | what may come next after a prefix |
//! | [`language`] | a grammar as a set of sentences |
//! | [`listing`] | all its sentences, the shortest first |
//! | [`sample`] | random sentences, and sentences that cover the rules |
//! | [`unify`] | the tables of a grammar with features, its terms, and unification |
//! | `ground` | compiling features away into a plain grammar |
//! | [`feature_forest`] | the meanings of a forest whose grammar has features |
//! | `feature_chart` | the chart parser for grammars with features |
//! | [`feature_generator`] | the head-driven generator for those grammars |
//! | [`facts`] | generation from a bag of facts or of words |
//! | [`explain`] | which features clash in a text that is refused |
//! | [`repair_chart`] | the bottom-up chart that repairs and fragments share |
//! | [`repair`] | the cheapest edits that make a text parse |
//! | [`fragments`] | the phrases in a text that does not parse |

#![no_std]

extern crate alloc;

pub mod chart;
pub mod complete;
pub mod engine;
pub mod explain;
pub mod facts;
mod feature_chart;
pub mod feature_forest;
pub mod feature_generator;
pub mod forest;
pub mod fragments;
pub mod glr;
mod ground;
pub mod language;
pub mod lattice;
pub mod lexicon;
pub mod listing;
mod net;
pub mod packed;
pub mod parse;
pub mod plain;
pub mod rank;
pub mod repair;
pub mod repair_chart;
pub mod sample;
#[cfg(feature = "serde")]
mod serde;
pub mod syntax;
pub mod unify;
pub mod viable;
