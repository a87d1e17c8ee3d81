//! Places in the text as parts of meanings.

use std::ops::Range;

#[derive(Debug, PartialEq)]
pub struct Item {
    whole: Range<usize>,
    before: Range<usize>,
    after: Range<usize>,
}

/// A span of the user's own.
#[derive(Debug, PartialEq)]
pub struct Width(usize);

impl From<Range<usize>> for Width {
    fn from(span: Range<usize>) -> Self {
        Self(span.len())
    }
}

#[derive(Debug, PartialEq)]
pub enum Expr {
    Leaf(Width),
    Add(Box<Expr>, Box<Expr>, Range<usize>),
}

macro_rules! on_engine {
    ($module:ident, $($engine:tt)*) => {
        ambigram::grammar! {
            mod $module;
            use super::{Expr, Item};
            use std::ops::Range;
            $($engine)*

            token name = "[a-z]+";
            left "+";

            pub item: Item = "<" ^inside ">";
            inside: Item = before:pre "cat" after:post whole:@span <=> Item { whole, before, after };
            pre: Range<usize> = "big"? here:@span <=> here;
            post: Range<usize> = "too"* here:@span <=> here;

            pub expr: Expr = a:expr "+" b:expr at:@span <=> Expr::Add(a, b, at)
                | name width:@span <=> Expr::Leaf(width)
                | "(" ^expr ")";

            pub call: (Range<usize>, usize, usize, Option<Range<usize>>)
                = "call" (name callee:@span) from:@start "(" name? ")" to:@end
                  label:("as" (name at:@span) <=> at)? <=> (callee, from, to, label);

            pub length: usize = name+ at:@span => { at.len() };
        }
    };
}

on_engine!(lr,);
on_engine!(glr, ambiguous glr;);
on_engine!(chart, ambiguous chart;);

macro_rules! on_all {
    ($category:ident, $text:expr, $expected:expr) => {
        assert_eq!(lr::$category::parse($text), Ok($expected));
        assert_eq!(glr::$category::parse($text), Ok($expected));
        assert_eq!(chart::$category::parse($text), Ok($expected));
    };
}

#[test]
fn an_empty_daughter_never_stretches_a_span() {
    let whole = |item: Item| (item.whole, item.before.len(), item.after.len());
    assert_eq!(lr::item::parse("<  cat  >"), Ok(Item { whole: 3..6, before: 1..1, after: 6..6 }));
    assert_eq!(glr::item::parse("<  cat  >").map(whole), Ok((3..6, 0, 0)));
    assert_eq!(chart::item::parse("<  cat  >").map(whole), Ok((3..6, 0, 0)));
    on_all!(item, "< big cat too too >", Item { whole: 2..17, before: 2..5, after: 10..17 });
}

#[test]
fn a_span_converts_to_the_type_of_its_field_and_covers_brackets_within() {
    let leaf = |width| Box::new(Expr::Leaf(Width(width)));
    on_all!(expr, " (ab) + c ", Expr::Add(leaf(2), leaf(1), 1..9));
}

#[test]
fn a_span_in_a_group_is_that_of_the_group() {
    on_all!(call, "call  f ( )", (6..7, 8, 11, None));
    on_all!(call, "call f (x)  as  gh", (5..6, 7, 10, Some(16..18)));
}

#[test]
fn an_action_gets_a_span() {
    on_all!(length, "  a bc  ", 4);
}

#[test]
fn the_generator_ignores_spans() {
    let leaf = || Box::new(Expr::Leaf(Width(99)));
    let sum = Expr::Add(leaf(), Box::new(Expr::Add(leaf(), leaf(), 7..7)), 0..1);
    assert_eq!(lr::expr::generate(&sum).unwrap(), "a + ( a + a )");
}
