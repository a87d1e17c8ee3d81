//! Parsing many rows of words at once: the cuts of an unspaced text, or a caller's [`Lattice`].
//!
//! Both become a `Net`, whose paths are exactly the rows in which each word may follow the one
//! before. An engine passes its points in order as it would the places of a sentence, so rows share
//! every phrase that they have in common. Cost: that of a sentence with as many words as there are
//! points, times the words that end at one.

mod cuts;
mod error;
mod given;
mod net;
mod outlook;
mod read;

pub use error::{LatticeError, LatticeErrorKind};
pub use given::Lattice;
pub(crate) use net::{Lookaheads, Net, Point};
pub(crate) use outlook::{Next, Probe};

use crate::forest::{Builder, Forest, NodeId, readings};
use crate::parser::{Parser, Refusal, Sentence};
use crate::rank::Ranked;
use alloc::vec::Vec;
use ambigram_runtime::error::{ParseError, ParseErrorKind};
use ambigram_runtime::options::Options;
use cuts::Cuts;

/// What an engine is asked to do with a net.
pub struct Pass<'a> {
    /// The words are those of the net.
    pub(crate) sentence: Sentence<'a>,
    pub(crate) net: &'a Net,
}

/// What an engine has found in a net.
#[derive(Default)]
pub struct Findings {
    /// The phrase for the whole at each final point that has one.
    pub(crate) roots: Vec<NodeId>,
    /// If there is one, the engine tells it of each point that some sentence gets to.
    pub(crate) probe: Option<Probe>,
}

/// The words of one input, and what they are to be parsed as.
struct Job<'t, 'input, 'a> {
    parser: Parser<'t>,
    entry: usize,
    options: &'a Options,
    cuts: Cuts<'input>,
    net: Net,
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

/// Ranked meanings without their probabilities.
pub fn values<T>(
    ranked: impl Iterator<Item = Result<Ranked<T>, ParseError>>,
) -> impl Iterator<Item = Result<T, ParseError>> {
    ranked.map(|item| item.map(Ranked::into_value))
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
    fn new(
        parser: Parser<'t>,
        entry: usize,
        cuts: Cuts<'input>,
        options: &'a Options,
    ) -> Result<Self, ParseError> {
        let net = Net::new(&cuts, &parser.lexer.adjacency)?;
        Ok(Self { parser, entry, options, cuts, net })
    }

    /// Has the engine pass the net once.
    fn run(&self, findings: &mut Findings) -> Result<Builder<'t>, ParseError> {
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
            Some(root) => {
                Ok(forest.finish_net(self.parser, self.cuts.text, self.net, self.entry, root))
            }
            None => {
                drop(forest);
                let viable = self.parser.viable_for_error(self.entry, self.options);
                Err(self.explain(viable.as_deref()).unwrap_or_else(|error| error))
            }
        }
    }
}
