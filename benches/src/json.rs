//! The JSON contestants, and the checks that they do the same work.

use json_value::Value;

use crate::serialize::Serializable;

/// The inputs: the first is mostly numbers, the second mostly objects.
pub const FILES: [&str; 2] = ["canada.json", "citm_catalog.json"];

/// A parser that builds the shared value.
pub struct Parser {
    pub name: &'static str,
    pub parse: fn(&str) -> Result<Value<'_>, String>,
}

impl Parser {
    /// Whether this is one of the tools that Ambigram is compared with.
    pub fn is_peer(&self) -> bool {
        !self.name.starts_with("Ambigram")
    }
}

/// A generator that prints the shared value.
pub struct Generator {
    pub name: &'static str,
    pub generate: fn(&Value<'_>) -> Result<String, String>,
}

macro_rules! parser {
    ($name:literal, $parse:path) => {
        Parser { name: $name, parse: |text| $parse(text).map_err(|error| error.to_string()) }
    };
}

macro_rules! generator {
    ($name:literal, $generate:path) => {
        Generator {
            name: $name,
            generate: |value| $generate(value).map_err(|error| error.to_string()),
        }
    };
}

/// Every parser. The first is the yardstick.
pub const PARSERS: &[Parser] = &[
    parser!("lalrpop", json_lalrpop::parse),
    parser!("lalrpop with logos", json_lalrpop_logos::parse),
    parser!("pest", json_pest::parse),
    parser!("winnow", json_winnow::parse),
    parser!("peg", json_peg::parse),
    parser!("recursive descent on logos", json_logos::parse),
    parser!("Ambigram", json_ambigram::parse),
];

/// Every generator. The first is the yardstick.
pub const GENERATORS: &[Generator] = &[
    generator!("serde_json", serde_json_to_string),
    generator!("Ambigram, with `#[trusted]` tokens", json_ambigram::generate),
];

fn serde_json_to_string(value: &Value<'_>) -> serde_json::Result<String> {
    serde_json::to_string(&Serializable(value))
}

/// The value that every parser builds from `text`, or an error naming one that differs.
pub fn agreed_value(text: &str) -> Result<Value<'_>, String> {
    agree(PARSERS.iter().map(|parser| (parser.name, (parser.parse)(text))))
}

/// The text that every generator prints for `value`, or an error naming one that differs.
pub fn agreed_text(value: &Value<'_>) -> Result<String, String> {
    agree(GENERATORS.iter().map(|generator| (generator.name, (generator.generate)(value))))
}

fn agree<T: PartialEq>(
    results: impl Iterator<Item = (&'static str, Result<T, String>)>,
) -> Result<T, String> {
    let mut results = results.map(|(name, result)| match result {
        Ok(output) => Ok((name, output)),
        Err(error) => Err(format!("{name} failed: {error}")),
    });
    let (first, expected) = results.next().ok_or("there are no contestants")??;
    for result in results {
        let (name, output) = result?;
        if output != expected {
            return Err(format!("{name} and {first} give different results"));
        }
    }
    Ok(expected)
}
