//! Leaving out the brackets that a derivation has to spare.
//!
//! The search takes the first rule that can say a meaning, and a later rule with the same words may
//! have needed no brackets. Features decide whether that rule fits, so the parser is asked: a pair
//! is left out if the text still has the meaning. Only a grammar with such rules pays for this.

use super::node::Node;
use super::search::Search;
use crate::unify::store::Store;
use alloc::vec::Vec;
use ambigram_runtime::generate::Orders;
use ambigram_runtime::options::Options;
use ambigram_terms::term::Term;

/// How many bytes may be parsed for one text. The pairs that are untried by then stay.
const MOST_BYTES: usize = 1 << 18;

/// How many trees of a shortened text are searched for the meaning.
const MOST_TREES: u128 = 64;

impl Search<'_> {
    /// The nodes of the derivation at `root` that only put their head in brackets.
    #[cfg_attr(not(debug_assertions), inline)]
    fn brackets(&self, root: Node) -> Vec<Node> {
        let tables = self.grammar.tables;
        let mut brackets = Vec::new();
        let mut open = alloc::vec![root];
        while let Some(node) = open.pop() {
            let rule = node.rule(&self.store);
            if self.generator.tables.is_bracket(rule.0) {
                brackets.push(node);
            }
            for (position, item) in tables.items(rule).enumerate() {
                if !tables.layout.is_token(tables.columns.at(item))
                    && let Some(daughter) = self.node(node.daughter(position))
                {
                    open.push(daughter);
                }
            }
        }
        brackets
    }

    /// Whether one of the first trees of `text` has this `meaning`.
    #[cfg_attr(not(debug_assertions), inline)]
    fn means(&self, text: &str, meaning: &Term) -> bool {
        let options = Options::new();
        let Ok(forest) = self.grammar.parser().forest(self.entry, text, &options) else {
            return false;
        };
        (0..MOST_TREES).map_while(|index| forest.derivation(index)).any(|tree| {
            self.grammar.meaning(&forest, tree, &options).is_ok_and(|own| own == *meaning)
        })
    }

    /// Puts in `omitted` the brackets that the derivation at `root` can do without.
    #[cold]
    #[cfg_attr(not(debug_assertions), inline)]
    pub(super) fn omit_needless_brackets(&mut self, root: Node) {
        let mut kept = self.brackets(root);
        let Some(meaning) = self.store.export(self.meaning, Store::MOST_WORK) else { return };
        let mut bytes = 0;
        // Leaving out one pair may make another needless.
        loop {
            let count = kept.len();
            kept.retain(|&node| {
                if bytes > MOST_BYTES {
                    return true;
                }
                self.omitted.push(node);
                let text = self.print(&mut Orders::default()).unwrap_or_default();
                bytes += text.len().max(1);
                let is_needed = text.is_empty() || !self.means(&text, &meaning);
                if is_needed {
                    self.omitted.pop();
                }
                is_needed
            });
            if kept.len() == count {
                return;
            }
        }
    }
}
