//! The public [`Forest`]: counting, listing and walking the trees of a parse, and building their
//! meanings.
//!
//! The nodes and entries that a forest holds are described in [`packed`](crate::packed). Nothing
//! here recurses.

mod agreement;
mod count;
mod derivation;
mod meanings;
pub(crate) mod merging;
mod part;
mod patterns;
mod phrase;
mod tree;
mod usage;

pub use count::Count;
pub use derivation::Derivation;
pub use meanings::{Compare, Equality, Interpret, Meanings};
pub use phrase::Phrase;
pub use tree::{Node, Tree};

use crate::engine::Parser;
use crate::net::Net;
use crate::packed::{Builder, Entry, NodeId, Word, readings};
use alloc::boxed::Box;
use alloc::vec::Vec;
use core::cell::OnceCell;
use core::fmt;
use core::ops::Range;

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
    /// The forest that `builder` has built over one row of `words`.
    pub(crate) fn new(
        builder: Builder<'grammar>,
        parser: Parser<'grammar>,
        input: &'input str,
        words: Vec<Word>,
        entry: usize,
        root: NodeId,
    ) -> Self {
        Self {
            entry,
            root,
            is_packed: builder.is_packed(),
            limit: builder.limit(),
            nodes: Nodes { parser, input, words, net: None, entries: builder.entries },
            counts: OnceCell::new(),
            merged: Default::default(),
        }
    }

    /// The forest that `builder` has built over the words of a `net`.
    pub(crate) fn over_net(
        builder: Builder<'grammar>,
        parser: Parser<'grammar>,
        input: &'input str,
        mut net: Net,
        entry: usize,
        root: NodeId,
    ) -> Self {
        let words = core::mem::take(&mut net.words);
        let mut forest = Self::new(builder, parser, input, words, entry, root);
        forest.nodes.net = Some(net.into());
        forest
    }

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
            .filter(move |(entry, is_later)| !is_later && entry.rule.index() < rules.count());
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
