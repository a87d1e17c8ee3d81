//! The shared packed forest, which every general engine builds.
//!
//! A node is a chain of *entries*, one for each reading. An entry has at most two children, so a
//! rule's daughters hang in a binary tree of *partial* nodes, and the forest is at worst cubic in
//! the input. A node's first entry never leads back to it. Nothing here recurses.

mod agreement;
mod builder;
mod count;
mod derivation;
mod meanings;
pub(crate) mod merging;
mod part;
mod patterns;
mod phrase;
mod rules;
mod tree;
mod usage;

pub use builder::Builder;
pub use count::Count;
pub use derivation::{Derivation, Step};
pub use meanings::{Compare, Equality, Interpret, Meanings};
pub use phrase::Phrase;
pub use rules::Rules;
pub use tree::{Node, Tree};

use crate::lattice::Net;
use crate::parser::Parser;
use alloc::boxed::Box;
use alloc::vec::Vec;
use ambigram_format::table::NONE;
use ambigram_runtime::lexer::Lexeme;
use core::cell::OnceCell;
use core::fmt;
use core::ops::Range;

/// The rule of an entry that is only some of a rule's daughters.
pub(crate) const PARTIAL: u32 = NONE;

/// The entry of a fragment's forest, whose category need not be public.
pub(crate) const NO_ENTRY: usize = usize::MAX;

/// A token of the input.
#[derive(Clone, Copy)]
pub struct Word {
    pub(crate) token: u32,
    pub(crate) start: u32,
    pub(crate) end: u32,
}

impl Word {
    pub(crate) fn lexeme(self) -> Lexeme {
        Lexeme { token: self.token, start: self.start as usize, end: self.end as usize }
    }
}

/// A node by its first entry, a word, or nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NodeId(pub(crate) u32);

impl NodeId {
    pub(crate) const NONE: Self = Self(NONE);
    const WORD: u32 = 1 << 31;

    #[inline(always)]
    pub(crate) fn of_word(position: usize) -> Self {
        Self(Self::WORD | position as u32)
    }

    /// Its position, if it is a word.
    pub(crate) fn word(self) -> Option<u32> {
        self.0.checked_sub(Self::WORD).filter(|_| self != Self::NONE)
    }

    /// The index of its first entry, if it has entries.
    #[inline(always)]
    pub(crate) fn index(self) -> Option<usize> {
        (self.0 < Self::WORD).then_some(self.0 as usize)
    }
}

/// One reading of a node.
#[derive(Clone, Copy)]
pub(crate) struct Entry {
    pub rule: u32,
    pub left: NodeId,
    pub right: NodeId,
    /// The next reading.
    pub next: NodeId,
    /// How many words there are up to its end, or the point of a net that it ends at, or
    /// `NONE` if it is empty.
    pub end: u32,
}

/// The entries of a node.
pub(crate) fn readings(entries: &[Entry], node: usize) -> impl Iterator<Item = &Entry> + Clone {
    core::iter::successors(Some(&entries[node]), |entry| {
        entry.next.index().map(|next| &entries[next])
    })
}

/// The part of a forest that never changes.
struct Nodes<'grammar, 'input> {
    parser: Parser<'grammar>,
    input: &'input str,
    words: Vec<Word>,
    /// Unless the words are one row, how they lead on. Positions are then its points.
    net: Option<Box<Net>>,
    entries: Vec<Entry>,
}

impl Nodes<'_, '_> {
    /// The bytes of some words. Where there are none, that is the end of the word before.
    #[inline(always)]
    fn span(&self, words: Range<u32>) -> Range<usize> {
        let end = words.end.checked_sub(1).map_or(0, |last| self.words[last as usize].end as usize);
        if words.is_empty() {
            end..end
        } else {
            self.words[words.start as usize].start as usize..end
        }
    }
}

/// All the readings of a text, sharing what they have in common.
///
/// It borrows from the grammar, which is `'static` in emitted code, and from the text.
pub struct Forest<'grammar, 'input> {
    nodes: Nodes<'grammar, 'input>,
    entry: usize,
    root: NodeId,
    /// Whether any node has a second reading.
    is_packed: bool,
    /// The limit on work that it was built within.
    limit: usize,
    counts: OnceCell<count::Counts>,
    /// What is left once equal meanings are merged; with features, for each `Sameness`.
    pub(crate) merged: [OnceCell<Option<merging::Merged>>; 3],
}

impl<'grammar, 'input> Forest<'grammar, 'input> {
    /// The text.
    #[must_use]
    pub fn input(&self) -> &'input str {
        self.nodes.input
    }

    /// The index of the public category that it is for.
    pub(crate) fn entry(&self) -> usize {
        self.entry
    }

    /// The category of each phrase that was built, whether or not a tree uses it.
    #[doc(hidden)]
    pub fn built_phrases(&self) -> impl Iterator<Item = &'grammar str> {
        let (entries, rules) = (&self.nodes.entries, self.nodes.parser.rules);
        let mut is_later = alloc::vec![false; entries.len()];
        entries
            .iter()
            .filter_map(|entry| entry.next.index())
            .for_each(|next| is_later[next] = true);
        let firsts = entries
            .iter()
            .zip(is_later)
            .filter(move |(entry, is_later)| !is_later && entry.rule < PARTIAL - 1);
        firsts.map(move |(entry, _)| rules.name(rules.mother(entry.rule)))
    }

    /// How many readings of whole and partial phrases were built, whether or not a tree uses them.
    #[doc(hidden)]
    pub fn built_edges(&self) -> usize {
        self.nodes.entries.len()
    }

    /// The whole text as a phrase, from which the packed forest can be walked.
    #[must_use]
    pub fn root(&self) -> Phrase<'_> {
        Phrase::new(&self.nodes, self.root, 0)
    }

    /// Every tree once, lazily. If there is no end to them, each is still reached in the end.
    pub fn trees(&self) -> impl Iterator<Item = Tree<'_>> {
        self.derivations().map(|derivation| Tree::new(self, derivation))
    }

    /// The tree that [`trees`](Self::trees) gives at `index`, without building those before it.
    /// In an endless forest, its size may grow in step with `index`.
    #[must_use]
    pub fn tree(&self, index: u128) -> Option<Tree<'_>> {
        self.derivation(index).map(|derivation| Tree::new(self, derivation))
    }

    /// The rules and tokens of every tree.
    #[doc(hidden)]
    pub fn derivations(&self) -> impl Iterator<Item = Derivation<'_>> {
        (0..).map_while(|index| self.derivation(index))
    }

    /// The rules and tokens of the tree at `index`.
    #[doc(hidden)]
    pub fn derivation(&self, index: u128) -> Option<Derivation<'_>> {
        let counts = (index > 0).then(|| self.counts());
        counts
            .is_none_or(|counts| index < counts.of(self.root))
            .then(|| Derivation::new(self, counts, index))
    }

    /// The nodes that some tree has, each after its children unless they are on a cycle with it.
    pub(crate) fn all_in_postorder(&self) -> Vec<usize> {
        postorder(&self.nodes.entries, self.root.index(), usize::MAX)
    }
}

/// The nodes under `roots`, each after its children unless they are on a cycle with it.
/// Only the first `most` readings of each are followed.
fn postorder(entries: &[Entry], roots: impl IntoIterator<Item = usize>, most: usize) -> Vec<usize> {
    let mut order = Vec::new();
    let mut seen = alloc::vec![false; entries.len()];
    let mut open: Vec<_> = roots.into_iter().map(|root| (root, false)).collect();
    while let Some((node, is_done)) = open.pop() {
        if is_done {
            order.push(node);
        } else if !core::mem::replace(&mut seen[node], true) {
            open.push((node, true));
            let children =
                readings(entries, node).take(most).flat_map(|entry| [entry.left, entry.right]);
            let unseen = children.filter_map(NodeId::index).filter(|&child| !seen[child]);
            open.extend(unseen.map(|child| (child, false)));
        }
    }
    order
}

impl fmt::Debug for Forest<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Forest")
            .field("input", &self.nodes.input)
            .field("trees", &self.count())
            .finish()
    }
}
