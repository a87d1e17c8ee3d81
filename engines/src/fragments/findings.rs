//! The fragments of an input in their public order, whatever the type of their meanings.

use super::cover;
use super::search::{self, Constituent, Leaf, PartialParse};
use crate::engine::Parser;
use crate::packed::{Entry, Rules};
use crate::repair_chart::Setup;
use crate::repair_chart::words::Tightness;
use alloc::vec::Vec;
use ambigram_runtime::error::ParseError;
use ambigram_runtime::lexer::Lexeme;
use ambigram_runtime::options::Options;
use core::cmp::Reverse;
use core::ops::Range;

/// All of [`Fragments`](super::Fragments) that is the same for every kind of meaning.
pub(super) struct NetResults<'grammar, 'input> {
    pub parser: Parser<'grammar>,
    pub options: Options,
    pub input: &'input str,
    /// The last is the end of the input.
    pub words: Vec<Lexeme>,
    /// The packed forest over the whole input.
    pub entries: Vec<Entry>,
    pub leaves: Vec<Leaf>,
    constituents: Vec<Constituent>,
    /// Each fragment is a run of `constituents` that differ only in their features.
    pub fragments: Vec<Range<usize>>,
    /// The indices of the fragments in the best cover.
    pub cover: Vec<usize>,
}

impl<'grammar, 'input> NetResults<'grammar, 'input> {
    #[inline]
    pub fn new(setup: &Setup<'grammar>, input: &'input str) -> Result<Self, ParseError> {
        let (words, candidates) = setup.read(input, Tightness::AsWritten)?;
        let rules = setup.parser.rules;
        let PartialParse { entries, mut constituents, leaves } =
            search::parse(setup, input, &words, &candidates)?;
        constituents.sort_unstable_by_key(|own| {
            let depth = setup.index.depths[rules.layout.column(own.category).index()];
            (own.start, Reverse(own.end), depth, own.category, own.node.0)
        });
        let mut findings = Self {
            parser: setup.parser,
            options: setup.options.clone(),
            input,
            words,
            entries,
            leaves,
            fragments: group(rules, &constituents),
            constituents,
            cover: Vec::new(),
        };
        let word_count = findings.words.len() - 1;
        let span = |fragment| findings.positions(fragment);
        findings.cover = cover::best(word_count, findings.fragments.len(), span);
        Ok(findings)
    }

    /// The nodes of a fragment, in the order of their numbers. There is at least one.
    #[inline]
    pub fn constituents(&self, fragment: usize) -> &[Constituent] {
        &self.constituents[self.fragments[fragment].clone()]
    }

    /// The positions of a fragment's words.
    #[inline]
    pub fn positions(&self, fragment: usize) -> Range<usize> {
        let first = self.constituents[self.fragments[fragment].start];
        first.start as usize..first.end as usize
    }
}

/// Divides the sorted `constituents` into fragments, one for each span and name.
#[inline]
fn group(rules: &Rules<'_>, constituents: &[Constituent]) -> Vec<Range<usize>> {
    let mut fragments = Vec::<Range<usize>>::new();
    let mut first = 0;
    for same_span in constituents.chunk_by(|a, b| a.start == b.start && a.end == b.end) {
        let first_of_span = fragments.len();
        for same_category in same_span.chunk_by(|a, b| a.category == b.category) {
            // Precedence splits a category into several of one name. Only the one that is nearest
            // to the goal, and so comes first, is kept.
            let name = rules.name(same_category[0].category);
            let is_repeat = fragments[first_of_span..]
                .iter()
                .any(|earlier| rules.name(constituents[earlier.start].category) == name);
            if !is_repeat {
                fragments.push(first..first + same_category.len());
            }
            first += same_category.len();
        }
    }
    fragments
}
