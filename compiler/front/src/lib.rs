//! The front end of the Ambigram compiler: from tokens or files to a checked grammar. Depend on the
//! `ambigram` crate, not on this one.
//!
//! [`read`] gives the items as they were written, and [`check`] makes a grammar of them.
//!
//! The code uses these terms of linguistics:
//!
//! | Term | Is |
//! |---|---|
//! | category | a nonterminal |
//! | mother | the category on the left of a rule |
//! | daughter | a symbol on the right of a rule |
//! | meaning | the semantic value of a symbol, or the pattern or action by which a rule builds it |
//! | head | the daughter whose meaning is also that of the rule, as marked by `^` |
//! | feature | a named attribute of a category, as in `np[num: Sg]` |
//! | gap | a category that is missing from a phrase, as in `s/np` |

pub mod check;
pub mod facade;
pub mod read;
mod types;
