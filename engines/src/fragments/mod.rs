//! The phrases of an input that is no sentence, and a cover of it by the fewest of them (Moore and
//! Dowding, "Efficient Bottom-Up Parsing").
//!
//! One bottom-up pass builds each phrase that is independent of its context, wherever it stands. A
//! category that holds a gap is built only where the words before it predict it, and is no fragment.
//! Cost: at worst cubic in the words between two unknown ones.

mod cover;
mod forest;
mod meaning;
mod search;

pub use meaning::{ByTerm, ByType, Yields, fill};

use crate::engine::Parser;
use crate::forest::Forest;
use crate::repair_chart::Setup;
use crate::repair_chart::graph::Graph;
use crate::repair_chart::labels::Meanings;
use alloc::vec::Vec;
use ambigram_format::budget::Budget;
use ambigram_format::index::CategoryId;
use ambigram_runtime::error::ParseError;
use ambigram_runtime::lexer::Lexeme;
use ambigram_runtime::options::Options;
use core::cmp::Reverse;
use core::fmt;
use core::ops::Range;
use search::Found;

/// The phrases of an input, and the best way to cover it with them.
///
/// It borrows from the grammar, which is `'static` in emitted code, and from the text. `M` says how
/// [`Fragment::meaning`] works: [`ByType`], or [`ByTerm`] in a grammar with features. It
/// is `()` if the actions need a context.
pub struct Fragments<'grammar, 'input, M> {
    findings: Findings<'grammar, 'input>,
    meanings: M,
}

/// All of [`Fragments`] that is the same for every kind of meaning.
struct Findings<'grammar, 'input> {
    parser: Parser<'grammar>,
    options: Options,
    input: &'input str,
    /// The last is the end.
    words: Vec<Lexeme>,
    graph: Graph,
    found: Vec<Found>,
    /// Each fragment is a stretch of `found`, and the cover is some of them.
    fragments: Vec<Range<usize>>,
    cover: Vec<usize>,
}

impl<'grammar, 'input> Findings<'grammar, 'input> {
    fn new(setup: &Setup<'grammar>, input: &'input str) -> Result<Self, ParseError> {
        let (words, rules) = (setup.words(input)?, setup.parser.rules);
        let limit = setup.options.work(words.len());
        let mut meanings = Meanings::Hidden;
        let (graph, mut found) = loop {
            let labels = &mut setup.labels(meanings);
            let outcome = search::phrases(setup, input, &words, labels, &mut Budget::new(limit));
            if !labels.0.as_ref().is_some_and(|unifier| unifier.met_hidden()) {
                break outcome
                    .map_err(|at| Setup::spent(labels, limit, input, words[at].span()))?;
            }
            meanings = Meanings::Kept;
        };
        let depth =
            |category: CategoryId| setup.index.depths[rules.layout.column(category).index()];
        found.sort_unstable_by_key(|own| {
            (own.start, Reverse(own.end), depth(own.category), own.category, own.node)
        });

        let (mut fragments, mut first) = (Vec::<Range<usize>>::new(), 0);
        for alike in found.chunk_by(|a, b| (a.start, a.end) == (b.start, b.end)) {
            let known = fragments.len();
            for nodes in alike.chunk_by(|a, b| a.category == b.category) {
                // Precedence splits a category into several of one name.
                let name = |own: &Found| rules.name(own.category);
                if fragments[known..].iter().all(|old| name(&found[old.start]) != name(&nodes[0])) {
                    fragments.push(first..first + nodes.len());
                }
                first += nodes.len();
            }
        }
        let cover =
            cover::best(words.len() - 1, fragments.iter().map(|own| found[own.start]).enumerate());
        let (parser, options) = (setup.parser, setup.options.clone());
        Ok(Self { parser, options, input, words, graph, found, fragments, cover })
    }

    fn first(&self, fragment: usize) -> Found {
        self.found[self.fragments[fragment].start]
    }
}

impl<'grammar, 'input, M> Fragments<'grammar, 'input, M> {
    #[doc(hidden)]
    pub fn new(
        setup: &Setup<'grammar>,
        input: &'input str,
        meanings: M,
    ) -> Result<Self, ParseError> {
        Ok(Self { findings: Findings::new(setup, input)?, meanings })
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
        let Findings { input, words, cover, .. } = &self.findings;
        let covered = cover.iter().map(|&index| self.findings.first(index));
        let starts = covered.clone().map(|phrase| phrase.start as usize).chain([words.len() - 1]);
        let ends = [0].into_iter().chain(covered.map(|phrase| phrase.end as usize));
        ends.zip(starts)
            .flat_map(|(end, start)| &words[end..start])
            .map(|word| (word.span(), &input[word.span()]))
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

/// A category over a stretch of the input, which is one of some [`Fragments`].
pub struct Fragment<'f, 'grammar, 'input, M> {
    all: &'f Fragments<'grammar, 'input, M>,
    index: usize,
}

impl<'grammar, 'input, M> Fragment<'_, 'grammar, 'input, M> {
    /// The name of the category.
    #[must_use]
    pub fn name(&self) -> &'grammar str {
        let findings = &self.all.findings;
        findings.parser.rules.name(findings.first(self.index).category)
    }

    /// Its bytes in the input, from its first word to its last.
    #[must_use]
    pub fn span(&self) -> Range<usize> {
        let (words, found) = (&self.all.findings.words, self.all.findings.first(self.index));
        words[found.start as usize].start..words[found.end as usize - 1].end
    }

    /// The text in its span.
    #[must_use]
    pub fn text(&self) -> &'input str {
        &self.all.findings.input[self.span()]
    }

    /// All its trees. Their spans count from the start of the whole input.
    #[must_use]
    pub fn forest(&self) -> Forest<'grammar, 'input> {
        let findings = &self.all.findings;
        findings.forest(&findings.found[findings.fragments[self.index].clone()])
    }

    /// Its meaning, if that is a `T`. Of several it is the first, or the best if rules have weights.
    ///
    /// # Errors
    ///
    /// A fallible action refuses it, or it passes a limit.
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
