//! JSON, as RFC 8259 defines it.

ambigram::grammar! {
    pub mod json;
    use super::super::{number, string, value::Value};
    use std::borrow::Cow;

    skip r"[ \t\n\r]+";
    // `#[trusted]` spares the generator converting each printed token back.
    #[trusted]
    token number: f64 = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?" with number;
    #[trusted]
    token string: Cow<'input, str>
        = r#""([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""# with string;

    /// A JSON text.
    pub text: Value<'input>
        = n:number                                <=> Value::Number(n)
        | s:string                                <=> Value::String(s)
        | "[" ~ items:text ** (~ "," ~) ~ "]"     <=> Value::Array(items)
        | "{" ~ members:member ** (~ "," ~) ~ "}" <=> Value::Object(members)
        | "null"                                  <=> Value::Null
        | "true"                                  <=> Value::Bool(true)
        | "false"                                 <=> Value::Bool(false);

    member = key:string ~ ":" ~ value:text <=> (key, value);
}
