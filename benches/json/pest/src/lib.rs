//! JSON by pest, which gives a tree of pairs that a second pass turns into the value.

use std::error::Error;

use json_value::{Value, number, string};
use pest::Parser;
use pest::iterators::Pair;

#[derive(pest_derive::Parser)]
#[grammar = "json.pest"]
struct Json;

/// Parses a JSON text.
pub fn parse(text: &str) -> Result<Value<'_>, Box<dyn Error>> {
    let mut pairs = Json::parse(Rule::document, text)?;
    build(pairs.next().expect("a document has a value"))
}

fn build(pair: Pair<'_, Rule>) -> Result<Value<'_>, Box<dyn Error>> {
    Ok(match pair.as_rule() {
        Rule::null => Value::Null,
        Rule::yes => Value::Bool(true),
        Rule::no => Value::Bool(false),
        Rule::number => Value::Number(number::parse(pair.as_str())?),
        Rule::string => Value::String(string::parse(pair.as_str())?),
        Rule::array => {
            let pairs = pair.into_inner();
            let mut items = Vec::with_capacity(pairs.len());
            for item in pairs {
                items.push(build(item)?);
            }
            Value::Array(items)
        }
        Rule::object => {
            let mut pairs = pair.into_inner();
            let mut members = Vec::with_capacity(pairs.len() / 2);
            while let (Some(key), Some(value)) = (pairs.next(), pairs.next()) {
                members.push((string::parse(key.as_str())?, build(value)?));
            }
            Value::Object(members)
        }
        _ => unreachable!("no other rule gives a pair inside a value"),
    })
}
