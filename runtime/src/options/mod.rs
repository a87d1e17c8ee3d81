//! What a caller may adjust for one call.

mod style;

pub use style::{Mode, Style};

const DEFAULT_EDITS: usize = 3;

// The default limits on work grow with the input, so that a long but easy one is not refused.
const STEPS_A_TOKEN: usize = 64;
const RECOVERY_STEPS_A_TOKEN: usize = 2048;
const STEPS_A_PART: usize = 512;

// No limit that a caller sets can pass these.
const MOST_PARSE_STEPS: usize = 1 << 30;
const MOST_GENERATION_STEPS: usize = 1 << 25;

/// Limits and layout for one call, taken by the emitted functions whose names end in `_with`.
///
/// ```
/// use ambigram::Options;
///
/// ambigram::grammar! {
///     mod sums;
///     token number: u32 = "[0-9]+";
///     pub sum = number ++ "+";
///     pub nest = "[" nest* "]";
/// }
///
/// let compact = Options::new().compact();
/// assert_eq!(sums::sum::generate_with(&vec![3, 4], &compact).unwrap(), "3+4");
///
/// let shallow = Options::new().nesting_limit(4);
/// assert!(sums::nest::parse_with("[[]]", &shallow).is_ok());
/// assert!(sums::nest::parse_with("[[[[[]]]]]", &shallow).is_err());
/// ```
#[doc(alias = "config")]
#[doc(alias = "settings")]
#[doc(alias = "recursion limit")]
#[doc(alias = "line width")]
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Options {
    nesting_limit: Option<usize>,
    work_limit: Option<usize>,
    prediction: Option<Prediction>,
    max_edits: Option<usize>,
    /// The layout of generated text.
    #[doc(hidden)]
    pub style: Style,
    /// Whether only the kind of a parse error is looked at, and not what it expects.
    #[doc(hidden)]
    pub has_rough_errors: bool,
}

/// How far the parser of a grammar with features works top-down.
///
/// A *predicted* phrase is built only where the words before it allow one. The choice changes how
/// much work a parse takes. The complete parses are the same for each.
///
/// ```
/// use ambigram::{Options, Prediction};
///
/// ambigram::grammar! {
///     mod english;
///     feature num: Sg | Pl;
///     pub s = np[num: n] vp[num: n];
///     np[num: Sg] = "it";
///     np[num: Pl] = "they";
///     vp[num: Sg] = "runs";
///     vp[num: Pl] = "run";
/// }
///
/// let options = Options::new().prediction(Prediction::BottomUp);
/// assert!(english::s::parse_with("they run", &options).is_ok());
/// assert!(english::s::parse_with("they runs", &options).is_err());
/// ```
#[doc(alias = "top-down")]
#[doc(alias = "bottom-up")]
#[doc(alias = "Earley")]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Prediction {
    /// No phrase is predicted: each is built wherever its words stand.
    BottomUp,
    /// Only the phrases that hold a gap, or are declared `dependent`, are predicted.
    Limited,
    /// Every phrase is predicted.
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

    /// Sets how deeply a text may be nested.
    ///
    /// The depth is that of the parser's stack: the number of symbols that have been read and whose
    /// rules have not ended. An opening bracket counts one, and `{ "key" :` counts three. Lists and left recursion do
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

    /// How many edits a repair may make.
    #[doc(hidden)]
    pub fn edits(&self) -> usize {
        self.max_edits.unwrap_or(DEFAULT_EDITS)
    }

    /// The prediction that the caller asked for, if any.
    #[doc(hidden)]
    pub fn chosen_prediction(&self) -> Option<Prediction> {
        self.prediction
    }

    /// The limit on the search for each text of a meaning with so many parts.
    #[doc(hidden)]
    pub fn generation_work(&self, parts: usize) -> usize {
        let default = (Self::WORK_LIMIT / 8).saturating_add(parts.saturating_mul(STEPS_A_PART));
        self.work_limit.unwrap_or(default).min(MOST_GENERATION_STEPS)
    }

    /// The limit on work for an input of so many tokens.
    #[doc(hidden)]
    pub fn work(&self, tokens: usize) -> usize {
        let default = Self::WORK_LIMIT.saturating_add(tokens.saturating_mul(STEPS_A_TOKEN));
        self.work_limit.unwrap_or(default).min(MOST_PARSE_STEPS)
    }

    /// The limit on the work of a parse that recovers from errors, once it has read so many tokens.
    pub(crate) fn recovery_work(&self, tokens: usize) -> usize {
        let default =
            Self::WORK_LIMIT.saturating_add(tokens.saturating_mul(RECOVERY_STEPS_A_TOKEN));
        self.work_limit.unwrap_or(default)
    }

    /// The limit in force for a grammar, given whether dropping its meanings recurses.
    #[inline]
    #[doc(hidden)]
    pub fn nesting(&self, drop_recurses: bool) -> usize {
        let default = if drop_recurses { Self::NESTING_LIMIT } else { usize::MAX };
        self.nesting_limit.unwrap_or(default)
    }
}
