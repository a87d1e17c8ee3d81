//! TOML by the very grammar of the `toml` example, and the inputs to measure it on.

#[path = "../../examples/toml/document.rs"]
pub mod document;
#[path = "../../examples/toml/edit.rs"]
pub mod edit;
#[path = "../../examples/toml/grammar.rs"]
pub mod grammar;
#[path = "../../examples/toml/number.rs"]
mod number;
#[path = "../../examples/toml/string.rs"]
mod string;
#[path = "../../examples/toml/table.rs"]
pub mod table;
#[path = "../../examples/toml/time.rs"]
pub mod time;

use document::{Line, Value};
use std::path::PathBuf;
use std::{env, fs};

pub use grammar::toml::{document::parse as parse_document, lines::parse as parse_lines};

/// How many copies the short and the long [`lock_file`] have.
pub const COPIES: [usize; 2] = [30, 300];

/// The nested table of `text`, if it is valid. The lines are built and dropped on the way.
pub fn parse(text: &str) -> Option<table::Table<'_>> {
    table::build(&parse_lines(text).ok()?).ok()
}

/// The files with this `name` in the crates that Cargo has downloaded, if they are TOML 1.0.
pub fn manifests(name: &str) -> Result<Vec<String>, String> {
    let home = env::var_os("CARGO_HOME").ok_or("run this with `cargo run`")?;
    let children = |path| fs::read_dir(path).into_iter().flatten().flatten().map(|it| it.path());
    let crates = children(PathBuf::from(home).join("registry/src")).flat_map(children);
    let texts = crates.filter_map(|folder| fs::read_to_string(folder.join(name)).ok());
    Ok(texts.filter(|text| parse(text).is_some()).collect())
}

/// A large file: the packages of this workspace's `Cargo.lock`, many times over.
pub fn lock_file(copies: usize) -> String {
    let lock = include_str!("../Cargo.lock");
    lock[lock.find("[[package]]").expect("it has packages")..].repeat(copies)
}

/// How many items the short and the long [`array`] have.
pub const ITEMS: [usize; 2] = [10_000, 100_000];

/// An array with a comment on each item.
pub fn array(items: usize) -> String {
    let items: String = (0..items).map(|item| format!("  {item:#x}, # {item}\n")).collect();
    format!("all = [\n{items}]\n")
}

/// The text of an [`array`], updated after a `change` to its items.
pub fn with_items(text: &str, change: fn(&mut [Value<'_>])) -> Option<String> {
    let mut lines = parse_lines(text).ok()?;
    let Line::Pair(pair) = &mut lines[0] else { return None };
    let Value::Array(items) = &mut pair.value else { return None };
    change(items);
    grammar::toml::lines::update(text, &lines).ok()
}
