//! Ambiguous grammars through the macro.

use ambigram::{Count, Options, ParseErrorKind};
use std::cell::Cell;

#[derive(Debug, PartialEq)]
pub enum Expr {
    Number(u8),
    Sub(Box<Expr>, Box<Expr>),
    List(Vec<Expr>),
}

thread_local!(static ACTIONS: Cell<usize> = const { Cell::new(0) });

/// The same tests for each engine.
macro_rules! on_engine {
    ($engine:ident) => {
        mod $engine {
            use super::*;

            ambigram::grammar! {
                mod sums;
                ambiguous $engine;
                use super::super::{ACTIONS, Expr};

                token number: u8 = "[0-9]+";

                pub expr: Expr
                    = a:expr "-" b:expr <=> Expr::Sub(a, b)
                    | noise? n:number <=> Expr::Number(n)
                    | "[" items:expr ** "," "]" <=> Expr::List(items);
                noise = "um" | "um" "um" | noise "um";

                pub value: u8
                    = a:value "+" b:value => { ACTIONS.set(ACTIONS.get() + 1); a + b }
                    | a:value "-" b:value =>? { a.checked_sub(b).ok_or("negative") }
                    | number;

                pub chain: Expr = a:chain "-" b:leaf <=> Expr::Sub(a, b) | leaf;
                leaf: Expr = n:number <=> Expr::Number(n) | "the" ^leaf | "the" ^leaf;
            }

            #[test]
            fn several_meanings_are_an_error_that_shows_two() {
                let error = sums::expr::parse("1 - 2 - 3").unwrap_err();
                let ParseErrorKind::Ambiguous { readings } = error.kind() else {
                    panic!("{error}")
                };
                let mut readings = readings.clone();
                readings.sort();
                assert_eq!(
                    readings,
                    [
                        "Sub(Number(1), Sub(Number(2), Number(3)))",
                        "Sub(Sub(Number(1), Number(2)), Number(3))"
                    ]
                );
            }

            #[test]
            fn trees_that_mean_the_same_are_no_ambiguity_however_many() {
                let text = format!("[{}]", ["um um um 1"; 60].join(","));
                assert_eq!(sums::expr::forest(&text).unwrap().count(), Count::Exact(1 << 60));
                assert_eq!(
                    sums::expr::parse(&text),
                    Ok(Expr::List((0..60).map(|_| Expr::Number(1)).collect()))
                );
                assert_eq!(
                    sums::chain::parse(&format!("{}7", "the ".repeat(60))),
                    Ok(Expr::Number(7))
                );
                assert_eq!(sums::value::parse("1 + 2 + 3 + 4"), Ok(10));
            }

            #[test]
            fn a_fallible_action_rules_out_its_tree() {
                assert_eq!(sums::value::parse("9 - 2 - 3"), Ok(4));
                assert_eq!(sums::value::parse_all("9 - 2 - 3").filter(Result::is_err).count(), 1);
                assert_eq!(
                    sums::value::parse(" 1 - 2").unwrap_err().to_string(),
                    "1:2: negative, in `1 - 2`"
                );
            }

            #[test]
            fn actions_run_only_for_the_trees_that_are_taken() {
                let text = ["1"; 30].join(" + ");
                let mut meanings = sums::value::parse_all(&text);
                ACTIONS.set(0);
                assert_eq!(
                    (meanings.next(), meanings.nth(1_000_000)),
                    (Some(Ok(30)), Some(Ok(30)))
                );
                assert_eq!(ACTIONS.get(), 2 * 29);
                let error = sums::value::parse_with(&text, &Options::new().work_limit(100_000))
                    .unwrap_err();
                assert_eq!(error.kind(), &ParseErrorKind::TooMuchWork { limit: 100_000 });
            }

            #[test]
            fn a_generated_text_has_its_value_among_its_meanings() {
                let meanings: Vec<_> = sums::expr::parse_all("1 - [ 2 - 3 - 4 , 5 ] - 6")
                    .map(Result::unwrap)
                    .collect();
                assert_eq!(meanings.len(), 4);
                for meaning in &meanings {
                    let text = sums::expr::generate(meaning).unwrap();
                    assert!(
                        sums::expr::parse_all(&text).any(|again| again.as_ref() == Ok(meaning))
                    );
                }
            }

            #[test]
            fn a_text_with_no_tree_gives_one_error() {
                let outcomes: Vec<_> = sums::expr::parse_all("[1 2]").collect();
                assert_eq!(outcomes.len(), 1);
                assert_eq!(crate::expected(outcomes[0].as_ref().unwrap_err()), [",", "-", "]"]);
            }

            #[test]
            fn deep_and_tall_meanings_do_not_overflow_the_stack() {
                crate::on_small_stack(|| {
                    let deep = format!("{}{}", "[".repeat(50_000), "]".repeat(50_000));
                    assert_eq!(
                        sums::expr::parse(&deep).unwrap_err().kind(),
                        &ParseErrorKind::TooDeep { limit: 4096 }
                    );
                    assert_eq!(
                        sums::chain::parse(&format!("{}300", "1 - ".repeat(50_000)))
                            .unwrap_err()
                            .found(),
                        Some("300")
                    );
                });
            }
        }
    };
}

on_engine!(glr);
on_engine!(chart);

ambigram::grammar! {
    mod park;
    ambiguous;

    pub s = np vp | s pp;
    np = n | det n | np pp;
    pp = prep np;
    vp = v np;
    n = "I" | "man" | "park" | "saw";
    v = "saw" | "park";
    det = "a" | "the";
    prep = "in";
}

#[test]
fn a_prepositional_phrase_attaches_in_two_places() {
    let forest = park::s::forest("I saw a man in the park").unwrap();
    let mut trees: Vec<_> = forest.trees().map(|tree| tree.to_string()).collect();
    trees.sort();
    assert_eq!(
        trees,
        [
            "(s (np (n I)) (vp (v saw) (np (np (det a) (n man)) (pp (prep in) (np (det the) (n park))))))",
            "(s (s (np (n I)) (vp (v saw) (np (det a) (n man)))) (pp (prep in) (np (det the) (n park))))",
        ]
    );
    assert_eq!((forest.count(), forest.root().readings().count()), (Count::Exact(2), 2));
    assert_eq!(
        (park::s::parse(forest.input()), park::s::parse_all(forest.input()).count()),
        (Ok(()), 2)
    );
    assert_eq!(park::s::parse("I saw a mna").unwrap_err().suggestion(), Some("man"));
}

ambigram::grammar! {
    mod toy;
    include "tests/macro/toy.cfg";
    pub NP;
}

#[test]
fn an_nltk_file_is_included_with_its_start_public() {
    assert_eq!(
        toy::S::forest("the dog barks").unwrap().tree(0).unwrap().to_string(),
        "(S (NP the (N dog)) (VP barks))"
    );
    assert_eq!(
        (toy::np::parse("the cat"), toy::s::generate(&())),
        (Ok(()), Ok("the dog barks".into()))
    );
}

ambigram::grammar! {
    mod plain;
    token number: u8 = "[0-9]+";
    pub list = "[" (number ("=" number)?) ** "," "]";
}

#[test]
fn a_deterministic_grammar_has_a_forest_too_without_nodes_for_its_helpers() {
    assert_eq!(
        plain::list::forest("[1, 2 = 3]").unwrap().tree(0).unwrap().to_string(),
        "(list [ 1 , 2 = 3 ])"
    );
    assert_eq!(plain::list::parse_all("[1]").collect::<Vec<_>>(), [Ok(vec![(1, None)])]);
}
