//! What the command line asks about the rules in a forest.

use super::Forest;
use crate::packed::{PARTIAL, readings};
use ambigram_format::forest::Showing;
use ambigram_format::index::RuleId;

impl Forest<'_, '_> {
    /// The lowered rules that any tree uses, some of them many times.
    #[doc(hidden)]
    pub fn used_rules(&self) -> impl Iterator<Item = RuleId> {
        let nodes = self.all_in_postorder().into_iter();
        let entries = nodes.flat_map(|node| readings(&self.nodes.entries, node));
        entries.map(|entry| entry.rule).filter(|&rule| rule != PARTIAL)
    }

    /// Whether a lowered rule has a node of its own in a tree.
    #[doc(hidden)]
    #[must_use]
    pub fn is_node(&self, rule: RuleId) -> bool {
        self.nodes.parser.rules.shows_as(rule, Showing::Node)
    }
}
