//! The tree and the token modules of the `lua` example, for each parser that builds that tree.

#[path = "../../../../examples/lua/tokens/mod.rs"]
pub mod tokens;
#[path = "../../../../examples/lua/tree.rs"]
pub mod tree;
