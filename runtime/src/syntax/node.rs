//! The nodes of the public syntax tree, and the ways from one to another.

use super::skipped::{Stretch, Stretches};
use super::{Entry, Label, SyntaxTree};
use core::fmt;
use core::ops::Range;

/// What a [`SyntaxNode`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum SyntaxKind {
    /// A nonterminal. No other kind of node has children.
    Nonterminal,
    /// A token.
    Token,
    /// Skipped text that is all white space, or a byte-order mark.
    Whitespace,
    /// Any other skipped text.
    #[doc(alias = "trivia")]
    Comment,
    /// Text that error recovery has given up. It is empty where a token is missing.
    Error,
}

/// A node of a [`SyntaxTree`]. It is a small handle, which is cheap to copy.
///
/// A nonterminal reaches from its first token to its last. So skipped text is a child of the lowest node
/// that has tokens on both sides of it, or else of the root.
#[derive(Clone, Copy)]
pub struct SyntaxNode<'tree, 'input> {
    tree: &'tree SyntaxTree<'input>,
    /// The index of its entry or, for skipped text, of its parent's.
    index: u32,
    is_skipped: bool,
    kind: SyntaxKind,
    start: u32,
    end: u32,
}

impl<'tree, 'input> SyntaxNode<'tree, 'input> {
    #[inline]
    pub(super) fn of_entry(tree: &'tree SyntaxTree<'input>, index: u32) -> Self {
        let entry = tree.entries[index as usize];
        let kind = match entry.label() {
            Label::Rule(_) => SyntaxKind::Nonterminal,
            Label::Token(_) => SyntaxKind::Token,
            Label::Error => SyntaxKind::Error,
        };
        Self { tree, index, is_skipped: false, kind, start: entry.start, end: entry.end }
    }

    #[inline]
    pub(super) fn of_skipped(tree: &'tree SyntaxTree<'input>, parent: u32, own: &Stretch) -> Self {
        let Range { start, end } = own.span;
        let kind = own.kind;
        Self { tree, index: parent, is_skipped: true, kind, start: start as u32, end: end as u32 }
    }

    #[inline]
    fn entry(self) -> Entry {
        self.tree.entries[self.index as usize]
    }

    /// What it is.
    #[inline]
    #[must_use]
    pub fn kind(self) -> SyntaxKind {
        self.kind
    }

    /// The name of its nonterminal or token, or the text of a literal as the grammar has it. The other
    /// kinds of node are named `whitespace`, `comment` and `error`.
    #[inline]
    #[must_use]
    pub fn name(self) -> &'input str {
        self.tree.name_of(self.id()).unwrap_or_default()
    }

    /// A number that it shares with all nodes of its kind and name. It may change with the grammar.
    #[inline]
    #[must_use]
    pub fn id(self) -> u32 {
        let syntax = self.tree.syntax;
        match (self.kind, self.entry().label()) {
            (SyntaxKind::Whitespace, _) => 0,
            (SyntaxKind::Comment, _) => 1,
            (SyntaxKind::Error, _) | (_, Label::Error) => 2,
            (_, Label::Token(token)) => FIXED_NAMES.len() as u32 + token,
            (_, Label::Rule(rule)) => {
                let mother = syntax.tables.mothers.at(rule as usize);
                let first = FIXED_NAMES.len() + syntax.lexer.token_count();
                first as u32 + syntax.tables.sources.at(mother as usize)
            }
        }
    }

    /// Its bytes in the text.
    #[inline]
    #[must_use]
    pub fn span(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    /// Its text, with any white space and comments within it.
    #[inline]
    #[must_use]
    pub fn text(self) -> &'input str {
        &self.tree.text[self.span()]
    }

    /// The node that it is a child of, unless it is the root.
    #[inline]
    #[must_use]
    pub fn parent(self) -> Option<Self> {
        match self.index {
            parent if self.is_skipped => Some(Self::of_entry(self.tree, parent)),
            0 => None,
            _ => Some(Self::of_entry(self.tree, self.entry().parent)),
        }
    }

    /// Its parent, the parent of that, and so on up to the root.
    #[inline]
    pub fn ancestors(self) -> impl Iterator<Item = Self> {
        core::iter::successors(self.parent(), |node| node.parent())
    }

    /// Its children from the left, which together have all of its text. Groups, optional parts and
    /// lists have no nodes, so what is in them counts among the children.
    #[inline]
    pub fn children(self) -> SyntaxChildren<'tree, 'input> {
        let is_leaf = self.kind != SyntaxKind::Nonterminal;
        SyntaxChildren {
            parent: self,
            entries: if is_leaf { 0..0 } else { self.index + 1..self.entry().after },
            at: if is_leaf { self.end } else { self.start },
            skipped: None,
        }
    }

    /// The node itself and all below it, each before its children.
    #[doc(alias = "preorder")]
    #[inline]
    pub fn descendants(self) -> impl Iterator<Item = Self> {
        self.walk().map(|(_, node)| node)
    }

    /// The descendants that are no nonterminals. Together they have all of its text.
    #[doc(alias = "tokens")]
    #[inline]
    pub fn leaves(self) -> impl Iterator<Item = Self> {
        self.descendants().filter(|node| node.kind != SyntaxKind::Nonterminal)
    }

    /// The descendants, each with its distance from this node.
    #[inline]
    pub(super) fn walk(self) -> impl Iterator<Item = (usize, Self)> {
        let mut open = alloc::vec![self.children()];
        let below = core::iter::from_fn(move || {
            loop {
                let depth = open.len();
                let Some(node) = open.last_mut()?.next() else {
                    open.pop();
                    continue;
                };
                if node.kind == SyntaxKind::Nonterminal {
                    open.push(node.children());
                }
                return Some((depth, node));
            }
        });
        core::iter::once((0, self)).chain(below)
    }
}

/// The names with the lowest ids. Those of the tokens follow, and then those of the categories.
const FIXED_NAMES: [&str; 3] = ["whitespace", "comment", "error"];

impl<'input> SyntaxTree<'input> {
    /// The name of the nodes that have this [`id`](SyntaxNode::id), if the grammar has such an id.
    #[inline]
    #[must_use]
    pub fn name_of(&self, id: u32) -> Option<&'input str> {
        let Some(token) = (id as usize).checked_sub(FIXED_NAMES.len()) else {
            return Some(FIXED_NAMES[id as usize]);
        };
        let names = self.syntax.tables.names;
        match token.checked_sub(self.syntax.lexer.token_count()) {
            Some(category) => (category < names.count()).then(|| names.at(category)),
            None => Some(self.syntax.lexer.name(token as u32)),
        }
    }
}

/// Two nodes are equal if they are the same node of the same tree.
impl PartialEq for SyntaxNode<'_, '_> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        let place = |node: &Self| (node.index, node.is_skipped, node.start);
        core::ptr::eq(self.tree, other.tree) && place(self) == place(other)
    }
}

impl Eq for SyntaxNode<'_, '_> {}

impl fmt::Debug for SyntaxNode<'_, '_> {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {:?}", self.name(), self.span())?;
        if self.kind == SyntaxKind::Nonterminal { Ok(()) } else { write!(f, " {:?}", self.text()) }
    }
}

/// An iterator over the [children](SyntaxNode::children) of a node.
#[derive(Clone)]
#[must_use = "iterators are lazy"]
pub struct SyntaxChildren<'tree, 'input> {
    parent: SyntaxNode<'tree, 'input>,
    /// The entries below the parent that have not been passed.
    entries: Range<u32>,
    /// The offset up to which the text has been given, or is in `skipped`.
    at: u32,
    skipped: Option<Stretches<'input>>,
}

impl<'tree, 'input> Iterator for SyntaxChildren<'tree, 'input> {
    type Item = SyntaxNode<'tree, 'input>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let tree = self.parent.tree;
        loop {
            if let Some(stretch) = self.skipped.as_mut().and_then(Iterator::next) {
                return Some(SyntaxNode::of_skipped(tree, self.parent.index, &stretch));
            }
            let index = self.entries.start;
            let entry = (index < self.entries.end).then(|| tree.entries[index as usize]);
            let start = entry.map_or(self.parent.end, |entry| entry.start);
            if self.at < start {
                self.skipped = Some(tree.stretches(self.at as usize..start as usize));
                self.at = start;
            } else if entry?.is_shown(tree.syntax.tables) {
                self.entries.start = entry?.after;
                self.at = entry?.end;
                return Some(SyntaxNode::of_entry(tree, index));
            } else {
                // The daughters of a helper follow it.
                self.entries.start += 1;
            }
        }
    }
}

impl fmt::Debug for SyntaxChildren<'_, '_> {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}
