//! Trees for the `serde` crate.
//!
//! Formats recurse over what is nested, and most refuse to read much of it. So a tree is a flat list
//! of nodes.

use crate::forest::{Node, Tree};
use alloc::vec::Vec;
use serde::ser::{Serialize, SerializeStruct, Serializer};

/// A tree is serialized as its root [`Node`].
impl Serialize for Tree<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.root().serialize(serializer)
    }
}

/// A node is serialized as a flat list of itself and its descendants, in preorder. Each item has a
/// `name`, a `span`, a `text` if it is a token, its `features`, and the indices in the list of its
/// `daughters`.
impl Serialize for Node<'_, '_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.walk().enumerate().map(|(place, node)| Item { place, node }))
    }
}

/// A node and its index in the list.
struct Item<'t, 'a> {
    place: usize,
    node: Node<'t, 'a>,
}

impl Serialize for Item<'_, '_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self { place, node } = *self;
        // In preorder, a daughter comes right after all the nodes of her elder sister.
        let mut daughters = Vec::new();
        let mut next = place + 1;
        for daughter in node.daughters() {
            daughters.push(next);
            next += daughter.walk().len();
        }
        let mut item = serializer.serialize_struct("Node", 5)?;
        item.serialize_field("name", node.name())?;
        item.serialize_field("span", &node.span())?;
        item.serialize_field("text", &node.is_token().then(|| node.text()))?;
        item.serialize_field("features", &Features(node))?;
        item.serialize_field("daughters", &daughters)?;
        item.end()
    }
}

/// The features of a node, as a map.
struct Features<'t, 'a>(Node<'t, 'a>);

impl Serialize for Features<'_, '_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.features())
    }
}
