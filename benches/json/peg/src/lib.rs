//! JSON by peg.
//!
//! The grammar runs over bytes, which saves decoding characters. Tokens are then cut from the
//! original text by position, which saves validating them as UTF-8 again.

use std::borrow::Cow;

use json_value::{Member, Value, number, string};
use peg::error::ParseError;

/// Parses a JSON text.
pub fn parse(text: &str) -> Result<Value<'_>, ParseError<usize>> {
    json::document(text.as_bytes(), text)
}

peg::parser! {
    grammar json<'text>(text: &'text str) for [u8] {
        pub rule document() -> Value<'text> = _ value:value() _ { value }

        rule value() -> Value<'text>
            = number:number() { Value::Number(number) }
            / string:string() { Value::String(string) }
            / "[" _ items:value() ** comma() _ "]" { Value::Array(items) }
            / "{" _ members:member() ** comma() _ "}" { Value::Object(members) }
            / "null" { Value::Null }
            / "true" { Value::Bool(true) }
            / "false" { Value::Bool(false) }

        rule member() -> Member<'text> = key:string() _ ":" _ value:value() { (key, value) }

        rule comma() = _ "," _

        rule number() -> f64
            = start:position!()
              "-"? ("0" / [b'1'..=b'9'] [b'0'..=b'9']*)
              ("." [b'0'..=b'9']+)?
              ([b'e' | b'E'] [b'+' | b'-']? [b'0'..=b'9']+)?
              end:position!()
              {? number::parse(&text[start..end]).or(Err("a smaller number")) }

        rule string() -> Cow<'text, str>
            = start:position!() "\"" plain() (escape() plain())* "\"" end:position!()
              {? string::parse(&text[start..end]).or(Err("a whole surrogate pair")) }

        rule plain() = [^ b'"' | b'\\' | 0..=0x1f]*

        rule escape()
            = "\\" [b'"' | b'\\' | b'/' | b'b' | b'f' | b'n' | b'r' | b't']
            / "\\u" [b'0'..=b'9' | b'a'..=b'f' | b'A'..=b'F']*<4>

        rule _ = quiet! { [b' ' | b'\t' | b'\n' | b'\r']* }
    }
}
