#![cfg_attr(not(doc), doc = "One grammar gives a parser and a generator. See [`grammar!`].")]
#![cfg_attr(all(doc, not(doctest)), doc = ambigram_macro::page!("README.md"))]
#![cfg_attr(doctest, doc = include_str!("../README.md"))]
#![no_std]

#[cfg(any(doc, doctest))]
pub mod manual;
#[cfg(doc)]
pub mod sample;

pub use ambigram_engines::complete::{Completer, Completion, Next};
pub use ambigram_engines::explain::{Clash, ClashSide, Explanation};
pub use ambigram_engines::forest::{Count, Forest, Node, Phrase, Tree};
pub use ambigram_engines::fragments::{ByTerm, ByType, Fragment, Fragments, Yields};
pub use ambigram_engines::lattice::{Lattice, LatticeError, LatticeErrorKind};
pub use ambigram_engines::lexicon::{Lexicon, Word, WordError, WordErrorKind};
pub use ambigram_engines::listing::Sentences;
pub use ambigram_engines::rank::{Probability, Ranked};
pub use ambigram_engines::repair::{Edit, EditKind, Repair, Repairer};
pub use ambigram_engines::sample::{Covering, Samples};
/// Lets an enum or a struct flow through features.
///
/// ```
/// use ambigram::{Meaning, Term};
///
/// #[derive(Debug, PartialEq, Meaning)]
/// enum Order {
///     Coffee { sugars: u8 },
///     Several(Vec<Order>),
/// }
///
/// let order = Order::Several(vec![Order::Coffee { sugars: 2 }]);
/// let term = order.to_term()?;
/// assert_eq!(term.to_string(), "Several([Coffee { sugars: 2 }])");
/// assert_eq!(Order::from_term(term.view())?, order);
///
/// let term: Term = "Several([Tea])".parse()?;
/// let error = Order::from_term(term.view()).unwrap_err();
/// assert_eq!(error.to_string(), "expected `Order`, found `Tea`");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
pub use ambigram_macro::Meaning;
pub use ambigram_runtime::error::{
    Expected, Failure, GenerateError, GenerateErrorKind, ParseError, ParseErrorKind, Recovered,
    UpdateError,
};
pub use ambigram_runtime::lr::SpannedToken;
pub use ambigram_runtime::options::{Options, Prediction};
pub use ambigram_runtime::syntax::{SyntaxChildren, SyntaxKind, SyntaxNode, SyntaxTree};
pub use ambigram_terms::convert::{Index, Meaning, MeaningError};
pub use ambigram_terms::term::{Parts, Term, TermError, TermKind, TermRef};

/// Compiles a grammar to a module with a parser and a generator for each `pub` category.
///
/// ```
/// ambigram::grammar! {
///     mod sums;
///     token number: u32 = "[0-9]+";
///     pub sum = number ++ "+";
/// }
///
/// assert_eq!(sums::sum::parse("1+2").unwrap(), [1, 2]);
/// assert_eq!(sums::sum::generate(&vec![3, 4]).unwrap(), "3 + 4");
/// ```
///
/// The manual has [the notation](manual::notation) and [what is emitted](manual::library). The module
/// [`sample`] has two grammars whose emitted functions can be browsed.
#[doc(alias = "parser")]
#[doc(alias = "parser generator")]
#[doc(alias = "pretty-printer")]
#[doc(alias = "unparse")]
#[doc(alias = "BNF")]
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
    pub use ambigram_engines::engine::Parser;
    pub use ambigram_engines::syntax::only_tree;
    pub use ambigram_engines::{chart, fragments, glr, language, lexicon, rank};
    pub use ambigram_macro::grammar;
    #[cfg(feature = "plurals")]
    pub use ambigram_plurals as plurals;
    pub use ambigram_runtime::alloc::{boxed::Box, string::String, vec::Vec};
    pub use ambigram_runtime::error::{
        Failure, GenerateError, Kept, ParseError, Recovered, Unkept, UpdateError,
    };
    pub use ambigram_runtime::generate::{self, Items, Speaker, Stop};
    pub use ambigram_runtime::lexer::{ByTable, END, Lexeme, Lexer, Scan, UNKNOWN, UNSURE, run};
    pub use ambigram_runtime::lr::{self, Reduction};
    pub use ambigram_runtime::meaning::probe::{Lacking, Probe};
    pub use ambigram_runtime::meaning::*;
    pub use ambigram_runtime::options::Options;
    pub use ambigram_runtime::{formatter, syntax, update};
    pub use ambigram_terms::convert::{
        Borrowing, Conversion, Field, Index, Meaning, MeaningError, OwnedField, Reader, Strings,
        Writer, fit,
    };
    pub use ambigram_terms::template;
    pub use ambigram_terms::term::{Term, TermKind, TermRef};
    pub use core::option::Option::{None, Some};
    pub use core::result::Result::{self, Err, Ok};

    pub mod forest {
        pub use ambigram_engines::forest::*;
        pub use ambigram_engines::packed::{Rules, Step};
    }

    pub mod lattice {
        pub use ambigram_engines::rank::values;
    }

    pub mod repair {
        pub use ambigram_engines::repair::*;
        pub use ambigram_engines::repair_chart::Setup;
    }

    pub mod unify {
        pub use ambigram_engines::facts;
        pub use ambigram_engines::feature_forest::{Meanings, Sameness};
        pub use ambigram_engines::feature_generator::Sentences;
        pub use ambigram_engines::unify::*;
    }
}
