//! The forest of one fragment, copied out of the chart's graph.

use super::Findings;
use super::search::Found;
use crate::forest::Forest;
use crate::packed::{Builder, NO_ENTRY, NodeId, PARTIAL, Word};
use crate::repair_chart::graph::Kind;
use alloc::vec::Vec;
use ambigram_format::hash::Map;
use ambigram_format::table::NONE;

impl<'grammar, 'input> Findings<'grammar, 'input> {
    /// The indices of the readings under `nodes`, each with its node, in the order they were made.
    fn readings_under(&self, nodes: &[Found]) -> Vec<(u32, u32)> {
        let (mut readings, mut seen) = (Vec::new(), Map::default());
        let mut open: Vec<_> = nodes.iter().map(|found| found.node).collect();
        while let Some(node) = open.pop() {
            if seen.add(node, ()).is_none() {
                for index in self.graph.readings(node) {
                    readings.push((index, node));
                    open.extend(self.graph.at(index).children());
                }
            }
        }
        readings.sort_unstable();
        readings
    }

    /// One forest for `nodes`, which differ only in their features.
    pub(super) fn forest(&self, nodes: &[Found]) -> Forest<'grammar, 'input> {
        self.copy(nodes, true).or_else(|| self.copy(nodes, false)).expect("a node has a reading")
    }

    /// If it `is_restricted`, the trees in which a rule ends before a token that it must not are
    /// left out, and so perhaps all.
    fn copy(&self, nodes: &[Found], is_restricted: bool) -> Option<Forest<'grammar, 'input>> {
        let (Found { start, end, .. }, rules) = (nodes[0], self.parser.rules);
        let words: Vec<_> =
            self.words[start as usize..end as usize].iter().copied().map(Word::new).collect();
        let mut builder = Builder::new(rules, self.options.work(words.len()), words.len());
        // For each node, its copy and the words up to its end.
        let (mut copies, mut root) = (Map::<u32, (NodeId, u32)>::default(), None);
        copies.add(NONE, (NodeId::NONE, NONE));
        // A reading waits while a child has had only readings that are left out.
        let mut waits = |&(index, node): &(u32, u32)| {
            let reading = self.graph.at(index);
            let children = copies.get(reading.left).zip(copies.get(reading.right));
            let Some(((left, left_end), (right, right_end))) = children else { return true };
            let end = if right_end == NONE { left_end } else { right_end };
            let rule = match reading.kind {
                Kind::Word(position) => {
                    let place = position - start;
                    copies.add(node, (NodeId::of_word(place as usize), place + 1));
                    return false;
                }
                Kind::Rule(rule) => rule,
                _ => PARTIAL,
            };
            let next = words.get(end as usize).filter(|_| is_restricted);
            if next.is_some_and(|next| {
                rules.restrictions.pairs().any(|pair| pair == (rule.0, next.token.0))
            }) {
                return false;
            }
            let mut add = |known| match known {
                Some(known) => builder.pack(known, rule, left, right),
                None => builder.node(rule, left, right, end),
            };
            let copy = add(copies.get(node).map(|copy| copy.0));
            copies.add(node, (copy, end));
            if nodes.binary_search_by_key(&node, |found| found.node).is_ok() {
                root = Some(if nodes.len() == 1 { copy } else { add(root) });
            }
            false
        };
        let (mut readings, mut before) = (self.readings_under(nodes), 0);
        while core::mem::replace(&mut before, readings.len()) != readings.len() {
            readings.retain(&mut waits);
        }
        Some(Forest::new(builder, self.parser, self.input, words, NO_ENTRY, root?))
    }
}
