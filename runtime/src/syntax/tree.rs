//! The public syntax tree.

use super::skipped::Stretches;
use super::{Entry, Label, Syntax, SyntaxNode};
use crate::error::ParseError;
use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

/// A tree that holds every byte of a text: its tokens, its white space and comments, and its errors.
///
/// The function `syntax` of a start symbol gives one. The nodes are named after the nonterminals of the
/// grammar. The tree is one flat array, so it is safe at any depth.
///
/// ```
/// use ambigram::SyntaxKind;
///
/// ambigram::grammar! {
///     mod settings;
///     skip r"\s+";
///     skip "#.*";
///     token name = "[a-z]+";
///     pub file = pair*;
///     pair = name "=" name;
/// }
///
/// let text = "mode = fast # for now";
/// let tree = settings::file::syntax(text)?;
/// assert_eq!(tree.root().leaves().map(|leaf| leaf.text()).collect::<String>(), text);
///
/// let value = tree.leaf_at(8).unwrap();
/// assert_eq!((value.name(), value.text(), value.span()), ("name", "fast", 7..11));
/// assert_eq!(value.parent().unwrap().name(), "pair");
/// assert_eq!(tree.leaf_at(15).unwrap().kind(), SyntaxKind::Comment);
/// # Ok::<(), ambigram::ParseError>(())
/// ```
///
/// `Display` gives the text, and `Debug` gives one line for each node.
#[doc(alias = "CST")]
#[doc(alias = "concrete syntax tree")]
#[doc(alias = "lossless")]
#[derive(Clone)]
pub struct SyntaxTree<'input> {
    pub(crate) syntax: Syntax<'input>,
    pub(super) text: &'input str,
    pub(super) entries: Vec<Entry>,
    pub(super) errors: Vec<ParseError>,
}

impl<'input> SyntaxTree<'input> {
    /// The text that was parsed.
    #[inline]
    #[must_use]
    pub fn text(&self) -> &'input str {
        self.text
    }

    /// The node of the start symbol, which covers the whole text. If the grammar's `error` rules could
    /// save nothing of a broken text, the root is an error.
    #[inline]
    #[must_use]
    pub fn root(&self) -> SyntaxNode<'_, 'input> {
        SyntaxNode::of_entry(self, 0)
    }

    /// The syntax errors, in the order of the text. Only a grammar with `error` rules gives a tree
    /// that has any.
    #[inline]
    #[must_use]
    pub fn errors(&self) -> &[ParseError] {
        &self.errors
    }

    /// The token, white space, comment or error that has the byte at `offset`, unless the text is
    /// shorter. It is found by binary search.
    #[doc(alias = "token_at_offset")]
    #[inline]
    #[must_use]
    pub fn leaf_at(&self, offset: usize) -> Option<SyntaxNode<'_, 'input>> {
        if offset >= self.text.len() {
            return None;
        }
        let index = self.entries.partition_point(|entry| entry.start as usize <= offset) - 1;
        let latest = self.entries[index];
        let is_leaf = latest.after as usize == index + 1;
        let is_rule = matches!(latest.label(), Label::Rule(_));
        if !is_rule && offset < latest.end as usize {
            return Some(SyntaxNode::of_entry(self, index as u32));
        }
        // The byte is skipped text, and belongs to the lowest node that goes on after it.
        let mut owner = latest.parent;
        while self.entries[owner as usize].end as usize <= offset {
            owner = self.entries[owner as usize].parent;
        }
        let start = if is_leaf && index > 0 { latest.end as usize } else { 0 };
        let end = self.entries.get(index + 1).map_or(self.text.len(), |next| next.start as usize);
        let found = self.stretches(start..end).find(|stretch| offset < stretch.span.end)?;
        Some(SyntaxNode::of_skipped(self, owner, &found))
    }

    /// Every rule and token in preorder, those of helpers included.
    #[doc(hidden)]
    #[inline]
    pub fn entries(&self) -> &[Entry] {
        &self.entries
    }

    /// The white space and comments of the `gap` between two tokens.
    #[inline]
    pub(crate) fn stretches(&self, gap: Range<usize>) -> Stretches<'input> {
        Stretches::new(self.syntax.lexer, self.text, gap)
    }
}

impl fmt::Display for SyntaxTree<'_> {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.text)
    }
}

impl fmt::Debug for SyntaxTree<'_> {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        /// Without a bound, the output for a deep tree would be quadratic in its size.
        const MOST_INDENTATION: usize = 256;
        for (depth, node) in self.root().walk() {
            writeln!(f, "{:1$}{node:?}", "", (2 * depth).min(MOST_INDENTATION))?;
        }
        Ok(())
    }
}
