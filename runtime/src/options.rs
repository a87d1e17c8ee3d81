//! What a caller may adjust for one call.

/// Limits for one call, taken by the emitted functions whose names end in `_with`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Options {
    nesting_limit: Option<usize>,
    work_limit: Option<usize>,
}

impl Options {
    /// The default for [`nesting_limit`](Self::nesting_limit). A value nested this deeply can be
    /// dropped on a 2 MiB thread, in a debug build too.
    pub const NESTING_LIMIT: usize = 4096;

    /// The default for [`work_limit`](Self::work_limit), to which 64 is added for each token.
    pub const WORK_LIMIT: usize = 20_000_000;

    /// The defaults.
    #[must_use]
    pub const fn new() -> Self {
        Self { nesting_limit: None, work_limit: None }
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

    /// Sets how many steps one parse of an ambiguous grammar may take, up to 2³⁰.
    ///
    /// A step adds a reading to the forest or an edge to the chart or stack, and keeps about 50
    /// bytes. So this bounds both time and memory.
    #[must_use]
    pub const fn work_limit(mut self, steps: usize) -> Self {
        self.work_limit = Some(steps);
        self
    }

    /// The limit on work for an input of so many tokens.
    pub(crate) fn work(&self, tokens: usize) -> usize {
        self.work_limit
            .unwrap_or(Self::WORK_LIMIT.saturating_add(tokens.saturating_mul(64)))
            .min(1 << 30)
    }

    /// The limit in force for a grammar, given whether dropping its meanings recurses.
    #[inline]
    pub(crate) fn nesting(&self, drop_recurses: bool) -> usize {
        let default = if drop_recurses { Self::NESTING_LIMIT } else { usize::MAX };
        self.nesting_limit.unwrap_or(default)
    }
}
