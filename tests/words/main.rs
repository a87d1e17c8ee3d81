//! `lexicon` and `paradigm` through the macro.

mod added;
mod meanings;
mod spelling;
