//! Trees for the `serde` crate.
//!
//! Formats recurse over what is nested, and most refuse to read much of it. So a tree is a flat list
//! of nodes.

use crate::forest::{Node, Tree};
use alloc::vec::Vec;
use serde::ser::{Serialize, SerializeStruct, Serializer};

/// As its root.
impl Serialize for Tree<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.root().serialize(serializer)
    }
}

/// A list of it and all under it, each before its daughters. An item has `name`, `span`, `text` for
/// a token, `features`, and the places of its `daughters` in the list.
impl Serialize for Node<'_, '_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.walk().enumerate().map(|(place, node)| Item { place, node }))
    }
}

struct Item<'t, 'a> {
    place: usize,
    node: Node<'t, 'a>,
}

impl Serialize for Item<'_, '_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self { place, node } = *self;
        let (mut daughters, mut next) = (Vec::new(), place + 1);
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

struct Features<'t, 'a>(Node<'t, 'a>);

impl Serialize for Features<'_, '_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.features())
    }
}
