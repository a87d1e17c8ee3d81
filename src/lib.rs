#![doc = include_str!("../docs/library.md")]
#![doc = include_str!("../docs/language.md")]
#![no_std]

pub use ambigram_macro::Meaning;
pub use ambigram_runtime::complete::{Completer, Completion, Next};
pub use ambigram_runtime::convert::{Index, Meaning, MeaningError};
pub use ambigram_runtime::error::{Clash, ClashSide, Explanation};
pub use ambigram_runtime::error::{
    Expected, Failure, GenerateError, GenerateErrorKind, ParseError, ParseErrorKind, Recovered,
};
pub use ambigram_runtime::forest::{Count, Forest, Node, Phrase, Tree};
pub use ambigram_runtime::fragments::{ByTerm, ByType, Fragment, Fragments, Yields};
pub use ambigram_runtime::lattice::{Lattice, LatticeError, LatticeErrorKind};
pub use ambigram_runtime::listing::Sentences;
pub use ambigram_runtime::lr::SpannedToken;
pub use ambigram_runtime::options::{Options, Prediction};
pub use ambigram_runtime::rank::{Probability, Ranked};
pub use ambigram_runtime::repair::{Edit, EditKind, Repair, Repairer};
pub use ambigram_runtime::sample::{Covering, Samples};
pub use ambigram_runtime::term::{Parts, Term, TermError, TermKind, TermRef};

/// Compiles a grammar to a module with a parser and a generator for each `pub` category.
///
#[doc = include_str!("../docs/notation.md")]
#[macro_export]
macro_rules! grammar {
    ($($body:tt)*) => {
        $crate::__private::grammar! { $crate; $($body)* }
    };
}

/// What emitted code refers to. It may change in any release.
#[doc(hidden)]
pub mod __private {
    pub use crate::Explanation;
    pub use crate::{Completer, Completion, Lattice, Samples, Sentences};
    pub use ambigram_macro::grammar;
    pub use ambigram_runtime::alloc::{string::String, vec::Vec};
    pub use ambigram_runtime::convert::{Meaning, MeaningError, Reader, Writer};
    pub use ambigram_runtime::error::{
        Failure, GenerateError, Kept, ParseError, Recovered, Unkept,
    };
    pub use ambigram_runtime::generate::{self, Items, Speaker, Stop};
    pub use ambigram_runtime::language;
    pub use ambigram_runtime::lexer::{ByTable, END, Lexeme, Lexer, Scan, UNKNOWN, UNSURE, run};
    pub use ambigram_runtime::lr::{self, Reduction};
    pub use ambigram_runtime::meaning::probe::{Lacking, Probe};
    pub use ambigram_runtime::meaning::*;
    pub use ambigram_runtime::options::Options;
    pub use ambigram_runtime::parser::Parser;
    pub use ambigram_runtime::term::{Term, TermRef};
    pub use ambigram_runtime::{chart, forest, glr, lattice, rank, unify};
    pub use ambigram_runtime::{fragments, repair};
    pub use core::option::Option::{None, Some};
    pub use core::result::Result::{self, Err, Ok};
}

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;

#[cfg(doctest)]
#[doc = include_str!("../docs/features.md")]
struct Features;

#[cfg(doctest)]
#[doc = include_str!("../docs/ranking.md")]
struct Ranking;

#[cfg(doctest)]
#[doc = include_str!("../docs/facts.md")]
struct Facts;

#[cfg(doctest)]
#[doc = include_str!("../docs/workbench.md")]
struct Workbench;

#[cfg(doctest)]
#[doc = include_str!("../docs/layout.md")]
struct Layout;

#[cfg(doctest)]
#[doc = include_str!("../docs/reuse.md")]
struct Reuse;

#[cfg(doctest)]
#[doc = include_str!("../docs/lexing.md")]
struct Lexing;

#[cfg(doctest)]
#[doc = include_str!("../docs/actions.md")]
struct Actions;

#[cfg(doctest)]
#[doc = include_str!("../docs/recovery.md")]
struct Recovery;

#[cfg(doctest)]
#[doc = include_str!("../docs/migrating.md")]
struct Migrating;

#[cfg(doctest)]
#[doc = include_str!("../docs/word-order.md")]
struct WordOrder;

#[cfg(doctest)]
#[doc = include_str!("../docs/lattices.md")]
struct Lattices;
