//! The same forms in emitted code, with types, layout, listing, sampling, completion and repair.

use crate::brackets::without_a_pair;
use fastrand::Rng;

#[derive(Clone, Debug, PartialEq)]
pub enum Expr {
    X,
    Object,
    Dot(Box<Expr>),
    Neg(Box<Expr>),
    Add(Box<Expr>, Box<Expr>),
    List(Vec<Expr>),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Statement {
    Do(Expr),
    Set(Expr, Expr),
    Update(Option<String>, Vec<Expr>),
}

ambigram::grammar! {
    mod copied;
    use super::Expr;

    pub statement: Expr = ^lead ";";
    e: Expr = a:e ".p" <=> Expr::Dot(a) | atom | "{}" <=> Expr::Object;
    lead: Expr = a:lead ".p" <=> Expr::Dot(a) | atom;
    atom: Expr = "x" <=> Expr::X | "(" ^e ")";
}

ambigram::grammar! {
    mod restricted;
    use super::{Expr, Statement};

    left "+";
    right "-";
    left ".p";

    pub statement: Statement
        = !"{}" e:e ";" <=> Statement::Do(e)
        | a:e "=" b:e ";" <=> Statement::Set(a, b);
    e: Expr
        = "x" <=> Expr::X
        | "{}" <=> Expr::Object
        | a:e ".p" <=> Expr::Dot(a)
        | "-" #[above("-")] a:e <=> Expr::Neg(a)
        | a:e "+" b:e <=> Expr::Add(a, b)
        | "[" all:e ** "," "]" <=> Expr::List(all)
        | "(" ^e ")";
}

// Layout keeps the two lists apart for the generator, and the parser shares them.
ambigram::grammar! {
    mod decided;
    use super::{Expr, Statement};

    token name: String = "[a-z]+";
    keywords as name "set";

    nonassoc "set";
    left high;
    left "+";
    right "-";
    left ".p";

    pub statement: Statement
        = !"{}" e:e ";" <=> Statement::Do(e)
        | "update" alias:table "set" all:e ++ ("," %line) <=> Statement::Update(alias, all);
    table: Option<String> = #[prec(high)] "t" <=> None | "t" alias:name <=> Some(alias);
    e: Expr
        = "x" <=> Expr::X
        | "{}" <=> Expr::Object
        | a:e ".p" <=> Expr::Dot(a)
        | "-" #[above("-")] a:e <=> Expr::Neg(a)
        | a:e "+" b:e <=> Expr::Add(a, b)
        | "[" all:e ** (~ ",") "]" <=> Expr::List(all)
        | "(" ^e ")";
}

fn random_expr(rng: &mut Rng, depth: u32) -> Expr {
    let choice = rng.usize(..if depth == 0 { 2 } else { 7 });
    let mut part = || random_expr(rng, depth - 1);
    match choice {
        0 => Expr::X,
        1 => Expr::Object,
        2 => Expr::Dot(part().into()),
        3 => Expr::Neg(part().into()),
        4 => Expr::List(vec![part(), part()]),
        _ => Expr::Add(part().into(), part().into()),
    }
}

#[test]
fn a_copy_of_a_rule_is_used_where_it_needs_no_brackets() {
    let dot = |inner: Expr| Expr::Dot(inner.into());
    assert_eq!(copied::statement::generate(&dot(dot(Expr::X))).unwrap(), "x .p .p ;");
    assert_eq!(copied::statement::generate(&dot(Expr::Object)).unwrap(), "( {} .p ) ;");
}

#[test]
fn random_values_obey_the_law_with_no_needless_bracket() {
    let mut rng = Rng::with_seed(7);
    for _ in 0..300 {
        let expr = random_expr(&mut rng, 4);
        for value in [Statement::Do(expr.clone()), Statement::Set(expr.clone(), Expr::X)] {
            let text = restricted::statement::generate(&value).unwrap();
            let means = |text: &str| restricted::statement::parse(text).as_ref() == Ok(&value);
            assert!(means(&text) && !without_a_pair(&text).iter().any(|own| means(own)), "{text}");
        }
        for value in [Statement::Do(expr.clone()), Statement::Update(None, vec![expr; 2])] {
            let text = decided::statement::generate(&value).unwrap();
            let means = |text: &str| decided::statement::parse(text).as_ref() == Ok(&value);
            assert!(means(&text) && !without_a_pair(&text).iter().any(|own| means(own)), "{text}");
        }
    }
}

#[test]
fn a_word_that_would_end_the_rule_cannot_be_said_there() {
    let update = |alias: &str| Statement::Update(Some(alias.into()), vec![Expr::X]);
    assert_eq!(decided::statement::generate(&update("u")).unwrap(), "update t u set x");
    assert!(decided::statement::generate(&update("set")).is_err());
}

#[test]
fn listing_sampling_completion_and_repair_keep_to_the_restrictions() {
    let listed = decided::statement::sentences().max_words(5).map(Result::unwrap);
    let sampled = decided::statement::sample(1).size(12).take(100).map(Result::unwrap);
    let texts: Vec<_> = listed.chain(sampled).collect();
    assert!(texts.contains(&"( {} ) ;".into()) && texts.contains(&"update t set {}".into()));
    for text in texts {
        assert!(decided::statement::parse(&text).is_ok(), "{text}");
    }
    let next = |text| {
        let completions = decided::statement::complete(text).unwrap();
        completions.tokens().map(|next| next.as_str().to_owned()).collect::<Vec<_>>()
    };
    assert!(!next("").contains(&"{}".into()) && next("x + ").contains(&"{}".into()));
    assert!(!next("- ").contains(&"-".into()) && next("").contains(&"-".into()));
    for broken in ["{} + x ;", "- - x ;", "update t set set x"] {
        let repair = decided::statement::repair(broken).unwrap();
        assert!(repair.edits().len() == 1 && decided::statement::parse(repair.text()).is_ok());
    }
}
