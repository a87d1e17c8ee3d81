//! Walking the packed forest itself.

use super::Nodes;
use crate::packed::{NodeId, PARTIAL, readings};
use alloc::vec::Vec;
use ambigram_format::forest::Showing;
use ambigram_format::table::NONE;
use core::fmt;
use core::hash::{Hash, Hasher};
use core::ops::Range;

/// A node of a [`Forest`](super::Forest): a nonterminal or token over a stretch of the text, with
/// every way to derive it.
///
/// ```
/// ambigram::grammar! {
///     mod sums;
///     ambiguous;
///     pub sum = sum "+" sum | "n";
/// }
///
/// let forest = sums::sum::forest("n + n + n")?;
/// let whole = forest.root();
/// assert_eq!((whole.name(), whole.span()), ("sum", 0..9));
///
/// // The whole text is a sum in two ways, which have different left operands.
/// let mut left: Vec<&str> = whole.readings().map(|children| children[0].text()).collect();
/// left.sort();
/// assert_eq!(left, ["n", "n + n"]);
/// # Ok::<(), ambigram::ParseError>(())
/// ```
///
/// Readings share phrases, and may lead back to their own phrase. So a walk should remember the
/// phrases that it has seen: equal phrases are the same node of the forest. A repetition is a phrase
/// too, with a name such as `x+`.
#[doc(alias = "SPPF node")]
#[doc(alias = "packed node")]
#[doc(alias = "constituent")]
#[derive(Clone, Copy)]
pub struct Phrase<'f> {
    forest: &'f Nodes<'f, 'f>,
    node: NodeId,
    /// The position at which it starts. The forest stores only ends.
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

    /// The position at which it ends.
    fn end(self) -> u32 {
        match (self.node.index(), &self.forest.net) {
            (Some(node), _) => match self.forest.entries[node].end {
                NONE => self.start,
                end => end,
            },
            (None, Some(net)) => net.links[self.word()].to,
            (None, None) => self.start + 1,
        }
    }

    /// The name of the nonterminal or token. A literal's name is its text.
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
            _ if self.is_token() => self.forest.words[self.word()].lexeme().span(),
            None => self.forest.span(self.start..self.end()),
            Some(net) => net.span(&self.forest.words, self.start..self.end()),
        }
    }

    /// The text in its span, or `""` if a custom lexer's span is not in the input.
    #[must_use]
    pub fn text(self) -> &'f str {
        self.forest.input.get(self.span()).unwrap_or_default()
    }

    /// Each way to derive it, lazily, as the list of its children. A token has none.
    pub fn readings(self) -> impl Iterator<Item = Vec<Phrase<'f>>> {
        let mut rows = Vec::new();
        if self.node.index().is_some() {
            let whole = Upcoming { node: self.node, must_open: true };
            rows.push(Row { daughters: Vec::new(), upcoming: alloc::vec![whole] });
        }
        Readings { phrase: self, rows }
    }
}

/// A depth-first search for the rows of daughters of a phrase. They hang in a binary tree of partial
/// nodes, each of which may have several readings of its own.
struct Readings<'f> {
    phrase: Phrase<'f>,
    /// The rows that are under way. The last is the next to be finished.
    rows: Vec<Row<'f>>,
}

/// A row of daughters under way.
#[derive(Clone)]
struct Row<'f> {
    daughters: Vec<Phrase<'f>>,
    /// The nodes that hold the rest of the row, with the leftmost last.
    upcoming: Vec<Upcoming>,
}

#[derive(Clone, Copy)]
struct Upcoming {
    node: NodeId,
    /// Whether to replace it by its daughters even if it is a whole phrase.
    must_open: bool,
}

impl<'f> Readings<'f> {
    /// The index of the node, if it is to be replaced by its daughters.
    fn to_open(&self, upcoming: Upcoming) -> Option<usize> {
        let forest = self.phrase.forest;
        let index = upcoming.node.index()?;
        let rule = forest.entries[index].rule;
        let is_part = rule == PARTIAL || forest.parser.rules.shows_as(rule, Showing::Part);
        (upcoming.must_open || is_part).then_some(index)
    }

    /// Puts a copy of `row` under way for each reading of `node`.
    fn fork(&mut self, row: &Row<'f>, node: usize) {
        let forest = self.phrase.forest;
        let first = self.rows.len();
        for entry in readings(&forest.entries, node) {
            // A chain rule only leads to another level of precedence of the same category. The user
            // did not write it, so its daughter's readings are shown in its place.
            let must_open =
                entry.rule != PARTIAL && forest.parser.rules.shows_as(entry.rule, Showing::Chain);
            let mut copy = row.clone();
            for node in [entry.right, entry.left] {
                if node != NodeId::NONE {
                    copy.upcoming.push(Upcoming { node, must_open });
                }
            }
            self.rows.push(copy);
        }
        self.rows[first..].reverse();
    }
}

impl<'f> Iterator for Readings<'f> {
    type Item = Vec<Phrase<'f>>;

    fn next(&mut self) -> Option<Self::Item> {
        let mut row = self.rows.pop()?;
        while let Some(upcoming) = row.upcoming.pop() {
            if let Some(node) = self.to_open(upcoming) {
                self.fork(&row, node);
                row = self.rows.pop()?;
            } else {
                let start = row.daughters.last().map_or(self.phrase.start, |last| last.end());
                row.daughters.push(Phrase::new(self.phrase.forest, upcoming.node, start));
            }
        }
        Some(row.daughters)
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
