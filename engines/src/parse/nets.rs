//! Parsing many rows of words at once: the cuts of an unspaced text, or a caller's [`Lattice`].
//!
//! Both become a `Net`, whose paths are exactly the rows in which each word may follow the one
//! before. An engine passes its points in order as it would the places of a sentence, so rows share
//! every phrase that they have in common. Cost: that of a sentence with as many words as there are
//! points, times the words that end at one.

use super::cuts::Cuts;
use super::points::net_of;
use crate::engine::{NetResults, NetSentence, Parser, Refusal, Sentence};
use crate::forest::Forest;
use crate::lattice::Lattice;
use crate::net::Net;
use crate::packed::{Builder, NodeId, readings};
use alloc::vec::Vec;
use ambigram_runtime::error::{ParseError, ParseErrorKind};
use ambigram_runtime::options::Options;

/// The words of one input, and what they are to be parsed as.
pub(super) struct NetInput<'t, 'input, 'a> {
    pub parser: Parser<'t>,
    entry: usize,
    options: &'a Options,
    pub cuts: Cuts<'input>,
    pub net: Net,
}

impl<'t> Parser<'t> {
    /// Every reading of every path of `lattice` as the start symbol with the index `entry`.
    pub fn lattice_forest<'input>(
        self,
        entry: usize,
        lattice: &'input Lattice,
        options: &Options,
    ) -> Result<Forest<'t, 'input>, ParseError> {
        let cuts = Cuts::of_lattice(self.lexer, lattice, options)?;
        NetInput::new(self, entry, cuts, options)?.forest()
    }

    /// [`forest`](Self::forest) for an unspaced grammar.
    pub(crate) fn unspaced_forest<'input>(
        self,
        entry: usize,
        input: &'input str,
        options: &Options,
    ) -> Result<Forest<'t, 'input>, ParseError> {
        let cuts = Cuts::of_text(self.lexer, input, options)?;
        NetInput::new(self, entry, cuts, options)?.forest()
    }
}

/// One node with the readings of all the `roots`, if there are any.
fn unite(roots: &[NodeId], forest: &mut Builder<'_>) -> Option<NodeId> {
    if let [only] = roots {
        return Some(*only);
    }
    let mut entries = Vec::new();
    for root in roots {
        for &entry in readings(&forest.entries, root.0 as usize) {
            entries.push(entry);
        }
    }
    let (first, rest) = entries.split_first()?;
    let end = entries[entries.len() - 1].end;
    let root = forest.node(first.rule, first.left, first.right, end);
    for entry in rest {
        forest.pack(root, entry.rule, entry.left, entry.right);
    }
    Some(root)
}

impl<'t, 'input, 'a> NetInput<'t, 'input, 'a> {
    pub fn new(
        parser: Parser<'t>,
        entry: usize,
        cuts: Cuts<'input>,
        options: &'a Options,
    ) -> Result<Self, ParseError> {
        let net = net_of(&cuts, &parser.lexer.adjacency)?;
        Ok(Self { parser, entry, options, cuts, net })
    }

    /// Runs the engine over the net once.
    pub fn run(&self, findings: &mut NetResults) -> Result<Builder<'t>, ParseError> {
        let net = &self.net;
        let input = self.cuts.text;
        let limit = self.cuts.limit;
        let mut forest = Builder::new(self.parser.rules, limit, net.words.len());
        let sentence =
            Sentence { input, words: &net.words, entry: self.entry, options: self.options };
        let outcome =
            self.parser.engine.parse_net(&NetSentence { sentence, net }, findings, &mut forest);
        let (point, kind) = match outcome {
            Ok(()) => return Ok(forest),
            Err(Refusal::WorkInRules(point, circling)) => {
                (point, ParseErrorKind::Budget { limit, circling })
            }
            Err(Refusal::Work(point)) => (point, ParseErrorKind::TooMuchWork { limit }),
            Err(_) => unreachable!("only a limit stops the pass of a net"),
        };
        let place = self.cuts.offset(net.points[point].place);
        Err(ParseError::new(kind, input, place..place))
    }

    pub fn forest(self) -> Result<Forest<'t, 'input>, ParseError> {
        let mut findings = NetResults::default();
        let mut forest = self.run(&mut findings)?;
        if let Some(root) = unite(&findings.roots, &mut forest) {
            let input = self.cuts.text;
            return Ok(Forest::over_net(forest, self.parser, input, self.net, self.entry, root));
        }
        // Finding the error parses the net again, so this forest's memory is freed first.
        drop(forest);
        let viable = self.parser.viable_for_error(self.entry, self.options);
        Err(self.error(viable.as_deref()))
    }
}
