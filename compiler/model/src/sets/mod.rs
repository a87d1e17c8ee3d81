//! Sets, maps and graphs for the compiler.
//!
//! Every user compiles the compiler, and without optimisation. The standard library's maps, sorts
//! and `collect` then cost hundreds or thousands of instructions for each type or closure that they
//! are used with, which would double the time of that build. So the passes use [`FastMap`],
//! [`MergeSort`] and [`CollectVec`] instead, and inner loops are plain `while`s.

mod bits;
mod graph;
mod hash_index;
mod interner;
mod lists;
mod map;
mod queue;
mod set;

pub use ambigram_format::graph::{Components, components};
pub use bits::BitSet;
pub use graph::{close, reachable};
pub use interner::Interner;
pub use lists::{CollectVec, MergeSort, empty_lists, sort_unique};
pub use map::{Entry, FastMap};
pub use queue::PriorityQueue;
pub use set::FastSet;
