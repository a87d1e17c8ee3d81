//! Settling one conflict with `!token`, in the parser and in the generator.

use ambigram::{Count, GenerateErrorKind};

#[derive(Clone, Debug, PartialEq)]
pub enum Statement {
    Go,
    If(Box<Statement>, Option<Box<Statement>>),
    While(Box<Statement>),
}

macro_rules! dangling {
    ($module:ident, [$($engine:tt)*], $($rules:tt)*) => {
        ambigram::grammar! {
            mod $module;
            use super::Statement;
            $($engine)*

            pub statement: Statement
                = "go" <=> Statement::Go
                | "while" body:statement <=> Statement::While(body);
            $($rules)*
        }
    };
}

dangling!(
    two_rules,
    [],
    statement = "if" then:statement !"else" <=> Statement::If(then, None)
        | "if" then:statement "else" other:statement <=> Statement::If(then, Some(other))
        | "{" ^statement "}";
);
dangling!(
    empty_rule,
    [ambiguous;],
    statement = "if" then:statement other:other <=> Statement::If(then, other) | ^statement "." | ^odd;
    other: Option<Statement> = "else" own:statement <=> Some(own) | !"else" <=> None;
    odd = "?" ^statement "?" | "?" ^statement "?" "?";
);
dangling!(
    unguarded,
    [],
    statement = "if" then:statement other:("else" own:statement <=> Some(own) | !"else" <=> None)
        <=> Statement::If(then, other);
);

fn random_statement(random: &mut fastrand::Rng, depth: usize) -> Statement {
    let choice = random.usize(..if depth == 0 { 1 } else { 5 });
    let mut part = || Box::new(random_statement(random, depth - 1));
    match choice {
        0 => Statement::Go,
        1 => Statement::While(part()),
        2 => Statement::If(part(), None),
        _ => Statement::If(part(), Some(part())),
    }
}

fn far_else() -> Statement {
    let inner = Statement::While(Statement::If(Statement::Go.into(), None).into());
    Statement::If(inner.into(), Some(Statement::Go.into()))
}

#[test]
fn an_else_goes_to_the_nearest_if_on_both_engines() {
    let inner = Statement::If(Statement::Go.into(), Some(Statement::Go.into()));
    let nearest = Ok(Statement::If(inner.into(), None));
    let text = "if if go else go";
    assert_eq!(two_rules::statement::parse(text), nearest);
    assert_eq!(unguarded::statement::parse(text), nearest);
    assert_eq!(empty_rule::statement::parse(text), nearest);
    assert_eq!(two_rules::statement::forest(text).unwrap().count(), Count::Exact(1));
    assert_eq!(empty_rule::statement::forest(text).unwrap().count(), Count::Exact(1));
}

#[test]
fn the_generator_adds_what_keeps_the_reading_or_says_that_nothing_does() {
    assert_eq!(two_rules::statement::generate(&far_else()).unwrap(), "if { while if go } else go");
    let all: Vec<_> = two_rules::statement::generate_all(&far_else()).collect();
    assert_eq!(all, [Ok("if { while if go } else go".into())]);
    let error = unguarded::statement::generate(&far_else()).unwrap_err();
    assert_eq!((error.kind(), error.wanted()), (&GenerateErrorKind::Restricted, "else"));
}

#[test]
fn random_statements_obey_the_law_with_no_needless_bracket() {
    let mut random = fastrand::Rng::with_seed(4);
    for _ in 0..300 {
        let tree = random_statement(&mut random, 5);
        let text = two_rules::statement::generate(&tree).unwrap();
        assert_eq!(two_rules::statement::parse(&text).as_ref(), Ok(&tree), "{text}");
        assert_eq!(text.matches('}').count(), text.matches("} else").count(), "{text}");
        match unguarded::statement::generate(&tree) {
            Ok(bare) => assert_eq!(bare, text),
            Err(_) => assert!(text.contains('{')),
        }
    }
}

#[derive(Debug, PartialEq)]
pub enum Expr {
    Name(char),
    Paren(Box<Expr>),
    Call(Box<Expr>),
}

macro_rules! calls {
    ($module:ident, $($block:tt)*) => {
        ambigram::grammar! {
            mod $module;
            use super::Expr;
            token name: char = "[a-z]";
            layout "(" ~, ~ ")", ~ ";";

            pub block: Vec<Expr> = $($block)*;
            statement = ^expr !"(";
            expr: Expr = name:name <=> Expr::Name(name)
                | "(" inner:expr ")" <=> Expr::Paren(inner)
                | callee:expr ~ "(" ")" <=> Expr::Call(callee);
        }
    };
}

calls!(after, (statement ";"?)*);
calls!(before, (";"? statement)*);
calls!(between, () <=> [] | first:statement ";"? rest:block <=> [first, ..rest]);

#[test]
fn a_separator_is_printed_only_where_a_bracket_would_go_on_with_a_call() {
    let tree = after::block::parse("a b(); (c)() d; (e)").unwrap();
    assert_eq!(tree.len(), 5);
    for generate in [after::block::generate, before::block::generate, between::block::generate] {
        assert_eq!(generate(&tree).unwrap(), "a b(); (c)() d; (e)");
    }
}

#[test]
fn listed_and_sampled_sentences_keep_to_the_restriction() {
    let listed: Vec<_> = after::block::sentences().max_words(4).map(Result::unwrap).collect();
    assert!(listed.contains(&"(a) a".into()) && !listed.contains(&"a (a)".into()), "{listed:?}");
    for text in after::block::sample(1).size(12).take(100).map(Result::unwrap).chain(listed) {
        assert!(after::block::parse(&text).is_ok(), "{text}");
    }
}
