//! A program that knows the library as `both_ways`, with its feature `serde`.

use both_ways::{Meaning, Term};

#[derive(Debug, PartialEq, Meaning)]
enum Who {
    Ann,
    Boys(u8),
}

both_ways::grammar! {
    mod english;
    use crate::Who;

    token count: u8 = "[0-9]+";
    pub s: Who = ^np[num: n] verb[num: n];
    np[num: Sg] = "Ann" <=> Who::Ann;
    np[num: Pl] = n:count "boys" <=> Who::Boys(n);
    verb[num: Sg] = "runs";
    verb[num: Pl] = "run";
}

both_ways::grammar! {
    mod untyped;
    pub s: both_ways::Term = "hello" <=> Greeting(World);
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let json = serde_json::to_string(&english::s::parse("3 boys run")?.to_term()?)?;
    assert_eq!(json, r#""Boys(3)""#);
    let term: Term = serde_json::from_str(r#""Ann""#)?;
    assert_eq!(english::s::generate(&Who::from_term(term.view())?)?, "Ann runs");
    assert_eq!(untyped::s::parse("hello")?.to_string(), "Greeting(World)");
    Ok(())
}
