//! `update`: its two laws, and that it changes no more of a text than it must.

#![allow(dead_code, reason = "the examples have more than these tests use")]

#[path = "../../examples/lua"]
mod lua {
    pub mod grammar;
    #[path = "tokens/mod.rs"]
    pub mod tokens;
    pub mod tree;
}

#[path = "../../examples/toml"]
mod toml {
    pub mod document;
    pub mod edit;
    pub mod grammar;
    pub mod number;
    pub mod string;
    pub mod table;
    pub mod time;
}

mod cases;
mod examples;
mod general;
mod grammars;
mod moves;
mod random;
