//! Putting words in order.

use crate::{english::s, sorted};
use ambigram::GenerateErrorKind;

#[test]
fn every_order_that_is_a_sentence_is_found_once() {
    let texts = sorted(s::order_all("cat dog saw the the"));
    assert_eq!(texts, ["the cat saw the dog", "the dog saw the cat"]);
    assert_eq!(s::order("fast John ran").unwrap(), "John ran fast");
}

#[test]
fn features_are_respected() {
    assert_eq!(sorted(s::order_all("reports the saw dog")).len(), 2);
    assert!(s::order("ran the reports").is_err());
}

#[test]
fn the_error_names_the_words_that_are_left_over_or_unknown() {
    let error = s::order("ran the John").unwrap_err();
    assert_eq!(error.kind(), &GenerateErrorKind::Unsaid { left: vec!["the".into()] });
    let error = s::order("ran émile fast").unwrap_err();
    assert_eq!(error.to_string(), "cannot say `émile`: the grammar has no such word");
}

ambigram::grammar! {
    mod sums;
    token number: u8 = "[0-9]+";
    left "+";

    pub sum: u32
        = a:sum "+" b:sum => { a + b }
        | n:number => { n.into() }
        | "(" ^sum ")";
}

#[test]
fn a_deterministic_grammar_orders_words_too() {
    let texts = sorted(sums::sum::order_all(") + 1 ( 1"));
    assert_eq!(texts, ["( 1 ) + 1", "( 1 + 1 )", "1 + ( 1 )"]);
    let long = sums::sum::order(&("1 ".repeat(80) + &"+ ".repeat(79))).unwrap();
    assert_eq!(sums::sum::parse(&long).unwrap(), 80);
}

ambigram::grammar! {
    mod pairs;
    ambiguous;

    pub row = row row | "a" | "b";
}

#[test]
fn an_order_with_very_many_trees_is_listed_once() {
    assert_eq!(sorted(pairs::row::order_all(&"a ".repeat(30))).len(), 1);
    assert_eq!(sorted(pairs::row::order_all(&("a ".repeat(20) + "b b"))).len(), 22 * 21 / 2);
}

ambigram::grammar! {
    mod picky;

    pub s = x:n ^v[wants: x];
    n = "a" n:n <=> More(n) | "b" <=> Base;
    v[wants: More(Base)] = "fits" <=> Fits;
}

#[test]
fn a_rule_may_look_into_a_meaning() {
    assert_eq!(sorted(picky::s::order_all("fits b a")), ["a b fits"]);
    assert!(picky::s::order("fits b a a").is_err());
}
