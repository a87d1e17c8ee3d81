//! Arguments for actions, and the user's own errors.

use ambigram::ParseErrorKind;
use std::fmt;
use std::num::ParseIntError;
use typed_arena::Arena;

#[derive(Debug, PartialEq)]
pub enum Node<'a> {
    Name(usize),
    Pair(&'a Node<'a>, &'a Node<'a>),
}

#[derive(Default)]
pub struct Interner(Vec<String>);

impl Interner {
    fn intern(&mut self, name: &str) -> usize {
        self.0.iter().position(|known| known == name).unwrap_or_else(|| {
            self.0.push(name.into());
            self.0.len() - 1
        })
    }
}

ambigram::grammar! {
    mod pairs;
    use super::{Interner, Node};
    use typed_arena::Arena;

    context arena: &'input Arena<Node<'input>>;
    context names: &mut Interner;
    context base: usize;

    token name: &'input str = "[a-z]+";

    pub node: &'input Node<'input>
        = word:name => { arena.alloc(Node::Name(base + names.intern(word))) }
        | "(" names:node base:node ")" => { arena.alloc(Node::Pair(names, base)) }
        | error => { arena.alloc(Node::Name(0)) };
}

#[test]
fn actions_get_each_context_and_a_mutable_one_is_free_while_the_tree_lives() {
    let (arena, mut names) = (Arena::new(), Interner::default());
    let tree = pairs::node::parse("(a (b a))", &arena, &mut names, 10).unwrap();
    assert_eq!(names.intern("c"), 2);
    let [a, b] = [10, 11].map(Node::Name);
    assert_eq!(tree, &Node::Pair(&a, &Node::Pair(&b, &a)));
    assert_eq!(arena.len(), 5);
}

#[test]
fn every_function_that_builds_meanings_takes_the_contexts() {
    let (arena, mut names) = (Arena::new(), Interner::default());
    let all: Vec<_> = pairs::node::parse_all("x", &arena, &mut names, 1).collect();
    assert_eq!(all, [Ok(&Node::Name(1))]);
    assert_eq!(pairs::node::parse_prefix("y z", &arena, &mut names, 1), Ok((&Node::Name(2), " z")));
    let recovered = pairs::node::recover("(y)", &arena, &mut names, 1);
    assert_eq!(recovered.meaning, Some(&Node::Pair(&Node::Name(2), &Node::Name(0))));
}

#[derive(Debug, PartialEq)]
pub enum Mistake {
    Number(ParseIntError),
    ByZero(i32),
}

impl From<ParseIntError> for Mistake {
    fn from(error: ParseIntError) -> Self {
        Self::Number(error)
    }
}

impl fmt::Display for Mistake {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(error) => write!(f, "bad number: {error}"),
            Self::ByZero(number) => write!(f, "{number} is divided by zero"),
        }
    }
}

macro_rules! on_engine {
    ($module:ident, $($engine:tt)*) => {
        ambigram::grammar! {
            mod $module;
            use super::Mistake;
            $($engine)*

            error Mistake;
            token number: i32 = "[0-9]+";
            token letter: char = "[a-z]+";
            token quoted: &'input str = "'[^']*'";
            left "/";

            pub expr: i32
                = a:expr "/" b:expr =>? { a.checked_div(b).ok_or(Mistake::ByZero(a)) }
                | text:quoted =>? { Ok(text.trim_matches('\'').parse()?) }
                | letter:letter => { letter as i32 }
                | "(" ^expr ")"
                | number;
        }
    };
}

on_engine!(lr,);
on_engine!(chart, ambiguous chart;);

#[test]
fn the_error_of_an_action_or_a_token_comes_back_with_its_span() {
    for parse in [lr::expr::parse, chart::expr::parse] {
        let error = parse("8 / (6 / 0)").unwrap_err();
        assert_eq!((error.downcast_ref(), error.span()), (Some(&Mistake::ByZero(6)), 5..10));
        assert_eq!(error.to_string(), "1:6: 6 is divided by zero, in `6 / 0`");
        assert_eq!(error.downcast_ref::<ParseIntError>(), None);

        for (text, span) in [("1 / 99999999999", 4..15), ("1 / 'x'", 4..7)] {
            let error = parse(text).unwrap_err();
            assert!(matches!(error.downcast_ref(), Some(Mistake::Number(_))));
            assert_eq!(error.span(), span);
        }
    }
}

#[test]
fn an_error_that_does_not_convert_keeps_its_message() {
    let error = lr::expr::parse("ab").unwrap_err();
    assert_eq!(error.downcast_ref::<Mistake>(), None);
    let message = "too many characters in string".into();
    assert_eq!(*error.kind(), ParseErrorKind::Invalid { message });
}

ambigram::grammar! {
    mod agreeing;
    error super::Mistake;
    token number: u8 = "[0-9]+";
    pub count: u8 = ^amount[num: Pl] "dogs";
    amount[num: Pl] = number;
}

#[test]
fn the_error_of_a_token_comes_back_with_features_and_from_completion() {
    let errors =
        [agreeing::count::parse("300 dogs").err(), agreeing::count::complete("300 ").err()];
    for error in errors.map(Option::unwrap) {
        assert!(matches!(error.downcast_ref(), Some(Mistake::Number(_))), "{error}");
    }
}
