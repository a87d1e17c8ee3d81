//! Flat semantics: the facts of a text, and the texts for a bag of facts or words (Kay, "Chart
//! Generation").
//!
//! A *fact* is a term such as `dog(x)`, whose variables are *indices*: they name the things that
//! the text is about. The input is a bag of *pieces*, which are facts or words. The chart has no
//! positions. Each of its edges records instead which pieces it has used.
//!
//! | Module | Does |
//! |---|---|
//! | `saying`, `words` | start a search for some facts, or for some words |
//! | `bag`, `matching` | hold the input, and find the first edges for facts |
//! | `chart` | builds all edges, each with a `coverage` and one of the `labels` of `features` or `plain` |
//! | `request` | runs the chart, and names what is left over if there is no sentence |
//! | `listing`, `orders` | take trees from the chart of some facts, or of some words |
//! | `texts` | checks and prints them |
//! | `reading`, `renaming` | find the facts of a tree, and compare those of two |
//!
//! Cost: a word with *m* free modifiers has 2^*m* phrases, of which only the full one goes into
//! larger phrases. A bag of words has no indices, so any subset of it may be a phrase.

mod bag;
mod chart;
mod coverage;
mod features;
mod labels;
mod listing;
mod matching;
mod orders;
mod plain;
mod reading;
mod renaming;
mod request;
mod saying;
mod texts;
mod words;

pub use texts::Texts;
pub use words::order;
