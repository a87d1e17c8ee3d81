//! Sets and graphs over dense indices, written to be quick without optimisation.

mod bits;
mod graph;
mod interner;

pub(crate) use bits::BitSet;
pub(crate) use graph::{close, components, reachable};
pub(crate) use interner::{FastMap, Interner};
