//! What a caller may adjust for one call.

/// Limits for one call, taken by the emitted functions whose names end in `_with`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Options {
    nesting_limit: Option<usize>,
}

impl Options {
    /// The default for [`nesting_limit`](Self::nesting_limit). A value nested this deeply can be
    /// dropped on a 2 MiB thread, in a debug build too.
    pub const NESTING_LIMIT: usize = 4096;

    /// The defaults.
    #[must_use]
    pub const fn new() -> Self {
        Self { nesting_limit: None }
    }

    /// Sets how many daughters may wait for the ends of their rules at one point of the text.
    ///
    /// An opening bracket counts one, and `{ "key" :` counts three. Lists and left recursion do
    /// not add up. The generator refuses what the parser would refuse.
    ///
    /// The limit protects your own recursive code, `Drop` above all: the engines do not recurse.
    /// So it is off by default in a grammar whose recursive categories have no meanings, or only
    /// ones that need no drop, such as numbers.
    #[must_use]
    pub const fn nesting_limit(mut self, daughters: usize) -> Self {
        self.nesting_limit = Some(daughters);
        self
    }

    /// The limit in force for a grammar, given whether dropping its meanings recurses.
    #[inline]
    pub(crate) fn nesting(&self, drop_recurses: bool) -> usize {
        let default = if drop_recurses { Self::NESTING_LIMIT } else { usize::MAX };
        self.nesting_limit.unwrap_or(default)
    }
}
