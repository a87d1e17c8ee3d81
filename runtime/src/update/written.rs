//! The outline of the user's text, tied to that of the old text.
//!
//! The two say the same, but the user may have chosen other spellings, other rules, needless brackets
//! or another order for the entries of a map. Ties are made from the root down, and only where the
//! merge goes. A node with no tie is taken to be written as the generator would write it.

use super::matching::{Pairs, Subtree};
use super::outline::{Kind, Node, NodeId, Outline};
use alloc::vec;
use alloc::vec::Vec;

pub(super) struct Written<'a> {
    pub outline: &'a Outline<'a>,
    /// The old outline, or the user's own if there is none.
    old: &'a Outline<'a>,
    ties: Vec<Option<NodeId>>,
}

impl<'a> Written<'a> {
    #[inline]
    pub fn new(outline: &'a Outline<'a>, old: Option<&'a Outline<'a>>) -> Self {
        let mut ties = vec![None; outline.node_count()];
        ties[outline.root_id() as usize] = old.map(Outline::root_id);
        Self { outline, old: old.unwrap_or(outline), ties }
    }

    /// A node as the user wrote it.
    #[inline]
    pub fn own(&self, id: NodeId) -> Subtree<'a> {
        Subtree { outline: self.outline, node: self.outline.node(id) }
    }

    /// A node as the generator would write it.
    #[inline]
    pub fn old(&self, id: NodeId) -> Subtree<'a> {
        match self.ties[id as usize] {
            Some(tie) => Subtree { outline: self.old, node: self.old.node(tie) },
            None => self.own(id),
        }
    }

    /// Ties the children of a node. They are on the left of the pairs, and the old ones on the right.
    #[inline]
    pub fn tie_children(&mut self, id: NodeId) -> Pairs {
        let own = self.own(id);
        let old = self.old(id);
        let count = own.children().len();
        let pairs = match (own.node.kind, old.node.kind) {
            _ if own.node.exact == old.node.exact && count == old.children().len() => {
                in_place(count)
            }
            (Kind::List, Kind::List) => tie_items(&own.all_children(), &old.all_children()),
            _ => tie_daughters(own.children(), old.children()),
        };
        if self.ties[id as usize].is_some() {
            for index in 0..count {
                let tie = pairs.right(index).map(|right| Outline::child_id(old.node, right));
                self.ties[Outline::child_id(own.node, index) as usize] = tie;
            }
        }
        pairs
    }
}

#[inline]
fn in_place(count: usize) -> Pairs {
    let indices: Vec<_> = (0..count as u32).map(Some).collect();
    Pairs { right_of: indices.clone(), left_of: indices }
}

/// Items are tied by their places, unless one that is unique has another place in the old text. Then
/// the list is kept as a map or a set, and the pairs are not in order.
#[inline]
fn tie_items(own: &[Subtree<'_>], old: &[Subtree<'_>]) -> Pairs {
    let is_as_long = own.len() == old.len();
    if is_as_long
        && own.iter().zip(old).all(|(own, old)| own.node.unordered_hash == old.node.unordered_hash)
    {
        return in_place(own.len());
    }
    let mut pairs = Pairs::new(own.len(), old.len());
    pairs.add_unique(own, old, 0);
    if is_as_long && (0..own.len()).all(|at| pairs.right(at).is_none_or(|right| right == at)) {
        return in_place(own.len());
    }
    pairs.add_equal(own, old);
    let (left, right) = pairs.unpaired(0..own.len(), 0..old.len());
    for (left, right) in left.into_iter().zip(right) {
        pairs.add(left, right);
    }
    pairs
}

/// Another rule for the same value may have other words, and its parts in another order.
#[inline]
fn tie_daughters(own: &[Node], old: &[Node]) -> Pairs {
    let mut pairs = Pairs::new(own.len(), old.len());
    if own.len() == old.len() && own.iter().zip(old).all(|(own, old)| own.slot == old.slot) {
        return in_place(own.len());
    }
    let tests: [fn(&Node, &Node) -> bool; 3] = [
        |own, old| own.slot == old.slot && own.unordered_hash == old.unordered_hash,
        |own, old| own.slot == old.slot,
        |own, old| (own.kind == Kind::Literal) == (old.kind == Kind::Literal),
    ];
    for test in tests {
        for (right, old) in old.iter().enumerate() {
            let fits = |&left: &usize| pairs.are_free(left, right) && test(&own[left], old);
            if let Some(left) = (0..own.len()).find(fits) {
                pairs.add(left, right);
            }
        }
    }
    pairs
}
