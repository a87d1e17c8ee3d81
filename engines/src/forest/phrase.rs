//! Walking the packed forest itself.

use super::Nodes;
use crate::packed::{NodeId, PARTIAL, readings};
use alloc::vec::Vec;
use ambigram_format::forest::Showing;
use ambigram_format::table::NONE;
use core::fmt;
use core::hash::{Hash, Hasher};
use core::ops::Range;

/// A category or token over a stretch of the text, with all its readings.
///
/// Readings share phrases and may lead back to one, so a walk should remember those that it has
/// seen: equal phrases are one node of the forest. A repetition is a phrase too, named like `x+`.
#[derive(Clone, Copy)]
pub struct Phrase<'f> {
    forest: &'f Nodes<'f, 'f>,
    node: NodeId,
    start: u32,
}

impl<'f> Phrase<'f> {
    pub(super) fn new(forest: &'f Nodes<'f, 'f>, node: NodeId, start: u32) -> Self {
        Self { forest, node, start }
    }

    /// The index of the word that it is, if it is a token.
    fn word(self) -> usize {
        self.node.word().unwrap_or_default() as usize
    }

    fn end(self) -> u32 {
        match self.node.index().map(|node| self.forest.entries[node].end) {
            None => {
                self.forest.net.as_ref().map_or(self.start + 1, |net| net.links[self.word()].to)
            }
            Some(NONE) => self.start,
            Some(end) => end,
        }
    }

    /// The name of the category or token. A literal's name is its text.
    #[must_use]
    pub fn name(self) -> &'f str {
        let parser = self.forest.parser;
        match self.node.index() {
            Some(node) => parser.rules.name(parser.rules.mother(self.forest.entries[node].rule)),
            None => parser.lexer.name(self.forest.words[self.word()].token.0),
        }
    }

    /// Its lowered category, or `NONE` for a token.
    pub(crate) fn category(self) -> u32 {
        let mother =
            |node: usize| self.forest.parser.rules.mother(self.forest.entries[node].rule).0;
        self.node.index().map_or(NONE, mother)
    }

    /// Whether it is a token, which has no readings.
    #[must_use]
    pub fn is_token(self) -> bool {
        self.node.word().is_some()
    }

    /// Its bytes in the text, from its first token to its last.
    #[must_use]
    pub fn span(self) -> Range<usize> {
        match &self.forest.net {
            None => self.forest.span(self.start..self.end()),
            Some(_) if self.is_token() => self.forest.words[self.word()].lexeme().span(),
            Some(net) => net.span(&self.forest.words, self.start..self.end()),
        }
    }

    /// The text in its span.
    #[must_use]
    pub fn text(self) -> &'f str {
        &self.forest.input[self.span()]
    }

    /// Each row of daughters that it can be made of, lazily.
    pub fn readings(self) -> impl Iterator<Item = Vec<Phrase<'f>>> {
        let (forest, rules) = (self.forest, self.forest.parser.rules);
        let is_part = move |rule| rule == PARTIAL || rules.shows_as(rule, Showing::Part);
        // Rows under way: the daughters found, and the nodes to come, each with whether to open it.
        let mut rows =
            Vec::from_iter(self.node.index().map(|_| (Vec::new(), alloc::vec![(self.node, true)])));
        core::iter::from_fn(move || {
            'rows: loop {
                let (mut row, mut rest): (Vec<Self>, _) = rows.pop()?;
                while let Some((node, is_opened)) = rest.pop() {
                    let Some(index) = node
                        .index()
                        .filter(|&index| is_opened || is_part(forest.entries[index].rule))
                    else {
                        row.push(Self {
                            forest,
                            node,
                            start: row.last().map_or(self.start, |last| last.end()),
                        });
                        continue;
                    };
                    let base = rows.len();
                    for entry in readings(&forest.entries, index) {
                        let is_chain =
                            entry.rule != PARTIAL && rules.shows_as(entry.rule, Showing::Chain);
                        let children = [entry.right, entry.left]
                            .into_iter()
                            .filter(|&child| child != NodeId::NONE);
                        rows.push((
                            row.clone(),
                            rest.iter()
                                .copied()
                                .chain(children.map(|child| (child, is_chain)))
                                .collect(),
                        ));
                    }
                    rows[base..].reverse();
                    continue 'rows;
                }
                return Some(row);
            }
        })
    }
}

impl PartialEq for Phrase<'_> {
    fn eq(&self, other: &Self) -> bool {
        core::ptr::eq(self.forest, other.forest)
            && (self.node, self.start) == (other.node, other.start)
    }
}

impl Eq for Phrase<'_> {}

impl Hash for Phrase<'_> {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        (self.node.0, self.start).hash(hasher);
    }
}

impl fmt::Debug for Phrase<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} at {:?}", self.name(), self.span())
    }
}
