//! Parsing many rows of words at once: the cuts of an unspaced text, or a caller's [`Lattice`].
//!
//! Both become a `Net`, whose paths are exactly the rows in which each word may follow the one
//! before. An engine passes its points in order as it would the places of a sentence, so rows share
//! every phrase that they have in common. Cost: that of a sentence with as many words as there are
//! points, times the words that end at one.

use super::cuts::Cuts;
use super::points::net_of;
use crate::engine::{Findings, Parser, Pass, Refusal, Sentence};
use crate::forest::Forest;
use crate::lattice::Lattice;
use crate::net::Net;
use crate::packed::{Builder, NodeId, readings};
use alloc::vec::Vec;
use ambigram_runtime::error::{ParseError, ParseErrorKind};
use ambigram_runtime::options::Options;

/// The words of one input, and what they are to be parsed as.
pub(super) struct Job<'t, 'input, 'a> {
    pub parser: Parser<'t>,
    entry: usize,
    options: &'a Options,
    pub cuts: Cuts<'input>,
    pub net: Net,
}

impl<'t> Parser<'t> {
    /// Every reading of every path of `lattice` as the public category with the index `entry`.
    pub fn lattice_forest<'input>(
        self,
        entry: usize,
        lattice: &'input Lattice,
        options: &Options,
    ) -> Result<Forest<'t, 'input>, ParseError> {
        Job::new(self, entry, Cuts::of_lattice(self.lexer, lattice, options)?, options)?.forest()
    }

    /// [`forest`](Self::forest) for an unspaced grammar.
    pub(crate) fn unspaced_forest<'input>(
        self,
        entry: usize,
        input: &'input str,
        options: &Options,
    ) -> Result<Forest<'t, 'input>, ParseError> {
        Job::new(self, entry, Cuts::of_text(self.lexer, input, options)?, options)?.forest()
    }
}

/// One node with the readings of all the `roots`.
fn unite(roots: &[NodeId], forest: &mut Builder<'_>) -> Option<NodeId> {
    if let [only] = roots {
        return Some(*only);
    }
    let of_root = |root: &NodeId| readings(&forest.entries, root.0 as usize).copied();
    let entries: Vec<_> = roots.iter().flat_map(of_root).collect();
    let (first, rest) = entries.split_first()?;
    let end = entries[entries.len() - 1].end;
    let root = forest.node(first.rule, first.left, first.right, end);
    rest.iter().for_each(|entry| _ = forest.pack(root, entry.rule, entry.left, entry.right));
    Some(root)
}

impl<'t, 'input, 'a> Job<'t, 'input, 'a> {
    pub fn new(
        parser: Parser<'t>,
        entry: usize,
        cuts: Cuts<'input>,
        options: &'a Options,
    ) -> Result<Self, ParseError> {
        let net = net_of(&cuts, &parser.lexer.adjacency)?;
        Ok(Self { parser, entry, options, cuts, net })
    }

    /// Has the engine pass the net once.
    pub fn run(&self, findings: &mut Findings) -> Result<Builder<'t>, ParseError> {
        let (Self { parser, entry, options, net, .. }, input) = (self, self.cuts.text);
        let limit = self.cuts.limit;
        let mut forest = Builder::new(parser.rules, limit, net.words.len());
        let sentence = Sentence { input, words: &net.words, entry: *entry, options };
        let (point, kind) =
            match parser.engine.parse_net(&Pass { sentence, net }, findings, &mut forest) {
                Ok(()) => return Ok(forest),
                Err(Refusal::Circling(point, circling)) => {
                    (point, ParseErrorKind::Budget { limit, circling })
                }
                Err(Refusal::Work(point)) => (point, ParseErrorKind::TooMuchWork { limit }),
                Err(_) => unreachable!("only a limit stops the pass of a net"),
            };
        let place = net.points[point].place as usize;
        Err(ParseError::new(kind, input, place..place))
    }

    fn forest(self) -> Result<Forest<'t, 'input>, ParseError> {
        let mut findings = Findings::default();
        let mut forest = self.run(&mut findings)?;
        match unite(&findings.roots, &mut forest) {
            Some(root) => Ok(Forest::over_net(
                forest,
                self.parser,
                self.cuts.text,
                self.net,
                self.entry,
                root,
            )),
            None => {
                drop(forest);
                let viable = self.parser.viable_for_error(self.entry, self.options);
                Err(self.explain(viable.as_deref()).unwrap_or_else(|error| error))
            }
        }
    }
}
