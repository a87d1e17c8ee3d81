//! Tests of how meanings are typed, merged and mistaken, with features and without.

mod merging;
mod slips;
mod typed;
