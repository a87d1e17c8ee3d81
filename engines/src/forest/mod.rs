//! The public [`Forest`]: counting, listing and walking the trees of a parse, and building their
//! meanings.
//!
//! The nodes and entries that a forest holds are described in [`packed`](crate::packed). Nothing
//! here recurses, so a tree may be as deep as its text is long.
//!
//! | Module | Job |
//! |---|---|
//! | `count`, `decimal` | counting the trees, and finding the tree with a given index |
//! | `derivation` | walking one tree, as a row of steps |
//! | `tree`, `brackets` | one tree as a value, and its printed form |
//! | `phrase` | walking the packed forest itself |
//! | `meanings` | building the typed meaning of a tree |
//! | `tokens` | the meanings of tokens, from their text or from the user's own lexer |
//! | `merging`, `patterns` | dropping the trees that plainly mean the same as another |
//! | `agreement` | checking that all the trees have one meaning, as `parse` must |
//! | `access` | what ranking, the other engines and the command line read of a forest |

mod access;
mod agreement;
mod brackets;
mod count;
mod decimal;
mod derivation;
mod meanings;
pub(crate) mod merging;
mod patterns;
mod phrase;
mod tokens;
mod tree;

pub use count::Count;
pub use derivation::Derivation;
pub use meanings::{Compare, Equality, Interpret, Meanings};
pub use phrase::Phrase;
pub use tokens::{FromText, OwnTokens, TokenMeanings};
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
    /// The net that the words form, unless they are one row. Positions are then its points.
    net: Option<Box<Net>>,
    /// It is present if the words are the user's own tokens.
    own_spans: Option<Box<tokens::OwnSpans>>,
    entries: Vec<Entry>,
}

impl Nodes<'_, '_> {
    /// The bytes of a range of words. An empty range lies at the end of the word before.
    #[inline(always)]
    fn span(&self, words: Range<u32>) -> Range<usize> {
        if let Some(own_spans) = &self.own_spans {
            return own_spans.of(&self.words, words);
        }
        let end = words.end.checked_sub(1).map_or(0, |last| self.words[last as usize].end as usize);
        if words.is_empty() {
            end..end
        } else {
            self.words[words.start as usize].start as usize..end
        }
    }
}

/// All the parse trees of a text, with their common parts shared.
///
/// A text may have exponentially many trees, but its forest is at worst cubic in size. You can count
/// the trees without listing them, list them lazily, rank them by their weights, or walk the shared
/// structure from its [`root`](Self::root). The `forest` function of a start symbol gives one.
///
/// ```
/// ambigram::grammar! {
///     mod sums;
///     ambiguous;
///     pub sum = sum "+" sum | "n";
/// }
///
/// let forest = sums::sum::forest("n + n + n")?;
/// assert_eq!(forest.count(), ambigram::Count::Exact(2));
///
/// let trees: Vec<String> = forest.trees().map(|tree| tree.to_string()).collect();
/// assert!(trees.contains(&"(sum (sum (sum n) + (sum n)) + (sum n))".to_string()));
/// assert!(trees.contains(&"(sum (sum n) + (sum (sum n) + (sum n)))".to_string()));
/// # Ok::<(), ambigram::ParseError>(())
/// ```
///
/// A forest borrows from the text, and from the grammar, which is `'static` in emitted code.
#[doc(alias = "SPPF")]
#[doc(alias = "parse forest")]
#[doc(alias = "shared packed parse forest")]
#[doc(alias = "ambiguity")]
pub struct Forest<'grammar, 'input> {
    nodes: Nodes<'grammar, 'input>,
    /// The index of the start symbol.
    entry: usize,
    root: NodeId,
    /// Whether any node has a second reading.
    is_packed: bool,
    /// The limit on work that it was built within.
    limit: usize,
    /// The number of trees of each node, once that has been asked for.
    counts: OnceCell<count::Counts>,
    /// The forest without trees that repeat a meaning, once that has been asked for. A grammar with
    /// features has one for each `Sameness`, and any other uses only the first.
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
            nodes: Nodes {
                parser,
                input,
                words,
                net: None,
                own_spans: None,
                entries: builder.entries,
            },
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

    /// The text that was parsed.
    #[must_use]
    pub fn input(&self) -> &'input str {
        self.nodes.input
    }

    /// The whole text as a phrase, from which the packed forest can be walked.
    #[must_use]
    pub fn root(&self) -> Phrase<'_> {
        Phrase::new(&self.nodes, self.root, 0)
    }

    /// Every tree once, lazily. If there are infinitely many, each one still comes after finitely
    /// many others.
    pub fn trees(&self) -> impl Iterator<Item = Tree<'_>> {
        self.derivations().map(|derivation| Tree::new(self, derivation))
    }

    /// The tree that [`trees`](Self::trees) gives at `index`, without building those before it.
    /// If there are infinitely many trees, the size of this one may grow in step with `index`.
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
        // Every forest has a first tree, and it is found without counting.
        if index == 0 {
            return Some(Derivation::new(self, None, 0));
        }
        let counts = self.counts();
        (index < counts.of(self.root)).then(|| Derivation::new(self, Some(counts), index))
    }

    /// The nodes that some tree has, each after its children unless they are on a cycle with it.
    pub(crate) fn all_in_postorder(&self) -> Vec<usize> {
        postorder(&self.nodes.entries, self.root.index().as_slice(), Follow::AllReadings)
    }
}

/// Which readings of each node a search goes into.
#[derive(Clone, Copy, PartialEq)]
enum Follow {
    AllReadings,
    /// First readings never form a cycle.
    FirstReading,
}

/// The nodes under `roots`, each after its children unless they are on a cycle with it.
fn postorder(entries: &[Entry], roots: &[usize], follow: Follow) -> Vec<usize> {
    enum Visit {
        Enter(usize),
        Leave(usize),
    }
    let mut order = Vec::new();
    let mut is_seen = alloc::vec![false; entries.len()];
    let mut stack = Vec::with_capacity(roots.len());
    for &root in roots {
        stack.push(Visit::Enter(root));
    }
    while let Some(visit) = stack.pop() {
        match visit {
            Visit::Leave(node) => order.push(node),
            Visit::Enter(node) if is_seen[node] => {}
            Visit::Enter(node) => {
                is_seen[node] = true;
                stack.push(Visit::Leave(node));
                for entry in readings(entries, node) {
                    for child in [entry.left, entry.right] {
                        if let Some(child) = child.index()
                            && !is_seen[child]
                        {
                            stack.push(Visit::Enter(child));
                        }
                    }
                    if follow == Follow::FirstReading {
                        break;
                    }
                }
            }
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
