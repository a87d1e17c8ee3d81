//! GLR parsing (Tomita), in the right-nulled, binary form of Scott, Johnstone and Economopoulos,
//! "BRNGLR: a cubic Tomita-style GLR parsing algorithm".
//!
//! An LR parser meets a conflict by making all the moves, and keeps all its stacks in one
//! *graph-structured stack* (`graph`, `reduce`). That is slow, and most input has few conflicts. So
//! while there is only one move, the parser runs on an ordinary stack (`linear`) that stands on one
//! node of the graph, as in McPeak and Necula's Elkhound. At a conflict the ordinary stack is turned
//! into nodes, and when only one stack is left it is taken up again.
//!
//! Cost: linear while the input is deterministic, and at worst cubic.

mod graph;
mod linear;
mod net;
mod reduce;
mod tables;

pub use tables::Tables;

use crate::engine::{Engine, NetResults, NetSentence, Refusal, Sentence};
use crate::packed::{Builder, NodeId, Word};
use ambigram_format::index::TokenId;
use graph::GraphStack;
use linear::LinearStack;

/// Why a run of the parser ended. An index is that of a word.
enum Outcome {
    /// The input is a sentence, with this root.
    Accepted(NodeId),
    /// The run came to the word at which it was told to stop.
    Stopped,
    SyntaxError(usize),
    TooMuchWork(usize),
}

/// Parses the `words` before the index `stop`. If it gets there, the tops of `graph` are as they
/// were after the last shift, before any reduction.
fn run(
    tables: &Tables<'_>,
    words: &[Word],
    stop: usize,
    graph: &mut GraphStack<'_>,
    forest: &mut Builder<'_>,
) -> Outcome {
    let mut linear = LinearStack::default();
    let mut position = 0;
    loop {
        if !tables.is_cyclic && linear.take_over(graph) {
            match linear.run(tables, words, &mut position, stop, graph, forest) {
                Some(outcome) => return outcome,
                None => linear.hand_over(position, graph),
            }
        }
        if position == stop {
            return Outcome::Stopped;
        }
        let token = words[position].token;
        if graph.reduce(graph.tables.sets_of(token), position, forest).is_err() {
            return Outcome::TooMuchWork(position);
        }
        if token == TokenId::END {
            return graph.root().map_or(Outcome::SyntaxError(position), Outcome::Accepted);
        }
        if !graph.shift(token, position) {
            return Outcome::SyntaxError(position);
        }
        position += 1;
    }
}

/// The refusal for a syntax error at the word with the index `position`.
///
/// The tables have merged lookaheads, so the parser may have made reductions for the wrong word
/// before it noticed, and those rule out tokens that were possible. To find exactly the expected
/// tokens, the input is parsed again up to that word.
fn syntax_error(
    tables: &Tables<'_>,
    sentence: &Sentence<'_>,
    position: usize,
    forest: &mut Builder<'_>,
) -> Refusal {
    let mut graph = GraphStack::new(tables, sentence.entry);
    forest.start_again();
    let outcome = run(tables, sentence.words, position, &mut graph, forest);
    if let Outcome::Stopped = outcome
        && let Ok(allowed) = graph.expected(position, forest)
    {
        return Refusal::Syntax(position, allowed);
    }
    Refusal::Work(position)
}

impl Engine for Tables<'_> {
    fn parse(&self, sentence: &Sentence<'_>, forest: &mut Builder<'_>) -> Result<NodeId, Refusal> {
        let words = sentence.words;
        let outcome =
            run(self, words, words.len(), &mut GraphStack::new(self, sentence.entry), forest);
        match outcome {
            Outcome::Accepted(root) => Ok(root),
            Outcome::SyntaxError(position) => Err(syntax_error(self, sentence, position, forest)),
            Outcome::TooMuchWork(position) => Err(Refusal::Work(position)),
            // The last word is never shifted, so a run over all the words does not come to its stop.
            Outcome::Stopped => Err(Refusal::Work(words.len() - 1)),
        }
    }

    fn parse_net(
        &self,
        pass: &NetSentence<'_>,
        findings: &mut NetResults,
        forest: &mut Builder<'_>,
    ) -> Result<(), Refusal> {
        net::parse(self, pass, findings, forest)
    }
}
