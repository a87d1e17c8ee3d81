//! The forest of one fragment, copied out of the chart's graph.

use super::Findings;
use super::search::Found;
use crate::forest::{Builder, Forest, NO_ENTRY, NodeId, PARTIAL, Word};
use crate::hash::Map;
use crate::lexer::Lexeme;
use crate::repair::chart::graph::Kind;
use crate::table::NONE;
use alloc::vec::Vec;

impl Forest<'_, '_> {
    /// The lowered category of the whole.
    #[doc(hidden)]
    #[must_use]
    pub fn category(&self) -> u32 {
        self.root().category()
    }
}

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
        let Found { start, end, .. } = nodes[0];
        let words = self.words[start as usize..end as usize].iter();
        let word = |word: &Lexeme| Word {
            token: word.token,
            start: word.start as u32,
            end: word.end as u32,
        };
        let words: Vec<_> = words.map(word).collect();
        let mut builder =
            Builder::new(self.parser.rules, self.options.work(words.len()), words.len());
        // For each node, its copy and the words up to its end.
        let (mut copies, mut root) = (Map::<u32, (NodeId, u32)>::default(), None);
        for (index, node) in self.readings_under(nodes) {
            let reading = self.graph.at(index);
            let [(left, left_end), (right, right_end)] = [reading.left, reading.right]
                .map(|child| copies.get(child).unwrap_or((NodeId::NONE, NONE)));
            let end = if right_end == NONE { left_end } else { right_end };
            let rule = match reading.kind {
                Kind::Word(position) => {
                    copies.add(
                        node,
                        (NodeId::of_word((position - start) as usize), position - start + 1),
                    );
                    continue;
                }
                Kind::Rule(rule) => rule,
                _ => PARTIAL,
            };
            let mut add = |known| match known {
                Some(known) => builder.pack(known, rule, left, right),
                None => builder.node(rule, left, right, end),
            };
            let copy = add(copies.get(node).map(|copy| copy.0));
            copies.add(node, (copy, end));
            if nodes.binary_search_by_key(&node, |found| found.node).is_ok() {
                root = Some(if nodes.len() == 1 { copy } else { add(root) });
            }
        }
        builder.finish(
            self.parser,
            self.input,
            words,
            NO_ENTRY,
            root.expect("a node has a reading"),
        )
    }
}
