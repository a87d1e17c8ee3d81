//! Tests of the code that `grammar!` emits, by topic.

mod ambiguous;
mod ambiguous_streams;
#[cfg(target_os = "linux")]
#[path = "../capped/mod.rs"]
mod capped;
mod collections;
mod contexts;
mod contextual;
mod contextual_tools;
mod conversions;
mod depth;
mod formatting;
mod fragments;
mod free_order;
mod heads;
mod indentation;
mod inferred_types;
mod json;
mod keywords;
mod language;
mod large;
mod lattices;
mod law;
mod layout;
mod lexing;
mod meanings;
mod packages;
mod parse_errors;
mod pitfalls;
mod places;
mod pointers;
mod precedence;
mod printing;
mod ranking;
mod recovery;
mod repair;
mod restrictions;
mod reuse;
mod scanned;
mod spacing;
mod spans;
mod streams;
mod support;
mod syntax;
mod untyped;

use support::{expected, on_small_stack};

#[cfg(target_os = "linux")]
#[test]
fn nesting_and_recovery_stop_within_a_cap_on_memory_and_time() {
    capped::pass("depth::the_deepest_value_within_the_default_limit");
    capped::pass("depth::the_generator_refuses_exactly");
    capped::pass("recovery::limits_end");
    capped::pass("recovery::each_of_many_errors");
}
