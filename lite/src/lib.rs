#![doc = include_str!("../README.md")]
#![no_std]

pub use ambigram_macro::LiteMeaning as Meaning;
pub use ambigram_runtime::error::{
    Expected, Failure, GenerateError, GenerateErrorKind, ParseError, ParseErrorKind, Recovered,
    UpdateError,
};
pub use ambigram_runtime::lr::SpannedToken;
pub use ambigram_runtime::options::Options;
pub use ambigram_runtime::syntax::{SyntaxChildren, SyntaxKind, SyntaxNode, SyntaxTree};
pub use ambigram_terms::convert::{Meaning, MeaningError};
pub use ambigram_terms::term::{Parts, Term, TermError, TermKind, TermRef};

/// Compiles a deterministic grammar to a module with a parser and a generator for each `pub` category.
///
/// ```
/// ambigram_lite::grammar! {
///     mod sums;
///     token number: u32 = "[0-9]+";
///     pub sum = number ++ "+";
/// }
///
/// assert_eq!(sums::sum::parse("1+2").unwrap(), [1, 2]);
/// assert_eq!(sums::sum::generate(&vec![3, 4]).unwrap(), "3 + 4");
/// ```
///
/// The notation is that of the `ambigram` crate, whose documentation has the manual.
#[macro_export]
macro_rules! grammar {
    ($($body:tt)*) => {
        $crate::__private::grammar! { $crate; $($body)* }
    };
}

/// What emitted code refers to. It may change in any release.
#[doc(hidden)]
pub mod __private {
    pub use ambigram_macro::lite_grammar as grammar;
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
        Borrowing, Conversion, Field, Meaning, MeaningError, OwnedField, Reader, Strings, Writer,
        fit,
    };
    pub use ambigram_terms::template;
    pub use ambigram_terms::term::{Term, TermKind, TermRef};
    pub use core::option::Option::{None, Some};
    pub use core::result::Result::{self, Err, Ok};
}
