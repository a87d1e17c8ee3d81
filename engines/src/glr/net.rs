//! GLR over a net (Tomita, "An Efficient Word Lattice Parsing Algorithm for Continuous Speech
//! Recognition"). The tops of each point are kept, and a word is shifted when its end is reached.

use super::{Graph, Tables};
use crate::engine::{Findings, Pass, Refusal};
use crate::net::Lookaheads;
use crate::packed::{Builder, NodeId, PARTIAL};
use alloc::vec::Vec;
use ambigram_format::hash::Map;
use ambigram_format::index::TokenId;

/// Stands for all the tokens that can come next.
const ANY: TokenId = TokenId::NONE;

/// One daughter for `words` that differ only in their texts, since two tops have only one edge.
fn daughter(words: &[u32], end: u32, forest: &mut Builder<'_>) -> NodeId {
    let first = NodeId::of_word(words[0] as usize);
    if words.len() == 1 {
        return first;
    }
    let node = forest.node(PARTIAL, first, NodeId::NONE, end);
    words[1..].iter().fold(node, |node, &word| {
        forest.pack(node, PARTIAL, NodeId::of_word(word as usize), NodeId::NONE)
    })
}

pub(super) fn parse(
    tables: &Tables<'_>,
    Pass { sentence, net }: &Pass<'_>,
    Findings { roots, probe }: &mut Findings,
    forest: &mut Builder<'_>,
) -> Result<(), Refusal> {
    let lookaheads = Lookaheads::new(net, tables.lookaheads, |steps| forest.charge(steps))
        .ok_or(Refusal::Work(0))?;
    let (mut graph, mut tops) =
        (Graph::new(tables, sentence.entry), Map::<(usize, TokenId), (usize, usize)>::default());
    let kind = |word: u32| (net.links[word as usize].from as usize, net.words[word as usize].token);
    // After `!token`, a rule that may end before one word may not before another, so each token that
    // can come next has tops of its own.
    let key = |token: TokenId| if tables.is_restricted { token } else { ANY };
    for point in 0..net.points.len() {
        let (end, work) = (point as u32, Refusal::Work);
        let mut keys: Vec<_> =
            net.tokens_after(point).map(key).chain([key(TokenId::END)]).collect();
        keys.sort_unstable();
        keys.dedup();
        for next in keys {
            graph.retire_tops();
            if point == 0 {
                graph.start(sentence.entry);
            }
            for words in net.arriving(point).chunk_by(|&first, &second| kind(first) == kind(second))
            {
                let (from, token) = kind(words[0]);
                let (first, last) = tops.get((from, key(token))).unwrap_or_default();
                graph.shift_from(first..last, token, daughter(words, end, forest), end);
                forest.charge(1 + last - first).then_some(()).ok_or(work(point))?;
            }
            if graph.tops().is_empty() {
                break;
            } else if let Some(probe) = probe.as_mut().filter(|_| next == key(TokenId::END)) {
                let allowed = probe.asks(point).then(|| graph.expected(point, forest));
                probe.reach(point, allowed.map(|all| all.ok_or(work(point))).transpose()?);
            }
            let sets = if next == ANY { lookaheads.at(point) } else { graph.sets_of(next) };
            graph.reduce(sets, point, forest).ok_or(work(point))?;
            roots.extend(
                graph.root().filter(|_| next == key(TokenId::END) && net.points[point].is_final),
            );
            tops.add((point, next), (graph.tops().start, graph.tops().end));
        }
    }
    Ok(())
}
