//! Deep and long input never overflows the stack.

use crate::on_small_stack;
use ambigram::{GenerateErrorKind, Options, ParseErrorKind};
use std::cell::Cell;

#[derive(Debug, PartialEq)]
pub enum Expr {
    Number(u8, Counted),
    Add(Box<Expr>, Box<Expr>),
    List(Vec<Expr>),
}

thread_local!(static DROPPED: Cell<usize> = const { Cell::new(0) });

#[derive(Debug, PartialEq)]
pub struct Counted;

impl Drop for Counted {
    fn drop(&mut self) {
        DROPPED.set(DROPPED.get() + 1);
    }
}

ambigram::grammar! {
    mod sums;
    use super::{Counted, Expr};
    token number: u8 = "[0-9]+";
    left "+";
    pub expr: Expr
        = a:expr ~ "+" ~ b:expr <=> Expr::Add(a, b)
        | n:number <=> Expr::Number(n, Counted {})
        | "[" ~ items:expr ** (~ "," ~) ~ "]" <=> Expr::List(items)
        | "(" ~ ^expr ~ ")"
        | "fail" =>? { Err("asked to") };
}

fn nested(levels: usize) -> String {
    format!("{}1{}", "[".repeat(levels), "]".repeat(levels))
}

#[test]
fn the_deepest_value_within_the_default_limit_can_be_said_and_dropped() {
    on_small_stack(|| {
        let text = nested(Options::NESTING_LIMIT - 2);
        assert_eq!(sums::expr::generate(&sums::expr::parse(&text).unwrap()).unwrap(), text);
        let error = sums::expr::parse(&nested(100_000)).unwrap_err();
        assert_eq!(
            (error.kind(), error.span()),
            (&ParseErrorKind::TooDeep { limit: 4096 }, 4096..4097)
        );
    });
}

#[test]
fn the_limit_can_be_raised() {
    on_small_stack(|| {
        let (text, options) = (nested(100_000), Options::new().nesting_limit(usize::MAX));
        let value = std::mem::ManuallyDrop::new(sums::expr::parse_with(&text, &options).unwrap());
        assert_eq!(sums::expr::generate_with(&value, &options).unwrap(), text);
        assert_eq!(
            sums::expr::generate(&value).unwrap_err().kind(),
            &GenerateErrorKind::TooDeep { limit: 4096 }
        );
    });
}

#[test]
fn the_generator_refuses_exactly_what_the_parser_would() {
    for text in
        ["1", "[]", "[1,[2,3]]", "1+(2+(3+[4]))", "[[1+2+3],4]", "1+2+[1,2,[[[]]]]", &nested(30)]
    {
        let value = sums::expr::parse(text).unwrap();
        for limit in 0..80 {
            let options = Options::new().nesting_limit(limit);
            assert_eq!(
                sums::expr::generate_with(&value, &options).is_ok(),
                sums::expr::parse_with(text, &options).is_ok(),
                "{text} within {limit}"
            );
        }
    }
}

#[test]
fn a_flat_list_of_a_million_is_not_nested() {
    on_small_stack(|| {
        let text = format!("[{}]", vec!["7"; 1_000_000].join(","));
        assert!(sums::expr::generate(&sums::expr::parse(&text).unwrap()).unwrap() == text);
    });
}

#[test]
fn a_left_leaning_sum_is_not_nested() {
    on_small_stack(|| {
        let text = vec!["7"; 100_000].join("+");
        let value = std::mem::ManuallyDrop::new(sums::expr::parse(&text).unwrap());
        assert!(sums::expr::generate(&value).unwrap() == text);
    });
}

#[test]
fn an_error_after_a_long_sum_drops_what_was_built_without_overflow() {
    on_small_stack(|| {
        let sum = "7+".repeat(100_000);
        for (end, found) in [("", None), ("?", Some("?")), ("300", Some("300"))] {
            DROPPED.set(0);
            assert_eq!(sums::expr::parse(&format!("{sum}{end}")).unwrap_err().found(), found);
            assert!(DROPPED.get() > 4000);
        }
        assert_eq!(sums::expr::parse(&format!("{sum}fail")).unwrap_err().span(), 200_000..200_004);
    });
}

ambigram::grammar! {
    #[allow(deprecated, reason = "`ignoring` is only for parsing")]
    mod folds;
    use super::{Counted, Expr};
    token number: u8 = "[0-9]+";
    pub folded = ^sum ";";
    sum: Expr = first:leaf rest:("+" leaf)* => { rest.into_iter().fold(first, |a, b| Expr::Add(a.into(), b.into())) };
    leaf = n:number <=> Expr::Number(n, Counted {});
    pub ignoring = ^number "#" chain;
    chain = a:chain "+" b:leaf <=> Expr::Add(a, b) | leaf;
}

#[test]
fn meanings_that_are_folded_or_ignored_are_not_dropped_once_tall() {
    on_small_stack(|| {
        let sum = vec!["7"; 100_000].join("+");
        assert_eq!(folds::folded::parse(&format!("{sum};;")).unwrap_err().found(), Some(";"));
        assert_eq!(folds::ignoring::parse(&format!("1 # {sum}")), Ok(1));
    });
}
