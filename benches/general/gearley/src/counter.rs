//! Counts trees while parsing, to check the parser against the published counts.

use cfg::Symbol;
use gearley::forest::Forest;
use gearley::item::CompletedItem;

/// A forest in which a node is just its number of trees. Right for grammars without empty rules.
#[derive(Default)]
pub(crate) struct Counter {
    sum: u128,
}

impl Forest for Counter {
    type NodeRef = u128;
    type LeafValue = u32;

    const FOREST_BYTES_PER_RECOGNIZER_BYTE: usize = 0;

    fn begin_sum(&mut self) {
        self.sum = 0;
    }

    fn push_summand(&mut self, item: CompletedItem<u128>) {
        self.sum += item.left_node * item.right_node.unwrap_or(1);
    }

    fn sum(&mut self, _category: Symbol, _origin: u32) -> u128 {
        self.sum
    }

    fn leaf(&mut self, _word: Symbol, _position: u32, _value: u32) -> u128 {
        1
    }

    fn nulling(&self, _category: Symbol) -> u128 {
        1
    }
}
