//! Why a text has no tree: which features would have to agree for it to have one.
//!
//! Nothing is recorded during a parse. After a failure, `search` parses again with a `chart`
//! whose unification forgives a few clashes (`forgive`), and keeps the tree in which they cost
//! least. `describe` unifies that one tree again, to name each clash. The search has a share of the
//! limit on work, and where that runs out the explanation is the furthest point alone.

mod chart;
mod describe;
mod explanation;
mod forgive;
mod search;

pub use explanation::{Clash, ClashSide, Explanation};

use crate::engine::Parser;
use crate::unify::Grammar;
use alloc::vec::Vec;
use ambigram_runtime::error::{ParseError, ParseErrorKind};
use ambigram_runtime::options::Options;
use search::Forgiving;

/// The share of the limit on work that the search may take.
const WORK_SHARE: usize = 8;

impl Grammar<'_> {
    /// Adds the clashes of features, if any, to the error with which `input` was refused.
    #[cold]
    #[inline]
    pub fn explain(
        &self,
        entry: usize,
        input: &str,
        error: ParseError,
        options: &Options,
    ) -> Explanation {
        let clashes = match error.kind() {
            ParseErrorKind::UnexpectedToken | ParseErrorKind::UnexpectedEnd => {
                self.clashes(entry, input, error.span().start, options)
            }
            _ => Vec::new(),
        };
        Explanation::new(error, clashes)
    }

    /// The clashes in an `input` whose parse stopped at the byte `stop`.
    #[inline]
    pub fn clashes(&self, entry: usize, input: &str, stop: usize, options: &Options) -> Vec<Clash> {
        let steps = options.work(0) / WORK_SHARE;
        let engine = Forgiving { grammar: self, stop };
        let parser = Parser { engine: &engine, ..self.parser() };
        let Ok(forest) = parser.forest(entry, input, &options.clone().work_limit(steps)) else {
            return Vec::new();
        };
        describe::clashes(self, &forest, steps).unwrap_or_default()
    }
}
