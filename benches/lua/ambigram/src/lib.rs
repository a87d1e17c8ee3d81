//! Lua by the very grammar of the `lua` example.

#[path = "../../../../examples/lua/grammar.rs"]
mod grammar;

use lua_tree::{tokens, tree};

pub use grammar::lua::chunk::{format, format_with, generate, parse, recover, syntax};
