//! The limits on the conversions that the search follows.
//!
//! Without conversions the search is linear, since a value has only so many parts. But each `print`
//! makes new parts. Those may never get smaller, and two rules that convert one value each make their
//! own, which can double the work at each level. The *depth* of a part is the number of conversions
//! that lead to it.

use super::Options;
use alloc::vec::Vec;

/// Down to this depth any number of conversions is allowed, since they can only multiply the work by
/// a constant. Below it, so many are allowed in all.
const FREE_DEPTH: usize = 8;
const MOST_DEEP: usize = 1 << 20;

/// A limit that has been passed.
#[derive(Clone, Copy)]
pub(super) enum Overrun {
    /// This limit on the depth.
    Depth(usize),
    /// [`MOST_DEEP`].
    Count,
}

/// The conversions that one search has followed.
pub(super) struct Conversions {
    /// The depth of each part.
    depths: Vec<usize>,
    depth_limit: usize,
    /// How many have been made below [`FREE_DEPTH`].
    deep: usize,
    /// The limit that has been passed, if any has.
    pub overrun: Option<Overrun>,
}

impl Conversions {
    /// The depth has the usual limit on nesting, even in a grammar that needs no such limit.
    #[inline]
    pub fn new(nesting_limit: usize) -> Self {
        let is_unlimited = nesting_limit == usize::MAX;
        let depth_limit = if is_unlimited { Options::NESTING_LIMIT } else { nesting_limit };
        Self { depths: Vec::new(), depth_limit, deep: 0, overrun: None }
    }

    /// Notes that matching the part `node` has `made` so many conversions, and that there are now so
    /// many `parts` in all.
    #[inline]
    pub fn note(&mut self, node: usize, made: usize, parts: usize) {
        let depth = self.depths.get(node).copied().unwrap_or(0) + usize::from(made > 0);
        // The whole value is the first part, and no conversion leads to it.
        self.depths.resize(self.depths.len().max(1), 0);
        self.depths.resize(parts, depth);
        if depth > FREE_DEPTH {
            self.deep += made;
        }
        if depth > self.depth_limit {
            self.overrun = Some(Overrun::Depth(self.depth_limit));
        } else if self.deep > MOST_DEEP {
            self.overrun = Some(Overrun::Count);
        }
    }
}
