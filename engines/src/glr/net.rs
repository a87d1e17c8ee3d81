//! GLR over a net (Tomita, "An Efficient Word Lattice Parsing Algorithm for Continuous Speech
//! Recognition").
//!
//! The points are handled in order. The tops at each point are kept, and a word is shifted on the
//! tops at its start when the parser comes to its end.
//!
//! Mostly one set of tops serves all the tokens that can come after a point. But where the grammar
//! has `!token` restrictions, a rule may end before one token and not before another. Then each
//! token has a set of tops of its own. A *lookahead* here is the token that a set of tops is for.

use super::Tables;
use super::graph::GraphStack;
use crate::engine::{NetResults, NetSentence, Refusal};
use crate::net::{Lookaheads, Net};
use crate::packed::{Builder, NodeId, PARTIAL};
use alloc::vec::Vec;
use ambigram_format::budget::Spent;
use ambigram_format::hash::Map;
use ambigram_format::index::TokenId;

/// The lookahead of tops that serve all the tokens that can come next.
const ANY: TokenId = TokenId::NONE;

pub(super) fn parse(
    tables: &Tables<'_>,
    pass: &NetSentence<'_>,
    findings: &mut NetResults,
    forest: &mut Builder<'_>,
) -> Result<(), Refusal> {
    let net = pass.net;
    let entry = pass.sentence.entry;
    let lookaheads = Lookaheads::new(net, tables.lookaheads, |steps| forest.charge(steps))
        .ok_or(Refusal::Work(0))?;
    let graph = GraphStack::new(tables, entry);
    let mut parser = NetParser { net, entry, lookaheads: &lookaheads, graph, tops: Map::default() };
    for point in 0..net.points.len() {
        parser.parse_point(point, findings, forest).map_err(|Spent| Refusal::Work(point))?;
    }
    Ok(())
}

struct NetParser<'a> {
    net: &'a Net,
    entry: usize,
    lookaheads: &'a Lookaheads,
    graph: GraphStack<'a>,
    /// For a point and a lookahead, the start and the end of its tops among the graph's nodes.
    tops: Map<(usize, TokenId), (usize, usize)>,
}

impl NetParser<'_> {
    /// The lookahead of the tops on which `token` is shifted.
    fn lookahead_for(&self, token: TokenId) -> TokenId {
        if self.graph.tables.is_restricted { token } else { ANY }
    }

    /// The lookaheads that need tops at `point`. That for the end of the input is always among them,
    /// since its tops are also the ones that a probe is told of.
    fn lookaheads_at(&self, point: usize) -> Vec<u32> {
        let mut all = alloc::vec![self.lookahead_for(TokenId::END).0];
        for token in self.net.tokens_after(point) {
            all.push(self.lookahead_for(token).0);
        }
        all.sort_unstable();
        all.dedup();
        all
    }

    fn parse_point(
        &mut self,
        point: usize,
        findings: &mut NetResults,
        forest: &mut Builder<'_>,
    ) -> Result<(), Spent> {
        for lookahead in self.lookaheads_at(point) {
            let lookahead = TokenId(lookahead);
            self.shift_arrivals(point, forest)?;
            if self.graph.tops().is_empty() {
                break;
            }
            let is_for_end = lookahead == self.lookahead_for(TokenId::END);
            if is_for_end && let Some(probe) = &mut findings.probe {
                let allowed = if probe.asks(point) {
                    Some(self.graph.expected(point, forest)?)
                } else {
                    None
                };
                probe.reach(point, allowed);
            }
            let sets = match lookahead {
                ANY => self.lookaheads.at(point),
                token => self.graph.tables.sets_of(token),
            };
            self.graph.reduce(sets, point, forest)?;
            if is_for_end
                && self.net.points[point].is_final
                && let Some(root) = self.graph.root()
            {
                findings.roots.push(root);
            }
            let tops = self.graph.tops();
            self.tops.add((point, lookahead), (tops.start, tops.end));
        }
        Ok(())
    }

    /// Makes a new set of tops, by shifting all the words that end at `point`.
    fn shift_arrivals(&mut self, point: usize, forest: &mut Builder<'_>) -> Result<(), Spent> {
        let net = self.net;
        let end = point as u32;
        self.graph.retire_tops();
        if point == 0 {
            self.graph.top(Tables::start(self.entry), 0);
        }
        let start_and_token =
            |word: u32| (net.links[word as usize].from as usize, net.words[word as usize].token);
        let are_alike =
            |first: &u32, second: &u32| start_and_token(*first) == start_and_token(*second);
        for words in net.arriving(point).chunk_by(are_alike) {
            let (from, token) = start_and_token(words[0]);
            let (first, last) =
                self.tops.get((from, self.lookahead_for(token))).unwrap_or_default();
            self.graph.shift_from(first..last, token, one_daughter(words, end, forest), end);
            forest.spend(1 + last - first)?;
        }
        Ok(())
    }
}

/// One daughter for `words` that differ only in their texts. They are packed into a node, since
/// there can be only one edge between two nodes of the stack.
fn one_daughter(words: &[u32], end: u32, forest: &mut Builder<'_>) -> NodeId {
    let first = NodeId::of_word(words[0] as usize);
    if words.len() == 1 {
        return first;
    }
    let node = forest.node(PARTIAL, first, NodeId::NONE, end);
    for &word in &words[1..] {
        forest.pack(node, PARTIAL, NodeId::of_word(word as usize), NodeId::NONE);
    }
    node
}
