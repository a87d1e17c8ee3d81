//! Ranking the trees of a forest by weights: the best, the rest in order, and the sum of all.
//!
//! A tree's probability is the product of the weights of its rules, as they were given. Everything
//! is worked out on logarithms, which are called *scores*, over a [`Hypergraph`] of the part of the forest that trees use.
//!
//! | Module | Finds |
//! |---|---|
//! | `best` | the best tree of each node |
//! | `k_best` | the next best, on demand |
//! | `total`, `linear` | the sum over the trees of each node |
//! | `product`, `moves` | the graph to rank where LR moves have the probabilities instead |
//! | `trees` | those trees as forests of their own, so that all that reads a forest reads them |
//! | `meanings` | the meanings of such forests |

mod best;
mod graph;
mod k_best;
mod linear;
mod math;
mod meanings;
pub mod moves;
mod probability;
mod product;
mod total;
mod trees;

pub use best::Best;
pub use graph::{Edge, Group, Hypergraph, HypergraphBuilder, LEAF};
pub use linear::Equations;
pub(crate) use math::ln;
pub use math::{plus, times};
pub use meanings::{best_meaning, only_best_meaning, ranked_meanings, values};
pub use probability::{Probability, Ranked};
pub use product::TreeAutomaton;

use ambigram_format::budget::Spent;

/// Why a graph was not ranked.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RankError {
    /// The budget was spent.
    Work,
    /// Going round some cycle once more always gives a better tree, so none is best.
    Unbounded,
}

impl From<Spent> for RankError {
    #[inline]
    fn from(_: Spent) -> Self {
        Self::Work
    }
}
