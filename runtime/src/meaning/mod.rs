//! What emitted code needs to build and take apart users' types, of which it knows only the names.

mod build;
mod collection;
mod condition;
mod item;
mod places;
mod pointer;
pub mod probe;
mod row;
mod stack;

pub use build::{Build, Fault, Spelling};
pub use collection::{Collection, Collects, PlaceOfList};
pub use condition::Verdict;
pub use item::{Halves, ListItem, Pair, characters, substrings};
pub use places::Places;
pub use pointer::{Flag, Holds, List, Owns, Text, rebox_all, splice};
pub use row::{Row, slice_identity};
pub use stack::Stack;

use crate::error::Failure;
use alloc::string::String;
use core::fmt::Display;
use core::str::FromStr;

/// Converts a token that has no module of its own.
#[inline(always)]
pub fn from_str<T: FromStr<Err: Display>>(text: &str) -> Result<T, Failure> {
    outcome(text.parse())
}

/// Takes the result of a token module or a fallible action.
#[inline(always)]
pub fn outcome<T, E: Into<Failure>>(result: Result<T, E>) -> Result<T, Failure> {
    result.map_err(E::into)
}

/// Prints a token that has no module of its own, and says whether that worked.
#[inline]
pub fn display<T: Display + ?Sized>(meaning: &T, out: &mut String) -> bool {
    core::fmt::write(out, format_args!("{meaning}")).is_ok()
}

/// Compares the two places of a variable that a pattern repeats.
#[inline(always)]
pub fn same<T: PartialEq>(first: T, second: T) -> bool {
    first == second
}

/// Ends a meaning that no rule uses. It is leaked if dropping it might overflow the stack.
#[inline(always)]
pub fn discard<T>(meaning: T, may_be_tall: bool) {
    if may_be_tall {
        core::mem::forget(meaning);
    }
}

/// Stands for a part in code that is only there to be type-checked.
pub fn anything<T>() -> T {
    unreachable!("this code is never run")
}
