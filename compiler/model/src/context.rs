//! What the passes share besides the grammar.

use crate::diagnostic::Diagnostics;
use crate::grammar::{Constructor, Types};
use crate::source::Sources;

/// The crate that a user depends on, and that the emitted code calls.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Package {
    /// `ambigram`, which has every engine.
    #[default]
    Full,
    /// `ambigram-lite`, which has only the deterministic parser and its generator.
    Lite,
}

impl Package {
    /// Its name in a manifest.
    pub fn name(self) -> &'static str {
        match self {
            Self::Full => "ambigram",
            Self::Lite => "ambigram-lite",
        }
    }
}

/// The sources of one compilation, and what has been said about them.
#[derive(Default)]
pub struct Context {
    /// What the grammar is compiled for.
    pub package: Package,
    /// What was read.
    pub sources: Sources,
    /// The errors and warnings so far.
    pub diagnostics: Diagnostics,
    /// The Rust types that the grammar names.
    pub types: Types,
    /// The constructors in features and meanings that are surely Rust's, for rustc to check.
    pub constructors: Vec<Constructor>,
    /// Whether a `cfg` has left out some part, which may use what otherwise seems unused.
    pub has_left_out: bool,
}
