//! The phrases of an input that is no sentence, and a cover of it by the fewest of them (Moore and
//! Dowding, "Efficient Bottom-Up Parsing").
//!
//! One bottom-up pass (`search`) builds each phrase that is independent of its context, wherever it
//! stands. A category that holds a gap is built only where the words before it predict it, and is no
//! fragment. The phrases are then put in order (`findings`), and the best `cover` is chosen. A
//! fragment's `forest` and `meaning` are made only when they are asked for.
//!
//! Cost: at worst cubic in the words between two unknown ones.

mod cover;
mod findings;
mod forest;
mod meaning;
mod search;

pub use meaning::{ByTerm, ByType, Yields, fill};

use crate::forest::Forest;
use crate::repair_chart::Setup;
use alloc::vec::Vec;
use ambigram_runtime::error::ParseError;
use core::fmt;
use core::ops::Range;
use findings::NetResults;

/// A partial parse: the phrases of an input that need not parse as a whole, and the best way to
/// cover the input with them. The emitted function `fragments` returns it.
///
/// ```
/// ambigram::grammar! {
///     mod lists;
///     token number: u32 = "[0-9]+";
///     pub lists = list+;
///     list = "[" ^number ++ "," "]";
/// }
///
/// let fragments = lists::lists::fragments("oops [1, 2] ]")?;
/// let cover: Vec<_> = fragments.cover().map(|phrase| phrase.text()).collect();
/// assert_eq!(cover, ["[1, 2]"]);
/// let left_over: Vec<_> = fragments.left_over().map(|(_, word)| word).collect();
/// assert_eq!(left_over, ["oops", "]"]);
/// # Ok::<(), ambigram::ParseError>(())
/// ```
///
/// It borrows from the grammar, which is `'static` in emitted code, and from the text. `M` says how
/// [`Fragment::meaning`] works: it is [`ByType`], or [`ByTerm`] in a grammar with features. It is
/// `()` if the semantic actions need a context.
#[doc(
    alias = "partial parse",
    alias = "chunking",
    alias = "robust parsing",
    alias = "island parsing"
)]
pub struct Fragments<'grammar, 'input, M> {
    findings: NetResults<'grammar, 'input>,
    meanings: M,
}

impl<'grammar, 'input, M> Fragments<'grammar, 'input, M> {
    #[doc(hidden)]
    pub fn new(
        setup: &Setup<'grammar>,
        input: &'input str,
        meanings: M,
    ) -> Result<Self, ParseError> {
        Ok(Self { findings: NetResults::new(setup, input)?, meanings })
    }

    fn at(&self, index: usize) -> Fragment<'_, 'grammar, 'input, M> {
        Fragment { all: self, index }
    }

    /// Every phrase, once for each category and span: from left to right, the longer first, and then
    /// the category that is nearer to the sentence's.
    pub fn phrases(&self) -> impl ExactSizeIterator<Item = Fragment<'_, 'grammar, 'input, M>> {
        (0..self.findings.fragments.len()).map(|index| self.at(index))
    }

    /// Phrases that do not overlap, from left to right. They leave as few words over as can be, and
    /// are as few as can be. Among equals, those that come first in [`phrases`](Self::phrases) win.
    pub fn cover(&self) -> impl ExactSizeIterator<Item = Fragment<'_, 'grammar, 'input, M>> {
        self.findings.cover.iter().map(|&index| self.at(index))
    }

    /// The bytes and the text of each word that the cover leaves over, from left to right.
    pub fn left_over(&self) -> impl Iterator<Item = (Range<usize>, &'input str)> {
        let NetResults { input, words, cover, .. } = &self.findings;
        // The words that are left over run from the end of each phrase, or the start of the input,
        // to the start of the next phrase, or the end of the input.
        let covered = cover.iter().map(|&fragment| self.findings.positions(fragment));
        let run_starts = [0].into_iter().chain(covered.clone().map(|phrase| phrase.end));
        let run_ends = covered.map(|phrase| phrase.start).chain([words.len() - 1]);
        let left_over = run_starts.zip(run_ends).flat_map(|(start, end)| &words[start..end]);
        // The tokens of `indentation` have no text to be left over.
        let left_over = left_over.filter(|word| word.start < word.end);
        left_over.map(|word| (word.span(), &input[word.span()]))
    }
}

impl<M> fmt::Debug for Fragments<'_, '_, M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Fragments")
            .field("cover", &self.cover().collect::<Vec<_>>())
            .field("left_over", &self.left_over().collect::<Vec<_>>())
            .finish_non_exhaustive()
    }
}

/// One phrase among [`Fragments`]: a stretch of the input that a category (a nonterminal) matches.
///
/// ```
/// ambigram::grammar! {
///     mod lists;
///     token number: u32 = "[0-9]+";
///     pub lists = list+;
///     list = "[" ^number ++ "," "]";
/// }
///
/// let fragments = lists::lists::fragments("oops [1, 2]")?;
/// let list = fragments.phrases().find(|phrase| phrase.name() == "list").unwrap();
/// assert_eq!(list.span(), 5..11);
/// assert_eq!(list.meaning::<Vec<u32>>()?, Some(vec![1, 2]));
/// # Ok::<(), ambigram::ParseError>(())
/// ```
#[doc(alias = "chunk", alias = "constituent")]
pub struct Fragment<'f, 'grammar, 'input, M> {
    all: &'f Fragments<'grammar, 'input, M>,
    index: usize,
}

impl<'grammar, 'input, M> Fragment<'_, 'grammar, 'input, M> {
    /// The name of the category.
    #[must_use]
    pub fn name(&self) -> &'grammar str {
        let findings = &self.all.findings;
        findings.parser.rules.name(findings.constituents(self.index)[0].category)
    }

    /// Its bytes in the input, from its first word to its last.
    #[must_use]
    pub fn span(&self) -> Range<usize> {
        let findings = &self.all.findings;
        let positions = findings.positions(self.index);
        findings.words[positions.start].start..findings.words[positions.end - 1].end
    }

    /// The text in its span.
    #[must_use]
    pub fn text(&self) -> &'input str {
        &self.all.findings.input[self.span()]
    }

    /// All its trees. Their spans count from the start of the whole input.
    #[must_use]
    pub fn forest(&self) -> Forest<'grammar, 'input> {
        self.all.findings.forest(self.index)
    }

    /// Its meaning (the value that parsing gives), if that is a `T`. If the phrase is ambiguous, this
    /// is its first meaning, or the best if rules have weights.
    ///
    /// # Errors
    ///
    /// A fallible action refuses the phrase, or building its meaning passes a limit.
    pub fn meaning<T>(&self) -> Result<Option<T>, ParseError>
    where
        M: Yields<T>,
    {
        self.all.meanings.meaning(&self.forest(), &self.all.findings.options)
    }
}

impl<M> Clone for Fragment<'_, '_, '_, M> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<M> Copy for Fragment<'_, '_, '_, M> {}

impl<M> fmt::Debug for Fragment<'_, '_, '_, M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} at {:?}", self.name(), self.span())
    }
}
