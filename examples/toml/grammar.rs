//! TOML 1.0, with the names that the ABNF of its specification uses.
//!
//! The tokens overlap: `1979-05-27`, `true` and `3.14` are keys before an `=` and values after it,
//! and `[[` opens either a header or two arrays. `contextual` lets the place decide.

ambigram::grammar! {
    pub mod toml;
    use super::super::document::{Key, Line, Name, Pair, Quotes, Value};
    use super::super::time::{Date, DateTime, Time};
    use super::super::{number, string, table};
    use std::borrow::Cow;

    contextual;
    skip r"[ \t]+";
    skip r"#[^\x00-\x08\x0A-\x1F\x7F]*";
    layout ~ "." ~, ~ ",";
    display key = "a key";
    display val = "a value";
    display newline = "a line end";

    /// The lines of a document that defines nothing twice.
    pub document = lines if table::check;

    /// The lines without that check, for a caller that goes on to build their table.
    pub lines: Vec<Line<'input>> = expression ++ newline;

    expression: Line<'input>
        = pair:keyval           <=> Line::Pair(pair)
        | "[" ~ key:key ~ "]"   <=> Line::Table(key)
        | "[[" ~ key:key ~ "]]" <=> Line::ArrayTable(key)
        | ()                    <=> Line::Blank;

    keyval: Pair<'input> = key:key "=" value:val <=> Pair { key, value };

    /// A key, which may have dots.
    pub key: Key<'input> = parents:(^simple_key ".")* last:simple_key <=> Key { parents, last };

    simple_key: Name<'input>
        = text:unquoted_key span:@span   <=> Name { text, span }
        | text:basic_string span:@span   <=> Name { text, span }
        | text:literal_string span:@span <=> Name { text, span };

    /// What stands after an `=`.
    pub val: Value<'input>
        = s:basic_string      <=> Value::String(s, Quotes::Basic)
        | s:ml_basic_string   <=> Value::String(s, Quotes::MultilineBasic)
        | s:literal_string    <=> Value::String(s, Quotes::Literal)
        | s:ml_literal_string <=> Value::String(s, Quotes::MultilineLiteral)
        | "true"              <=> Value::Boolean(true)
        | "false"             <=> Value::Boolean(false)
        | n:integer           <=> Value::Integer(n)
        | x:float             <=> Value::Float(x)
        | t:date_time         <=> Value::DateTime(t)
        | t:local_date        <=> Value::Date(t)
        | t:local_time        <=> Value::Time(t)
        | "[" ~ %indent { newline* } "]" <=> Value::Array([])
        | "[" ~ %indent { items:array_value ++ "," ("," newline*)? } ~ "]" <=> Value::Array(items)
        | "{" ~ "}"                      <=> Value::InlineTable([])
        | "{" pairs:keyval ++ "," "}"    <=> Value::InlineTable(pairs);

    array_value: Value<'input> = newline* ^val newline*;

    token newline = r"\r?\n";
    token unquoted_key: Cow<'input, str> = "[A-Za-z0-9_-]+" with string::unquoted;

    token basic_string: Cow<'input, str> = r#"(?x)
        " ( [^"\\\x00-\x08\x0A-\x1F\x7F] | \\ ( ["\\bfnrt] | u[0-9A-Fa-f]{4} | U[0-9A-Fa-f]{8} ) )* "
    "# with string::basic;
    token ml_basic_string: Cow<'input, str> = r#"(?x)
        """
        ( "{0,2} ( [^"\\\x00-\x08\x0A-\x1F\x7F] | \r?\n
                 | \\ ( ["\\bfnrt] | u[0-9A-Fa-f]{4} | U[0-9A-Fa-f]{8} | [\x20\t]*\r?\n ) ) )*
        "{0,2} """
    "# with string::multiline_basic;
    token literal_string: Cow<'input, str> = r"'[^'\x00-\x08\x0A-\x1F\x7F]*'" with string::literal;
    token ml_literal_string: Cow<'input, str> = r"(?x)
        ''' ( '{0,2} ( [^'\x00-\x08\x0A-\x1F\x7F] | \r?\n ) )* '{0,2} '''
    " with string::multiline_literal;

    token integer: i64 = r"(?x)
          [+-]? ( 0 | [1-9](_?[0-9])* )
        | 0x [0-9A-Fa-f](_?[0-9A-Fa-f])*
        | 0o [0-7](_?[0-7])*
        | 0b [01](_?[01])*
    " with number::integer;
    // The generator's own check would refuse `nan`, which does not equal itself.
    #[trusted]
    token float: f64 = r"(?x)
          [+-]? ( 0 | [1-9](_?[0-9])* )
          ( \.[0-9](_?[0-9])* | ( \.[0-9](_?[0-9])* )? [eE][+-]?[0-9](_?[0-9])* )
        | [+-]? ( inf | nan )
    " with number::float;

    token date_time: DateTime = r"(?x)
        [0-9]{4}-[0-9]{2}-[0-9]{2} [Tt\x20] [0-9]{2}:[0-9]{2}:[0-9]{2} (\.[0-9]+)?
        ( [Zz] | [+-][0-9]{2}:[0-9]{2} )?
    ";
    token local_date: Date = "[0-9]{4}-[0-9]{2}-[0-9]{2}";
    token local_time: Time = r"[0-9]{2}:[0-9]{2}:[0-9]{2}(\.[0-9]+)?";
}
