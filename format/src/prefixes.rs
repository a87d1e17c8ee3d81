//! The prefix tree (trie) of a grammar's rules.
//!
//! A *prefix* is the first few daughters of one or more rules. A chart parser that works on prefixes
//! has one edge for all the rules that start alike. The prefixes are numbered level by level from 0,
//! the empty one, so the children of each prefix have consecutive numbers.
//!
//! Cost: the size of the grammar, times its logarithm.

use crate::index::Column;
use alloc::vec::Vec;
use core::ops::Range;

/// One node of the tree, as [`walk`] shows it.
pub struct Prefix<'a> {
    /// How many daughters it has.
    pub length: usize,
    /// The rules that start with it, in rising order.
    pub rules: &'a [u32],
    /// Those of `rules` that have no further daughter.
    pub whole_rules: &'a [u32],
    /// The number of its first child.
    pub first_child: u32,
    /// The last daughter of each of its children, in rising order.
    pub children: &'a [Column],
}

/// A prefix that has its number, and may not have been visited yet.
struct Pending {
    /// Where its rules lie in the list of all rules.
    rules: Range<usize>,
    length: usize,
}

/// Shows `visit` each prefix of the rules `0..rule_count`, in the order of their numbers.
///
/// `daughter` gives a rule's daughter at a position, or `Column::NONE` past its last. Unless the
/// tree `is_shared`, rules have only the empty prefix in common, even if they start alike.
pub fn walk(
    rule_count: usize,
    is_shared: bool,
    daughter: impl Fn(u32, usize) -> Column,
    mut visit: impl FnMut(Prefix<'_>),
) {
    // Each prefix owns a stretch of `rules`. It sorts the stretch by the next daughter, which
    // divides it among its children.
    let mut rules = Vec::with_capacity(rule_count);
    for rule in 0..rule_count as u32 {
        rules.push(rule);
    }
    let mut pending = alloc::vec![Pending { rules: 0..rule_count, length: 0 }];
    // A key has a rule's next daughter in its high half, and the rule in its low half.
    let mut keys = Vec::new();
    let mut whole_rules = Vec::new();
    let mut children = Vec::new();
    let mut number = 0;
    while number < pending.len() {
        let stretch = pending[number].rules.clone();
        let length = pending[number].length;
        let first_child = pending.len();

        keys.clear();
        whole_rules.clear();
        for &rule in &rules[stretch.clone()] {
            match daughter(rule, length) {
                Column::NONE => whole_rules.push(rule),
                next => keys.push(u64::from(next.0) << 32 | u64::from(rule)),
            }
        }
        keys.sort_unstable();

        children.clear();
        let mut end = stretch.start;
        for &key in &keys {
            let next = Column((key >> 32) as u32);
            if !is_shared || children.last() != Some(&next) {
                children.push(next);
                pending.push(Pending { rules: end..end, length: length + 1 });
            }
            end += 1;
            pending[first_child + children.len() - 1].rules.end = end;
        }
        visit(Prefix {
            length,
            rules: &rules[stretch.clone()],
            whole_rules: &whole_rules,
            first_child: first_child as u32,
            children: &children,
        });
        for (rule, &key) in rules[stretch].iter_mut().zip(&keys) {
            *rule = key as u32;
        }
        number += 1;
    }
}
