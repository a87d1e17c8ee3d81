//! Python by the very grammar of the `python` example.

#[path = "../../../examples/python/conditions.rs"]
mod conditions;
#[path = "../../../examples/python/grammar.rs"]
mod grammar;
#[path = "../../../examples/python/strings.rs"]
mod strings;
#[path = "../../../examples/python/subject.rs"]
mod subject;
#[path = "../../../examples/python/tree.rs"]
mod tree;
#[path = "../../../examples/python/with_items.rs"]
mod with_items;

pub use grammar::python::module::{generate, parse};
