//! JSON by winnow, tuned as its guide advises: bytes for input, `dispatch!` for choices, and small
//! return types.

use std::borrow::Cow;

use json_value::{Member, Value, number, string};
use winnow::ascii::{digit0, digit1, multispace0};
use winnow::combinator::{
    alt, cut_err, delimited, dispatch, empty, fail, opt, peek, preceded, separated, separated_pair,
    terminated,
};
use winnow::error::EmptyError;
use winnow::prelude::*;
use winnow::stream::{AsChar, Stateful};
use winnow::token::{any, one_of, take_till, take_while};

/// The state is the whole text. Cutting tokens from it saves validating them as UTF-8 again.
type Input<'text> = Stateful<&'text [u8], &'text str>;
type Parsed<T> = ModalResult<T, EmptyError>;

/// Parses a JSON text.
pub fn parse(text: &str) -> Result<Value<'_>, String> {
    let input = Input { input: text.as_bytes(), state: text };
    delimited(multispace0, value, multispace0)
        .parse(input)
        .map_err(|error| format!("invalid JSON at byte {}", error.offset()))
}

fn value<'text>(input: &mut Input<'text>) -> Parsed<Value<'text>> {
    dispatch! { peek(any);
        b'n' => "null".value(Value::Null),
        b't' => "true".value(Value::Bool(true)),
        b'f' => "false".value(Value::Bool(false)),
        b'-' | b'0'..=b'9' => number.map(Value::Number),
        b'"' => string.map(Value::String),
        b'[' => list(b'[', value, b']').map(Value::Array),
        b'{' => list(b'{', member, b'}').map(Value::Object),
        _ => fail,
    }
    .parse_next(input)
}

fn member<'text>(input: &mut Input<'text>) -> Parsed<Member<'text>> {
    separated_pair(string, (multispace0, b':', multispace0), cut_err(value)).parse_next(input)
}

fn list<'text, T>(
    open: u8,
    item: impl ModalParser<Input<'text>, T, EmptyError>,
    close: u8,
) -> impl ModalParser<Input<'text>, Vec<T>, EmptyError> {
    let items = separated(0.., terminated(item, multispace0), (b',', multispace0));
    delimited((open, multispace0), items, cut_err(close))
}

fn number(input: &mut Input<'_>) -> Parsed<f64> {
    let start = offset(input);
    opt(b'-').parse_next(input)?;
    alt((b'0'.void(), (one_of(b'1'..=b'9'), digit0).void())).parse_next(input)?;
    opt((b'.', digit1)).parse_next(input)?;
    opt((one_of([b'e', b'E']), opt(one_of([b'+', b'-'])), digit1)).parse_next(input)?;
    number::parse(&input.state[start..offset(input)]).or_else(|_| cut_err(fail).parse_next(input))
}

fn string<'text>(input: &mut Input<'text>) -> Parsed<Cow<'text, str>> {
    let start = offset(input);
    preceded(b'"', plain).parse_next(input)?;
    while opt(b'\\').parse_next(input)?.is_some() {
        (cut_err(escape), plain).parse_next(input)?;
    }
    cut_err(b'"').parse_next(input)?;
    string::parse(&input.state[start..offset(input)]).or_else(|_| cut_err(fail).parse_next(input))
}

fn plain(input: &mut Input<'_>) -> Parsed<()> {
    take_till(0.., (b'"', b'\\', 0..=0x1f)).void().parse_next(input)
}

fn escape(input: &mut Input<'_>) -> Parsed<()> {
    dispatch! { any;
        b'"' | b'\\' | b'/' | b'b' | b'f' | b'n' | b'r' | b't' => empty,
        b'u' => take_while(4, AsChar::is_hex_digit).void(),
        _ => fail,
    }
    .parse_next(input)
}

fn offset(input: &Input<'_>) -> usize {
    input.state.len() - input.input.len()
}
