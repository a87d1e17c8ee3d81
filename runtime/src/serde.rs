//! Terms and trees for the `serde` crate.
//!
//! Formats recurse over what is nested, and most refuse to read much of it. So nothing here nests:
//! a term is its text, and a tree is a list of nodes.

use crate::convert::Index;
use crate::forest::{Node, Tree};
use crate::term::{Term, TermRef};
use alloc::vec::Vec;
use core::fmt;
use serde::de::{self, Deserialize, Deserializer, Visitor};
use serde::ser::{Serialize, SerializeStruct, Serializer};

/// A string, as `Display` prints it.
impl Serialize for TermRef<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

/// A string, as `Display` prints it.
impl Serialize for Term {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.view().serialize(serializer)
    }
}

/// From a string, as `FromStr` reads it.
impl<'de> Deserialize<'de> for Term {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_str(TermText)
    }
}

struct TermText;

impl Visitor<'_> for TermText {
    type Value = Term;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a term in a string, such as \"CallUp(Ann, Boys)\"")
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Term, E> {
        text.parse().map_err(|error| E::custom(format_args!("bad term: {error}")))
    }
}

/// Its number.
impl Serialize for Index {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.0.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Index {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        u32::deserialize(deserializer).map(Self)
    }
}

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
