//! What a caller may adjust for one call.

mod style;

pub use style::{Mode, Style};

/// Limits and layout for one call, taken by the emitted functions whose names end in `_with`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Options {
    nesting_limit: Option<usize>,
    work_limit: Option<usize>,
    prediction: Option<Prediction>,
    max_edits: Option<usize>,
    #[doc(hidden)]
    pub style: Style,
    /// Whether only the kind of a parse error is looked at, and not what it expects.
    #[doc(hidden)]
    pub has_rough_errors: bool,
}

/// Which phrases the chart for features builds only where the words before them predict them.
/// The complete parses are the same for each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Prediction {
    /// None.
    BottomUp,
    /// Those that hold a gap, or are declared `dependent`.
    Limited,
    /// All.
    Full,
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
        Self {
            nesting_limit: None,
            work_limit: None,
            prediction: None,
            max_edits: None,
            style: Style::DEFAULT,
            has_rough_errors: false,
        }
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
    /// bytes. So this bounds both time and memory. In a grammar with features it also bounds the
    /// search for each generated text, where the default is an eighth as much and the most is 2²⁵.
    #[must_use]
    pub const fn work_limit(mut self, steps: usize) -> Self {
        self.work_limit = Some(steps);
        self
    }

    /// Sets how a grammar with features is parsed. The default is [`Prediction::Limited`] if it has
    /// gaps or dependent categories, and otherwise [`Prediction::Full`].
    #[must_use]
    pub const fn prediction(mut self, prediction: Prediction) -> Self {
        self.prediction = Some(prediction);
        self
    }

    /// Sets how many words a repair may insert, delete or replace. The default is 3.
    #[must_use]
    pub const fn max_edits(mut self, edits: usize) -> Self {
        self.max_edits = Some(edits);
        self
    }

    /// Spares a failed parse the work of finding which tokens could agree.
    #[doc(hidden)]
    #[must_use]
    pub const fn with_rough_errors(self) -> Self {
        Self { has_rough_errors: true, ..self }
    }

    #[doc(hidden)]
    pub fn edits(&self) -> usize {
        self.max_edits.unwrap_or(3)
    }

    #[doc(hidden)]
    pub fn chosen_prediction(&self) -> Option<Prediction> {
        self.prediction
    }

    /// The limit on the search for each text of a meaning with so many parts.
    #[doc(hidden)]
    pub fn generation_work(&self, parts: usize) -> usize {
        self.work_limit
            .unwrap_or((Self::WORK_LIMIT / 8).saturating_add(parts.saturating_mul(512)))
            .min(1 << 25)
    }

    /// The limit on work for an input of so many tokens.
    #[doc(hidden)]
    pub fn work(&self, tokens: usize) -> usize {
        self.work_limit
            .unwrap_or(Self::WORK_LIMIT.saturating_add(tokens.saturating_mul(64)))
            .min(1 << 30)
    }

    /// The limit on the work of a parse that recovers from errors, once it has read so many tokens.
    pub(crate) fn recovery_work(&self, tokens: usize) -> usize {
        self.work_limit.unwrap_or(Self::WORK_LIMIT.saturating_add(tokens.saturating_mul(2048)))
    }

    /// The limit in force for a grammar, given whether dropping its meanings recurses.
    #[inline]
    #[doc(hidden)]
    pub fn nesting(&self, drop_recurses: bool) -> usize {
        let default = if drop_recurses { Self::NESTING_LIMIT } else { usize::MAX };
        self.nesting_limit.unwrap_or(default)
    }
}
