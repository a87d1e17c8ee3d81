//! The files of `tests/macro` that are about deterministic grammars, with `ambigram-lite` under the
//! name `ambigram`. Their items that have `#[needs::full_package]` are left out.

#![allow(unused_imports, dead_code, reason = "some serve only the items that are left out")]

#[path = "../macro/collections.rs"]
mod collections;
#[path = "../macro/contextual.rs"]
mod contextual;
#[path = "../macro/conversions.rs"]
mod conversions;
#[path = "../macro/depth.rs"]
mod depth;
#[path = "../macro/formatting.rs"]
mod formatting;
#[path = "../macro/indentation.rs"]
mod indentation;
#[path = "../macro/inferred_types.rs"]
mod inferred_types;
#[path = "../macro/json.rs"]
mod json;
#[path = "../macro/large.rs"]
mod large;
#[path = "../macro/law.rs"]
mod law;
#[path = "../macro/layout.rs"]
mod layout;
#[path = "../macro/lexing.rs"]
mod lexing;
#[path = "../macro/parse_errors.rs"]
mod parse_errors;
#[path = "../macro/pitfalls.rs"]
mod pitfalls;
#[path = "../macro/precedence.rs"]
mod precedence;
#[path = "../macro/printing.rs"]
mod printing;
#[path = "../macro/recovery.rs"]
mod recovery;
#[path = "../macro/scanned.rs"]
mod scanned;
#[path = "../macro/spacing.rs"]
mod spacing;
#[path = "../macro/streams.rs"]
mod streams;
#[path = "../macro/support.rs"]
mod support;
#[path = "../macro/syntax.rs"]
mod syntax;
#[path = "../macro/untyped.rs"]
mod untyped;

use support::{expected, on_small_stack};
