//! Lets serde_json print the shared value, with numbers formatted as the `json` example does.

use json_value::{Value, number};
use serde::{Serialize, Serializer};

/// A value that implements `Serialize`.
pub struct Serializable<'a>(pub &'a Value<'a>);

impl Serialize for Serializable<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.0 {
            Value::Null => serializer.serialize_unit(),
            Value::Bool(truth) => serializer.serialize_bool(*truth),
            Value::Number(float) => match number::as_integer(*float) {
                Some(integer) => serializer.serialize_i64(integer),
                None => serializer.serialize_f64(*float),
            },
            Value::String(text) => serializer.serialize_str(text),
            Value::Array(items) => serializer.collect_seq(items.iter().map(Serializable)),
            Value::Object(members) => serializer
                .collect_map(members.iter().map(|(key, value)| (key, Serializable(value)))),
        }
    }
}
