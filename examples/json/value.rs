//! The type that a JSON text means.

use std::borrow::Cow;

/// A JSON value. Strings without escapes borrow from the text they were read from.
#[derive(Clone, Debug, PartialEq)]
pub enum Value<'input> {
    /// `null`.
    Null,
    /// `true` or `false`.
    Bool(bool),
    /// A number. Only finite ones can be written as JSON.
    Number(f64),
    /// A string, with its escapes resolved.
    String(Cow<'input, str>),
    /// The items of an array.
    Array(Vec<Value<'input>>),
    /// The members of an object, in the order written. Duplicate keys are kept.
    Object(Vec<(Cow<'input, str>, Value<'input>)>),
}
