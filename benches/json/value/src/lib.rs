//! What every JSON parser here shares, so that they differ only in parsing.
//!
//! The value and its conversions are the very files of the `json` example.

#[path = "../../../../examples/json/number.rs"]
pub mod number;
#[path = "../../../../examples/json/string.rs"]
pub mod string;
#[path = "../../../../examples/json/value.rs"]
pub mod value;

mod program;

pub use program::run;
pub use value::Value;

/// A key of an object, with its value.
pub type Member<'input> = (std::borrow::Cow<'input, str>, Value<'input>);
