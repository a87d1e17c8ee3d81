//! TOML by the very grammar of the `toml` example, and the inputs to measure it on.

#[path = "../../examples/toml/document.rs"]
pub mod document;
#[path = "../../examples/toml/grammar.rs"]
mod grammar;
#[path = "../../examples/toml/number.rs"]
mod number;
#[path = "../../examples/toml/string.rs"]
mod string;
#[path = "../../examples/toml/table.rs"]
pub mod table;
#[path = "../../examples/toml/time.rs"]
pub mod time;

pub use grammar::toml::{document::parse as parse_document, lines::parse as parse_lines};

/// How many copies the short and the long [`lock_file`] have.
pub const COPIES: [usize; 2] = [30, 300];

/// The nested table of `text`, if it is valid. The lines are built and dropped on the way.
pub fn parse(text: &str) -> Option<table::Table<'_>> {
    table::build(&parse_lines(text).ok()?).ok()
}

/// A large file: the packages of this workspace's `Cargo.lock`, many times over.
pub fn lock_file(copies: usize) -> String {
    let lock = include_str!("../Cargo.lock");
    lock[lock.find("[[package]]").expect("it has packages")..].repeat(copies)
}
