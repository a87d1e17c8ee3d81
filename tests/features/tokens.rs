//! Typed tokens that flow through features.

use ambigram::{GenerateErrorKind, Meaning};

#[derive(Debug, PartialEq, Meaning)]
pub enum Order {
    Buy { who: String, count: u8, price: Option<f64> },
    Tag(String, Vec<Order>),
}

ambigram::grammar! {
    mod orders;
    use crate::tokens::Order;

    token name: String = "[A-Z][a-z]*";
    token count: u8 = "[0-9]+";
    token price: f64 = r"[0-9]+\.[0-9]+";

    pub order: Order
        = who:name ^buys[who: who]
        | "<" ~ tag:name ~ ">" inner:order* close[tag: tag] <=> Order::Tag(tag, inner);

    buys[who: who] = "buys" amount[count: count] ("at" price:price)?
        <=> Order::Buy { who, count, price };
    amount[count: 1] = "an" "egg";
    amount[count: 12] = "a" "dozen" "eggs";
    amount[count: n] = n:count "eggs" <=> ();
    close[tag: tag] = "</" ~ tag:name ~ ">" <=> ();
}

fn buy(who: &str, count: u8, price: Option<f64>) -> Order {
    Order::Buy { who: who.into(), count, price }
}

#[test]
fn names_and_numbers_flow_both_ways() {
    for (text, order) in [
        ("Ann buys 7 eggs at 0.25", buy("Ann", 7, Some(0.25))),
        ("Bob buys an egg", buy("Bob", 1, None)),
        ("<B> Cy buys a dozen eggs </B>", Order::Tag("B".into(), vec![buy("Cy", 12, None)])),
    ] {
        assert_eq!(orders::order::generate(&order).unwrap(), text);
        assert_eq!(orders::order::parse(text), Ok(order));
    }
}

#[test]
fn a_literal_in_a_feature_equals_the_token_with_its_value() {
    let texts: Result<Vec<_>, _> = orders::order::generate_all(&buy("Al", 12, None)).collect();
    assert_eq!(texts.unwrap(), ["Al buys a dozen eggs", "Al buys 12 eggs"]);
    assert_eq!(orders::order::parse("Al buys 012 eggs"), Ok(buy("Al", 12, None)));
}

#[test]
fn two_tokens_can_be_made_to_agree() {
    assert!(orders::order::parse("<A> <B> </B> </A>").is_ok());
    assert!(orders::order::parse("<A> <B> </A> </B>").is_err());
}

#[test]
fn a_token_that_does_not_convert_is_a_located_error() {
    assert_eq!(orders::order::parse("Ann buys 256 eggs").unwrap_err().span(), 9..12);
}

#[test]
fn a_value_that_would_not_be_read_back_is_refused() {
    for (order, part) in [(buy("ann", 2, None), "ann"), (buy("Ann", 2, Some(-1.5)), "-1.5")] {
        let error = orders::order::generate(&order).unwrap_err();
        assert_eq!(error.kind(), &GenerateErrorKind::BadToken, "{error}");
        assert_eq!(error.part(), Some(part));
    }
}
